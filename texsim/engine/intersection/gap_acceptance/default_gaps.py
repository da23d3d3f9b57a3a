"""The critical gap and follow-up time of each path, after the Highway Capacity Manual."""

from typing import NamedTuple

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.network import (
    LEFT,
    PRIORITY,
    RIGHT,
    SIGNAL,
    STOP,
    THROUGH,
    U_TURN,
    Junction,
    Path,
    median_width,
)


class Gaps(NamedTuple):
    critical: float
    """s; zero where nobody has priority, and drivers take turns."""
    follow_up: float
    boldness: float = 0.0
    """At a roundabout, s off the critical gap for each veh/s that circulates. Fitted to the HCM's
    curves, which assume that circulating cars can be any distance apart."""
    allowance: float = 0.0
    """s added to the critical gap, whether that is given or not. Fitted likewise."""


# On a major road of two, four and six lanes.
MAJOR_LEFT = (Gaps(4.1, 2.2), Gaps(4.1, 2.2), Gaps(5.3, 3.1))
MAJOR_U_TURN = (Gaps(7.0, 2.55), Gaps(7.0, 2.55), Gaps(6.1, 2.35))
"""The HCM has 6.4, 5.6 and 6.9 s. Traffic slows for a U-turner and so opens gaps, which it
leaves out; these are fitted to its capacities."""
NARROW_U_TURN = Gaps(7.1, 3.1)
WIDE_MEDIAN = 21.0
"""ft. A U-turn round a narrower one, on up to four lanes, is slower."""
MINOR_RIGHT = (Gaps(6.2, 3.3), Gaps(6.6, 3.3), Gaps(7.1, 3.9))
"""On four lanes the HCM has 6.9 s; this is fitted to the capacity that it gets from that."""
MINOR_THROUGH = Gaps(6.5, 4.0)
MINOR_LEFT = (Gaps(7.1, 3.5), Gaps(7.5, 3.5), Gaps(6.4, 3.8))
T_JUNCTION_LEFT = -0.7
PERMITTED_LEFT = Gaps(3.9, 2.3)
"""The HCM has 4.5 and 2.5 s, for a queue that starts at full rate and two more turns in every
cycle. These are fitted to the capacity that it gets from them."""
FREE_RIGHT = Gaps(5.0, 2.6)
"""With no control, into a lane that signalled traffic uses. The HCM's for a roundabout's entry."""
ROUNDABOUT = Gaps(4.98, 2.61, 6.0)
TWO_CIRCULATING = Gaps(4.33, 2.54, 2.2)
LEFT_LANE_TWO_CIRCULATING = Gaps(4.65, 2.67, 2.2)
"""The gaps that the HCM's capacity curves imply."""
TWO_LANE_ENTRY = Gaps(4.54, 2.54, 7.0, 0.91)
"""Into one circulating lane. The allowance is fitted to the HCM's capacity."""
NO_PRIORITY = Gaps(0.0, 2.5)
ALL_WAY_HEADWAYS = {
    U_TURN: 4.1,
    LEFT: 4.1,
    THROUGH: 3.9,
    RIGHT: 3.3,
}
YIELD_SAVING = Gaps(0.5, 0.7)
"""The manual has no yield sign. Drivers who need not stop are taken to need this much less."""


def _road_width(junction: Junction) -> int:
    """0, 1 or 2 for a major road with one, two, or more through lanes each way."""
    lanes: dict[int, int] = {}
    for lane in junction.lanes:
        through = any(path.turn == THROUGH for path in lane.paths)
        if through and lane.control in (PRIORITY, SIGNAL):
            lanes[lane.road.index] = lanes.get(lane.road.index, 0) + 1
    return min(max(lanes.values(), default=1), 3) - 1


def _at_stop_sign(path: Path, junction: Junction) -> Gaps:
    if path.turn == THROUGH:
        return MINOR_THROUGH
    if path.turn == RIGHT:
        return MINOR_RIGHT[_road_width(junction)]
    gaps = MINOR_LEFT[_road_width(junction)]
    roads = {end.road.index for way in junction.paths for end in (way.source, way.target)}
    return Gaps(gaps.critical + (T_JUNCTION_LEFT if len(roads) <= 6 else 0.0), gaps.follow_up)


def _u_turn(path: Path, junction: Junction) -> Gaps:
    median = median_width(path.source.road, path.target.road)
    width = _road_width(junction)
    return NARROW_U_TURN if width < 2 and median < WIDE_MEDIAN else MAJOR_U_TURN[width]


def on_red(junction: Junction) -> Gaps:
    """A turn on red joins the near stream from a stop, whichever way it goes."""
    return MINOR_RIGHT[_road_width(junction)]


def _at_roundabout(path: Path) -> Gaps:
    entry = [lane for lane in path.source.road.lanes if lane.paths and lane.parts_at == FAR]
    one_of_two = len(entry) > 1 and path.source in entry
    if path.lanes_opposed < 2:
        return TWO_LANE_ENTRY if one_of_two else ROUNDABOUT
    return LEFT_LANE_TWO_CIRCULATING if one_of_two and path.source is entry[0] else TWO_CIRCULATING


def usual_gaps(path: Path, junction: Junction) -> Gaps:
    control = path.source.control
    if path.circulates:
        return _at_roundabout(path)
    if control == SIGNAL:
        return on_red(junction) if path.turn == RIGHT else PERMITTED_LEFT
    if control == PRIORITY and path.turn == RIGHT:
        return FREE_RIGHT
    if control == PRIORITY:
        return _u_turn(path, junction) if path.turn == U_TURN else MAJOR_LEFT[_road_width(junction)]
    if all(lane.control not in (PRIORITY, SIGNAL) for lane in junction.lanes):
        if control == STOP:
            return Gaps(0.0, ALL_WAY_HEADWAYS[path.turn])
        return NO_PRIORITY
    gaps = _at_stop_sign(path, junction)
    if control == STOP:
        return gaps
    return Gaps(gaps.critical - YIELD_SAVING.critical, gaps.follow_up - YIELD_SAVING.follow_up)
