"""Where the pedestrians are at one instant."""

import math
from collections.abc import Iterable

from geopro.mirror import Mirror
from texsim.engine.intersection.crosswalks import FIRST_PEDESTRIAN
from texsim.records import Walker
from texsim.simulation.processes.pedestrians import PedestrianProcess


def walkers(processes: Iterable[PedestrianProcess], mirror: Mirror) -> list[Walker]:
    """Those at a curb or on a crosswalk, in order of number."""
    found = []
    for process in processes:
        crosswalk = process.crosswalk
        bearing = math.degrees(math.atan2(mirror.x(crosswalk.area.cos), crosswalk.area.sin))
        at_curb = [*process.at_curb, *crosswalk.waiting]
        for people, crossing in ((at_curb, False), (crosswalk.walking, True)):
            for each in people:
                along = each.along if crossing else 0.0 if each.forward else crosswalk.length
                heading = round(bearing + (0.0 if each.forward else 180.0), 6) % 360.0
                speed = each.speed if each.is_moving else 0.0
                place = (process.index, *mirror.point(crosswalk.point(along)))
                found.append(
                    Walker(FIRST_PEDESTRIAN + each.number, *place, heading, speed, crossing)
                )
    return sorted(found)
