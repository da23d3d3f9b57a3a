"""The sheet from which a technician keys a timing into a controller."""
