"""The Lua implementation. `docs/architecture.md` gives the layers, lowest first."""
