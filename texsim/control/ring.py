"""A ring: it times one phase at a time, and then starts the one that was chosen next."""

from typing import NamedTuple

from texsim.control.clock import Clock
from texsim.control.indication import NEVER
from texsim.control.phase import GREEN, INACTIVE, YELLOW_CHANGE, PhaseTimer


class RingStatus(NamedTuple):
    """A ring at one instant. Times are ticks, and NEVER marks a timer that is not running."""

    phase: int
    """0 while the ring rests in red."""
    interval: int
    """One of the constants of `texsim.control.phase`."""
    since: int
    earliest_end: int
    """Of the interval. It is exact but for a green, which only pre-emption, a special sequence's
    forcing or the force-off of a pretimed phase can end sooner."""
    gap_end: int
    limit: int
    """When a green maxes out or is forced off. It may then still wait at the barrier."""
    next_phase: int
    """0 until it is chosen."""


class Ring:
    def __init__(self, groups: list[list[PhaseTimer]], clock: Clock) -> None:
        self.groups = groups
        self.clock = clock
        self.phase: PhaseTimer | None = None
        self.next: PhaseTimer | None = None
        """Starts as soon as the ring is clear."""
        self.entry: PhaseTimer | None = None
        """Starts once the barrier is crossed."""
        self.place = -1
        """How far through the barrier group the ring has got."""
        self.borrowed = False
        """Whether its phase is a conditional service."""
        self.at_barrier = False

    def update(self) -> None:
        phase = self.phase
        if phase is not None:
            phase.time_intervals()
            if phase.interval != INACTIVE:
                return
            self.phase = None
        chosen = self.next
        if chosen is not None and self.clock.due(chosen.revert_end):
            self.phase = chosen
            self.next = None
            chosen.start()

    def green(self) -> PhaseTimer | None:
        phase = self.phase
        return phase if phase is not None and phase.interval == GREEN else None

    def upcoming(self) -> PhaseTimer | None:
        """The phase that has the ring, or is about to."""
        return self.phase if self.next is None else self.next

    def change_to(self, chosen: PhaseTimer, ending: int, carry_green: bool) -> None:
        phase = self.green()
        if phase is not None:
            phase.hand_over(chosen, carry_green)
            phase.end(ending)
        self.next = chosen
        self.place = chosen.place
        self.clock.needs_pass = True

    def clearing_time(self) -> int:
        """How long the ring would take to be clear if its green ended now."""
        phase = self.phase
        if phase is None:
            return 0
        if phase.is_on():
            return phase.clearance
        return phase.until - self.clock.now + (phase.red if phase.interval == YELLOW_CHANGE else 0)

    def status(self, now: int) -> RingStatus:
        phase = self.phase
        chosen = self.entry if self.next is None else self.next
        following = 0 if chosen is None else chosen.number
        if phase is None:
            return RingStatus(
                phase=0,
                interval=INACTIVE,
                since=now,
                earliest_end=now,
                gap_end=NEVER,
                limit=NEVER,
                next_phase=following,
            )
        if phase.interval != GREEN:
            return RingStatus(
                phase=phase.number,
                interval=phase.interval,
                since=phase.since,
                earliest_end=phase.until,
                gap_end=NEVER,
                limit=NEVER,
                next_phase=following,
            )
        earliest = max(now, phase.earliest_end())
        limit = min(phase.max_end(), phase.force_off)
        if phase.forced or phase.hold:
            limit = earliest if phase.forced else NEVER
        return RingStatus(
            phase=phase.number,
            interval=GREEN,
            since=phase.since,
            earliest_end=earliest,
            gap_end=phase.gap_end(),
            limit=limit,
            next_phase=following,
        )
