"""Gap acceptance: when a driver who must yield looks for a gap, and how long it must be."""
