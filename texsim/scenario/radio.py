"""`[connected]` as the simulator takes it: the same keys, in feet and seconds."""

from typing import NamedTuple

DEFAULT_START = "2000-01-01T00:00:00Z"
"""The same as in the event log."""


class WarningRules(NamedTuple):
    braking: float


class AdviceRules(NamedTuple):
    min_speed: float
    margin: float


class PriorityRules(NamedTuple):
    vehicles: tuple[str, ...]
    lead_time: float
    extension: float
    early_green: bool
    max_presence: float


class Connection(NamedTuple):
    latitude: float
    longitude: float
    intersection_id: int
    start: str
    equipped: float
    loss: float
    """Both are percentages."""
    latency: float
    position_error: float
    elevation: float | None = None
    range: float | None = None
    red_light_warning: WarningRules | None = None
    speed_advice: AdviceRules | None = None
    priority: PriorityRules | None = None
    """Each application is None unless it runs."""

    def has_applications(self) -> bool:
        return any((self.red_light_warning, self.speed_advice, self.priority))
