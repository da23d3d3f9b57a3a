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


class ForgeryRules(NamedTuple):
    signal: str
    replaces: bool


class Connection(NamedTuple):
    latitude: float
    longitude: float
    intersection_id: int
    region: int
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
    forged_spat: ForgeryRules | None = None
    """Each application is None unless it runs."""

    def has_applications(self) -> bool:
        return any((self.red_light_warning, self.speed_advice, self.priority, self.forged_spat))

    def reference(self) -> dict[str, int]:
        """How messages name the intersection."""
        return {"region": self.region, "id": self.intersection_id}

    def is_named_by(self, reference: dict[str, int]) -> bool:
        """A message that gives no region means the local one."""
        return {"region": self.region} | reference == self.reference()
