"""Crossing a divided road in two stages, with a wait in the median.

A driver who finds a gap only in the nearer stream gets a right of way that ends in the median. To
the farther stream they are not yet in the way. From there they look for a second gap.
"""

from __future__ import annotations

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.intersection.conflict_check import join_holders
from texsim.engine.intersection.grants import SHORT_OF_PLACE, is_beyond_median
from texsim.engine.motion.prediction import arrival
from texsim.engine.network import PRIORITY, STOP, THROUGH, YIELD, Path, median_width
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay

CAR_SPACE: Final = 25.0
NARROWEST: Final = 18.0
"""ft of median for each car that waits, as in the HCM's queues, and the least that holds one."""
KEEP_CLEAR: Final = 1.0
"""ft between a waiting driver and the ground that the farther stream sweeps. Assumed."""
LOOKS_WITHIN: Final = 3.5
"""s from that place within which a driver looks for the second gap. Assumed."""


class Median:
    """The waiting place on one path."""

    def __init__(self, near: list[Path], far: list[Path], storage: int) -> None:
        self.near = near
        self.far = far
        """The paths with priority before it and beyond it."""
        self.storage = storage
        """Vehicles."""


def find_median(path: Path, storage: int) -> Median | None:
    """For a path that meets two streams with priority. A `storage` below 0 is the width's."""
    met = [each.other for each in path.crossings if each.meets and _has_priority(each.other)]
    if path.source.control not in (STOP, YIELD) or path.critical_gap == 0.0 or not met:
        return None
    junction, near_road = path.source.road.junction, met[0].source.road
    beyond = [
        other for other in met if other.source.road is not near_road and other.turn == THROUGH
    ]
    if junction is None or not beyond:
        return None
    if storage < 0:
        width = median_width(near_road, beyond[0].target.road)
        storage = max(int(width / CAR_SPACE), int(width >= NARROWEST))
    ranked = [other for other in junction.paths if _has_priority(other)]
    near = [other for other in ranked if other.source.road is near_road]
    return (
        Median(near, [other for other in ranked if other not in near], storage) if storage else None
    )


def _has_priority(path: Path) -> bool:
    return path.source.control == PRIORITY and not path.gives_way


def _ends(mine: RightOfWay, median: Median) -> tuple[float, float]:
    """The positions between which a driver's front is clear of both streams."""
    first, last = -FAR, FAR
    for shape in mine.junction.swept_paths.shapes:
        for other in median.near:
            swept = other.pairs[mine.path.index].behind(shape, mine.shape)
            if not swept.empty:
                first = max(first, FAR if swept.joins else swept.cleared - mine.slack)
        for other in median.far:
            last = min(last, mine.path.pairs[other.index].behind(mine.shape, shape).entry)
    return first, last - KEEP_CLEAR


def plan_first_stage(mine: RightOfWay) -> bool:
    """Make a right of way end in the median, if the vehicle will fit there behind the others."""
    median, me = mine.path.median, mine.vehicle
    if median is None:
        return False
    first, last = _ends(mine, median)
    front, count = last, 0
    for other in mine.junction.holders:
        if other.waits_at < FAR and other.path.source is mine.path.source:
            front -= other.vehicle.length + me.standstill_gap
            count += 1
    if count >= median.storage or last == FAR - KEEP_CLEAR or front - SHORT_OF_PLACE < first:
        return False
    mine.waits_at = last
    return True


def seek_second_gap(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> None:
    """Extend a right of way across the farther stream, if there is a gap in it."""
    waits_at = mine.waits_at
    if arrival(mine, waits_at, now, behavior)[0] > LOOKS_WITHIN and mine.vehicle.speed > 0.0:
        return
    pending = [theirs for theirs in mine.junction.holders if is_beyond_median(mine, theirs)]
    mine.waits_at = FAR
    mine.stages = 2
    if not (_is_first(mine) and join_holders(mine, pending, now, behavior)):
        mine.waits_at = waits_at


def _is_first(mine: RightOfWay) -> bool:
    for other in mine.junction.holders:
        if (
            other.waits_at < FAR
            and other.path.source is mine.path.source
            and other.position() > mine.position()
        ):
            return False
    return True
