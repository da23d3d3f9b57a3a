"""TEXAS Model V6 projects: reading gdvdata and simdata, and converting them to a scenario."""
