"""Bays and crosswalks, by the names that an engineer would give them."""

import math

from texsim.scenario.lane_access import stretches
from texsim.scenario.resolve.slip_lanes import SLIP_LANE
from texsim.scenario.site import Site

_TURNS = {"L": "left-turn", "R": "right-turn", "U": "U-turn", "T": "through"}
_SIDES = ("east", "northeast", "north", "northwest", "west", "southwest", "south", "southeast")


def bay_names(site: Site) -> dict[str, str]:
    """By the lane's name in the results: "EB1" is the "EB left-turn bay". Dual bays share one."""
    names = {}
    for approach in site.approaches:
        for lane in site.layout.roads[approach.road].lanes:
            turns = {
                site.mirror.letters(path.turn) for path in site.layout.paths if path.source == lane
            }
            if turns and stretches(lane)[-1][0] > lane.start:
                kind = next(words for turn, words in _TURNS.items() if turn in turns)
                names[f"{approach.name}{lane.number}"] = f"{approach.name} {kind} bay"
    return names


def crosswalk_names(site: Site) -> dict[str, str]:
    """By the name in the results: "NB" is the "south crosswalk", where that tells it apart."""
    sides = {}
    for walk in (each for each in site.crosswalks if not each.name.endswith(SLIP_LANE)):
        x, y = site.layout.junctions[walk.junction].centre
        (x0, y0), (x1, y1) = walk.ends
        # Square to the crosswalk and away from the centre, which is the way that its leg runs.
        sign = math.copysign(1.0, (y1 - y0) * (x0 - x) - (x1 - x0) * (y0 - y))
        angle = math.atan2(sign * (x0 - x1), sign * (y1 - y0))
        sides[walk.name] = _SIDES[round(site.mirror.heading(angle) / (math.pi / 4)) % 8]
    is_clear = len(set(sides.values())) == len(sides) and len(site.layout.junctions) == 1
    names = {name: f"{side if is_clear else name} crosswalk" for name, side in sides.items()}
    return {walk.name: names.get(walk.name, walk.name) for walk in site.crosswalks}
