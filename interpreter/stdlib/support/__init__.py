"""What the libraries share: declaring built-ins and checking their arguments."""
