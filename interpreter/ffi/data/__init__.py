"""C values, their memory, and what Lua's operators do with them."""
