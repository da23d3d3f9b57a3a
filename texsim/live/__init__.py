"""Runs that keep to the wall clock and talk to other programs."""
