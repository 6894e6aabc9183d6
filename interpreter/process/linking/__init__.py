"""The one binding of `dlopen`."""
