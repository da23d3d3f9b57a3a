"""A vehicle that runs into someone on a crosswalk."""

import math
from typing import Final

from texsim.engine.bodies.placement import Box, clearance
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.crashes import locate
from texsim.engine.intersection.crosswalks import Crosswalk, Pedestrian
from texsim.engine.vehicle import RightOfWay, Vehicle

PEDESTRIAN_SIZE: Final = 1.5
"""ft, both ways. Assumed."""
NUDGE: Final = 1.5
"""ft/s below which a vehicle is as good as standing, and people walk round it."""


class PedestrianCrash:
    def __init__(
        self, time: float, vehicle: Vehicle, walker: Pedestrian, crosswalk: Crosswalk, cause: int
    ) -> None:
        self.time = time
        self.vehicle = vehicle
        self.walker = walker
        self.crosswalk = crosswalk
        self.cause = cause
        self.speed = vehicle.speed
        self.x, self.y = crosswalk.point(walker.along)
        head, area = vehicle.outline.head, crosswalk.area
        alike = (head.cos * area.cos + head.sin * area.sin) * (1.0 if walker.forward else -1.0)
        self.angle = math.degrees(math.acos(max(-1.0, min(alike, 1.0))))


def find_pedestrian_crash(
    driver: RightOfWay, crosswalk: Crosswalk, now: float
) -> PedestrianCrash | None:
    """Whoever is hit leaves the crosswalk. A group that is hit together is one crash.

    Only a driver with a fault is tested. Others steer round people, which their paths do not show.
    """
    me, overrides = driver.vehicle, driver.vehicle.overrides
    if overrides is None or overrides.cause_until < now or overrides.hit_pedestrian:
        return None
    overlap = crosswalk.overlap(driver.path, driver.shape)
    if me.speed >= NUDGE and overlap.entry <= driver.position() <= overlap.exit:
        for walker in crosswalk.walking:
            if _touches(me, walker, crosswalk):
                overrides.hit_pedestrian = True
                crosswalk.walking.remove(walker)
                walker.finished, walker.stops_at = now, FAR
                return PedestrianCrash(now, me, walker, crosswalk, overrides.cause)
    return None


def _touches(me: Vehicle, walker: Pedestrian, crosswalk: Crosswalk) -> bool:
    locate(me)
    body = Box(0.5 * PEDESTRIAN_SIZE, 0.5 * PEDESTRIAN_SIZE)
    body.x, body.y = crosswalk.point(walker.along)
    body.cos, body.sin = crosswalk.area.cos, crosswalk.area.sin
    return clearance(me.outline.boxes, [body]) < 0.0
