"""What each instruction does, with its metamethods."""
