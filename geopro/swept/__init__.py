"""The ground that a long vehicle sweeps in a turn, and how wide its driver must swing."""
