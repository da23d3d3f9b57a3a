"""How soon and how late a green can end or start, whatever the detectors do. Times are ticks."""

from texsim.control.indication import DONT_WALK
from texsim.control.phase import LEADING_WALK, PhaseTimer


class Bounds:
    """What a controller with a sequence of its own can say of its phases."""

    def __init__(self, soonest_ends: dict[PhaseTimer, int]) -> None:
        self.soonest_ends = soonest_ends
        """Of each phase that is on."""
        self.has_latest = False
        """Whether it is keeping to its sequence, so that the two below hold."""
        self.latest_ends: dict[PhaseTimer, int] = {}
        self.latest_starts: dict[PhaseTimer, int] = {}


def least_end(phase: PhaseTimer, now: int) -> int:
    """When the minimum and the walk of a phase that is on are over."""
    walking = phase.crosswalk.shown != DONT_WALK
    return max(now, phase.min_end, phase.crosswalk.end if walking else 0)


def shortest_green(phase: PhaseTimer) -> int:
    return max(1, phase.min_green)


def longest_green(phase: PhaseTimer) -> int:
    """From its start, with any leading walk, if a conflicting call waits all the while."""
    return max(longest_hold(phase), phase.crosswalk.leading + phase.max_green)


def longest_hold(phase: PhaseTimer) -> int:
    """The longest for which its minimum or its walk can keep it from ending."""
    crosswalk = phase.crosswalk
    initial = max(shortest_green(phase), phase.max_initial if phase.added_initial else 0)
    return max(crosswalk.leading + initial, crosswalk.walk + crosswalk.clearance)


def ready_by(phase: PhaseTimer, now: int) -> int:
    """When a phase that is on has maxed out, if the conflicting call stays."""
    if phase.interval == LEADING_WALK:
        return phase.since + longest_green(phase)
    return max(least_end(phase, now), phase.max_end())
