"""Car following: one file for each model."""
