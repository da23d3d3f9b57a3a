"""The legs of a node: their bearings, and the leg that each movement leaves by."""

import math
from dataclasses import dataclass

import geopro
from texsim.formats.utdf.node import DIRECTIONS, TURNS, Group, Node
from texsim.formats.utdf.sections import LARGEST, Utdf
from texsim.scenario.keys.approach import COMPASS
from texsim.scenario.network.turning import outward

_TURNED = {"U": 180, "L2": -135, "L": -90, "T": 0, "R": 90, "R2": 135}
"""Degrees clockwise, for a movement that has only its letter to go by."""
THROUGH_ANGLE, WIDEST_THROUGH_ANGLE = 45, 60


@dataclass
class Leg:
    name: str
    neighbour: int | None
    bearing: float
    """Of inbound traffic."""
    through_angle: float = THROUGH_ANGLE


@dataclass(frozen=True)
class Legs:
    by_name: dict[str, Leg]
    exits: dict[Group, str]
    words: dict[Group, str]
    """What the scenario calls each turn: a letter, or its exit where a letter fits two."""

    def movement(self, group: Group) -> str:
        word = self.words[group]
        return f"{group.direction}-{word}" if word in self.by_name else group.direction + word


def legs_of(file: Utdf, node: Node, groups: list[Group], notes: list[str]) -> Legs:
    """`groups` are the movements that have a lane to use."""
    legs: dict[str, Leg] = {}
    for name in DIRECTIONS:
        ups = [node.links.whole("Up ID", name)]
        ups += [node.lanes.whole("Up Node", name + turn) for turn in TURNS]
        neighbour = next(filter(None, ups), None)
        if neighbour or any(group.direction == name for group in groups):
            bearing = _bearing(file, neighbour, node.number)
            if bearing is None:
                notes.append("Where the file has no coordinates, a leg's name gives its bearing.")
            legs[name] = Leg(name, neighbour, COMPASS[name] if bearing is None else bearing)
    # Numbered destinations come first, so that a bare letter can find the legs that they add.
    ordered = sorted(groups, key=lambda group: group.destination is None)
    exits = {group: _exit(file, node, group, legs, notes) for group in ordered}
    used = {group.direction for group in groups} | set(exits.values())
    legs = {name: leg for name, leg in legs.items() if name in used}
    for group, target in exits.items():
        bend = _apart(legs[group.direction].bearing, outward(legs[target].bearing))
        if group.turn == "T" and THROUGH_ANGLE < bend <= WIDEST_THROUGH_ANGLE:
            legs[group.direction].through_angle = WIDEST_THROUGH_ANGLE
    found = Legs(legs, exits, _words(legs, exits))
    for group in groups:
        if found.movement(group) != group.name:
            notes.append(f"By the legs' bearings, {group.name} is named {found.movement(group)}.")
    return found


def _apart(one: float, other: float) -> float:
    return abs(math.remainder(one - other, 360))


def _bearing(file: Utdf, start: int | None, end: int) -> float | None:
    x, y, to_x, to_y = (
        file.of("nodes", node).number(axis, low=-LARGEST) for node in (start, end) for axis in "XY"
    )
    if x is None or y is None or to_x is None or to_y is None or (x, y) == (to_x, to_y):
        return None
    return round(math.degrees(math.atan2(to_x - x, to_y - y))) % 360


def _exit(file: Utdf, node: Node, group: Group, legs: dict[str, Leg], notes: list[str]) -> str:
    for leg in legs.values():
        if group.destination and leg.neighbour == group.destination:
            return leg.name
    bearing = _bearing(file, group.destination, node.number)
    if bearing is None:
        bearing = outward(legs[group.direction].bearing + _TURNED[group.turn])
        others = [
            leg for leg in legs.values() if (leg.name == group.direction) == (group.turn == "U")
        ]
        others = [leg for leg in others if not (group.destination and leg.neighbour)]
        near = min(others, key=lambda leg: _apart(leg.bearing, bearing), default=None)
        if not group.destination:
            notes.append(f"{group.name} has no Dest Node; its letter decides where it goes.")
        if near and _apart(near.bearing, bearing) <= WIDEST_THROUGH_ANGLE:
            return near.name
    free = [name for name in DIRECTIONS if name not in legs]
    name = min(free, key=lambda name: _apart(COMPASS[name], bearing), default=f"Exit{len(legs)}")
    legs[name] = Leg(name, group.destination, bearing)
    return name


def _words(legs: dict[str, Leg], exits: dict[Group, str]) -> dict[Group, str]:
    designs = tuple(
        geopro.Leg(
            name,
            outward(leg.bearing),
            outbound=(geopro.LaneDesign(),) if name in exits.values() else (),
            straight_limit=leg.through_angle,
        )
        for name, leg in legs.items()
    )
    letters = geopro.turn_letters(geopro.Design((geopro.Junction(designs),)))
    words = {}
    for group, target in exits.items():
        letter = letters[group.direction, target]
        alike = [each for (start, _), each in letters.items() if start == group.direction]
        words[group] = letter if alike.count(letter) == 1 else target
    return words
