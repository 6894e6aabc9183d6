"""Changes to RPython's collector. Their code runs inside it, and so cannot allocate."""
