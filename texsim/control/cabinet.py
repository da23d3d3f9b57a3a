"""A signal whose decisions are made elsewhere: its detectors, its heads and its monitor."""

from dataclasses import replace

from texsim.control.controller import Controller
from texsim.control.detectors import Uniform, connect_detectors
from texsim.control.events import FORCE_OFF, PREEMPTED, Green
from texsim.control.indication import DONT_WALK, NEVER, RED
from texsim.control.monitor import Monitor, bit
from texsim.control.phase import GREEN, INACTIVE, YELLOW_CHANGE, PhaseTimer
from texsim.control.plan import Detector, Link, SignalPlan


class Cabinet(Controller):
    """Once tripped it stays in flashing red, as a real monitor latches until it is reset."""

    def __init__(
        self, plan: SignalPlan, movements: int, log: bool, uniform: Uniform | None
    ) -> None:
        super().__init__(plan, movements, log, uniform)
        self.monitor = Monitor(plan)
        self.demands = connect_detectors(linked_detectors(plan), self.sensors, self.numbered)
        self.preempt_inputs = 0
        """The pre-empts whose inputs are on."""
        self.latest: PhaseTimer | None = None
        """The last to start of the phases that mark the cycle."""

    def preempt(self, number: int, on: bool, now: int) -> None:
        self.preempt_inputs &= ~bit(number)
        self.preempt_inputs |= bit(number) if on else 0

    def trip(self, fault: str, now: int) -> None:
        """Go to flashing red."""
        if self.fault:
            return
        self.wake = self.catch_up(now)
        self.fault = fault
        for ring in self.rings:
            ring.phase = ring.next = None
        for phase in self.phases:
            if phase.interval == GREEN:
                self.greens.append(Green(phase.number, phase.since, self.wake, PREEMPTED))
            if phase.interval in (GREEN, YELLOW_CHANGE):
                phase.red_since = self.wake
            phase.enter(INACTIVE, 0)
            phase.crosswalk.shown = self.walks[phase.number] = DONT_WALK
        for movement in range(len(self.indications)):
            self.indications[movement] = RED
        self.heads_wake = NEVER
        self.changed = True

    def step(self) -> None:
        for demand in self.demands:
            demand.update()
        for phase in self.phases:
            phase.register_calls()
        if not self.fault:
            self.operate()

    def operate(self) -> None:
        raise NotImplementedError

    def show(self) -> None:
        if not self.fault:
            super().show()

    def count_cycle(self, starting: PhaseTimer) -> None:
        """A cycle starts on going back across a barrier, or with none as the first ring does."""
        latest = self.latest
        if len({phase.group for phase in self.phases}) == 1:
            if starting.ring != self.phases[0].ring:
                return
            if latest is not None and starting.place <= latest.place:
                self.start_cycle()
        elif latest is not None and starting.group < latest.group:
            self.start_cycle()
        self.latest = starting


class Requested(Cabinet):
    """Is told which phases to show. It keeps their minimums, walks and clearances itself."""

    def __init__(
        self, plan: SignalPlan, movements: int, log: bool, uniform: Uniform | None
    ) -> None:
        super().__init__(plan, movements, log, uniform)
        self.wanted = 0
        self.targets: list[PhaseTimer] = []
        self.changing = False
        """A change is seen through, since heads may have been kept green for its phases."""

    def request(self, phases: int, now: int) -> None:
        clash = self.monitor.conflict(phases, 0)
        if clash:
            self.trip(f"the controller asked for {clash} together, which conflict", now)
        else:
            self.wake = self.catch_up(now)
            self.wanted = phases

    def operate(self) -> None:
        if self.pending:
            self.take_up_timing()
        if not self.changing:
            self.targets = [phase for phase in self.phases if self.wanted & bit(phase.number)]
        clear = True
        for ring in self.rings:
            phase = ring.phase
            if phase is not None:
                if phase.interval == GREEN:
                    self.time_green(phase)
                clear = clear and phase.is_on() and phase in self.targets
        showing = clear
        for target in self.targets:
            ring = self.rings[target.ring]
            if clear and ring.phase is None and ring.next is None:
                self.changing = True
                self.count_cycle(target)
                ring.change_to(target, 0, False)
            showing = showing and target.interval == GREEN
        if showing and self.changing:
            self.changing = False
            self.clock.needs_pass = True

    def time_green(self, phase: PhaseTimer) -> None:
        staying = phase in self.targets
        phase.time_green(not staying)
        if staying:
            if phase.crosswalk.wants_repeat() and self.wanted & bit(phase.number):
                phase.crosswalk.start()
        elif phase.may_end():
            self.changing = True
            for target in self.targets:
                if not target.is_on():
                    phase.hand_over(target, self.carry_green)
            phase.end(FORCE_OFF)


def linked_detectors(plan: SignalPlan) -> list[Detector]:
    """A special sequence wires its own detectors. Without it, each of them calls its own phases."""
    sequence = plan.sequence
    if sequence is None:
        return list(plan.detectors)
    detectors: list[Detector] = []
    for detector in plan.detectors:
        links = [Link(phase, lock="yellow") for phase in sequence.phases_of(detector.number)]
        detectors.append(replace(detector, links=tuple(links)))
    return detectors
