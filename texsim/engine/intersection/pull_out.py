"""Permitted left turns at a signal: waiting inside the intersection, and leaving as it ends."""

from typing import Final

from texsim.control.indication import PERMITTED, RED
from texsim.engine.intersection.grants import is_obstructed
from texsim.engine.network import Junction, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle

KEEP_CLEAR: Final = 2.0
"""ft that they stay short of the ground that others sweep. Assumed."""
MAX_SLANT: Final = 0.25
"""ft sideways per ft forward. Farther round, the tail would swing towards the vehicle behind.
Assumed."""


def pull_out(mine: RightOfWay, behavior: BehaviorParameters) -> None:
    """Claim a place past the line, within the lane's width and clear of all who may move now."""
    me, path = mine.vehicle, mine.path
    lane = path.source
    if me.pulled_out_by > 0.0 or me.change is not None or is_obstructed(mine):
        return
    limit = behavior.pull_out_distance
    while limit > 0.0:
        x, y = path.curve.point(limit)
        aside = (y - lane.line.y) * lane.line.cos - (x - lane.line.x) * lane.line.sin
        if abs(aside) <= min(0.5 * lane.width, MAX_SLANT * limit):
            break
        limit -= 1.0
    for other in mine.junction.paths:
        if other.source is not lane and _is_live(other, mine.junction):
            for shape in mine.junction.swept_paths.shapes:
                entry = path.pairs[other.index].behind(mine.shape, shape).entry
                limit = min(limit, entry - KEEP_CLEAR)
    if lane.end + limit > lane.wait_line + KEEP_CLEAR:
        me.pulled_out_by = lane.end + limit - lane.wait_line
        mine.junction.pulled_out.append(me)


def _is_live(path: Path, junction: Junction) -> bool:
    if path.indication != RED:
        return True
    for waiting in junction.pulled_out:
        if waiting.path is path:
            return True
    for holder in junction.holders:  # noqa: SIM110 (mypyc compiles the loop best)
        if holder.path is path:
            return True
    return False


def may_sneak(me: Vehicle, path: Path) -> bool:
    """Whether a turner who was waiting when the green ended may now go, after all who hold the
    right. That is once opposing traffic has lost its green too, or at the latest on red."""
    if path.indication == RED and me.pulled_out_by > 0.0:
        return True
    for crossing in path.crossings:
        if crossing.meets and crossing.other.indication >= PERMITTED:
            return False
    return True
