"""Map matching: from a position and a heading to an inbound lane of a received MAP."""

import math
from collections.abc import Collection
from typing import NamedTuple

from texsim.connected.georeference import Georeference
from texsim.connected.j2735.frame import Value
from texsim.connected.j2735.units import CM_PER_FOOT, DEGREE, SPEED_PER_FPS

ASIDE = 40.0
"""ft: how far to the side a lane may lie, since a driver may have yet to change into it."""
ALIGNED = math.cos(math.radians(40.0))


class LaneConnection(NamedTuple):
    """One connection of an inbound lane."""

    lane: int
    exit_lane: int
    signal_group: int | None
    speed_limit: float
    x: float
    y: float
    """The stop line."""
    east: float
    north: float
    """The direction of travel."""
    length: float
    """Of the longest lane of its approach."""


class LaneFinder:
    def __init__(self, value: Value, place: Georeference) -> None:
        lanes = [lane for lane in value["intersections"][0]["laneSet"] if "maneuvers" in lane]
        ends = {lane["laneID"]: _ends(lane, place) for lane in lanes}
        self.ways = []
        for lane in lanes:
            line, far = ends[lane["laneID"]]
            length = math.dist(line, far)
            east, north = ((a - b) / length for a, b in zip(line, far, strict=True))
            beside = [o for o in lanes if o.get("ingressApproach") == lane.get("ingressApproach")]
            longest = max(math.dist(*ends[other["laneID"]]) for other in beside)
            limit = lane["nodeList"]["nodes"][0]["attributes"]["data"][0]["speedLimits"][0]["speed"]
            self.ways += [
                LaneConnection(
                    lane["laneID"],
                    link["connectingLane"]["lane"],
                    link.get("signalGroup"),
                    limit / SPEED_PER_FPS,
                    *line,
                    east,
                    north,
                    longest,
                )
                for link in lane["connectsTo"]
            ]

    def find(
        self, x: float, y: float, heading: float, exits: Collection[int]
    ) -> tuple[LaneConnection, float] | None:
        """The nearest way to one of those exit lanes, and the distance to its stop line."""
        east, north = math.sin(math.radians(heading)), math.cos(math.radians(heading))
        best, nearest = None, ASIDE
        for way in self.ways:
            if way.exit_lane in exits and east * way.east + north * way.north >= ALIGNED:
                dx, dy = way.x - x, way.y - y
                ahead, aside = dx * way.east + dy * way.north, abs(dx * way.north - dy * way.east)
                if 0.0 <= ahead <= way.length and aside < nearest:
                    best, nearest = (way, ahead), aside
        return best


def _ends(lane: Value, place: Georeference) -> tuple[tuple[float, float], tuple[float, float]]:
    points = [(0.0, 0.0)]
    for node in lane["nodeList"]["nodes"]:
        [(kind, step)] = node["delta"].items()
        if kind == "node-LatLon":
            points.append(place.point(step["lat"] / DEGREE, step["lon"] / DEGREE))
        else:
            x, y = points[-1]
            points.append((x + step["x"] / CM_PER_FOOT, y + step["y"] / CM_PER_FOOT))
    return points[1], points[-1]
