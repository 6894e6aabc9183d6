"""Generated programs that check the JIT, and mutated inputs that check the parsers."""
