"""Designs for the geometry tests: a few by hand, and any number at random."""

import random
from dataclasses import replace

from geopro import Design, Junction, LaneDesign, Leg, Link, Options, turn_letters


def lanes(*turns, **fields):
    return tuple(LaneDesign(tuple(letters), **fields) for letters in turns)


def exits(count, **fields):
    return (LaneDesign(**fields),) * count


def junction(*legs, **fields):
    return Design((Junction(legs),), **fields)


def crossroads(**changes):
    """Two four-lane streets with 20 ft curb returns. Keywords replace whole legs' fields."""
    legs = [
        replace(
            Leg(name, bearing, lanes("LT", "TR"), exits(2), curb_radius=20), **changes.pop(name, {})
        )
        for name, bearing in (("north", 0), ("east", 90), ("south", 180), ("west", 270))
    ]
    return junction(*legs, **changes)


def diamond(spacing=300.0):
    """One-way frontage roads either side of a link."""
    west = (
        Leg("off-west", 0, lanes("L", "LTR"), offset=-12),
        Leg("west", 270, lanes("T", "TR"), exits(2)),
        Leg("on-west", 180, outbound=exits(2), offset=12),
    )
    east = (
        Leg("off-east", 180, lanes("L", "LTR"), offset=-12),
        Leg("east", 90, lanes("T", "TR"), exits(2)),
        Leg("on-east", 0, outbound=exits(2), offset=12),
    )
    link = Link("link", lanes("LT", "T"), lanes("LT", "T"))
    return Design((Junction(west), Junction(east, (spacing, 0.0))), link)


def paths_between(layout, source, target):
    return [
        path
        for path in layout.paths
        if (layout.roads[path.source.road].leg, layout.roads[path.target.road].leg)
        == (source, target)
    ]


def random_design(seed, most_lanes=3, least_angle=35):
    """Three to six legs, skewed and offset, some one-way, with bays, medians and U-turns."""
    rng = random.Random(seed)
    count = rng.randint(3, 6)
    weights = [rng.random() + 0.1 for _ in range(count)]
    bearing, legs = rng.uniform(0, 360), []
    for index, weight in enumerate(weights):
        bearing += least_angle + (360 - count * least_angle) * weight / sum(weights)
        one_way = rng.choice([None] * 4 + ["in", "out"]) if index > 1 else None
        width = rng.choice([10.0, 11.0, 12.0, 14.0])
        sides = [exits(rng.randint(1, most_lanes), width=width) for _ in range(2)]
        legs.append(
            Leg(
                f"leg {index}",
                bearing % 360,
                () if one_way == "out" else sides[0],
                () if one_way == "in" else sides[1],
                length=rng.uniform(300, 900),
                median=rng.choice([0.0, 0.0, 4.0, 16.0]),
                offset=rng.choice([0.0, 0.0, rng.uniform(-18, 18)]),
                curb_radius=rng.choice([0.0, 10.0, 25.0, 25.0, 50.0]),
                setback=rng.choice([0.0, 0.0, 12.0]),
            )
        )
    letters = turn_letters(junction(*legs))
    legs = [replace(leg, inbound=_with_turns(rng, leg, letters)) for leg in legs]
    return junction(*legs, options=Options(lane_shifts=rng.random() < 0.2))


def _with_turns(rng, leg, letters):
    """Shares the movements among the lanes from left to right."""
    offered = {turn for (source, _), turn in letters.items() if source == leg.name}
    turns = [turn for turn in "ULTR" if turn in offered and (turn != "U" or rng.random() < 0.2)]
    cuts = [0, *sorted(rng.randrange(len(turns)) for _ in leg.inbound[1:]), len(turns) - 1]
    return tuple(
        replace(
            lane,
            turns=tuple(turns[cuts[index] : cuts[index + 1] + 1]),
            open_downstream=150.0 if index == 0 and len(cuts) > 2 and rng.random() < 0.4 else None,
            stop_setback=rng.choice([0.0] * 5 + [10.0]),
        )
        for index, lane in enumerate(leg.inbound)
    )
