"""What a runtime does about garbage: finalizers and weak modes."""
