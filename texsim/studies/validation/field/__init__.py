"""Experiments whose yardsticks were measured in the field: tracks of cars, and controller logs."""
