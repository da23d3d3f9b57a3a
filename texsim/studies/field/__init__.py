"""From field observations to a scenario's values."""
