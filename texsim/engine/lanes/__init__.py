"""Entering the site, choosing a lane and changing lanes."""
