"""The default `offset` and `median`, which make through lanes point at their exits.

Lanes are stacked outward from a leg's centreline, so a left-turn lane pushes the through lanes one
lane to the right of their exits. Drivers would slow for that jog, which real streets do not have.
"""

from collections.abc import Sequence

from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.lanes import LaneShape
from texsim.scenario.lane_access import starts_open
from texsim.scenario.network.description import Network
from texsim.scenario.network.turning import Turning

OPPOSITE = 5.0
"""Degrees by which two legs may miss a straight line and still be one street."""


def aligned_legs(scenario: Scenario, network: Network, turning: Turning) -> dict[str, Approach]:
    """The legs, each with its `offset` and `median` in the file's units."""
    legs = scenario.approaches
    jogs = _jogs(scenario, network, turning)
    medians = {name: leg.median or 0.0 for name, leg in legs.items()}
    for (source, target), jog in jogs.items():
        # A turn lane that has none opposite faces a median, as on the street.
        unmatched = jog - jogs.get((target, source), jog)
        if legs[target].median is None and unmatched > legs[source].lane_width / 2.0:
            medians[target] = round(unmatched + (legs[source].median or 0.0), 9)
    offsets = {name: leg.offset or 0.0 for name, leg in legs.items()}
    for street in jogs:
        both_ways = [
            jogs[source, target] + (medians[source] - medians[target]) / 2.0
            for source, target in (street, street[::-1])
            if (source, target) in jogs
        ]
        # Only the jog that the two directions share; more would put one into a straight path.
        shared = max(0.0, min(both_ways)) + min(0.0, max(both_ways))
        offsets |= dict.fromkeys(street, round(0.0 - shared / 2.0, 9))
    return {
        name: leg.model_copy(update={"offset": offsets[name], "median": medians[name]})
        for name, leg in legs.items()
    }


def _jogs(scenario: Scenario, network: Network, turning: Turning) -> dict[tuple[str, str], float]:
    """By approach and exit, how far right of its exit a through lane would be with no medians."""
    jogs = {}
    for movement in turning.movements:
        # A link is centred on the line between its junctions.
        if network.is_internal(movement.approach) or network.is_internal(movement.exit):
            continue
        source, target = scenario.approaches[movement.approach], scenario.approaches[movement.exit]
        bend = (
            turning.bearings[movement.approach] - turning.bearings[movement.exit]
        ) % 360.0 - 180.0
        exits = turning.exits[movement.exit]
        taken = [k for k, lane in enumerate(exits) if "T" in lane.accepts and starts_open(lane)]
        free = source.offset is None and target.offset is None
        if movement.turn == "T" and abs(bend) <= OPPOSITE and taken and free:
            jog = _centre(source, source.lanes, movement.lanes[0]) - _centre(
                target, exits, taken[0]
            )
            jogs[movement.approach, movement.exit] = jog
    return jogs


def _centre(leg: Approach, lanes: Sequence[LaneShape], index: int) -> float:
    """From the edge of the median to the middle of a lane."""
    widths = [lane.width or leg.lane_width for lane in lanes]
    # The bay of a free U-turn lies on the far side of the centreline.
    first = 1 if leg.free_u_turn and lanes is leg.lanes else 0
    return sum(widths[first:index]) + widths[index] / 2.0
