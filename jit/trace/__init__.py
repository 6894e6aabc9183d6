"""The third stage: records hot paths through bytecode, and has RPython compile them."""
