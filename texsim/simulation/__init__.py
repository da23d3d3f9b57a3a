"""One run: building the world, the SimPy processes, and recording."""
