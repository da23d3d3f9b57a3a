"""The ring-and-barrier controller: actuated, coordinated or pretimed."""

from texsim.control.barriers import Barriers
from texsim.control.controller import Controller
from texsim.control.coordination import Coordinator
from texsim.control.detectors import Demand, Uniform, connect_detectors
from texsim.control.indication import ticks
from texsim.control.phase import PhaseTimer
from texsim.control.plan import Phase, SignalPlan, all_patterns, is_pretimed
from texsim.control.preemption import Preemptor
from texsim.control.splits import green_of


class RingController(Controller):
    def __init__(
        self, plan: SignalPlan, movements: int, log: bool, uniform: Uniform | None
    ) -> None:
        super().__init__(plan, movements, log, uniform)
        self.pretimed = is_pretimed(plan)
        self.barriers = Barriers(self.rings, self.pretimed, plan.carry_green, self.clock)
        self.preemptor = Preemptor(plan.preempts, self.numbered, self.barriers)
        self.schedule = self.make_schedule(plan)
        self.next_pattern = 1
        self.coordinator = self.schedule[0]
        self.demands: list[Demand] = []
        self.soft: list[PhaseTimer] = []
        self.may_not_rest: list[PhaseTimer] = []
        if not self.pretimed:
            self.demands = connect_detectors(list(plan.detectors), self.sensors, self.numbered)
            self.soft = [phase for phase in self.phases if phase.plan.recall == "soft"]
            self.may_not_rest = [phase for phase in self.phases if not phase.plan.may_rest]
        self.coordinator.adopt()
        self.start_up()

    def make_schedule(self, plan: SignalPlan) -> list[Coordinator]:
        patterns = all_patterns(plan)
        first = len(plan.patterns) - len(patterns) + 1  # The phases' own timing is pattern 0.
        return [
            Coordinator(plan, patterns[index], self.rings, self.clock, first + index)
            for index in range(len(patterns))
        ]

    def start_up(self) -> None:
        """Begin in the coordinated phases, or else in the first group's recalled or first ones."""
        for coordinated_index in self.coordinator.coordinated_splits:
            self.rings[coordinated_index.phase.ring].next = coordinated_index.phase
        if not self.coordinator.coordinated_splits:
            group = min([phase.group for phase in self.phases])
            for ring in self.rings:
                phases = ring.groups[group]
                recalled = [
                    phase
                    for phase in phases
                    if phase.recall or phase.crosswalk.recall or phase in self.soft
                ]
                if phases:
                    ring.next = (recalled or phases)[0]
        self.barriers.restart()

    def preempt(self, number: int, on: bool, now: int) -> None:
        self.wake = self.catch_up(now)
        self.preemptor.set_input(number, on)

    def set_timing(self, phase: PhaseTimer, timing: Phase) -> None:
        before = phase.clearance
        super().set_timing(phase, timing)
        for coordinator, pattern in zip(self.schedule, all_patterns(self.plan), strict=True):
            coordinator.pattern = pattern
            coordinator.lengthen_clearance(phase, phase.clearance - before)
        phase.max_green = ticks(green_of(timing, self.coordinator.pattern))

    def step(self) -> None:
        barriers = self.barriers
        if not self.pretimed:
            if self.pending:
                self.take_up_timing()
            self.follow_schedule()
        for demand in self.demands:
            demand.update()
        for phase in self.phases:
            phase.register_calls()
        self.coordinate()
        self.find_serviceable()
        barriers.find_call_across()
        self.time_greens()
        if self.preemptor.update():
            self.coordinator.release()
            for phase in self.phases:
                phase.ending_stands = False
            return
        barriers.move(self.coordinator.barrier())
        if barriers.is_clear():
            barriers.cross()
            if self.pretimed and barriers.group == self.coordinator.group:
                if self.pending:
                    self.lay_out_afresh()
                self.follow_schedule()
        if barriers.wrapped:
            barriers.wrapped = False
            self.start_cycle()

    def find_serviceable(self) -> None:
        # A pretimed green ends unasked, unless omits leave it nothing to end for.
        unasked = self.pretimed and self.omits == 0
        waiting = False
        for phase in self.phases:
            phase.serviceable = unasked or (phase.called and phase.fits)
            waiting = waiting or phase.serviceable
        self.barriers.cycling = self.pretimed and waiting

    def lay_out_afresh(self) -> None:
        """New timing changes a pretimed cycle, so all of it is taken up between two cycles."""
        self.take_up_timing()
        self.schedule = self.make_schedule(self.plan)
        self.coordinator = self.schedule[self.next_pattern - 1]
        self.coordinator.adopt()

    def follow_schedule(self) -> None:
        while self.next_pattern < len(self.schedule):
            if not self.clock.due(self.schedule[self.next_pattern].start):
                return
            self.coordinator = self.schedule[self.next_pattern]
            self.next_pattern += 1
            self.coordinator.adopt()

    def coordinate(self) -> None:
        coordinator = self.coordinator
        if self.omits and coordinator.is_suspended():
            coordinator.release()
            return
        undisturbed = self.preemptor.active is None and self.barriers.target < 0
        if not coordinator.engaged and undisturbed and coordinator.may_engage():
            coordinator.engage()
        if coordinator.engaged:
            coordinator.update()

    def time_greens(self) -> None:
        barriers = self.barriers
        engaged = self.coordinator.engaged
        suspended = self.omits > 0 and self.coordinator.is_suspended()
        if self.soft or self.may_not_rest:
            self.place_idle_calls()
        for ring in self.rings:
            phase = ring.green()
            if phase is None:
                continue
            # Until the cycle is engaged, a coordinated phase waits for the other rings to join it.
            phase.held = (
                (self.pretimed or phase.coordinated)
                if engaged
                else (phase.coordinated and not barriers.call_across and not suspended)
            )
            conflict = barriers.conflicts(phase)
            was_spent = phase.has_timed_out()
            phase.time_green(conflict)
            if self.soft and phase.has_timed_out() != was_spent:
                self.clock.needs_pass = True
            crosswalk = phase.crosswalk
            if not conflict and crosswalk.wants_repeat() and self.coordinator.admit_walk(phase):
                crosswalk.start()

    def place_idle_calls(self) -> None:
        """The calls that exist only for want of real ones."""
        barriers = self.barriers
        for phase in self.may_not_rest:
            if phase.is_on() and not barriers.conflicts(phase):
                follower = self.follower(phase)
                follower.serviceable = follower is not phase and follower.is_eligible()
        for phase in self.soft:
            if not phase.is_on() and phase.is_eligible() and self.rivals_rest(phase):
                phase.serviceable = True
        barriers.find_call_across()

    def follower(self, phase: PhaseTimer) -> PhaseTimer:
        """Where a phase that may not rest goes when nothing is called."""
        if phase.successors:
            return self.numbered[phase.successors[0]]
        for step in range(1, len(self.phases)):
            other = self.phases[(self.phases.index(phase) + step) % len(self.phases)]
            if other.ring == phase.ring:
                return other
        return phase

    def rivals_rest(self, phase: PhaseTimer) -> bool:
        for other in self.phases:
            if other is phase or (other.group == phase.group and other.ring != phase.ring):
                continue
            if other.called or self.rings[other.ring].next is other:
                return False
            if other.is_on() and not other.has_timed_out():
                return False
        return True
