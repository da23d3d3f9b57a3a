"""From the engine's state to records, replays and trajectories."""
