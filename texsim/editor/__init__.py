"""`texsim edit`: a local server, and the page in which a scenario is designed."""
