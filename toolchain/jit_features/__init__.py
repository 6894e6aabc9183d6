"""Changes that make RPython's JIT do what Lua needs. Only builds with a JIT get them."""
