"""The Lua implementation. Each package says what it may import, and its folders inherit that."""
