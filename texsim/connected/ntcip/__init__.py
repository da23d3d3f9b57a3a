"""NTCIP 1202 over SNMP: an agent for the simulated controller, and a manager for a real one."""
