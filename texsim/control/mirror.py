"""Shows what an external controller shows, and gathers the detections to send to it."""

from typing import Final, NamedTuple

from texsim.control import events
from texsim.control.cabinet import Cabinet
from texsim.control.detectors import Uniform
from texsim.control.heads import Head
from texsim.control.indication import DONT_WALK, FLASHING_DONT_WALK, NEVER, RED, WALK, YELLOW
from texsim.control.monitor import bit
from texsim.control.phase import GREEN, RED_CLEARANCE, YELLOW_CHANGE, PhaseTimer
from texsim.control.plan import SignalPlan, modifier_phases

SHORT_YELLOW: Final = 2500
"""Ticks. The least allowed is 3 s, and each end of it is seen up to a poll late."""


class Display(NamedTuple):
    """Sets of phases or overlaps, as `monitor.bit` makes them. What is in none is red."""

    greens: int = 0
    yellows: int = 0
    ons: int = 0
    """The phases that are timing, their red clearance included."""
    walks: int = 0
    ped_clearances: int = 0
    overlap_greens: int = 0
    overlap_yellows: int = 0


class Mirror(Cabinet):
    def __init__(
        self, plan: SignalPlan, movements: int, log: bool, uniform: Uniform | None
    ) -> None:
        super().__init__(plan, movements, log, uniform)
        self.display = Display()
        self.short_yellows: list[int] = []
        """The phases that have had one."""
        self.detected = 0
        self.called = 0
        """Since they were last taken, so that a pulse between two polls is not lost."""
        self.modifiers = {
            overlap.number: sum([bit(number) for number in modifier_phases(plan, overlap)])
            for overlap in plan.overlaps
        }
        self.sources: dict[Head, list[tuple[int, int, int]]] = {head: [] for head in self.heads}
        """For each head: a phase's number, its overlap's or 0, and the level that it gives."""
        for phase in self.phases:
            # The intervals last for as long as they are shown, and no walk starts by itself.
            phase.yellow = phase.red = NEVER
            phase.crosswalk.omitted = True
            for feed in phase.feeds:
                if feed.head in self.sources:
                    self.sources[feed.head].append((phase.number, feed.overlap, feed.level))

    def read(self, display: Display, now: int) -> None:
        """Take the controller's indications, unless they conflict."""
        display = self.without_protected_arrows(display)
        phases = display.greens | display.yellows | display.walks | display.ped_clearances
        clash = self.monitor.conflict(phases, display.overlap_greens | display.overlap_yellows)
        if clash:
            self.trip(f"the controller showed {clash} together, which conflict", now)
        elif not self.fault:
            self.wake = self.catch_up(now)
            self.display = display
            self.heads_wake = self.wake

    def without_protected_arrows(self, display: Display) -> Display:
        """In NTCIP 1202 v03 a flashing arrow's overlap is yellow with the phase that protects its
        turn, and in a three-section head green with it too. It then only repeats that phase."""
        greens, yellows = display.overlap_greens, display.overlap_yellows
        for number, phases in self.modifiers.items():
            if phases & (display.greens | display.yellows):
                greens &= ~bit(number)
                yellows &= ~bit(number)
        return display._replace(overlap_greens=greens, overlap_yellows=yellows)

    def take_detections(self) -> tuple[int, int, int]:
        """The detectors that are occupied, ahead of any delay or extension; the phases that they
        call or extend; and the phases for which pedestrians wait."""
        self.note_detections()
        pressed = sum([bit(phase.number) for phase in self.phases if phase.crosswalk.pressed])
        taken = (self.detected, self.called, pressed)
        self.detected = self.called = 0
        return taken

    def note_detections(self) -> None:
        for sensor in self.sensors:
            self.detected |= bit(sensor.number) if sensor.occupied else 0
        for phase in self.phases:
            self.called |= bit(phase.number) if phase.vehicle_call or phase.extending else 0

    def operate(self) -> None:
        self.note_detections()
        for phase in self.phases:
            self.follow_ending(phase)
            self.follow_walk(phase)
        for phase in self.phases:
            if self.display.greens & bit(phase.number) and phase.interval != GREEN:
                ring = self.rings[phase.ring]
                if ring.phase is not None:
                    self.end_interval(ring.phase, RED_CLEARANCE)
                self.count_cycle(phase)
                ring.phase = phase
                phase.start()

    def follow_ending(self, phase: PhaseTimer) -> None:
        display, own = self.display, bit(phase.number)
        if phase.interval == GREEN and not display.greens & own:
            phase.end(events.PREEMPTED)  # The one ending that is neither logged nor counted.
        if phase.interval == YELLOW_CHANGE and (display.greens & own or not display.yellows & own):
            short = self.clock.now - phase.since < SHORT_YELLOW and len(phase.feeds) > 0
            if short and phase.number not in self.short_yellows:
                self.short_yellows.append(phase.number)
            self.end_interval(phase, YELLOW_CHANGE)
        if not display.ons & own:
            self.end_interval(phase, RED_CLEARANCE)

    def end_interval(self, phase: PhaseTimer, interval: int) -> None:
        if phase.interval == interval:
            phase.until = self.clock.now
            phase.time_intervals()

    def follow_walk(self, phase: PhaseTimer) -> None:
        crosswalk, own = phase.crosswalk, bit(phase.number)
        shown, code = DONT_WALK, events.DONT_WALK_BEGINS
        if self.display.walks & own:
            shown, code = WALK, events.WALK_BEGINS
            crosswalk.pressed = False
        elif self.display.ped_clearances & own:
            shown, code = FLASHING_DONT_WALK, events.PED_CLEARANCE_BEGINS
        if shown != crosswalk.shown:
            crosswalk.show(shown, code)

    def show(self) -> None:
        self.heads_wake = NEVER
        if self.fault:
            return
        for movement in range(len(self.heads)):
            shown = self.indication(self.heads[movement], self.indications[movement])
            self.changed = self.changed or shown != self.indications[movement]
            self.indications[movement] = shown
        self.show_walks()

    def indication(self, head: Head, before: int) -> int:
        """The best of its greens, unless a better one is clearing."""
        display = self.display
        green = yellow = clearing = RED
        for number, overlap, level in self.sources[head]:
            own = bit(overlap or number)
            if own & (display.overlap_greens if overlap else display.greens):
                green = max(green, level)
            elif own & (display.overlap_yellows if overlap else display.yellows):
                yellow = max(yellow, level)
            elif not overlap and self.numbered[number].interval == RED_CLEARANCE:
                clearing = max(clearing, level)
        if green != RED and not head.clear_arrows:
            return green
        if yellow > green:
            return RED if before == RED else YELLOW
        return RED if clearing > green else green
