"""Map matching: from a position and a heading to an inbound lane of a received MAP."""

import math
from collections.abc import Collection, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from texsim.connected.georeference import Georeference
from texsim.connected.j2735.frame import Value
from texsim.connected.j2735.units import CM_PER_FOOT, DEGREE, SPEED_PER_FPS, VEHICLE_MAX_SPEED
from texsim.simulation.centrelines import Centreline, Point

ASIDE = 40.0
"""ft: how far to the side a lane may lie, since a driver may have yet to change into it."""
ALIGNED = math.cos(math.radians(40.0))
MOVING_OVER = 50.0
"""ft in which the way to a bay leaves the lane that leads up to it."""


class LaneConnection(NamedTuple):
    """One connection of an inbound lane."""

    lane: int
    exit_lane: int
    signal_group: int | None
    speed_limit: float
    line: Centreline
    """In the direction of travel. Its stations rise to 0 at the stop line."""
    length: float
    """Of the longest lane of its approach."""


class LaneFinder:
    def __init__(self, geometry: Value, place: Georeference) -> None:
        """From one intersection of any sound MAP."""
        centre = place.point(*(geometry["refPoint"][key] / DEGREE for key in ("lat", "long")))
        lanes = [lane for lane in geometry["laneSet"] if _is_inbound(lane)]
        lines = [_centreline(lane, centre, place) for lane in lanes]
        by_length = sorted(zip(lanes, lines, strict=True), key=lambda each: -each[1].start)
        longest = {lane.get("ingressApproach"): line for lane, line in by_length}
        self.ways = [
            LaneConnection(
                lane["laneID"],
                link["connectingLane"]["lane"],
                link.get("signalGroup"),
                next(_speed_limits(lane, geometry), math.inf),
                _led_up_to(line, longest[lane.get("ingressApproach")]),
                -longest[lane.get("ingressApproach")].start,
            )
            for lane, line in zip(lanes, lines, strict=True)
            for link in lane["connectsTo"]
        ]

    def find(
        self, x: float, y: float, heading: float, exits: Collection[int]
    ) -> tuple[LaneConnection, float] | None:
        """The nearest way to one of those exit lanes, and the distance to its stop line."""
        east, north = math.sin(math.radians(heading)), math.cos(math.radians(heading))
        best, nearest = None, ASIDE
        for way in self.ways:
            if way.exit_lane in exits:
                station, _, aside, alignment = way.line.nearest(x, y, east, north)
                if alignment >= ALIGNED and 0.0 <= -station <= way.length and aside < nearest:
                    best, nearest = (way, -station), aside
        return best


def _led_up_to(bay: Centreline, street: Centreline) -> Centreline:
    """A bay's line runs straight on upstream, unless the street bends there."""
    mouth = street.nearest(*bay.points[0], 0.0, 0.0)
    before = [k for k, at in enumerate(street.stations) if at < mouth.station - MOVING_OVER]
    if len(before) < 2 or mouth.distance > 2 * ASIDE:
        return bay
    stations = (street.stations[k] - mouth.station + bay.start for k in before)
    return Centreline([*street.points[: len(before)], *bay.points], [*stations, *bay.stations])


def _is_inbound(lane: Value) -> bool:
    attributes = lane["laneAttributes"]
    is_walked = not {"crosswalk", "sidewalk"}.isdisjoint(attributes["laneType"])
    return "connectsTo" in lane and attributes["directionalUse"][0] == "1" and not is_walked


def _speed_limits(lane: Value, geometry: Value) -> Iterator[float]:
    """The lane's own at its stop line, and then the intersection's."""
    for holder in [*lane["nodeList"]["nodes"][0].get("attributes", {}).get("data", ()), geometry]:
        for limit in holder.get("speedLimits", ()):
            if limit["type"] == VEHICLE_MAX_SPEED:
                yield limit["speed"] / SPEED_PER_FPS


def _centreline(lane: Value, centre: Point, place: Georeference) -> Centreline:
    points = [centre]
    for node in lane["nodeList"]["nodes"]:
        [(kind, step)] = node["delta"].items()
        if kind == "node-LatLon":
            points.append(place.point(step["lat"] / DEGREE, step["lon"] / DEGREE))
        else:
            x, y = points[-1]
            points.append((x + step["x"] / CM_PER_FOOT, y + step["y"] / CM_PER_FOOT))
    back = accumulate((-math.dist(*ends) for ends in pairwise(points[1:])), initial=0.0)
    return Centreline(points[:0:-1], list(back)[::-1])
