"""Synchro's Universal Traffic Data Format: one node as a scenario."""
