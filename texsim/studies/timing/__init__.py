"""Finding a better signal timing."""
