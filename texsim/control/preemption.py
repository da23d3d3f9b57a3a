"""Rail and emergency pre-emption: entry, track clearance, dwell and exit."""

from typing import Final

from texsim.control import events
from texsim.control.barriers import Barriers
from texsim.control.events import PREEMPTED
from texsim.control.indication import DONT_WALK, NEVER, ticks
from texsim.control.phase import GREEN, PhaseTimer
from texsim.control.plan import Preempt

TRACK_CLEARANCE: Final = 1
DWELL: Final = 2
EXIT: Final = 3


def limit_of(seconds: float | None) -> int:
    return NEVER if seconds is None else ticks(seconds)


class Routine:
    """One pre-empt's settings and its input."""

    def __init__(self, plan: Preempt, phases: dict[int, PhaseTimer]) -> None:
        self.number = plan.number
        self.rail = plan.rail
        self.delay = ticks(plan.delay)
        self.min_green = max(1, limit_of(plan.min_green))
        self.walk = limit_of(plan.walk)
        self.ped_clearance = limit_of(plan.ped_clearance)
        self.track_green = ticks(plan.track_green)
        self.min_dwell = ticks(plan.min_dwell)
        self.track_phases = [phases[number] for number in plan.track_phases]
        self.dwell_phases = [phases[number] for number in plan.dwell_phases]
        self.exit_phases = [phases[number] for number in plan.exit_phases]
        self.max_presence = limit_of(plan.max_presence)
        self.input_on = False
        self.on_since = NEVER
        """NEVER while the input is off, or has outlasted its maximum presence."""


class Preemptor:
    """Takes the rings away from the barriers' sequence, and hands them back."""

    def __init__(
        self, plans: tuple[Preempt, ...], phases: dict[int, PhaseTimer], barriers: Barriers
    ) -> None:
        self.routines = [Routine(plan, phases) for plan in plans]
        self.routines.sort(key=lambda routine: (not routine.rail, routine.number))
        self.phases = list(phases.values())
        self.barriers = barriers
        self.clock = barriers.clock
        self.active: Routine | None = None
        self.stage = 0
        self.targets: list[PhaseTimer] = []
        """The phases that the stage shows."""
        self.shown_since = NEVER
        self.heads_clear = 0

    def set_input(self, number: int, on: bool) -> None:
        for routine in self.routines:
            if routine.number == number:
                if on != routine.input_on:
                    routine.input_on = on
                    routine.on_since = self.clock.now if on else NEVER
                    code = events.PREEMPT_INPUT_ON if on else events.PREEMPT_INPUT_OFF
                    self.clock.log(code, number)
                return
        raise KeyError(number)

    def update(self) -> bool:
        """True while the rings are pre-empted."""
        self.drop_stuck_inputs()
        self.answer_inputs()
        routine = self.active
        if routine is None:
            return False
        if not self.move_to_targets(routine):
            return True
        clock = self.clock
        if self.shown_since == NEVER:
            self.shown_since = clock.now
            if self.stage == TRACK_CLEARANCE:
                clock.log(events.TRACK_CLEARANCE_BEGINS, routine.number)
            elif self.stage == DWELL:
                clock.log(events.DWELL_BEGINS, routine.number)
        if self.stage == TRACK_CLEARANCE:
            if clock.due(self.shown_since + routine.track_green):
                self.set_targets(DWELL, routine.dwell_phases)
        elif self.stage == DWELL:
            if routine.on_since == NEVER and clock.due(self.shown_since + routine.min_dwell):
                clock.log(events.EXIT_BEGINS, routine.number)
                self.set_targets(EXIT, routine.exit_phases or routine.dwell_phases)
        else:
            self.active = None
            self.barriers.restart()
        return True

    def drop_stuck_inputs(self) -> None:
        """A caller who cannot move would otherwise hold the signal for ever."""
        for routine in self.routines:
            if routine.on_since == NEVER or routine.max_presence == NEVER:
                continue
            if self.clock.due(routine.on_since + routine.max_presence):
                routine.on_since = NEVER
                self.clock.log(events.MAX_PRESENCE_EXCEEDED, routine.number)

    def answer_inputs(self) -> None:
        active = self.active
        for routine in self.routines:
            if not self.clock.due(routine.on_since + routine.delay):
                continue
            if active is None or self.stage == EXIT or (routine.rail and not active.rail):
                self.enter(routine)
            return

    def enter(self, routine: Routine) -> None:
        self.active = routine
        self.clock.log(events.PREEMPTED, routine.number)
        for phase in self.phases:
            phase.crosswalk.cut(routine.walk, routine.ped_clearance)
        if routine.track_phases:
            self.set_targets(TRACK_CLEARANCE, routine.track_phases)
        else:
            self.set_targets(DWELL, routine.dwell_phases)

    def set_targets(self, stage: int, targets: list[PhaseTimer]) -> None:
        self.stage = stage
        self.targets = targets
        self.shown_since = NEVER
        for ring in self.barriers.rings:
            ring.next = None
        self.barriers.restart()
        for phase in self.phases:
            phase.crosswalk.omitted = stage != EXIT
            for feed in phase.feeds:
                if feed.carried_to >= 0:
                    # It was kept green for a phase that may now not come, so it clears afresh.
                    feed.release()
                    self.heads_clear = max(self.heads_clear, self.clock.now + phase.clearance)

    def move_to_targets(self, routine: Routine) -> bool:
        """End every other phase, then start the targets. True once they alone are showing."""
        rings = self.barriers.rings
        clear = self.clock.due(self.heads_clear)
        for ring in rings:
            phase = ring.phase
            if phase is None or (phase.is_on() and phase in self.targets):
                continue
            clear = False
            if phase.interval != GREEN or phase.crosswalk.shown != DONT_WALK:
                continue
            if self.clock.due(min(phase.min_end, phase.since + routine.min_green)):
                for target in self.targets:
                    if not target.is_on():
                        phase.hand_over(target, self.barriers.carry_green)
                phase.end(PREEMPTED)
        showing = clear
        for target in self.targets:
            ring = rings[target.ring]
            if clear and ring.phase is None and ring.next is None:
                ring.change_to(target, 0, False)
            showing = showing and target.interval == GREEN
        return showing
