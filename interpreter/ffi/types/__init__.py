"""C types. Traces guard on the type of a value, and all that follows from it folds."""
