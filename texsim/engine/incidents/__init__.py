"""What only some runs have: violations, commands, crashes and emergency vehicles."""
