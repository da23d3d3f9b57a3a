"""Connected vehicles: J2735 messages, the radio, applications, and real-time runs."""
