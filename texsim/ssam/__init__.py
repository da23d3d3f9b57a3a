"""The trajectory file and the conflicts of FHWA's Surrogate Safety Assessment Model (SSAM)."""
