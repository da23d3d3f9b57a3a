"""The saturation flow of each lane, by the HCM's adjustment factors."""

from texsim.scenario.site import Approach, Site
from texsim.scenario.units import METRES_PER_FOOT

CITY_CENTRE = 0.90
NARROW, WIDE = 0.96, 1.04
NARROW_BELOW = {"us": 10.0, "metric": 2.999 / METRES_PER_FOOT}
"""ft. A lane of 3.0 m is the metric 10 ft lane."""
WIDE_ABOVE = 12.9
PARKING_FRICTION = 0.1
"""The share of a lane's flow that parked cars beside it cost, even if none moves."""
PARKING_BLOCKAGE, BUS_BLOCKAGE = 18.0, 14.4
"""s for which one manoeuvre, or one stopping bus, blocks the lane."""
UPHILL_LOSS = 0.0031
"""The share of saturation flow lost, per squared percent of grade."""
LEAST_CURB_FACTOR = 0.4
"""Below this a lane is more often blocked than slow, which no time gap can stand for."""


def lane_flows(site: Site, approach: Approach) -> list[float]:
    """By lane, passenger cars an hour of green that go straight on the level."""
    usual = approach.saturation_flow or site.behavior.saturation_flow
    lanes = site.layout.roads[approach.road].lanes
    flows = [own or usual for own in approach.lane_flows or [None] * len(lanes)]
    curb = curb_lane(site, approach)
    for index, lane in enumerate(lanes):
        # The factors are those of signals. At a sign the follow-up time rules.
        if approach.controls[index] != "signal":
            continue
        if lane.width < NARROW_BELOW[site.units]:
            flows[index] *= NARROW
        elif lane.width > WIDE_ABOVE:
            flows[index] *= WIDE
        if site.behavior.area == "cbd":
            flows[index] *= CITY_CENTRE
        if index == curb:
            flows[index] *= max(curb_factor(approach), LEAST_CURB_FACTOR)
    return flows


def uphill_factor(approach: Approach) -> float:
    """For estimates only: in a run, the grade slows the vehicles themselves."""
    return 1.0 - UPHILL_LOSS * max(0.0, 100.0 * approach.grade) ** 2


def curb_lane(site: Site, approach: Approach) -> int | None:
    """The outermost lane in which cars reach the signal."""
    lanes = site.layout.roads[approach.road].lanes
    sources = {path.source for path in site.layout.paths}
    usable = [
        index
        for index, lane in enumerate(lanes)
        if approach.controls[index] == "signal"
        and lane in sources
        and (lane.users is None or "car" in lane.users)
    ]
    return max(usable, default=None)


def curb_factor(approach: Approach) -> float:
    """The HCM spreads these losses over a lane group. Here the curb lane bears all of them."""
    factor = max(0.0, 1.0 - BUS_BLOCKAGE * approach.bus_stops / 3600.0)
    if approach.parking is not None:
        factor *= max(0.0, 1.0 - PARKING_FRICTION - PARKING_BLOCKAGE * approach.parking / 3600.0)
    return factor
