"""Finding what is wrong with a scenario."""
