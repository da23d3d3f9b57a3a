"""The Texas diamond controller's rules as data, for one figure and one set of options.

Phases go by their Texas numbers, and a pair by its two digits: 35 is phases 3 and 5.
"""

from typing import Final

from texsim.control.diamond.settings import Diamond
from texsim.control.indication import NEVER, ticks

# A set of detectors is the sum of their bits, which are in the order of `Diamond.detectors`.
D1: Final = 1
D2: Final = 2
D2A: Final = 4
D3: Final = 8
D13: Final = 16
D5: Final = 32
D56: Final = 64
D6: Final = 128
D7: Final = 256
D7A: Final = 512
PAIRS: Final = (15, 16, 17, 25, 26, 27, 35, 36, 37)
JOINING_PAIRS: Final = (15, 25, 36, 37)
"""Every figure has these, and can be taken up from them."""
UNTIL_READY: Final = 99.0
"""The 3+5 clearance that, in figure 3, holds the pair until both phases are ready."""


class Move:
    """A candidate for the next pair, in figures 4, 6 and 7."""

    def __init__(self, pair: int, via: int = 0) -> None:
        self.pair = pair
        self.via = via
        """The transition pair that runs first, or 0."""


class Choices:
    """Where each ring may go in figure 3, best first, and the calls to place if it cannot."""

    def __init__(self, first: list[int], second: list[int], fallback: list[int]) -> None:
        self.rings = [first, second]
        self.fallback = fallback


class Companion:
    """An actuation of one of `triggers` also calls `calls`, so that both rings can move."""

    def __init__(self, triggers: list[int], calls: list[int]) -> None:
        self.triggers = triggers
        self.calls = calls


class Transfer:
    """Hands a frontage phase's extension to its upstream detector after a gap, in ticks."""

    def __init__(self, phase: int, gap: int) -> None:
        self.phase = phase
        self.gap = gap
        self.stop_line = D2 if phase == 2 else D7
        self.upstream = D2A if phase == 2 else D7A
        self.receiver = phase
        """The phase whose only detector the upstream one becomes."""
        self.needs: list[int] = []
        """The phases that must be called for it to start."""
        self.barred_by = 0
        """The phase whose call cancels it."""


class PairRules:
    """All that holds while one pair is current. Times are ticks."""

    def __init__(self, pair: int, diamond: Diamond) -> None:
        self.wiring = wiring(pair, diamond)
        self.companion = companion(pair, diamond)
        self.transfer = transfer(pair, diamond)
        self.moves = [] if diamond.figure == 3 else moves(pair, diamond)
        self.hold = -1
        """The special interval for which both phases are held, or -1."""
        self.limit = NEVER
        """When `forces` is forced."""
        self.forces = 0
        self.from_yellow = False
        """Whether the two count from the yellow that leads in, not from entering the pair."""
        self.until_ready = False
        """Whether both are held until both are ready."""
        self.calls = 0
        """The phase that entering the pair calls."""
        self.set_intervals(pair, diamond)

    def set_intervals(self, pair: int, diamond: Diamond) -> None:
        figure = diamond.figure
        if pair == 35:
            self.until_ready = figure == 3 and diamond.clearance_35 >= UNTIL_READY
            self.hold = -1 if self.until_ready else ticks(diamond.clearance_35)
            self.limit = NEVER if figure == 3 else self.hold
        elif pair in (17, 26):
            self.hold = ticks(diamond.advance_17 if pair == 17 else diamond.advance_26)
            self.limit = self.hold
            self.forces = 7 if pair == 17 else 2
            self.from_yellow = True
        elif figure < 6:
            return
        elif pair == 27 and not diamond.actuated_27:
            self.hold = ticks(diamond.advance_27)
            self.limit = self.hold
            self.forces = 2 if figure == 6 else 7
        elif pair == 16 and not diamond.actuated_16:
            self.hold = ticks(diamond.min_16)
            self.limit = ticks(diamond.max_16)
            self.forces = 6 if figure == 6 else 1
            self.from_yellow = True
            self.calls = 5 if figure == 6 else 3
        elif pair == (36 if figure == 6 else 15):
            self.until_ready = not diamond.actuated_16


def detour_rules() -> PairRules:
    """For any pair while the figure is set aside: plain detectors, and no special intervals."""
    rules = PairRules(16, Diamond(3))
    rules.companion = Companion([], [])
    return rules


def detour_choice(pair: int, side: int, called: list[bool], rejoin: bool) -> int:
    """The pair after one ring changes, off the figure: to its next phase that is called, or with
    `rejoin` to the one that makes a pair of JOINING_PAIRS. `called` goes by phase number."""
    first, second = pair // 10, pair % 10
    for step in (1, 2):
        number = (first - 1 + step) % 3 + 1 if side == 0 else (second - 5 + step) % 3 + 5
        choice = 10 * number + second if side == 0 else 10 * first + number
        if choice in JOINING_PAIRS if rejoin else called[number]:
            return choice
    return pair


