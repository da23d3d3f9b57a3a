"""One phase's pedestrian signal."""

from texsim.control import events
from texsim.control.clock import Clock
from texsim.control.indication import DONT_WALK, FLASHING_DONT_WALK, WALK, ticks
from texsim.control.plan import Phase


class Crosswalk:
    def __init__(self, phase: Phase, pretimed: bool, clock: Clock) -> None:
        self.number = phase.number
        self.clock = clock
        self.walk = ticks(phase.walk)
        self.clearance = ticks(phase.ped_clearance)
        self.leading = ticks(phase.leading_walk) if self.walk > 0 else 0
        self.rest_in_walk = phase.rest_in_walk
        self.recall = self.walk > 0 and (pretimed or phase.ped_recall)
        self.recycle = self.recall and phase.ped_recycle
        self.shown = DONT_WALK
        self.since = 0
        self.pressed = False
        self.omitted = False
        """While pre-empted, no walk starts or rests."""
        self.barred = False
        """By a pedestrian omit from outside: no walk starts, and a press waits."""
        self.held_down = False
        """A pedestrian call from outside."""
        self.walk_end = 0
        self.this_clearance = 0
        self.end = 0
        """The earliest that the latest walk's clearance can be over."""

    def press(self) -> None:
        self.clock.log(events.BUTTON_ON, self.number)
        self.clock.log(events.BUTTON_OFF, self.number)
        self.place_call()

    def place_call(self) -> None:
        if self.walk > 0 and self.shown != WALK and not self.pressed:
            self.pressed = True
            self.clock.log(events.PED_CALL_PLACED, self.number)

    def wants_repeat(self) -> bool:
        """Whether a green that is resting should start a walk."""
        return (self.pressed or self.recycle) and self.shown == DONT_WALK and self.may_start()

    def may_start(self) -> bool:
        return not self.omitted and not self.barred

    def is_calling(self) -> bool:
        return (self.pressed or self.recall) and not self.barred

    def start(self) -> None:
        self.pressed = False
        self.walk_end = self.clock.now + self.walk
        self.this_clearance = self.clearance
        self.end = self.walk_end + self.clearance
        self.show(WALK, events.WALK_BEGINS)

    def update(self, rest_until: int) -> None:
        """Time the walk and its clearance. Rest in walk holds the walk until `rest_until`."""
        clock = self.clock
        if self.shown == WALK and clock.due(self.walk_end):
            if self.rest_in_walk and not self.omitted and not clock.due(rest_until):
                return
            self.end = clock.now + self.this_clearance
            self.show(FLASHING_DONT_WALK, events.PED_CLEARANCE_BEGINS)
        if self.shown == FLASHING_DONT_WALK and clock.due(self.end):
            self.show(DONT_WALK, events.DONT_WALK_BEGINS)

    def cut(self, walk: int, clearance: int) -> None:
        """Limit what is being timed to a pre-empt's walk and clearance."""
        if self.shown == WALK:
            self.walk_end = min(self.walk_end, self.since + walk)
            self.this_clearance = min(self.this_clearance, clearance)
            self.end = self.walk_end + self.this_clearance
        elif self.shown == FLASHING_DONT_WALK:
            self.end = min(self.end, self.since + clearance)

    def show(self, indication: int, code: int) -> None:
        self.shown = indication
        self.since = self.clock.now
        self.clock.log(code, self.number)
        self.clock.needs_pass = True
