"""The SimPy processes that run beside the vehicles."""
