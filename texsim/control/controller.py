"""What every controller offers the simulation."""

from typing import Final, NamedTuple

from texsim.control.heads import Feed, Head
from texsim.control.indication import NEVER, PERMITTED, PROTECTED, RED

TIMED: Final = "timed"


class Green(NamedTuple):
    """A green that has ended."""

    phase: int
    start: int
    end: int
    """Both in ticks."""
    ending: str


class Controller:
    def __init__(self, movements: int) -> None:
        self.indications = [RED] * movements
        """By movement; the list is changed in place."""
        self.wake = 0
        """The next tick at which `advance` is due if no input changes."""
        self.cycles = 0
        """Rises by one as each cycle starts, the first included."""
        self.greens: list[Green] = []
        self.heads = [Head(True) for _ in range(movements)]

    def advance(self, now: int) -> bool:
        """Time everything due up to and at `now`. True if an indication changed."""
        changed = False
        while self.wake <= now:
            tick = self.wake
            wake = self.settle(tick)
            for movement in range(len(self.heads)):
                head = self.heads[movement]
                wake = min(wake, head.update(tick))
                if self.indications[movement] != head.shown:
                    self.indications[movement] = head.shown
                    changed = True
            self.wake = wake
        return changed

    def settle(self, now: int) -> int:
        return NEVER

    def connect(self, protected: frozenset[int], permitted: frozenset[int]) -> list[Feed]:
        feeds = [
            Feed(movement, PROTECTED if movement in protected else PERMITTED)
            for movement in sorted(protected | permitted)
        ]
        for feed in feeds:
            self.heads[feed.movement].feeds.append(feed)
        return feeds
