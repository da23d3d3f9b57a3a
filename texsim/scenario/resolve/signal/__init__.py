"""From `[signal]` to the plan that a controller runs."""
