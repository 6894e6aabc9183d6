"""The second stage: partially evaluates Lua functions over frozen data, into residual bytecode."""
