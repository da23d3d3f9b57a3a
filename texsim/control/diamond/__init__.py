"""The Texas diamond controller: its settings, rules, checks and forecast."""
