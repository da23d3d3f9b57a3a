"""Conflict points: where paths from different lanes cross, merge or pass too close."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, product
from statistics import fmean
from typing import NamedTuple

from geopro.design import Options
from geopro.layout import Conflict, ConflictKind, Layout, Path, Segment
from geopro.plane import TOUCH, between, path_pose, segment_pose, wrap
from geopro.proximity import approaches, crossings

LANE_MARGIN = 2.0
"""ft; paths this much less than a lane apart are still side by side, not in conflict."""
SAME_PLACE = 8.0
"""ft."""
GRAZING_ANGLE = 5.0
"""Degrees under which two paths into one lane are converging rather than crossing."""


class ConflictAhead(NamedTuple):
    """A conflict as the driver on one of its two paths meets it."""

    distance: float
    other_path: int
    other_distance: float
    conflict: Conflict


def conflicts_along(layout: Layout, path: int) -> list[ConflictAhead]:
    """The conflicts on `layout.paths[path]`, in order from its stop line."""
    if path not in range(len(layout.paths)):
        raise ValueError(f"path must be an index into layout.paths, below {len(layout.paths)}.")
    found = [
        ConflictAhead(each.distances[me], each.paths[1 - me], each.distances[1 - me], each)
        for each in layout.conflicts
        for me in (0, 1)
        if each.paths[me] == path
    ]
    return sorted(found, key=lambda ahead: (ahead.distance, ahead.other_path))


def conflict_places(layout: Layout) -> list[Conflict]:
    """One conflict for each place. Paths that share a circulating lane meet an entry at one."""
    places: list[Conflict] = []
    for each in layout.conflicts:
        shared = each.gives_way is not None and (
            each.kind == "side-swipe"
            or any(math.dist(each.point, other.point) < SAME_PLACE for other in places)
        )
        if not shared:
            places.append(each)
    return places


def find_conflicts(paths: Sequence[Path], options: Options) -> tuple[Conflict, ...]:
    """Every conflict, in order of its paths and then of distance along the first."""
    found = []
    for (index, one), (other_index, other) in combinations(enumerate(paths), 2):
        if one.junction != other.junction or one.source == other.source:
            continue
        for kind, here, there in _between_paths(one, other, options):
            point = between(path_pose(one, here)[0], path_pose(other, there)[0], 0.5)
            angle = _angle(one, here, other, there)
            found.append(Conflict((index, other_index), (here, there), point, angle, kind))
    return tuple(found)


def _between_paths(
    one: Path, other: Path, options: Options
) -> Iterator[tuple[ConflictKind, float, float]]:
    reach = _search_distance(one, other, options)
    pairs = list(_nearby_segments(one, other, reach))
    points = sorted(
        (_within(one, start + here), _within(other, other_start + there))
        for start, segment, other_start, other_segment in pairs
        for here, there in crossings(segment, other_segment)
    )
    merges = one.target == other.target
    if merges:
        points = [
            (here, there)
            for here, there in points
            if one.length - here > options.conflict_distance
            and _angle(one, here, other, there) > GRAZING_ANGLE
        ]
    for here, there in _averaged(points, options.conflict_distance):
        yield "crossing", here, there
    if merges:
        yield "merge", one.length, other.length
    elif not points and pairs:
        # Rounded, so that of equally close points the first is taken on every machine.
        gap, _, here, there = min(
            (round(gap, 5), round(start + here, 5), start + here, other_start + there)
            for start, segment, other_start, other_segment in pairs
            for gap, here, there in approaches(segment, other_segment)
        )
        if gap < reach - TOUCH:
            yield "side-swipe", _within(one, here), _within(other, there)


def _search_distance(one: Path, other: Path, options: Options) -> float:
    """How close two centrelines may come. Left turns need more room, unless they run abreast."""
    both_left = one.turn in "UL" and other.turn in "UL"
    abreast = one.target.road == other.target.road or one.source.road == other.source.road
    if both_left and not abreast:
        return options.conflict_distance
    width = fmean(min(path.source.width, path.target.width) for path in (one, other))
    return min(options.passing_distance, width - LANE_MARGIN)


def _nearby_segments(
    one: Path, other: Path, reach: float
) -> Iterator[tuple[float, Segment, float, Segment]]:
    """Pairs of segments that might come within reach, each after its distance along its path."""
    for (start, segment), (other_start, other_segment) in product(_placed(one), _placed(other)):
        middles = [segment_pose(each, each.length / 2)[0] for each in (segment, other_segment)]
        if math.dist(*middles) <= (segment.length + other_segment.length) / 2 + reach:
            yield start, segment, other_start, other_segment


def _placed(path: Path) -> Iterator[tuple[float, Segment]]:
    starts = accumulate((segment.length for segment in path.segments), initial=0.0)
    return zip(starts, path.segments, strict=False)


def _averaged(points: list[tuple[float, float]], reach: float) -> list[tuple[float, float]]:
    """Crossings within `reach` of each other on both paths count as one."""
    groups: list[list[tuple[float, float]]] = []
    for here, there in points:
        if groups and here - groups[-1][0][0] <= reach and abs(there - groups[-1][0][1]) <= reach:
            groups[-1].append((here, there))
        else:
            groups.append([(here, there)])
    return [(fmean(p[0] for p in group), fmean(p[1] for p in group)) for group in groups]


def _within(path: Path, distance: float) -> float:
    return min(max(distance, 0.0), path.length)


def _angle(one: Path, here: float, other: Path, there: float) -> float:
    return abs(math.degrees(wrap(path_pose(one, here)[1] - path_pose(other, there)[1])))
