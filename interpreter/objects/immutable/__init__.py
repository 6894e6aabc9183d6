"""The levels of tables, snapshots, and keys that are compared by content."""
