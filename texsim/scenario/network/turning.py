"""Where each lane leads: the legs' bearings, the turn letters, and the exits that they imply."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import geopro
from geopro.checks import MIN_LEG_ANGLE
from geopro.design import MAX_LEGS, MIN_LEGS
from geopro.layout import Turn
from geopro.mirror import KEEP_RIGHT, Mirror
from texsim.problems import Key, listed, nearest
from texsim.scenario.findings import ANY, Findings
from texsim.scenario.keys.approach import COMPASS, Approach
from texsim.scenario.keys.lanes import TURNS, ExitLane, Lane, letters_in

Letters = dict[str, dict[str, Turn]]
"""By approach and then by exit, from the sharpest left to the sharpest right."""

DIRECTIONS: tuple[Key, ...] = tuple(
    ("approaches", ANY, key) for key in ("bearing", "exit_lanes", "through_angle", "u_turn_angle")
)
"""The keys that decide which exit a letter means."""
VERBS = {"U": "make a U-turn", "L": "turn left", "T": "go straight", "R": "turn right"}
LONGEST_NAME = 40


@dataclass(frozen=True)
class TurningMovement:
    """A movement that some lane allows."""

    name: str
    approach: str
    exit: str
    turn: Turn
    lanes: tuple[int, ...]
    """Positions in the approach's `lanes`."""
    facing: str | None = None
    """Where its exit is a two-way link: the approach that comes the other way."""

    @property
    def leg(self) -> str:
        """The approach whose stop line lies beside its exit."""
        return self.facing or self.exit


@dataclass(frozen=True)
class Turning:
    bearings: dict[str, float]
    """Of inbound traffic."""
    exits: dict[str, tuple[ExitLane, ...]]
    letters: Letters
    """For the legs that have outbound lanes."""
    possible: Letters
    """Also for the legs that would have them if a lane led there."""
    movements: tuple[TurningMovement, ...]
    mirror: Mirror = KEEP_RIGHT
    """Between the letters of a right-hand twin and those in the names of its movements."""

    def leg_named(self, word: str) -> str | None:
        return next((name for name in self.bearings if name.casefold() == word.casefold()), None)

    def choices(self, approach: str) -> str:
        """A sentence that lists an approach's turns."""
        turns = [f"{turn} (to leg {leg})" for leg, turn in self.possible[approach].items()]
        return f"From {approach} the turns are {listed(turns, 'and')}."


def junction_turning(approaches: Mapping[str, Approach], found: Findings) -> Turning:
    """For the legs of one junction."""
    bearings = _bearings(approaches, found)
    open_legs = {name for name, leg in approaches.items() if leg.exit_lanes != ()}
    possible = _letters(approaches, bearings, open_legs)
    widest = dict.fromkeys(approaches, 0)
    added: dict[str, tuple[ExitLane, ...]] = {}
    for movement in _movements_of(approaches, possible):
        curb = approaches[movement.approach].lanes[movement.lanes[-1]]
        free = curb.island and curb.control == "none"
        added |= {movement.exit: (ExitLane(accepts="R"),)} if free else {}
        widest[movement.exit] = max(widest[movement.exit], len(movement.lanes) - free, 1)
    entered = {name for name in open_legs if widest[name] or approaches[name].exit_lanes}
    letters = _letters(approaches, bearings, entered)
    if any(letters[a][b] != possible[a][b] for a in approaches for b in entered):
        # Closing an unused exit would hand its "T" to a neighbour, and change what lanes mean.
        entered, letters = open_legs, possible
    exits = {
        name: leg.exit_lanes
        or (ExitLane(),) * max(widest[name], name in entered) + added.get(name, ())
        for name, leg in approaches.items()
    }
    turning = Turning(bearings, exits, letters, possible, _movements_of(approaches, letters))
    for name, approach in approaches.items():
        for index, lane in enumerate(approach.lanes):
            _check_lane(name, index, lane, turning, found)
    _check_names(approaches, turning, found)
    return turning


def _bearings(approaches: Mapping[str, Approach], found: Findings) -> dict[str, float]:
    if not MIN_LEGS <= len(approaches) <= MAX_LEGS:
        found.error(
            ("approaches",),
            f"an intersection has {MIN_LEGS} to {MAX_LEGS} legs, and this has {len(approaches)}.",
            "Give one table for each leg; a leg that traffic only leaves by has lanes = [].",
        )
    bearings = {}
    for name, approach in approaches.items():
        bearing = COMPASS.get(name) if approach.bearing is None else approach.bearing
        if bearing is None:
            found.error(
                ("approaches", name, "bearing"),
                f'is missing, and the name "{name}" does not imply one.',
                f"Give the compass heading of inbound traffic, or name it {listed(COMPASS)}.",
            )
        bearings[name] = float(bearing or 0) % 360.0
    for one, other in combinations(list(bearings)[: MAX_LEGS + 1], 2):
        apart = abs(math.remainder(bearings[one] - bearings[other], 360.0))
        if apart < MIN_LEG_ANGLE - 1e-6:
            if approaches[other].bearing is None:
                one, other = other, one
            found.error(
                ("approaches", other, "bearing"),
                f"{other} is {apart:g} degrees from {one}, so the two legs lie on each other.",
                f"Keep the headings of inbound traffic at least {MIN_LEG_ANGLE:g} degrees apart.",
                [("approaches", name, "bearing") for name in (one, other)],
            )
    return bearings


