"""Which lanes of a road a vehicle can get to, given bays, drops and reserved lanes."""

from collections.abc import Callable, Iterable

from geopro.layout import Lane, Layout, Path, Road
from texsim.scenario.keys.lanes import LaneShape

LANE_CHANGE = 10.0
"""The least length in ft for which two lanes must be open side by side to pass between them."""

Usable = Callable[[Lane], bool]


def stretches(lane: Lane) -> list[tuple[float, float]]:
    """The stations between which a lane can be driven."""
    shut, reopened = lane.closed or (lane.end, lane.end)
    return [(a, b) for a, b in ((lane.start, shut), (reopened, lane.end)) if b > a]


def admits(layout: Layout, vehicle_type: str, lane: Lane) -> bool:
    """Where a road has a track, rail vehicles keep to it."""
    if lane.users is not None:
        return vehicle_type in lane.users
    beside = layout.roads[lane.road].lanes
    return vehicle_type != "rail" or not any("rail" in (each.users or ()) for each in beside)


def opens_at_start(lane: Lane) -> bool:
    return lane.closed is None or lane.closed[0] > lane.start


def starts_open(lane: LaneShape) -> bool:
    """The same for a lane as a file describes it."""
    return lane.bay is None or lane.ends_after is not None


def lanes_reached(road: Road, entries: Iterable[Lane], usable: Usable) -> set[int]:
    """The numbers of the lanes whose end can be reached from the start of one of `entries`."""
    lanes = {lane.number: lane for lane in road.lanes if usable(lane)}
    pending = [
        (lane.number, stretches(lane)[0][1], lane.start)
        for lane in entries
        if lane.number in lanes and opens_at_start(lane)
    ]
    earliest: dict[tuple[int, float], float] = {}  # By lane and the end of its stretch.
    while pending:
        number, end, station = pending.pop()
        if station >= earliest.get((number, end), float("inf")):
            continue
        earliest[number, end] = station
        for beside in (lanes[k] for k in (number - 1, number + 1) if k in lanes):
            for opens, closes in stretches(beside):
                across = max(station, opens) + LANE_CHANGE
                if across <= min(end, closes) + 1e-6:
                    pending.append((beside.number, closes, across))
    return {number for number, end in earliest if end == lanes[number].end}


def paths_reached(
    layout: Layout, paths: list[Path], entries: Iterable[Lane], usable: Usable
) -> list[Path]:
    """Those of one movement's paths that lie on a complete trip from one of `entries`."""
    inbound, outbound = (layout.roads[lane.road] for lane in (paths[0].source, paths[0].target))
    at_the_line = lanes_reached(inbound, entries, usable)
    return [
        path
        for path in paths
        if path.source.number in at_the_line and lanes_reached(outbound, [path.target], usable)
    ]
