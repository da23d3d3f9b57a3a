"""Puts the parts of the engine together for one site."""
