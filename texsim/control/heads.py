"""Signal heads: what each movement sees, given the phases and overlaps that serve it."""

from texsim.control import events
from texsim.control.clock import Clock
from texsim.control.indication import NEVER, RED, YELLOW


class Feed:
    """One phase's claim on one head, made for itself or as the parent of an overlap."""

    def __init__(self, head: "Head", level: int, overlap: int, yellow: int, red: int) -> None:
        self.head = head
        self.level = level
        """PERMITTED or PROTECTED."""
        self.overlap = overlap
        """The overlap's number, or 0."""
        self.yellow = yellow
        self.red = red
        """The clearance, in ticks, that the head times when this was its last green."""
        self.on = False
        self.was_on = False
        """As the head last saw it."""
        self.carried_to = -1
        """The number of the phase for which it stays on after its own green, or -1."""

    def release(self) -> None:
        self.on = False
        self.carried_to = -1


class Head:
    """Shows the best of its feeds, but once it turns yellow it times its whole clearance."""

    def __init__(self, clear_arrows: bool) -> None:
        self.feeds: list[Feed] = []
        self.clear_arrows = clear_arrows
        self.shown = RED
        self.yellow_end = 0
        self.red_end = 0

    def update(self, now: int) -> int:
        """Settle `shown`, and return the next tick at which it may change by itself."""
        best = RED
        yellow = 0
        clearance = 0
        for feed in self.feeds:
            if feed.on:
                best = max(best, feed.level)
            elif feed.was_on and feed.level >= self.shown:
                yellow = max(yellow, feed.yellow)
                clearance = max(clearance, feed.yellow + feed.red)
            feed.was_on = feed.on
        if self.shown > YELLOW and best < self.shown and (best == RED or self.clear_arrows):
            self.yellow_end = now + yellow
            self.red_end = now + clearance
        if now < self.yellow_end:
            self.shown = YELLOW
            return self.yellow_end
        if now < self.red_end:
            self.shown = RED
            return self.red_end
        self.shown = best
        return NEVER


class OverlapHead:
    """An overlap's own colour, for the log and for displays. Its movements have their own heads."""

    def __init__(self, number: int, flashing_arrow: bool, clock: Clock) -> None:
        self.number = number
        self.flashing_arrow = flashing_arrow
        self.clock = clock
        self.head = Head(True)
        self.clearing = False

    def update(self) -> int:
        before = self.head.shown
        wake = self.head.update(self.clock.now)
        shown = self.head.shown
        if before == YELLOW and shown != YELLOW:
            self.log(events.OVERLAP_RED)
            self.clearing = True
        if self.clearing and self.clock.now >= self.head.red_end:
            self.log(events.OVERLAP_OFF)
            self.clearing = False
        if shown != before and shown != RED:
            self.log(events.OVERLAP_YELLOW if shown == YELLOW else events.OVERLAP_GREEN)
            if self.flashing_arrow:
                self.log(events.ARROW_ENDS if shown == YELLOW else events.ARROW_BEGINS)
        return wake

    def log(self, code: int) -> None:
        self.clock.log(code, self.number)
