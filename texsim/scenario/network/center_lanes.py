"""Two-way left-turn lanes, in which a left turn from a sign waits for its second gap.

A driver cannot stand across so narrow a median, and waits along it instead. So it is built as an
exit lane that only left turns enter, and that soon ends.
"""

from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.lanes import ExitLane
from texsim.scenario.network.turning import TurningMovement, junction_turning
from texsim.scenario.units import LENGTH, System

WIDE_MEDIAN = 18.0
"""ft from which a car can stand across a median."""
MERGING_ROOM = 75.0
CAR_SPACE = 25.0
"""ft of the lane in which to pull out of it, and ft more for each car that waits. Assumed."""


def with_center_lanes(scenario: Scenario, found: Findings) -> Scenario:
    """A single junction, with such a lane wherever `median_storage` asks for one."""
    legs, system = dict(scenario.approaches), scenario.units
    if not any(leg.median_storage for leg in legs.values()):
        return scenario
    # Its faults are reported when the turns are worked out again.
    turning = junction_turning(legs, Findings(system))
    for movement in turning.movements:
        cars, major = legs[movement.approach].median_storage, legs[movement.exit]
        exits = turning.exits[movement.exit]
        narrow = LENGTH.to_inside(major.median or 0.0, system) < WIDE_MEDIAN
        if not (cars and narrow and _turns_left_from_sign(movement, legs)):
            continue
        if len(movement.lanes) > 1:
            found.warn(
                ("approaches", movement.approach, "median_storage"),
                "has no effect, as two lanes cannot turn into one two-way left-turn lane.",
                "Remove it, or let one lane turn left.",
            )
        elif exits[0].accepts != "L" or exits[0].ends_after is None:
            legs[movement.exit] = _with_lane(major, exits, int(cars), system)
    return scenario.model_copy(update={"approaches": legs})


def _turns_left_from_sign(movement: TurningMovement, legs: dict[str, Approach]) -> bool:
    minor = legs[movement.approach]
    control = minor.lanes[movement.lanes[0]].control or minor.control
    gives_way = control in ("stop", "yield") and legs[movement.exit].control == "none"
    return movement.turn == "L" and gives_way


def _with_lane(leg: Approach, exits: tuple[ExitLane, ...], cars: int, system: System) -> Approach:
    """The lane takes its width out of the median."""
    length = LENGTH.from_inside(MERGING_ROOM + CAR_SPACE * cars, system)
    lane = ExitLane(accepts="L", ends_after=length)
    median = None if leg.median is None else max(0.0, leg.median - leg.lane_width)
    keys = {"exit_lanes": (lane, *exits), "exit_length": max(leg.exit_length, 2.0 * length)}
    return leg.model_copy(update=keys | {"median": median})
