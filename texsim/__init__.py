"""Microscopic simulation of one intersection, after the TEXAS Model."""

__version__ = "0.1.0"
