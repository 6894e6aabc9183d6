"""`frostlua-trace`: what the JIT did, in Lua's terms. It needs only the standard library."""
