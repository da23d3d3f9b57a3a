"""The builder of a diamond interchange, and the standard signal of its Texas controller."""
