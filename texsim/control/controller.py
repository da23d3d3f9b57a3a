"""What every controller offers the simulation: inputs, indications and records."""

from texsim.control import commands, events
from texsim.control.bounds import Bounds
from texsim.control.clock import Clock
from texsim.control.detectors import Sensor, Uniform
from texsim.control.events import Event, Green, Skip
from texsim.control.heads import Feed, Head, OverlapHead
from texsim.control.indication import DONT_WALK, NEVER, PERMITTED, PROTECTED, RED
from texsim.control.phase import GREEN, INACTIVE, PhaseTimer
from texsim.control.plan import Phase, SignalPlan, all_phases, is_pretimed
from texsim.control.ring import Ring, RingStatus


class Controller:
    """Runs from event to event. Every time is a tick.

    An input takes effect ahead of the timers that expire at its tick. It brings `wake` forward to
    that tick, and the next `advance` reports whatever has changed. An input dated before the
    last tick that was timed counts from that tick.
    """

    def __init__(
        self, plan: SignalPlan, movements: int, log: bool, uniform: Uniform | None
    ) -> None:
        self.plan = plan
        """With every change of timing, whether or not it is yet in force."""
        self.pending: dict[int, Phase] = {}
        """The timing that each phase has still to take up."""
        self.fault = ""
        """Why the signal is in flashing red, if it is. Every indication is then RED."""
        self.omits = 0
        """How many phases are omitted."""
        self.indications = [RED] * movements
        """By movement. Like `walks`, the list is changed in place."""
        self.wake = 0
        """The next tick at which `advance` is due if no input changes; NEVER when at rest."""
        self.cycles = 0
        """Rises by one as each cycle starts, the first included."""
        self.clock = Clock(log)
        self.greens: list[Green] = self.clock.greens
        self.skips: list[Skip] = []
        self.events: list[Event] = self.clock.events
        """Empty unless the log was asked for."""
        self.changed = False
        self.heads_wake = NEVER
        self.carry_green = plan.carry_green
        self.heads = [Head(plan.clear_arrows) for _ in range(movements)]
        self.overlaps = [
            OverlapHead(overlap.number, overlap.flashing_arrow, self.clock)
            for overlap in plan.overlaps
        ]
        self.sensors = [Sensor(detector, self.clock, uniform) for detector in plan.detectors]
        self.phases: list[PhaseTimer] = []
        self.rings: list[Ring] = []
        for ring in plan.rings:
            groups = [self.build(plan, ring[index], index) for index in range(len(ring))]
            self.rings.append(Ring(groups, self.clock))
        self.numbered = {phase.number: phase for phase in self.phases}
        self.walks = [DONT_WALK] * (max(self.numbered) + 1)
        """The pedestrian indications, by phase number."""
        self.forewarning = [phase for phase in self.phases if phase.flasher_lead > 0]
        self.flashers = [False] * len(self.walks)
        """By phase number, whether its advance-warning flasher is on."""
        self.may_overrun = not is_pretimed(plan) and any(
            phase.flasher_lead > 0 or phase.red_extension > 0 for phase in self.phases
        )
        """Whether a green or a red clearance can outlast its timers."""

    def advance(self, now: int) -> bool:
        """Time everything due up to and at `now`. True if an indication has changed."""
        self.run_through(now)
        changed = self.changed
        self.changed = False
        return changed

    def detect(
        self, detector: int, occupied: bool, now: int, length: float, speed: float = 0.0
    ) -> None:
        """A front bumper enters, or a rear one leaves, the zone of `plan.detectors[detector]`."""
        now = self.catch_up(now)
        sensor = self.sensors[detector]
        if occupied:
            sensor.enter(now, length, speed)
        else:
            if sensor.unread:
                self.run_through(now)  # Or a vehicle that came and went in one tick would be lost.
            sensor.leave()
        self.wake = now

    def press(self, phase: int, now: int) -> None:
        """A pedestrian presses the button of the phase with that number."""
        self.wake = self.catch_up(now)
        self.numbered[phase].crosswalk.press()

    def preempt(self, number: int, on: bool, now: int) -> None:
        """The input of the pre-empt with that number changes."""
        raise KeyError(number)

    def actuate(self, detector: int, on: bool, now: int) -> None:
        """An actuation of `plan.detectors[detector]` from outside begins or ends."""
        now = self.catch_up(now)
        sensor = self.sensors[detector]
        if sensor.unread and not on:
            self.run_through(now)
        sensor.remote = on
        sensor.unread = sensor.unread or on
        self.wake = now

    def place_call(self, phase: int, now: int) -> None:
        """One vehicle call, which is remembered until the phase is served."""
        self.wake = self.catch_up(now)
        self.numbered[phase].place_call()

    def command(self, kind: int, phase: int, on: bool, now: int) -> None:
        """Switch one of the inputs in `texsim.control.commands`, for the phase with that number."""
        self.wake = self.catch_up(now)
        timer = self.numbered[phase]
        if on == self.commanded(kind, phase):
            return
        if kind == commands.CALL:
            timer.outside_call = on
        elif kind == commands.PED_CALL:
            timer.crosswalk.held_down = on
            self.clock.log(events.BUTTON_ON if on else events.BUTTON_OFF, phase)
            if on:
                timer.crosswalk.place_call()
        elif kind == commands.HOLD:
            timer.hold = on
            self.clock.log(events.HOLD_ON if on else events.HOLD_OFF, phase)
        elif kind == commands.OMIT:
            timer.omitted = on
            self.omits += 1 if on else -1
            self.clock.log(events.OMIT_ON if on else events.OMIT_OFF, phase)
        elif kind == commands.PED_OMIT:
            timer.crosswalk.barred = on
        else:
            timer.forced = on

    def commanded(self, kind: int, phase: int) -> bool:
        """Whether that input is on."""
        timer = self.numbered[phase]
        return {
            commands.CALL: timer.outside_call,
            commands.PED_CALL: timer.crosswalk.held_down,
            commands.HOLD: timer.hold,
            commands.OMIT: timer.omitted,
            commands.PED_OMIT: timer.crosswalk.barred,
            commands.FORCE: timer.forced,
        }[kind]

    def retime(self, phase: int, timing: dict[str, float], now: int) -> None:
        """Change some of `commands.TIMINGS`, in s, from the phase's next service; at a pretimed
        signal, from the next cycle. Raises ValueError, and changes nothing, if they are unsafe."""
        self.plan = commands.retimed(self.plan, phase, timing)
        self.wake = self.catch_up(now)
        for each in all_phases(self.plan):
            if each.number == phase:
                self.pending[phase] = each

    def take_up_timing(self) -> None:
        for phase in self.phases:
            if phase.interval == INACTIVE and phase.number in self.pending:
                self.set_timing(phase, self.pending.pop(phase.number))

    def set_timing(self, phase: PhaseTimer, timing: Phase) -> None:
        phase.set_timing(timing)
        if self.plan.sequence is not None:
            phase.red_revert = 0
        phase.set_clearances()

    def status(self, now: int) -> list[RingStatus]:
        """Each ring's phase, interval and timers, once advanced to `now`."""
        return [ring.status(now) for ring in self.rings]

    def bounds(self, now: int) -> Bounds | None:
        """When greens can end and start, from a controller that runs a `SpecialSequence`."""
        return None

    def step(self) -> None:
        """One pass over the calls and timers. It is repeated until nothing changes."""
        raise NotImplementedError

    def catch_up(self, now: int) -> int:
        self.run_through(now - 1)
        self.clock.now = max(now, self.clock.now)
        return self.clock.now

    def run_through(self, last: int) -> None:
        clock = self.clock
        while self.wake <= last:
            clock.now = self.wake
            self.cycles = max(1, self.cycles)
            needs_pass = False
            while True:
                clock.wake = NEVER
                clock.needs_pass = False
                for ring in self.rings:
                    ring.update()
                for sensor in self.sensors:
                    sensor.update()
                self.step()
                if not clock.needs_pass:
                    break
                needs_pass = True
            if needs_pass or self.heads_wake <= clock.now:
                self.show()
            self.wake = min(clock.wake, self.heads_wake)

    def show(self) -> None:
        wake = NEVER
        for movement in range(len(self.heads)):
            head = self.heads[movement]
            wake = min(wake, head.update(self.clock.now))
            if self.indications[movement] != head.shown:
                self.indications[movement] = head.shown
                self.changed = True
        for overlap in self.overlaps:
            wake = min(wake, overlap.update())
        self.heads_wake = wake
        self.show_walks()
        for phase in self.forewarning:
            on = phase.interval != GREEN or phase.warning_since < NEVER
            if self.flashers[phase.number] != on:
                self.flashers[phase.number] = on
                self.changed = True

    def show_walks(self) -> None:
        for phase in self.phases:
            if self.walks[phase.number] != phase.crosswalk.shown:
                self.walks[phase.number] = phase.crosswalk.shown
                self.changed = True

    def start_cycle(self) -> None:
        for phase in self.phases:
            if not phase.served:
                self.skips.append(Skip(phase.number, self.clock.now))
            phase.served = False
        self.cycles += 1

    def build(self, plan: SignalPlan, phases: tuple[Phase, ...], group: int) -> list[PhaseTimer]:
        """The timers of one ring's part of a barrier group, wired to their heads."""
        timers: list[PhaseTimer] = []
        for phase in phases:
            timer = PhaseTimer(phase, is_pretimed(plan), self.clock)
            timer.ring = len(self.rings)
            timer.group = group
            timer.place = len(timers)
            if plan.sequence is not None:
                timer.red_revert = 0
            self.wire(timer, phase.protected, phase.permitted, 0)
            for index, overlap in enumerate(plan.overlaps):
                if phase.number in overlap.parents:
                    self.wire(timer, overlap.protected, overlap.permitted, overlap.number)
                    connect(timer, self.overlaps[index].head, PROTECTED, overlap.number)
            timers.append(timer)
        self.phases.extend(timers)
        return timers

    def wire(
        self, phase: PhaseTimer, protected: frozenset[int], permitted: frozenset[int], overlap: int
    ) -> None:
        for movement in sorted(protected | permitted):
            level = PROTECTED if movement in protected else PERMITTED
            connect(phase, self.heads[movement], level, overlap)


def connect(phase: PhaseTimer, head: Head, level: int, overlap: int) -> None:
    feed = Feed(head, level, overlap, phase.yellow, max(phase.red, phase.red_revert))
    head.feeds.append(feed)
    phase.feeds.append(feed)
