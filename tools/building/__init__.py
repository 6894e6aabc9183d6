"""Set-up, translation and the checkers. The Makefile is the front end."""
