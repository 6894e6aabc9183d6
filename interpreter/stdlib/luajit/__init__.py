"""What `--luajit` adds to the libraries or replaces in them."""
