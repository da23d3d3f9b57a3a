"""Ready scenarios. The folder is installed as `texsim.intersections`."""