def wiring(pair: int, diamond: Diamond) -> list[int]:
    """The detectors connected to each phase, by phase number."""
    wires = [0, D1, D2, D3, 0, D5, D6, D7]
    if diamond.figure == 3:
        wires[2] |= D2A
        wires[7] |= D7A
        wires[3] |= D13 if pair // 10 == 2 else 0
        wires[5] |= D56 if pair % 10 == 7 else 0
        return wires
    if pair in (15, 35):
        wires[5] |= D56
    if pair in (35, 36):
        wires[3] |= D13
    if pair == 25:
        wires[5] = (D5 if diamond.d5_in_25 else 0) | (D56 if diamond.d56_in_25 else 0)
        wires[3 if diamond.figure == 4 else 1] |= D13
    if pair == 37:
        wires[3] = (D3 if diamond.d3_in_37 else 0) | (D13 if diamond.d13_in_37 else 0)
        wires[5 if diamond.figure == 4 else 6] |= D56
    if pair in (17, 26) and diamond.figure == 4:
        wires[3] = 0
        wires[5] = 0
    return wires


def companion(pair: int, diamond: Diamond) -> Companion:
    timed_16 = not diamond.actuated_16
    timed_27 = not diamond.actuated_27
    table = {
        (3, 16): Companion([2, 7], [3, 5]),
        (3, 15): Companion([2, 7], [3, 5]),
        (3, 36): Companion([2, 7], [3, 5]),
        (3, 27): Companion([1, 6], [1, 6]),
        (4, 37): Companion([1, 2], [5]),
        (4, 25): Companion([6, 7], [3]),
        (6, 36): Companion([2, 1] if timed_16 else [2], [5]),
        (6, 25): Companion([6, 7] if timed_27 else [6], [3]),
        (7, 15): Companion([7, 6] if timed_16 else [7], [3]),
        (7, 37): Companion([1, 2] if timed_27 else [1], [5]),
    }
    return table.get((diamond.figure, pair), Companion([], []))


def transfer(pair: int, diamond: Diamond) -> Transfer | None:
    gap = ticks(diamond.transfer_gap_2 if pair == 25 else diamond.transfer_gap_7)
    if diamond.figure == 3 or pair not in (25, 37) or gap == 0:
        return None
    rule = Transfer(2 if pair == 25 else 7, gap)
    if diamond.figure == 4:
        rule.needs = [3, 6] if pair == 25 else [1, 5]
        rule.stop_line = 0
    elif (diamond.figure == 6) == (pair == 25):  # On the way to 2+7.
        if not diamond.actuated_27:
            rule.receiver = 5 if pair == 25 else 3
    elif diamond.skip_by_advance:
        rule.needs = [6 if pair == 25 else 1]
        rule.barred_by = 1 if pair == 25 else 6
    else:
        return None
    return rule


def moves(pair: int, diamond: Diamond) -> list[Move]:
    """The candidates, best first."""
    advance = diamond.skip_by_advance
    omit_16 = not diamond.actuated_16 and ticks(diamond.min_16) == 0
    table = {
        (4, 15): [Move(25), Move(36, 35), Move(37, 35)],
        (4, 25): [Move(36, 26), Move(37, 35), Move(15)],
        (4, 36): [Move(37), Move(15, 35), Move(25, 35)],
        (4, 37): [Move(15, 17), Move(25, 35), Move(36)],
        (6, 15): [Move(25), Move(37, 35), Move(36, 35)],
        (6, 25): [Move(27), Move(36, 26), Move(15)],
        (6, 36): [Move(15 if omit_16 else 16), Move(25, 35), Move(37)],
        (6, 37): [Move(36), Move(15, 17 if advance else 35), Move(25, 35)],
        (6, 16): [Move(15)],
        (6, 27): [Move(37)],
        (7, 15): [Move(36 if omit_16 else 16), Move(37, 35), Move(25)],
        (7, 25): [Move(15), Move(36, 26 if advance else 35), Move(37, 35)],
        (7, 36): [Move(37), Move(25, 35), Move(15, 35)],
        (7, 37): [Move(27), Move(15, 17), Move(36)],
        (7, 16): [Move(36)],
        (7, 27): [Move(25)],
    }
    return table.get((diamond.figure, pair), [])


def usual_choices(diamond: Diamond) -> dict[int, Choices]:
    """Figure 3, by pair, unless one of the next two tables applies."""
    return {
        16: Choices([3], [5], [3, 5]),
        36: Choices([1], [5], [5]),
        15: Choices([3], [6], [3]),
        35: Choices([2, 1], [7, 6], [2, 7]),
        27: Choices(
            [3, 1] if diamond.prefer_3 else [1, 3], [5, 6] if diamond.prefer_5 else [6, 5], [1, 6]
        ),
        17: Choices([3], [6, 5], []),
        26: Choices([1, 3], [5], []),
        25: Choices([1, 3], [7, 6], []),
        37: Choices([2, 1], [6, 5], []),
    }


def choices_from_35() -> dict[int, Choices]:
    """Straight from 3+5, the frontage phase that came first is held for the other."""
    return {25: Choices([], [7], [7]), 37: Choices([2], [], [2])}


def choices_after_27() -> dict[int, Choices]:
    """From 2+7 until 1+6 is reached."""
    return {
        17: Choices([3], [6], [6]),
        37: Choices([1], [], [1, 6]),
        26: Choices([1], [5], [1]),
        25: Choices([], [6], [1, 6]),
    }
