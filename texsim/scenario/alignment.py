"""The default `offset`: opposite legs shift so that through lanes point at their exits.

Lanes are stacked outward from a leg's centreline, so a left-turn lane pushes the through lanes one
lane to the right of their exits. Drivers would slow for that jog, which real streets do not have.
"""

from collections.abc import Sequence

from texsim.scenario.diamond_legs import is_internal
from texsim.scenario.model import Scenario
from texsim.scenario.model.approach import Approach
from texsim.scenario.model.lanes import LaneShape
from texsim.scenario.reach import starts_open
from texsim.scenario.turning import Turning

OPPOSITE = 5.0
"""Degrees by which two legs may miss a straight line and still be one street."""


def offsets_of(scenario: Scenario, turning: Turning) -> dict[str, float]:
    """Each leg's offset, in the file's units."""
    legs = scenario.approaches
    jogs: dict[frozenset[str], list[float]] = {}
    for way in turning.ways:
        # A diamond's internal lanes are centred on the line between its junctions.
        if is_internal(scenario, way.approach) or is_internal(scenario, way.exit):
            continue
        source, target = legs[way.approach], legs[way.exit]
        bend = (turning.bearings[way.approach] - turning.bearings[way.exit]) % 360.0 - 180.0
        exits = turning.exits[way.exit]
        taken = [k for k, lane in enumerate(exits) if "T" in lane.accepts and starts_open(lane)]
        free = source.offset is None and target.offset is None
        if way.turn == "T" and abs(bend) <= OPPOSITE and taken and free:
            jog = _centre(source, source.lanes, way.lanes[0]) - _centre(target, exits, taken[0])
            jogs.setdefault(frozenset((way.approach, way.exit)), []).append(jog)
    offsets = {name: leg.offset or 0.0 for name, leg in legs.items()}
    for street, both_ways in jogs.items():
        # Only the jog that the two directions share; more would put one into a straight path.
        shared = max(0.0, min(both_ways)) + min(0.0, max(both_ways))
        offsets |= dict.fromkeys(street, round(0.0 - shared / 2.0, 9))
    return offsets


def _centre(leg: Approach, lanes: Sequence[LaneShape], index: int) -> float:
    """From the leg's centreline to the middle of a lane."""
    widths = [lane.width or leg.lane_width for lane in lanes]
    # The bay of a free U-turn lies on the far side of the centreline.
    first = 1 if leg.free_u_turn and lanes is leg.lanes else 0
    return leg.median / 2.0 + sum(widths[first:index]) + widths[index] / 2.0
