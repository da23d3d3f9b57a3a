"""Crosswalks behind a yield line, which drivers cross before they have the right to enter."""

from typing import Final

from texsim.engine import reasons
from texsim.engine.intersection.crosswalks import SET_BACK, Crosswalk
from texsim.engine.network import Lane
from texsim.engine.vehicle import RightOfWay, Vehicle

IN_VIEW: Final = 300.0
"""ft from the line within which a driver watches such a crosswalk. Assumed."""


def lanes_crossed_early(crosswalk: Crosswalk) -> list[Lane]:
    shape = crosswalk.junction.swept_paths.shapes[0]
    return [
        lane
        for lane in crosswalk.junction.lanes
        if lane.line.is_bent
        and lane.paths
        and crosswalk.overlap(lane.paths[0], shape).entry < -SET_BACK
    ]


def watch_approaching(crosswalk: Crosswalk) -> None:
    """Let pedestrians and drivers who lack the right to enter mind each other as if they had it."""
    for lane in crosswalk.lanes_before_line:
        for me in lane.vehicles:
            if lane.end - me.x > IN_VIEW:
                break
            path = me.path
            if me.right_of_way is None and me.lane is lane and path is not None:
                intended = me.at_line.intended
                if intended is None or intended.path is not path:
                    intended = me.at_line.intended = RightOfWay(me, path, crosswalk.junction)
                crosswalk.drivers.append(intended)


def stands_behind_crosswalk(me: Vehicle) -> bool:
    """Such a driver gives up the right to enter, or those who let them go first would wait too."""
    is_short = me.lane.line.is_bent and me.lane.end - me.x > SET_BACK
    return is_short and me.speed == 0.0 and me.reason == reasons.PEDESTRIANS
