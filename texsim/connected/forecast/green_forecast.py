"""What is known of when greens start and end, and the bounds that hold for any controller."""

from texsim.control.controller import Controller
from texsim.control.indication import NEVER
from texsim.control.phase import GREEN, LEADING_WALK, YELLOW_CHANGE, PhaseTimer

Span = tuple[int, int]
"""The earliest and the latest tick. NEVER or more means that there is no latest."""


def conflict(one: PhaseTimer, other: PhaseTimer) -> bool:
    return one.ring == other.ring or one.group != other.group


class GreenForecast:
    """Begins with no latest times. The rules of each kind of control then narrow the spans."""

    def __init__(self, controller: Controller, now: int, ends: dict[PhaseTimer, int]) -> None:
        """`ends` has the earliest end of each phase that is on."""
        self.controller = controller
        self.now = now
        self.ends: dict[PhaseTimer, Span] = {phase: (end, NEVER) for phase, end in ends.items()}
        self.clear = [self._over(ring.phase) for ring in controller.rings]
        """By ring, the earliest that its present phase is over. Exact once that has ended."""
        self.starts: dict[PhaseTimer, Span] = {}
        """Of the next green of each phase that is not green."""
        running = [ring.phase for ring in controller.rings if ring.phase is not None]
        for phase in controller.phases:
            if phase.interval == LEADING_WALK:
                self.starts[phase] = (phase.until, phase.until)
            elif phase.interval != GREEN:
                waits = [self.clear[other.ring] for other in running if conflict(phase, other)]
                self.starts[phase] = (max(now, phase.revert_end, *waits), NEVER)

    def _over(self, phase: PhaseTimer | None) -> int:
        if phase is None:
            return self.now
        if phase in self.ends:
            return self.ends[phase][0] + phase.clearance
        return phase.until + (phase.red if phase.interval == YELLOW_CHANGE else 0)

    def starts_after(self, phase: PhaseTimer, tick: int) -> None:
        if not phase.is_on() and tick > self.starts[phase][0]:
            self.starts[phase] = (tick, self.starts[phase][1])

    def starts_by(self, phase: PhaseTimer, tick: int) -> None:
        """`tick` is for the phase itself, whose green may follow a leading walk."""
        tick += phase.crosswalk.leading
        if not phase.is_on() and tick < self.starts[phase][1]:
            self.starts[phase] = (self.starts[phase][0], tick)

    def ends_by(self, phase: PhaseTimer, tick: int) -> None:
        self.ends[phase] = (self.ends[phase][0], min(tick, self.ends[phase][1]))

    def all_end_by(self, phases: list[PhaseTimer]) -> int:
        """None of these is green any more when it must clear for a rival of them all."""
        start = NEVER
        for rival, (_, latest) in self.starts.items():
            if latest < start and all(rival is not p and conflict(rival, p) for p in phases):
                start = latest
        return start if start >= NEVER else start - min(phase.clearance for phase in phases)

    def start_those_chosen(self) -> None:
        """A ring's next phase starts when the ring is clear, whatever is called meanwhile."""
        for index, ring in enumerate(self.controller.rings):
            if ring.next is not None and ring.phase not in self.ends:
                revert = ring.next.red_revert if ring.next is ring.phase else 0
                self.starts_by(ring.next, max(self.clear[index] + revert, ring.next.revert_end))
