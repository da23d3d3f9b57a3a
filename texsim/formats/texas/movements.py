"""The original's movements and lane pairs, and what a scenario calls each of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

from geopro import design
from geopro.turns import turn_letters
from texsim.formats.texas.gdvdata import Gdvdata, Lane, Leg
from texsim.scenario.keys.approach import COMPASS, Approach

CARDINAL = ("NB", "EB", "SB", "WB")


@dataclass(frozen=True)
class Movement:
    """From one leg to another that has an exit. Legs and lanes are indices from 0."""

    source: int
    target: int
    original: str
    """The original's letter: U, L, S or R."""
    turn: str
    """texsim's letter. It differs where the original has two straight exits."""
    key: str
    """In `turns` and `volume`: the letter, or the destination if the letter fits two exits."""
    name: str
    """In a signal phase."""
    pairs: tuple[tuple[int, int], ...]
    """The inbound and outbound lane of each path."""

    @property
    def lanes(self) -> list[int]:
        return sorted({lane for lane, _ in self.pairs})


@dataclass(frozen=True)
class Junction:
    """An intersection's legs, or a diamond's, with their names and movements."""

    legs: tuple[Leg, ...]
    names: tuple[str, ...]
    keys: tuple[str, ...]
    """What simdata calls each leg."""
    movements: tuple[Movement, ...]
    """By leg, and from left to right."""
    limits_matter: bool
    """Whether texsim's default angles would give any movement another letter."""

    def leaving(self, leg: int) -> list[Movement]:
        return [movement for movement in self.movements if movement.source == leg]

    def routes(self, leg: int) -> dict[int, str]:
        """For each leg that its traffic can leave by in the end, the key in `volume`."""
        found = []
        for first in (each for each in self.leaving(leg) if each.pairs):
            if self.keys[first.target].isdigit():
                found.append((first.target, first.turn))
            else:
                onward = [each for each in self.leaving(first.target) if each.pairs]
                found += [(each.target, first.turn + each.turn) for each in onward]
        named = {
            each.target for each in self.movements if each.source == leg and each.key != each.turn
        }
        letters = [key for _, key in found]
        return {
            target: self.names[target] if target in named or letters.count(key) > 1 else key
            for target, key in found
        }


def junction_of(gdvdata: Gdvdata) -> Junction:
    legs = gdvdata.legs
    names = approach_names([heading(leg) for leg in legs])
    keys = tuple(str(index + 1) for index in range(len(legs)))
    return Junction(legs, names, keys, *movements_among(gdvdata, legs, names, names))


def movements_among(
    gdvdata: Gdvdata, legs: Sequence[Leg], names: Sequence[str], exit_names: Sequence[str]
) -> tuple[tuple[Movement, ...], bool]:
    """One junction's movements, and whether its limiting angles matter."""
    letters = _letters(legs, names, own_limits=True)
    shifts = gdvdata.paths.type == "OPTION1"
    movements = []
    for source, leg in enumerate(legs):
        exits = {k: letters[names[source], to] for k, to in enumerate(names) if _has_exit(legs[k])}
        for target in sorted(exits, key=lambda k: (legs[k].angle - leg.angle) % 360):
            turn = exits[target]
            original = original_letter(leg, legs[target])
            if list(exits.values()).count(turn) == 1:
                key, name = turn, names[source] + turn
            else:
                key, name = exit_names[target], f"{names[source]}-{exit_names[target]}"
            pairs = tuple(lane_pairs(leg, legs[target], original, shifts))
            movements.append(Movement(source, target, original, turn, key, name, pairs))
    limits_matter = letters != _letters(legs, names, own_limits=False)
    return tuple(movements), limits_matter


def heading(leg: Leg) -> float:
    """The compass heading of inbound traffic."""
    return (leg.angle + 180.0) % 360.0


def approach_names(headings: Sequence[float]) -> tuple[str, ...]:
    """Different names of compass points, together as near to the headings as they can be.

    Skewed streets keep NB, EB, SB and WB while each leg is nearest to one of its own.
    """

    def errors(names: Sequence[str]) -> list[float]:
        return [_between(COMPASS[name], h) for name, h in zip(names, headings, strict=True)]

    for names in permutations(CARDINAL, len(headings)):
        if max(errors(names)) < 45.0:
            return names
    return min(permutations(COMPASS, len(headings)), key=lambda n: sum(e * e for e in errors(n)))


def original_letter(source: Leg, target: Leg) -> str:
    clockwise = (target.angle - source.angle) % 360.0
    change = abs(180.0 - clockwise)
    if change <= source.straight_limit:
        return "S"
    if change >= 180.0 - source.u_turn_limit:
        return "U"
    return "L" if clockwise < 180.0 else "R"


def lane_pairs(source: Leg, target: Leg, letter: str, shifts: bool) -> Iterator[tuple[int, int]]:
    """Among the lanes with the letter, the k-th inbound joins the k-th outbound.

    An inbound lane beyond the last outbound one is left without a path. U-turns ignore rank.
    """

    def ranked(lanes: Sequence[Lane]) -> list[int]:
        found = [k for k, lane in enumerate(lanes) if letter in lane.movements]
        found = [k for k in found if lanes[k].reaches_intersection]
        return found[::-1] if letter == "R" else found

    for rank, inbound in enumerate(ranked(source.inbound_lanes)):
        for other_rank, outbound in enumerate(ranked(target.outbound_lanes)):
            users = set(source.inbound_lanes[inbound].users)
            shared = not users.isdisjoint(target.outbound_lanes[outbound].users)
            if shared and (letter == "U" or abs(rank - other_rank) <= shifts):
                yield inbound, outbound


def _has_exit(leg: Leg) -> bool:
    return bool(leg.outbound_lanes)


def _between(one: float, other: float) -> float:
    return abs((one - other + 180.0) % 360.0 - 180.0)


def _letters(
    legs: Sequence[Leg], names: Sequence[str], *, own_limits: bool
) -> dict[tuple[str, str], str]:
    """texsim's letters, under the legs' own limiting angles or under a scenario's defaults."""
    straight, u_turn = (Approach.model_fields[k].default for k in ("through_angle", "u_turn_angle"))
    designed = tuple(
        design.Leg(
            name,
            leg.angle,
            outbound=(design.LaneDesign(),) * _has_exit(leg),
            straight_limit=leg.straight_limit if own_limits else straight,
            u_turn_limit=leg.u_turn_limit if own_limits else u_turn,
        )
        for name, leg in zip(names, legs, strict=True)
    )
    return dict(turn_letters(design.Design((design.Junction(designed),))))
