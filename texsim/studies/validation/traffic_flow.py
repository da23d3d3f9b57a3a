"""Traffic along a road: flow, density, speed and lane use, and a disturbed platoon."""

import math
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from texsim.scenario.units import SPEED
from texsim.studies.validation.findings import (
    Measured,
    Plot,
    Point,
    Scatter,
    Target,
    mean_of,
    ratio_of,
)
from texsim.studies.validation.harness import WARMUP, ObservedRun, Table, ValidationSetup
from texsim.studies.validation.layouts import (
    SATURATING,
    Timing,
    crossroads,
    leg,
    lone_approach,
    with_signs,
)

MILE = 5280.0
LENGTH = 1600
SECTION = (-800.0, -300.0)
"""ft north of the centre: the stretch of NB that is watched, well clear of the entrance."""
AVERAGED = 180.0
SNAPSHOTS = 90
"""Taken in each averaging period."""
DENSITY = "Density, cars a mile of lane"


class Average(NamedTuple):
    """Three minutes on the section, by Edie's definitions, for one lane of the road."""

    flow: float
    density: float
    lane_flows: list[float]


def _lane_of(watch: ObservedRun, x: float) -> int:
    road = watch.site.layout.roads[watch.site.approaches[0].road]
    distances = [abs(road.origin[0] + lane.offset - x) for lane in road.lanes]
    return distances.index(min(distances))


def _average(watch: ObservedRun, lanes: int) -> Average:
    """Watch for the next three minutes."""
    start, cars, speeds = watch.time, 0, [0.0] * lanes
    for snapshot in range(1, SNAPSHOTS + 1):
        for body in watch.until(start + snapshot * AVERAGED / SNAPSHOTS).bodies():
            if SECTION[0] <= body.front_y < SECTION[1]:
                cars += 1
                speeds[_lane_of(watch, body.front_x)] += body.speed
    watched = SNAPSHOTS * (SECTION[1] - SECTION[0])
    flows = [3600.0 * total / watched for total in speeds]
    return Average(fmean(flows), MILE * cars / watched / lanes, flows)


def _averages(bench: ValidationSetup, scenario: Table, lanes: int, count: int) -> list[Average]:
    watch = bench.start(scenario, count * AVERAGED / 3600.0).until(WARMUP)
    return [_average(watch, lanes) for _ in range(count)]


def _road(lanes: int, flow: float) -> Table:
    return leg(["T"] * lanes, {"T": lanes * flow}, length=LENGTH)


def _loading(bench: ValidationSetup, lanes: int) -> list[Average]:
    """Demand rises on an open road until it cannot enter; then a signal holds ever more back."""
    flows = [*range(200, SATURATING, bench.pick(150, 600)), *[SATURATING] * bench.pick(4, 2)]
    periods = [
        {"start": WARMUP + index * AVERAGED, "volume": {"T": lanes * flow}}
        for index, flow in enumerate(flows)
    ]
    road = _road(lanes, flows[0]) | {"periods": periods}
    seen = _averages(
        bench, with_signs(crossroads(lanes, NB=road), "none", "stop"), lanes, len(flows)
    )
    for green in bench.pick((34, 26, 18, 10, 4), (18,)):
        scenario = lone_approach(_road(lanes, SATURATING), Timing(green, 45), lanes)
        seen += _averages(bench, scenario, lanes, bench.pick(3, 1))
    return seen


def _jam_density(bench: ValidationSetup, lanes: int) -> Measured:
    """From the spacing of cars that stand at a long red."""
    scenario = lone_approach(_road(lanes, SATURATING), Timing(1, 600), lanes)
    watch = bench.start(scenario, 0.1).until(240.0)
    fronts: dict[int, list[float]] = {}
    for body in watch.bodies():
        if body.speed < 0.1:
            fronts.setdefault(_lane_of(watch, body.front_x), []).append(body.front_y)
    spacings = [b - a for lane in fronts.values() for a, b in pairwise(sorted(lane))]
    return ratio_of([MILE] * len(spacings), spacings)


