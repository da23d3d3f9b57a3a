"""Runs with the radio on, and an independent reading of what goes over the air."""

import math
from itertools import pairwise

from pyproj import Geod

import texsim
from texsim.connected.j2735.frame import decode
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve

FOOT = 0.3048
EARTH = Geod(ellps="WGS84")


def listen(name, *overrides, seed=1):
    """A run, and the list that gains each message's time, type and bytes."""
    run = Run(resolve(texsim.load(name, overrides)), seed, 1)
    heard = []
    run.connect().listen(lambda *message: heard.append(message))
    return run, heard


def advance(run, seconds):
    run.advance_to(run.steps_to(seconds))


def values(heard, kind):
    return [(time, decode(data)[1]) for time, each, data in heard if each == kind]


def metres_from(origin, position):
    """East and north, along the geodesic."""
    azimuth, _, distance = EARTH.inv(
        origin["long"] / 1e7, origin["lat"] / 1e7, position["long"] / 1e7, position["lat"] / 1e7
    )
    return distance * math.sin(math.radians(azimuth)), distance * math.cos(math.radians(azimuth))


def centreline(lane, origin):
    points = [(0.0, 0.0)]
    for node in lane["nodeList"]["nodes"]:
        [(kind, step)] = node["delta"].items()
        if kind == "node-LatLon":
            points.append(metres_from(origin, {"lat": step["lat"], "long": step["lon"]}))
        else:
            points.append((points[-1][0] + step["x"] / 100, points[-1][1] + step["y"] / 100))
    return points[1:]


def distance_to(line, point):
    """To the nearest point of a centreline, so that being beyond its end counts too."""
    nearest = math.inf
    for (x, y), (to_x, to_y) in pairwise(line):
        dx, dy = to_x - x, to_y - y
        share = min(1, max(0, ((point[0] - x) * dx + (point[1] - y) * dy) / (dx * dx + dy * dy)))
        nearest = min(nearest, math.dist(point, (x + share * dx, y + share * dy)))
    return nearest


def lane_errors(run, heard, seconds, every=1, longest=math.inf):
    """For each BSM of a vehicle wholly in one lane, its metres from that lane of the MAP.

    `longest` is in ft. On a curve the middle of a long vehicle is well inside the centreline.
    """
    advance(run, run.site.step)
    [geometry] = values(heard, "MAP")[0][1]["intersections"]
    origin = geometry["refPoint"]
    lines = {lane["laneID"]: centreline(lane, origin) for lane in geometry["laneSet"]}
    for step in range(2, run.steps_to(seconds), every):
        run.advance_to(step - 1)
        heard.clear()
        run.advance_to(step)
        present = {me.number: me for me in run.world.present}
        sent = [value["coreData"] for time, value in values(heard, "BSM") if time == heard[-1][0]]
        assert sorted(int(core["id"], 16) for core in sent) == sorted(present)
        for core in sent:
            me = present[int(core["id"], 16)]
            lane = me.lane
            out_of_junction = me.stage == 0 or me.x - me.length >= lane.start
            if me.change is None and me.x <= lane.end and out_of_junction and me.length <= longest:
                number = sorted(run.broadcast.lane_ids[lane.road.index])[lane.number]
                yield distance_to(lines[number], metres_from(origin, core))


def promises(heard):
    """Rows of group, state, time, earliest, latest and when the state was first seen to differ.

    All are ms on one clock, worked out from the messages alone.
    """
    open_rows = {}
    for _, value in values(heard, "SPaT"):
        [state] = value["intersections"]
        now = 60_000 * state["moy"] + state["timeStamp"]
        for movement in state["states"]:
            group, [event] = movement["signalGroup"], movement["state-time-speed"]
            rows = open_rows.setdefault(group, [])
            if rows and rows[0][1] != event["eventState"]:
                yield from ((*row, now) for row in rows)
                rows.clear()
            marks = (event["timing"][key] for key in ("minEndTime", "maxEndTime"))
            # A mark is in this hour or the next, never in the past.
            ends = (math.inf if m == 36001 else now + (100 * m - now) % 3_600_000 for m in marks)
            rows.append((group, event["eventState"], now, *ends))
