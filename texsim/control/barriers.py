"""The order of service: rings move through a barrier group, and cross to the next together."""

from texsim.control import events
from texsim.control.clock import Clock
from texsim.control.events import FORCE_OFF
from texsim.control.indication import NEVER
from texsim.control.phase import PhaseTimer
from texsim.control.ring import Ring


def takes_turn(phase: PhaseTimer) -> bool:
    """Whether the sequence stops at this phase when it is on its way to a call."""
    return phase.serviceable or (not phase.may_skip and phase.is_eligible() and not phase.is_on())


def first_turn(phases: list[PhaseTimer], after: int) -> PhaseTimer | None:
    for place in range(after + 1, len(phases)):
        if takes_turn(phases[place]):
            return phases[place]
    return None


def has_call(phases: list[PhaseTimer]) -> bool:
    called = False
    for phase in phases:
        called = called or phase.serviceable
    return called


class Barriers:
    def __init__(self, rings: list[Ring], pretimed: bool, carry_green: bool, clock: Clock) -> None:
        self.rings = rings
        self.cycling = pretimed
        """Whether the rings cross without being called to."""
        self.overrun = False
        """Whether a hold has kept a pretimed green past its time since the last crossing."""
        self.carry_green = carry_green
        self.clock = clock
        self.groups = [
            [phase for ring in rings for phase in ring.groups[index]]
            for index in range(len(rings[0].groups))
        ]
        self.one_group = sum(1 for group in self.groups if group) == 1
        self.group = 0
        self.target = -1
        """The group that the rings are committed to, or -1."""
        self.call_across = False
        """Whether the rings have a reason to cross."""
        self.wrapped = False
        """Set when the sequence starts over, for the controller to count the cycle."""

    def find_call_across(self) -> None:
        across = self.cycling or self.target >= 0
        for index in range(len(self.groups)):
            across = across or (index != self.group and has_call(self.groups[index]))
        self.call_across = across

    def conflicts(self, phase: PhaseTimer) -> bool:
        """Whether a serviceable call needs this green to end."""
        return self.call_across or has_call(self.rings[phase.ring].groups[self.group])

    def move(self, barrier: int) -> None:
        """End the greens that are ready. Coordinated rings must be clear by the tick `barrier`."""
        together = True
        for ring in self.rings:
            ring.at_barrier = self.move_within_group(ring)
            together = together and ring.at_barrier
            phase = ring.green()
            if phase is not None and phase.is_held_green():
                self.overrun = self.overrun or (phase.pretimed and self.clock.due(phase.force_off))
                barrier = NEVER
        if self.overrun:
            barrier = NEVER  # The other rings stay green beside the late one.
        if not self.call_across:
            return
        warned = together and self.have_warned()
        for ring in self.rings:
            phase = ring.green()
            if phase is None:
                continue
            if ring.borrowed and phase.may_end() and self.others_wait(ring):
                self.leave_group(phase, phase.ending or FORCE_OFF)
            elif ring.at_barrier:
                if warned or (self.clock.due(barrier - phase.clearance) and phase.has_warned()):
                    self.leave_group(phase, phase.ending)
                elif not ring.borrowed and self.target < 0:
                    self.serve_conditionally(ring, phase)

    def have_warned(self) -> bool:
        """Whether every flasher has run its lead. Meanwhile the decision to cross stands."""
        warned = True
        for ring in self.rings:
            phase = ring.green()
            warned = (phase is None or phase.has_warned()) and warned
        if not warned:
            self.commit()
            for ring in self.rings:
                phase = ring.green()
                if phase is not None:
                    phase.ending_stands = True
        return warned

    def move_within_group(self, ring: Ring) -> bool:
        """Start the ring's next phase if it has one. True if it is ready for the barrier."""
        phase = ring.phase
        if ring.next is not None or (phase is not None and phase.is_on() and phase.ending == 0):
            return False
        if ring.green() is None and self.target >= 0:
            return True
        phases = ring.groups[self.group]
        if phase is None and not has_call(phases):
            return True
        chosen = None if phase is None else listed_successor(phase, phases)
        if chosen is None:
            chosen = first_turn(phases, ring.place)
        if chosen is None and not self.call_across:
            chosen = first_turn(phases, -1)
        if chosen is None:
            return True
        if phase is not None and phase.is_on() and not phase.has_warned():
            return False
        if self.one_group and chosen.place <= ring.place and chosen.ring == self.first_ring():
            self.wrapped = True
        ring.borrowed = False
        ring.change_to(chosen, 0 if phase is None else phase.ending, self.carry_green)
        return False

    def first_ring(self) -> int:
        return self.groups[self.group][0].ring

    def others_wait(self, ring: Ring) -> bool:
        waiting = True
        for other in self.rings:
            waiting = waiting and (other is ring or other.at_barrier or other.borrowed)
        return waiting

    def serve_conditionally(self, ring: Ring, phase: PhaseTimer) -> None:
        if phase.place == 0 or not phase.conditional_service:
            return
        earlier = ring.groups[self.group][phase.place - 1]
        if not earlier.serviceable:
            return
        needed = self.clock.now + phase.clearance + earlier.min_green
        for other in self.rings:
            running = other.green()
            if running is None or other.at_barrier or other.borrowed:
                continue
            if needed <= min(running.max_end(), running.force_off) and phase.has_warned():
                ring.change_to(earlier, phase.ending, self.carry_green)
                ring.place = len(ring.groups[self.group])
                ring.borrowed = True
                ring.at_barrier = False
                return

    def leave_group(self, phase: PhaseTimer, ending: int) -> None:
        self.commit()
        for ring in self.rings:
            if ring.entry is not None:
                phase.hand_over(ring.entry, self.carry_green)
        phase.end(ending)

    def commit(self) -> None:
        """Choose the next group and its first phases. Later calls do not change them."""
        count = len(self.groups)
        step = 0
        while self.target < 0:
            step += 1
            if first_turn(self.groups[(self.group + step) % count], -1) is not None:
                self.target = (self.group + step) % count
                for ring in self.rings:
                    ring.entry = first_turn(ring.groups[self.target], -1)

    def is_clear(self) -> bool:
        """Whether the rings want to cross and every clearance has been timed."""
        clear = self.call_across
        for ring in self.rings:
            clear = clear and ring.phase is None and ring.next is None
        return clear

    def cross(self) -> None:
        self.commit()
        self.clock.log(events.BARRIER, self.group + 1)
        self.wrapped = self.target <= self.group
        self.group = self.target
        for ring in self.rings:
            if ring.entry is None:
                ring.entry = first_turn(ring.groups[self.group], -1)
        for ring in self.rings:
            ring.next = self.companion(ring) if ring.entry is None else ring.entry
        self.restart()

    def companion(self, ring: Ring) -> PhaseTimer | None:
        """The phase that dual entry starts in a ring that has no call."""
        marked: PhaseTimer | None = None
        for phase in ring.groups[self.group]:
            if not phase.is_eligible():
                continue
            for other in self.rings:
                if other.entry is not None and other.entry.plan.partner == phase.number:
                    return phase
            if marked is None and phase.plan.dual_entry:
                marked = phase
        return marked

    def restart(self) -> None:
        """Take up the sequence from the phases that are running or about to."""
        self.target = -1
        self.overrun = False
        for ring in self.rings:
            phase = ring.upcoming()
            ring.entry = None
            ring.borrowed = False
            ring.place = -1
            if phase is not None:
                ring.place = phase.place
                self.group = phase.group
        self.clock.needs_pass = True


def listed_successor(phase: PhaseTimer, phases: list[PhaseTimer]) -> PhaseTimer | None:
    for number in phase.successors:
        for other in phases:
            if other.number == number and takes_turn(other):
                return other
    return None
