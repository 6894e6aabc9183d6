"""The first stage: counts what runs, and says when it is hot enough for the other two."""
