"""What a trace takes for a constant, and the guards that make it safe to."""
