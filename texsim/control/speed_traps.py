"""What a phase knows from its speed detectors: who will be in the dilemma zone, and who will
enter on red. Each vehicle is taken to keep the speed at which it was measured."""

from typing import Final

from texsim.control.clock import Clock
from texsim.control.indication import NEVER, ticks
from texsim.control.plan import Phase

TRUCK_LENGTH: Final = 25.0
"""ft above which a vehicle is taken for a truck. Assumed."""
DESIGN_BRAKING: Final = 10.0
"""ft/s²: a driver who needs more to stop at the line is taken to go on, as in the ITE's formula."""
OVERRUN: Final = 20.0
"""ft that a driver is given to stop in, at a detector nearer the line than this. Assumed."""
QUEUEING: Final = 22.0
"""ft/s below which a vehicle is in no dilemma, and its speed says little of its arrival."""


class Protection:
    """The ticks between which a decision to end the green would catch one vehicle in the zone."""

    def __init__(self, start: int, end: int, is_truck: bool) -> None:
        self.start = start
        self.end = end
        self.is_truck = is_truck


class SpeedTraps:
    def __init__(self, plan: Phase, clock: Clock) -> None:
        self.plan = plan
        self.clock = clock
        self.protections: list[Protection] = []
        self.last_entry = -1
        """When the last of those who cannot stop will reach the line."""

    def measure(self, to_line: float, speed: float, length: float) -> None:
        """A vehicle passes a detector now."""
        if speed < QUEUEING:
            return
        now, plan = self.clock.now, self.plan
        arrival = now + ticks(max(to_line, 0.0) / speed)
        if speed * speed > 2.0 * DESIGN_BRAKING * max(to_line, OVERRUN):
            self.last_entry = max(self.last_entry, arrival)
        is_truck = length > TRUCK_LENGTH
        zone = plan.truck_zone if is_truck and plan.truck_zone is not None else plan.protected_zone
        if zone is not None:
            # With a flasher, the yellow follows the decision by its lead.
            arrival -= ticks(plan.flasher_lead)
            self.protections = [each for each in self.protections if each.end > now]
            self.protections.append(
                Protection(arrival - ticks(zone[1]), arrival - ticks(zone[0]), is_truck)
            )

    def hold_green(self, conflict_since: int) -> bool:
        """Whether a gap-out now would show the yellow to someone in the zone."""
        clock, limit = self.clock, self.plan.trucks_only_after
        trucks_only = clock.due(NEVER if limit is None else conflict_since + ticks(limit))
        for each in self.protections:
            counts = each.is_truck or not trucks_only
            if counts and clock.due(each.start) and not clock.due(each.end):
                return True
        return False
