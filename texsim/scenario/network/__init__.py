"""A site as junctions joined by roads: where each lane leads, the routes, and the geometry."""
