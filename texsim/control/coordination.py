"""Keeps the phases to a cycle: force-offs, yield points, the offset, and getting back in step.

Time is cut into rounds. A round opens at a coordinated phase's yield point, offers each other
phase its turn, and closes at the next yield point. Pretimed control is the same with every phase
held to its force-off.
"""

from typing import Final

from texsim.control import events
from texsim.control.clock import Clock
from texsim.control.indication import NEVER, TICKS_PER_SECOND, ticks
from texsim.control.phase import GREEN, PhaseTimer
from texsim.control.plan import Pattern, SignalPlan, is_pretimed
from texsim.control.ring import Ring
from texsim.control.splits import Slot, coordinated_phases, green_of, lay_out

CORRECTION_SHARE: Final = 5
"""Getting in step changes a cycle by at most one part in this many."""


class Split:
    """A phase's share of the cycle. `force_off` and `barrier` count from its round's origin."""

    def __init__(self, phase: PhaseTimer, slot: Slot) -> None:
        self.phase = phase
        self.start = slot.start
        self.green = slot.end - slot.start - phase.clearance
        """With any leading walk."""
        self.force_off = slot.end - phase.clearance
        self.barrier = slot.barrier
        self.coordinated_index = 0
        """Which of the coordinated phases opens its rounds."""
        self.round = 0
        """For a coordinated phase, the round now open."""
        self.turn = 0
        """The round to which its latest green belongs."""
        self.services = 0
        self.began = 0


