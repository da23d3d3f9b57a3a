"""Building-block experiments that compare the simulator with the HCM and with field studies."""
