"""What the page can do to a scenario, as changes to its keys."""