class Coordinator:
    """Runs one pattern. With no coordinated phases it only sets the maximums."""

    def __init__(
        self, plan: SignalPlan, pattern: Pattern, rings: list[Ring], clock: Clock, number: int
    ) -> None:
        self.pattern = pattern
        self.number = number
        self.rings = rings
        self.clock = clock
        self.start = ticks(pattern.start)
        self.pretimed = is_pretimed(plan)
        self.floating = pattern.floating and not self.pretimed
        self.phases = [phase for ring in rings for group in ring.groups for phase in group]
        self.splits: list[Split] = []
        self.coordinated_splits: list[Split] = []
        """The coordinated phases, in the order that they yield."""
        self.group = -1
        self.cycle = 0
        self.reference = 0
        self.offset = ticks(pattern.offset or 0.0)
        self.keeps_offset = pattern.offset is not None or not self.pretimed
        self.slack = 0
        """The most that one cycle may be shortened."""
        self.engaged = False
        self.origin = 0
        """When the coordinated barrier group began in round 0. Moving it moves every force-off."""
        self.corrected = False
        self.in_step = False
        self.zeros = 0
        coordinated = coordinated_phases(plan, pattern)
        if coordinated:
            self.lay_out(lay_out(plan, pattern), coordinated)

    def lay_out(self, slots: dict[int, Slot], coordinated: list[int]) -> None:
        self.splits = [Split(phase, slots[phase.number]) for phase in self.phases]
        self.cycle = max([split.barrier for split in self.splits])
        self.coordinated_splits = [
            split for split in self.splits if split.phase.number in coordinated
        ]
        self.coordinated_splits.sort(key=lambda split: split.force_off)
        leader = self.coordinated_splits[0]
        self.group = leader.phase.group
        greens = [coordinated_index.start for coordinated_index in self.coordinated_splits]
        self.reference = {
            "first_green": min(greens),
            "last_green": max(greens),
            "yellow": leader.force_off,
            "red": leader.force_off + leader.phase.yellow,
        }[self.pattern.reference]
        # Time is taken out while all of them are green, and must leave each its least.
        spare = [leader.force_off - max(greens)]
        spare += [
            coordinated_index.force_off - coordinated_index.start - self.least(coordinated_index)
            for coordinated_index in self.coordinated_splits
        ]
        self.slack = max(0, min(self.cycle // CORRECTION_SHARE, min(spare)))
        for index, coordinated_index in enumerate(self.coordinated_splits):
            for split in self.splits:
                if (
                    split.phase.ring == coordinated_index.phase.ring
                    and split.phase.group == self.group
                ):
                    split.coordinated_index = index
                    if split.phase.place <= coordinated_index.phase.place:
                        split.force_off += self.cycle
                        split.barrier += self.cycle

    def least(self, split: Split) -> int:
        """The shortest that a coordinated green can be made."""
        crosswalk = split.phase.crosswalk
        if self.pretimed or crosswalk.rest_in_walk:
            return split.green
        walk = crosswalk.walk + crosswalk.clearance if crosswalk.recall else 0
        return max(walk, crosswalk.leading + split.phase.min_green)

    def adopt(self) -> None:
        """Put the pattern's timing in force. The signal runs free until it can engage."""
        self.release()
        clock = self.clock
        clock.log(events.PATTERN_CHANGE, self.number)
        for phase in self.phases:
            phase.max_green = ticks(green_of(phase.plan, self.pattern))
            phase.coordinated = False
        if self.coordinated_splits:
            clock.log(events.CYCLE_CHANGE, self.cycle // TICKS_PER_SECOND)
            clock.log(events.OFFSET_CHANGE, self.offset // TICKS_PER_SECOND)
        for split in self.splits:
            phase = split.phase
            length = (split.green + phase.clearance) // TICKS_PER_SECOND
            if phase.number <= events.LAST_SPLIT:
                clock.log(events.SPLIT_CHANGE + phase.number, length)
            if self.pretimed:
                phase.min_green = split.green - phase.crosswalk.leading
                phase.max_green = phase.min_green
        for coordinated_index in self.coordinated_splits:
            coordinated_index.phase.coordinated = True

    def release(self) -> None:
        self.engaged = False
        self.in_step = False
        for phase in self.phases:
            phase.force_off = phase.yields_at = NEVER
            phase.max_inhibited = False
            phase.fits = True

    def may_engage(self) -> bool:
        """Whether every ring is in the coordinated group and not yet past its coordinated phase."""
        for coordinated_index in self.coordinated_splits:
            ring = self.rings[coordinated_index.phase.ring]
            phase = ring.upcoming()
            if (
                phase is None
                or phase.group != self.group
                or ring.place > coordinated_index.phase.place
            ):
                return False
            if ring.next is None and not phase.is_on():
                return False
        return len(self.coordinated_splits) > 0

    def engage(self) -> None:
        now = self.clock.now
        self.engaged = True
        self.corrected = False
        self.zeros = 1
        self.origin = now - self.cycle
        if now == 0 and self.keeps_offset:
            # A run starts in step, at the price of one odd green.
            self.origin = max(
                [
                    self.least(coordinated_index) - coordinated_index.force_off
                    for coordinated_index in self.coordinated_splits
                ]
            )
            self.origin += -self.lateness() % self.cycle
        while self.origin + self.zeros * self.cycle + self.reference < now:
            self.zeros += 1
        for split in self.splits:
            split.round = 0
            split.turn = 0
            split.services = -1
            split.phase.max_inhibited = self.pattern.inhibit_max

    def lateness(self) -> int:
        if not self.keeps_offset:
            return 0
        return (self.origin + self.reference - self.offset) % self.cycle

    def update(self) -> None:
        """Set each phase's force-off, and whether it still fits."""
        clock = self.clock
        for split in self.splits:
            phase = split.phase
            if not phase.is_on():
                continue
            if split.services != phase.services:
                split.services = phase.services
                split.turn = self.coordinated_splits[split.coordinated_index].round
                split.began = clock.now
            if phase.earliest_end() > clock.now:
                # A long walk stops the cycle's clock, so that later phases lose nothing by it.
                self.origin += max(0, phase.earliest_end() - self.force_off(split, split.turn))
        self.correct()
        for coordinated_index in self.coordinated_splits:
            if coordinated_index.phase.interval == GREEN and clock.due(
                self.yield_point(coordinated_index)
            ):
                self.open_round(coordinated_index)
        for split in self.splits:
            self.limit(split)
        if clock.logging and clock.due(self.origin + self.zeros * self.cycle + self.reference):
            clock.log(events.COORDINATION, events.LOCAL_ZERO)
            self.zeros += 1
            clock.needs_pass = True

    def force_off(self, split: Split, turn: int) -> int:
        return self.origin + turn * self.cycle + split.force_off

    def yield_point(self, coordinated_index: Split) -> int:
        """A force-off from outside brings it forward, but never opens a round two cycles ahead."""
        point = self.force_off(coordinated_index, coordinated_index.round)
        if not coordinated_index.phase.forced:
            return point
        return point - (
            self.cycle
            if coordinated_index.turn == coordinated_index.round
            else coordinated_index.green
        )

    def is_suspended(self) -> bool:
        """With a coordinated phase omitted no round would open, so the signal runs free."""
        omitted = False
        for coordinated_index in self.coordinated_splits:
            omitted = omitted or coordinated_index.phase.omitted
        return omitted

    def lengthen_clearance(self, phase: PhaseTimer, change: int) -> None:
        """The split stays as it is, so the green gives up the time."""
        for split in self.splits:
            if split.phase is phase:
                split.green -= change
                split.force_off -= change

    def correct(self) -> None:
        """Once a cycle, move the yield point towards the offset by the quicker way."""
        late = self.lateness()
        if late == 0 and not self.in_step and self.keeps_offset:
            self.clock.log(events.COORDINATION, events.IN_STEP)
        self.in_step = late == 0
        leader = self.coordinated_splits[0]
        if late == 0 or self.corrected or leader.phase.interval != GREEN:
            return
        point = self.force_off(leader, leader.round)
        step = self.cycle // CORRECTION_SHARE
        if late * step > (self.cycle - late) * self.slack:
            if self.clock.due(point):
                self.shift(min(step, self.cycle - late))
        elif self.clock.due(point - min(late, self.slack)):
            for coordinated_index in self.coordinated_splits:
                lag = coordinated_index.force_off - leader.force_off
                able = coordinated_index.phase.interval == GREEN and self.clock.due(
                    coordinated_index.phase.earliest_end() - lag
                )
                if not able:
                    return
            self.shift(self.clock.now - point)

    def shift(self, change: int) -> None:
        self.origin += change
        self.corrected = True
        self.clock.needs_pass = True

    def open_round(self, coordinated_index: Split) -> None:
        if coordinated_index is self.coordinated_splits[0]:
            self.corrected = False
            # One that has rested since the last round must still wait for its own yield point.
            for other in self.coordinated_splits:
                other.turn = max(other.turn, coordinated_index.round)
        coordinated_index.turn = coordinated_index.round
        coordinated_index.round += 1
        self.clock.log(events.YIELD_POINT, coordinated_index.phase.number)
        self.clock.needs_pass = True

    def limit(self, split: Split) -> None:
        phase = split.phase
        if phase.is_on():
            phase.force_off = self.force_off(split, split.turn)
            if self.floating and not phase.coordinated:
                phase.force_off = min(phase.force_off, split.began + split.green)
            if phase.coordinated and phase.flasher_lead > 0:
                phase.yields_at = self.yield_point(split) if self.is_awaited(phase) else NEVER
        elif not phase.coordinated and not self.pretimed:
            wait = 0
            for ring in self.rings:
                ahead = ring.phase
                if ahead is not None and (ahead.ring == phase.ring or ahead.group != phase.group):
                    wait = max(wait, ring.clearing_time())
            last = (
                self.force_off(split, self.coordinated_splits[split.coordinated_index].round)
                - phase.min_green
                - wait
            )
            phase.fits = not self.clock.due(last + 1) if phase.called else self.clock.now <= last

    def is_awaited(self, phase: PhaseTimer) -> bool:
        """Whether a phase that conflicts with this one is called, though it may not yet fit."""
        for other in self.phases:
            if other.called and (other.group != phase.group or other.ring == phase.ring):
                return True
        return False

    def barrier(self) -> int:
        """When the rings must be clear of their barrier group; NEVER while running free."""
        if not self.engaged:
            return NEVER
        latest = 0
        for split in self.splits:
            ring = self.rings[split.phase.ring]
            if split.phase is ring.upcoming():
                turn = (
                    split.turn
                    if ring.next is None
                    else self.coordinated_splits[split.coordinated_index].round
                )
                latest = max(latest, self.origin + turn * self.cycle + split.barrier)
        return latest

    def admit_walk(self, phase: PhaseTimer) -> bool:
        """Whether a resting green may start a walk; if so, it is held to its next yield point."""
        if not self.engaged:
            return True
        end = self.clock.now + phase.crosswalk.walk + phase.crosswalk.clearance
        for coordinated_index in self.coordinated_splits:
            if coordinated_index.phase is phase and end <= self.force_off(
                coordinated_index, coordinated_index.round
            ):
                coordinated_index.turn = coordinated_index.round
                return True
        return False
