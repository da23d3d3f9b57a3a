"""An hour of traffic as a scenario's periods."""

from collections.abc import Mapping, Sequence
from typing import Any

QUARTER = 900
"""Seconds."""


def periods_of(rates: Sequence[Mapping[str, float]], warmup: float) -> list[dict[str, Any]]:
    """A period for each quarter hour after the warm-up, from its veh/h by turn."""
    return [
        {"start": tidy(warmup + QUARTER * index), "volume": {k: tidy(v) for k, v in rate.items()}}
        for index, rate in enumerate(rates)
    ]


def tidy(value: float, decimals: int = 1) -> float:
    """Rounded, and written without a decimal point where it is whole."""
    value = round(value, decimals)
    return int(value) if value == int(value) else value
