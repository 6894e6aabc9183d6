"""What a trace takes for a constant."""
