"""Roundabouts: one junction whose paths run round a central island."""
