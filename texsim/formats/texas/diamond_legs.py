"""A diamond's legs and movements. Its internal lanes are two more legs, after the six."""

from dataclasses import replace

from texsim.formats.texas.gdvdata import Diamond, Gdvdata, InternalLane, Lane, Leg
from texsim.formats.texas.movements import Junction, movements_among

RIGHTWARD, LEFTWARD = 6, 7
SIDES = ((0, 1, 2, RIGHTWARD), (3, 4, 5, LEFTWARD))
"""The legs of the right junction and of the left one, clockwise."""
LIMITING_ANGLE = 40.0


def diamond_of(gdvdata: Gdvdata, diamond: Diamond) -> Junction:
    """An internal leg's outbound lanes are its own inbound ones, as they look from their start."""
    legs = (
        *gdvdata.legs,
        _internal(diamond.rightward, diamond.rightward_speed_limit, diamond, to_right=True),
        _internal(diamond.leftward, diamond.leftward_speed_limit, diamond, to_right=False),
    )
    north = "SB_east" if legs[0].inbound_lanes else "NBX"
    south = "NB_west" if legs[3].inbound_lanes else "SBX"
    names = (north, "WB", "NB", south, "EB", "SB", "EBI", "WBI")
    movements, limits_matter = [], False
    for side in SIDES:
        exits = (*side[:3], facing(side[3]))
        found, matter = movements_among(
            gdvdata, legs_at(legs, side), [names[k] for k in side], [names[k] for k in exits]
        )
        limits_matter |= matter
        movements += [
            replace(each, source=side[each.source], target=exits[each.target])
            for each in found
            if not each.source == each.target == 3
        ]
    keys = (*"123456", "IR", "IL")
    return Junction(legs, names, keys, tuple(movements), limits_matter)


def facing(internal: int) -> int:
    return RIGHTWARD + LEFTWARD - internal


def legs_at(legs: tuple[Leg, ...], side: tuple[int, ...]) -> list[Leg]:
    """One junction as an intersection, with both directions of internal lanes as its last leg."""
    link = replace(legs[side[3]], outbound_lanes=legs[facing(side[3])].outbound_lanes)
    return [*(legs[k] for k in side[:3]), link]


def centre_of(gdvdata: Gdvdata, leg: int) -> tuple[float, float]:
    """Of the junction at which a leg has its stop line."""
    half = gdvdata.diamond.spacing / 2 if gdvdata.diamond else 0.0
    return (half if leg in SIDES[0] else -half, 0.0)


def curb_radius(gdvdata: Gdvdata, leg: int) -> float:
    """The first radius of each junction serves both corners beside the internal lanes."""
    return gdvdata.curb_return_radii[{RIGHTWARD: 0, LEFTWARD: 3}.get(leg, leg)]


def _internal(
    lanes: tuple[InternalLane, ...], limit: float, diamond: Diamond, *, to_right: bool
) -> Leg:
    def seen_from(lane: InternalLane, right: bool) -> Lane:
        ends = (
            (lane.movements_at_left, lane.open_left, lane.offset_left),
            (lane.movements_at_right, lane.open_right, lane.offset_right),
        )
        (letters, near, offset), (_, far, _) = ends[right], ends[not right]
        return Lane(lane.width, letters, near, far, offset, 0.0, lane.users)

    return Leg(
        leg=0,
        angle=270.0 if to_right else 90.0,
        inbound_length=diamond.spacing,
        outbound_length=diamond.spacing,
        inbound_speed_limit=limit,
        outbound_speed_limit=limit,
        centreline_offset=0.0,
        median=diamond.median,
        straight_limit=LIMITING_ANGLE,
        u_turn_limit=LIMITING_ANGLE,
        inbound_lanes=tuple(seen_from(lane, to_right) for lane in lanes),
        outbound_lanes=tuple(seen_from(lane, not to_right) for lane in lanes),
    )
