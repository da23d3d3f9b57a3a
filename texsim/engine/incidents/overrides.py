"""What is unusual about a driver: faults, orders, emergencies. In most runs nobody has any."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from texsim.engine.bodies.swept_paths import FAR

if TYPE_CHECKING:
    from texsim.engine.incidents.commands import Order
    from texsim.engine.network import Lane, Road

# Commands, from the highest priority to the lowest. The lane changes coexist with the others.
CRASH: Final = 0
DISTRACT: Final = 1
BRAKE: Final = 2
STOP_AT: Final = 3
STOP_AT_LINE: Final = 4
RUN_RED: Final = 5
GO: Final = 6
SPEED_HARD: Final = 7
SPEED: Final = 8
CHANGE_LEFT: Final = 9
CHANGE_RIGHT: Final = 10
NO_COMMAND: Final = 11

# Causes of a crash.
UNEXPLAINED: Final = 0
RAN_RED: Final = 1
RAN_STOP: Final = 2
DISTRACTION: Final = 3
MISJUDGED_GAP: Final = 4
BLIND_SPOT: Final = 5
HIDDEN_VEHICLE: Final = 6
COMMANDED: Final = 7
SECONDARY: Final = 8
LATE_ENTRY: Final = 9
FAILED_TO_YIELD: Final = 10

AFTERMATH: Final = 8.0
"""s after a violation in which a crash is still put down to it. Assumed."""


class OutsideControl:
    """What is known of a vehicle that is driven from outside the simulation."""

    def __init__(self) -> None:
        self.until = FAR
        """When its own driver takes over."""
        self.times: list[float] = []
        self.speeds: list[float] = []
        """Its speed at each of those s after it entered, if that is known beforehand."""
        self.overshoot = 0.0
        """ft by which it is ahead of where it was last said to be."""
        self.has_destination = True


class DriverOverrides:
    def __init__(self) -> None:
        # Faults, drawn on arrival.
        self.runs_red = False
        self.runs_stop = False
        self.gap_error = 0.0
        """s by which the driver takes traffic with priority to be farther off than it is."""
        self.blind_spot = False
        self.ignores_obstruction = False
        self.lateness = 0.0
        """s into the red up to which the driver goes on at a yellow, if they are one who does."""
        self.notice_time = FAR
        """s from a pedestrian or cyclist at which the driver first sees them; FAR if in time."""
        self.patience = 0.0
        """s that the driver waits behind a blockage before giving up the destination."""
        self.cause = UNEXPLAINED
        self.cause_until = -FAR
        self.beats_red_on: Road | None = None
        """The road at whose end they mean to make a late entry."""
        self.noticed_at = FAR
        """When they saw the pedestrian whom they had overlooked."""

        self.orders: list[Order] = []
        self.coming: list[Order] = []
        """Distractions that have yet to begin, the latest first."""
        self.order: Order | None = None
        """The one that is obeyed in this step."""
        self.command = NO_COMMAND
        self.shift = 0
        """The side to which it is to change lanes: -1 for the left, 1 for the right."""
        self.keeps_lane = False
        self.outside: OutsideControl | None = None

        self.emergency = False
        self.rail = False
        self.gives_way_to = 0
        """The number of the emergency or rail vehicle for which it stops or slows."""
        self.avoids: Lane | None = None
        """The lane that it leaves clear for an emergency vehicle."""
        self.top_speed = FAR

        self.evades = 0
        """The number of the vehicle for which it brakes fully in this step."""
        self.overlooks_until = 0.0

        self.wrecked = False
        self.hit_pedestrian = False
        self.cleared_at = FAR
        self.own_braking = 0.0
        """The vehicle's limit, while a crash stop has put another in its place."""
        self.disabled = False
        """Whether it stands in the road for so long that others go round it."""
        self.parked = False
        """Whether it stands inside the junction, where others no longer wait for it to pass."""
        self.squeezes = False
        self.blocked_by = 0
        self.blocked_since = FAR
        self.wait_at = FAR
        """The station at which it waits to get round a blockage."""
        self.next_look = 0.0
        self.was_unusual = False

    def is_unusual(self, now: float) -> bool:
        """Whether anything here calls for a decision at every step."""
        told = self.command != NO_COMMAND or self.top_speed < FAR or self.evades != 0
        stuck = self.wrecked or self.parked or self.blocked_by != 0 or self.wait_at < FAR
        return told or stuck or self.cause_until >= now

    def note_violation(self, cause: int, now: float) -> None:
        self.cause = cause
        self.cause_until = now + AFTERMATH
