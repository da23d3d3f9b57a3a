"""Where bodies lie, what ground they sweep, and how they touch."""