def flow_and_density(bench: ValidationSetup) -> list[Plot]:
    """Roads of one and three lanes, at 35 mph, are loaded from empty to full, and then held back
    by a signal. Each dot is three minutes on a 500 ft section; the peak is the highest of them."""
    seen = {"One lane": _loading(bench, 1), "Three lanes": _loading(bench, 3)}
    points, jams = [], []
    for (name, averages), lanes in zip(seen.items(), (1, 3), strict=True):
        peak = max(averages, key=lambda average: average.flow)
        points.append(Point(name, Measured(peak.flow), Target(1800, 2400), peak.density))
        jams.append(Point(name, _jam_density(bench, lanes), Target(190, 240)))
    flows = [Scatter(name, [(a.density, a.flow) for a in each]) for name, each in seen.items()]
    speeds = [
        Scatter(
            cloud.name, [(density, flow / density) for density, flow in cloud.places if density]
        )
        for cloud in flows
    ]
    busy = [average for average in seen["Three lanes"] if average.flow]
    use = [
        Scatter(name, [(a.density, 100.0 * a.lane_flows[lane] / sum(a.lane_flows)) for a in busy])
        for lane, name in enumerate(("Median lane", "Middle lane", "Curb lane"))
    ]
    return [
        Plot("Peak flow", "veh/h", "From 1,800 to 2,400 a lane.", points, 0, DENSITY, flows),
        Plot("Jam density", "cars a mile", "From 190 to 240 a lane.", jams),
        Plot("Space-mean speed", "mph", "Not judged.", x_label=DENSITY, clouds=speeds),
        Plot("Lane use on three lanes", "% of flow", "Not judged.", x_label=DENSITY, clouds=use),
    ]


PLATOON_EVERY = 120.0
LEADER_SPEED = 30
FOLLOWERS = 12


def _platoons(count: int) -> Table:
    """Each is a slow driver who will turn right, and faster ones who are caught behind."""
    leader = {"volume": {"R": 1200}, "mean_speed": LEADER_SPEED, "speed_85": LEADER_SPEED}
    parts: dict[int, Table] = {0: leader, 4: {"volume": {"T": 2400}}, 30: {"volume": {}}}
    periods = [
        {"start": number * PLATOON_EVERY + start, **traffic}
        for number in range(count)
        for start, traffic in parts.items()
    ]
    road = leg(["TR"], length=2500, headway="constant", mean_speed=40, speed_85=40, periods=periods)
    return with_signs(crossroads(NB=road), "none", "stop")


def platoon(bench: ValidationSetup) -> list[Plot]:
    """A platoon follows a driver at 30 mph, who slows to turn right. Each follower's loss of speed
    is divided by the first follower's."""
    count = bench.pick(20, 6)
    watch = bench.start(_platoons(count), 1)
    lowest: dict[int, float] = {}
    while watch.time < count * PLATOON_EVERY:
        for body in watch.until(watch.time + 0.5).bodies():
            # Farther back, the platoon is still forming.
            if body.front_y > -1200.0:
                lowest[body.vehicle] = min(body.speed, lowest.get(body.vehicle, math.inf))
    turners = {trip.vehicle for trip in watch.trips("NBR")}
    leaders = sorted(number for number in turners if number + 1 not in turners)
    cruise = SPEED.to_inside(LEADER_SPEED, "us")

    def losses(place: int) -> list[float]:
        return [cruise - lowest.get(leader + place, math.nan) for leader in leaders]

    points = []
    for place in range(3, FOLLOWERS + 1, 3):
        share = ratio_of(losses(place), losses(1))
        points.append(Point(f"Follower {place}", share, Target(high=1.0), place))
    rule = f"No more than the first follower, who loses {mean_of(losses(1)).value:.0f} ft/s."
    return [Plot("A disturbance in a platoon", "ratio", rule, points, 2, "Place in the platoon")]
