"""Signal heads: what each movement sees, given the phases and overlaps that serve it."""

from texsim.control.indication import NEVER, RED, YELLOW


class Feed:
    """One phase's or overlap's claim on one movement's head."""

    def __init__(self, movement: int, level: int) -> None:
        self.movement = movement
        self.level = level
        """PERMITTED or PROTECTED."""
        self.on = False
        self.was_on = False
        """As the head last saw it."""
        self.yellow = 0
        self.red = 0
        """The clearance, in ticks, that the head times if this was its last green."""

    def release(self, yellow: int, red: int) -> None:
        self.on = False
        self.yellow = yellow
        self.red = red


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
