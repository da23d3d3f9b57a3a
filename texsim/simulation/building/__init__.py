"""From a site to the engine's objects, worked out once for all its runs."""
