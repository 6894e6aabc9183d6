"""Rule engines of real size, which run long enough to be compiled at the default settings."""
