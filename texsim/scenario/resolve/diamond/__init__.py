"""Building a diamond interchange as two junctions joined by roads."""
