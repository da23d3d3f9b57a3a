"""Standard NEMA phasing and timing, from the `left_turn` of each approach."""
