"""Microscopic simulation of one intersection, after the TEXAS Model."""
