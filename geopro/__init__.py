"""Fixed geometry."""
