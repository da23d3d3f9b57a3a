"""Delay, queues and their statistics, from the records of runs."""
