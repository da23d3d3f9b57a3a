"""The same traffic under each kind of control."""
