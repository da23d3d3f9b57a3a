"""Who has priority over whom, worked out for each path and pair of paths when a site is built."""

from typing import Final

from texsim.control.indication import PROTECTED
from texsim.engine.network import EQUAL, HIGHER, LEFT, LOWER, SIGNAL, STOP, THROUGH, Junction, Path

STRAIGHT_FIRST: Final = 1.5
"""s by which a turning driver must be the earlier to go ahead of one going straight. Assumed."""


def assign_priority(junction: Junction) -> None:
    """Set it from the lanes' controls and the paths' turns. Call it again if a control changes."""
    junction.all_way = all(lane.control == STOP for lane in junction.lanes)
    for path in junction.paths:
        path.crosses_oncoming = path.turn <= LEFT
        path.gives_way = path.always_gives_way = path.crosses_oncoming or path.shifts_lane
        for other in junction.paths:
            pair = path.pairs[other.index]
            pair.rank = _rank(path.source.control, other.source.control)
            pair.head_start = _head_start(path) - _head_start(other)


def _rank(mine: int, theirs: int) -> int:
    """A signal ranks its paths by their indications instead."""
    if mine == theirs or SIGNAL in (mine, theirs):
        return EQUAL
    return HIGHER if mine < theirs else LOWER


def _head_start(path: Path) -> float:
    return STRAIGHT_FIRST if path.turn == THROUGH else 0.0


def meets_arrow(path: Path) -> bool:
    """Whether a path crosses or joins one that is protected now."""
    for crossing in path.crossings:
        other = crossing.other
        if crossing.meets and other.indication == PROTECTED and other.signal != path.signal:
            return True
    return False
