"""SAE J2735 (2016) messages as bytes. Nothing here knows of a simulation."""
