"""The critical gap of each path that must yield, after the Highway Capacity Manual."""

from texsim.engine import network
from texsim.engine.network import Junction, Path

# s, on a major road of two, four and six lanes.
MAJOR_LEFT = (4.1, 4.1, 5.3)
MINOR_RIGHT = (6.2, 6.9, 7.1)
MINOR_THROUGH = (6.5, 6.5, 6.5)
MINOR_LEFT = (7.1, 7.5, 6.4)
T_JUNCTION_LEFT = -0.7
PERMITTED_LEFT = 4.5


def _road_width(junction: Junction) -> int:
    """0, 1 or 2 for a major road with one, two, or more through lanes each way."""
    lanes: dict[int, int] = {}
    for lane in junction.lanes:
        through = any(path.turn == network.THROUGH for path in lane.paths)
        if through and lane.control in (network.PRIORITY, network.SIGNAL):
            lanes[lane.road.index] = lanes.get(lane.road.index, 0) + 1
    return min(max(lanes.values(), default=1), 3) - 1


def critical_gap(path: Path, junction: Junction) -> float:
    """s; zero where nobody has priority, and drivers take turns."""
    width = _road_width(junction)
    control = path.source.control
    if control == network.SIGNAL:
        return MINOR_RIGHT[width] if path.turn == network.RIGHT else PERMITTED_LEFT
    if all(lane.control != network.PRIORITY for lane in junction.lanes):
        return 0.0
    if control == network.PRIORITY:
        return MAJOR_LEFT[width]
    if path.turn == network.RIGHT:
        return MINOR_RIGHT[width]
    if path.turn == network.THROUGH:
        return MINOR_THROUGH[width]
    three_legs = len({lane.road.index for lane in junction.lanes}) <= 3
    return MINOR_LEFT[width] + (T_JUNCTION_LEFT if three_legs else 0.0)