def outward(bearing: float) -> float:
    """The direction from the centre along a leg whose inbound traffic has this bearing."""
    return (bearing + 180.0) % 360.0


def _letters(
    approaches: Mapping[str, Approach], bearings: Mapping[str, float], exits: set[str]
) -> Letters:
    legs = tuple(
        geopro.Leg(
            name,
            outward(bearings[name]),
            outbound=(geopro.LaneDesign(),) if name in exits else (),
            straight_limit=approach.through_angle,
            u_turn_limit=approach.u_turn_angle,
        )
        for name, approach in approaches.items()
    )
    turns = geopro.turn_letters(geopro.Design((geopro.Junction(legs),)))
    letters: Letters = {name: {} for name in approaches}
    for source, target in sorted(turns, key=lambda p: (bearings[p[1]] - bearings[p[0]]) % 360.0):
        letters[source][target] = turns[source, target]
    return letters


def _movements_of(
    approaches: Mapping[str, Approach], letters: Letters
) -> tuple[TurningMovement, ...]:
    movements = []
    for name, approach in approaches.items():
        exits_by_letter = Counter(letters[name].values())
        for leg, turn in letters[name].items():
            lanes = tuple(
                index
                for index, lane in enumerate(approach.lanes)
                if turn in lane.turns or leg.casefold() in map(str.casefold, lane.turns)
            )
            label = f"{name}{turn}" if exits_by_letter[turn] == 1 else f"{name}-{leg}"
            if lanes:
                movements.append(TurningMovement(label, name, leg, turn, lanes))
    return tuple(movements)


def _check_lane(name: str, index: int, lane: Lane, turning: Turning, found: Findings) -> None:
    key: Key = ("approaches", name, "lanes", index)
    drops = lane.ends_after is not None and lane.bay is None
    if drops and lane.turns:
        found.error(
            (*key, "turns"),
            "the lane ends before the stop line, so no turn can be made from it.",
            "Leave out turns, or leave out ends_after.",
            [key],
        )
    elif not drops and not lane.turns:
        found.error(
            (*key, "turns"),
            "the lane reaches the stop line but allows no turn.",
            'Give its turns, such as "T", or make it end sooner with ends_after.',
            [key],
        )
    letters = turning.letters[name]
    for word in lane.turns:
        leg = turning.leg_named(word)
        basis = DIRECTIONS
        if word in TURNS:
            if word in letters.values():
                continue
            fault = f'"{word}" leads nowhere, as no exit lies that way.'
            remedy = f"Remove it, or add the leg. {turning.choices(name)}"
        elif leg is None:
            fault = f'"{word}" is neither turn letters nor the name of a leg.'
            remedy = 'Use U, L, T (through) and R, as in "TR".'
            if guess := nearest(word, turning.bearings):
                remedy += f' Or did you mean the leg "{guess}"?'
            basis = (("approaches", word),)
        elif leg not in letters:
            fault = f"leg {leg} has no outbound lanes."
            remedy = f"Remove it from the lane's turns, or give {leg} exit_lanes."
        else:
            continue
        found.error((*key, "turns"), fault, remedy, basis)


def _check_names(approaches: Mapping[str, Approach], turning: Turning, found: Findings) -> None:
    movements = Counter(movement.name.casefold() for movement in turning.movements)
    for name, approach in approaches.items():
        key: Key = ("approaches", name)
        if letters_in(name) is not None:
            fault = "the name could be taken for turn letters." if name else "the name is empty."
        elif len(name) > LONGEST_NAME or not name.isprintable() or "," in name or name == ANY:
            fault = f"a name is up to {LONGEST_NAME} characters of plain text, with no comma."
        elif any(movements[w.name.casefold()] > 1 for w in turning.movements if w.approach == name):
            fault = "the name makes two movements' names the same."
        else:
            fault = ""
        if fault:
            found.error(key, fault, "Rename the approach.", DIRECTIONS)
        if not approach.lanes and not turning.exits[name]:
            found.error(
                (*key, "lanes"),
                "the leg has no inbound lanes, and no lane leads into it.",
                "Add a turn toward it to a lane of another approach, or remove the leg.",
                [*DIRECTIONS, ("approaches", ANY, "lanes")],
            )
