"""Who has priority over whom, worked out for each path and pair of paths when a site is built."""

from typing import Final

from texsim.control.indication import PROTECTED
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.network import (
    EQUAL,
    HIGHER,
    LEFT,
    LOWER,
    PRIORITY,
    SIGNAL,
    STOP,
    THROUGH,
    U_TURN,
    Crossing,
    Junction,
    Path,
    PathPair,
)

STRAIGHT_FIRST: Final = 1.5
"""s by which a turning driver must be the earlier to go ahead of one going straight. Assumed."""


def assign_priority(junction: Junction) -> None:
    """Set it from the lanes' controls and the paths' turns. Call it again if a control changes."""
    if junction.circulates:
        return
    junction.all_way = all(lane.control == STOP for lane in junction.lanes)
    for lane in junction.lanes:
        straight = [each for each in lane.road.lanes if any(p.turn == THROUGH for p in each.paths)]
        lane.road.through_lanes = max(1, len(straight))
    for path in junction.paths:
        path.crosses_oncoming = path.turn <= LEFT
        path.has_spare_lane = _has_spare_lane(path, junction)
        path.gives_way = path.always_gives_way = path.crosses_oncoming or path.shifts_lane
        for other in junction.paths:
            pair = path.pairs[other.index]
            pair.rank = _rank(path.source.control, other.source.control)
            pair.head_start = _head_start(path) - _head_start(other)


def give_way_by_layout(pair: PathPair) -> None:
    """Make one path give way to another where they meet, whatever their signs."""
    pair.rank, pair.reverse().rank = LOWER, HIGHER
    pair.mine.gives_way = pair.mine.always_gives_way = True
    if pair.mine.source not in pair.theirs.passes:
        pair.theirs.passes.append(pair.mine.source)


def make_free_turns_yield(junction: Junction) -> None:
    """A lane with no control gives way where it meets traffic that a signal lets go."""
    for path in junction.paths:
        for crossing in path.crossings:
            if (
                path.source.control == PRIORITY
                and crossing.meets
                and crossing.other.source.control == SIGNAL
            ):
                path.gives_way = path.always_gives_way = True


def add_u_turn_conflicts(junction: Junction) -> None:
    """A U-turner needs a gap in the oncoming lanes beside the one that they turn into, as well as
    in those that they cross. The HCM counts both of two lanes, and 73% of three."""
    for path in junction.paths:
        for other in junction.paths:
            oncoming = other.turn == THROUGH and other.target.road is path.target.road
            oncoming = oncoming and other.target.number <= path.target.number + 1
            pair = path.pairs[other.index]
            turns_round = path.turn == U_TURN and not path.circulates
            if turns_round and path.critical_gap > 0.0 and oncoming and not pair.crossings:
                pair.crossings.append(Crossing(other, path.length, other.length, 0.0, 1.0))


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


def _has_spare_lane(path: Path, junction: Junction) -> bool:
    """Islands leave no room to steer round people on a slip lane or at a roundabout."""
    if path.turn == THROUGH or path.circulates or path.source.parts_at < FAR:
        return False
    alike = {each.source.number for each in junction.paths if each.signal == path.signal}
    return len(path.target.road.lanes) > len(alike)
