"""One phase's calls, intervals and timers. Which phase runs next is decided elsewhere."""

from typing import Final

from texsim.control import events
from texsim.control.clock import Clock
from texsim.control.crosswalk import Crosswalk
from texsim.control.events import FORCE_OFF, GAP_OUT, MAX_OUT, PREEMPTED, Green
from texsim.control.heads import Feed
from texsim.control.indication import DONT_WALK, NEVER, ticks
from texsim.control.plan import Phase
from texsim.control.speed_traps import SpeedTraps

INACTIVE: Final = 0
LEADING_WALK: Final = 1
GREEN: Final = 2
YELLOW_CHANGE: Final = 3
RED_CLEARANCE: Final = 4


class PhaseTimer:
    """Times are ticks. The settings come first, then the inputs, then the state."""

    def __init__(self, plan: Phase, pretimed: bool, clock: Clock) -> None:
        self.clock = clock
        self.number = plan.number
        self.ring = 0
        self.group = 0
        self.place = 0
        """In its ring's part of the barrier group."""
        self.feeds: list[Feed] = []
        self.crosswalk = Crosswalk(plan, pretimed, clock)
        self.pretimed = pretimed
        self.set_timing(plan)
        self.guaranteed_passage = plan.guaranteed_passage
        self.max_recall = pretimed or plan.recall == "max"
        self.recall = self.max_recall or plan.recall == "min"
        self.may_skip = plan.may_skip
        self.successors = [] if pretimed else list(plan.successors)
        self.conditional_service = plan.conditional_service and not pretimed
        self.coordinated = False
        self.flasher_lead = ticks(plan.flasher_lead)
        self.red_extension = 0 if pretimed else ticks(plan.red_extension)
        self.traps = SpeedTraps(plan, clock)

        self.calling = False
        self.extending = False
        """The two are what its detectors say now."""
        self.locked = False
        self.actuations = 0
        self.force_off = NEVER
        self.yields_at = NEVER
        """The next yield point of a coordinated phase, if a call waits for it."""
        self.max_inhibited = False
        self.held = False
        """Only a force-off can end it."""
        self.keeps_gap_out = not plan.simultaneous_gap_out
        """Whether actuations are ignored once it has gapped out."""
        self.fits = True
        """Whether the cycle still has room for its minimum and clearance."""
        self.outside_call = False
        self.hold = False
        self.omitted = False
        self.forced = False
        """The four are commands from outside; see `texsim.control.commands`."""

        self.interval = INACTIVE
        self.since = 0
        self.until = 0
        """The end of a leading walk, yellow or red clearance."""
        self.red_since = 0
        self.revert_end = 0
        self.services = 0
        self.served = False
        """In this cycle."""
        self.vehicle_call = False
        self.called = False
        self.serviceable = False
        self.conflict_since = NEVER
        self.min_end = 0
        self.min_complete = False
        self.gap_start = NEVER
        self.gapped = False
        self.gap_out_stands = False
        self.ending = 0
        """Why the green is ready to end, or 0 if it is not."""
        self.warning_since = NEVER
        """When its advance-warning flasher came on, in this green."""
        self.ending_stands = False
        """Whether it only waits out a flasher's lead, so that no actuation can extend it."""
        self.red_extended = False
        self.red_extensions: list[int] = []
        """When each began."""

    def set_timing(self, plan: Phase) -> None:
        """Only while it is inactive, so that no interval changes once it has begun."""
        pretimed = self.pretimed
        self.plan = plan
        self.min_green = ticks(plan.min_green)
        self.max_green = ticks(plan.green)
        self.passage = ticks(plan.passage)
        self.yellow = ticks(plan.yellow)
        self.red = ticks(plan.red)
        self.clearance = self.yellow + self.red
        self.red_revert = 0 if pretimed else ticks(plan.red_revert)
        self.added_initial = 0 if pretimed else ticks(plan.added_initial)
        self.max_initial = ticks(plan.max_initial)
        self.before_reduction = ticks(plan.time_before_reduction)
        self.to_reduce = ticks(plan.time_to_reduce)
        self.min_gap = self.passage if plan.min_gap is None else ticks(plan.min_gap)
        self.crosswalk.walk = ticks(plan.walk)
        self.crosswalk.clearance = ticks(plan.ped_clearance)

    def set_clearances(self) -> None:
        """Tell its heads how long to clear."""
        for feed in self.feeds:
            feed.yellow = self.yellow
            feed.red = max(self.red, self.red_revert)

    def is_eligible(self) -> bool:
        """Whether the sequence may choose it."""
        return self.fits and not self.omitted

    def is_held_green(self) -> bool:
        """Whether a hold from outside keeps it green."""
        return self.hold and not self.forced

    def is_on(self) -> bool:
        """Whether it has begun and not yet turned yellow."""
        return self.interval == GREEN or self.interval == LEADING_WALK

    def register_calls(self) -> None:
        waiting = not self.is_on()
        vehicle_call = waiting and (self.calling or self.locked or self.outside_call)
        if vehicle_call != self.vehicle_call:
            self.vehicle_call = vehicle_call
            self.clock.log(events.CALL_PLACED if vehicle_call else events.CALL_DROPPED, self.number)
        if self.crosswalk.held_down:
            self.crosswalk.place_call()
        standing = waiting and (self.recall or self.coordinated or self.crosswalk.is_calling())
        self.called = (vehicle_call or standing) and not self.omitted

    def place_call(self) -> None:
        if not self.is_on() and not self.locked:
            self.locked = True
            self.clock.needs_pass = True

    def start(self) -> None:
        now = self.clock.now
        crosswalk = self.crosswalk
        self.clock.log(events.PHASE_ON, self.number)
        self.services += 1
        self.served = True
        self.ending = 0
        lead = 0
        if crosswalk.is_calling() and crosswalk.may_start():
            crosswalk.start()
            lead = crosswalk.leading
        self.min_end = now + lead + self.min_green
        self.enter(LEADING_WALK, lead)
        self.time_intervals()

    def time_intervals(self) -> None:
        """Move through the intervals whose lengths are fixed."""
        clock = self.clock
        if self.interval == LEADING_WALK:
            self.crosswalk.update(NEVER)
            if clock.due(self.until):
                self.turn_green()
        if self.interval == YELLOW_CHANGE and clock.due(self.until):
            clock.log(events.YELLOW_ENDS, self.number)
            clock.log(events.RED_BEGINS, self.number)
            self.red_since = clock.now
            self.revert_end = clock.now + self.red_revert
            self.red_extended = False
            self.enter(RED_CLEARANCE, self.red)
        if self.interval == RED_CLEARANCE and self.red_extension > 0:
            self.extend_red()
        if self.interval == RED_CLEARANCE and clock.due(self.until):
            clock.log(events.RED_ENDS, self.number)
            clock.log(events.PHASE_OFF, self.number)
            self.enter(INACTIVE, 0)

    def extend_red(self) -> None:
        """Once in a clearance, for a vehicle that has entered on red or is about to."""
        if not self.red_extended and self.traps.last_entry >= self.red_since:
            self.red_extended = True
            self.red_extensions.append(self.clock.now)
            self.until += self.red_extension

    def turn_green(self) -> None:
        now = self.clock.now
        self.clock.log(events.GREEN_BEGINS, self.number)
        self.enter(GREEN, 0)
        initial = min(self.added_initial * self.actuations, self.max_initial)
        # A green of no length would never reach the heads, and could loop within one tick.
        self.min_end = now + max(1, max(self.min_green, initial))
        self.min_complete = False
        self.actuations = 0
        self.locked = False
        self.conflict_since = NEVER
        self.gap_start = now
        self.gapped = False
        self.gap_out_stands = False
        for feed in self.feeds:
            for other in feed.head.feeds:
                if other.carried_to == self.number:
                    other.release()
        for feed in self.feeds:
            feed.on = True
            feed.carried_to = -1

    def time_green(self, conflict: bool) -> None:
        """Run the timers, given whether a serviceable conflicting call waits, and set `ending`."""
        clock = self.clock
        if not conflict:
            self.conflict_since = NEVER
        elif self.conflict_since == NEVER:
            self.conflict_since = clock.now
            clock.log(events.CONFLICTING_CALL, self.number)
        if self.forced and self.pretimed:
            # The whole of a pretimed green counts as its minimum, until it is forced off.
            self.min_end = min(self.min_end, self.since + max(1, ticks(self.plan.min_green)))
        if not self.min_complete and clock.due(self.min_end):
            self.min_complete = True
            clock.log(events.MINIMUM_COMPLETE, self.number)
        if self.held and self.force_off != NEVER and not self.forced:
            self.crosswalk.update(self.force_off - self.crosswalk.clearance)
        else:
            self.crosswalk.update(self.conflict_since)
        self.time_gap(conflict)
        if self.flasher_lead > 0:
            self.time_flasher(conflict)
        if not conflict or not self.may_end():
            self.gap_out_stands = self.ending_stands = False
            self.ending = 0
            return
        if self.ending_stands:
            return
        self.gap_out_stands = self.gapped
        if self.forced:
            self.ending = FORCE_OFF
            return
        limit = 0
        if clock.due(self.force_off):
            limit = FORCE_OFF
        elif clock.due(self.max_end()):
            limit = MAX_OUT
        if limit != 0 and (self.ending == MAX_OUT or self.ending == FORCE_OFF):
            return
        gaps_out = self.gapped and clock.due(self.guarantee_end())
        if gaps_out and self.traps.protections:
            gaps_out = not self.traps.hold_green(self.conflict_since)
        self.ending = GAP_OUT if gaps_out else limit

    def time_flasher(self, conflict: bool) -> None:
        """Start it ahead of an end that is known, and stop it if the green is to stay after all."""
        if self.is_held_green() or self.crosswalk.omitted:
            self.set_flasher(False)
        elif not conflict:
            ahead = self.yields_at - self.flasher_lead
            self.set_flasher(self.yields_at < NEVER and self.clock.due(ahead))
        else:
            latest = max(min(self.force_off, self.max_end()), self.earliest_end())
            if latest < NEVER and self.clock.due(latest - self.flasher_lead):
                self.set_flasher(True)

    def set_flasher(self, on: bool) -> None:
        if on != (self.warning_since < NEVER):
            self.warning_since = self.clock.now if on else NEVER
            self.clock.needs_pass = True

    def has_warned(self) -> bool:
        """Whether a green that is ready to end has had its flasher's lead. Asking starts it."""
        if self.flasher_lead == 0 or self.pretimed:
            return True
        self.set_flasher(True)
        self.ending_stands = True
        return self.clock.due(self.warning_since + self.flasher_lead)

    def time_gap(self, conflict: bool) -> None:
        if self.max_recall or self.held:
            self.gap_start = NEVER
            self.gapped = False
            return
        committed = self.keeps_gap_out or self.clock.now <= self.guarantee_end()
        if conflict and self.gap_out_stands and committed:
            return
        if self.extending or self.outside_call:
            self.gap_start = NEVER
        elif self.gap_start == NEVER:
            self.gap_start = self.clock.now
        self.gapped = self.clock.due(self.gap_end())

    def gap_end(self) -> int:
        """When the time since the last actuation reaches the allowed gap, which may be falling."""
        if self.gap_start == NEVER:
            return NEVER
        whole = self.gap_start + self.passage
        reduction_start = self.conflict_since + self.before_reduction
        fall = self.passage - self.min_gap
        if fall <= 0 or whole <= reduction_start:
            return whole
        crossing = reduction_start + (whole - reduction_start) * self.to_reduce // (
            self.to_reduce + fall
        )
        return max(crossing, self.gap_start + self.min_gap)

    def guarantee_end(self) -> int:
        return self.gap_start + self.passage if self.guaranteed_passage else 0

    def max_end(self) -> int:
        if self.max_inhibited or self.held:
            return NEVER
        if self.max_recall:
            return self.since + self.max_green
        return min(NEVER, self.conflict_since + self.max_green)

    def may_end(self) -> bool:
        """Whether its minimum and its pedestrian intervals are over, and no hold is on."""
        return self.min_complete and self.crosswalk.shown == DONT_WALK and not self.is_held_green()

    def has_timed_out(self) -> bool:
        """Whether it is green with nothing left to time."""
        return self.interval == GREEN and self.gapped and self.may_end()

    def earliest_end(self) -> int:
        return max(self.min_end, self.crosswalk.end)

    def hand_over(self, carried_to: "PhaseTimer", carry_green: bool) -> None:
        """Before the green ends: keep on the heads that the next phase serves as well."""
        if carried_to.crosswalk.leading > 0:
            return  # Traffic that kept moving would take the pedestrians' head start.
        for feed in self.feeds:
            for other in carried_to.feeds:
                joined = feed.overlap == other.overlap if feed.overlap else carry_green
                if joined and other.head is feed.head and other.level >= feed.level:
                    feed.carried_to = carried_to.number

    def end(self, ending: int) -> None:
        clock = self.clock
        clock.greens.append(Green(self.number, self.since, clock.now, ending))
        if ending != PREEMPTED:
            clock.log(ending, self.number)
        clock.log(events.GREEN_ENDS, self.number)
        clock.log(events.YELLOW_BEGINS, self.number)
        # Someone may have been cut off between the detector and the stop line.
        cut_off = self.extending if self.gap_start == NEVER else not self.gapped
        self.locked = cut_off and ending != GAP_OUT
        self.ending = 0
        self.forced = self.ending_stands = False
        self.warning_since = NEVER
        for feed in self.feeds:
            if feed.carried_to < 0:
                feed.release()
        self.enter(YELLOW_CHANGE, self.yellow)

    def enter(self, interval: int, length: int) -> None:
        self.interval = interval
        self.since = self.clock.now
        self.until = self.since + length
        self.clock.needs_pass = True
