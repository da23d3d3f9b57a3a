"""A road as a chain of edges, and a slip lane as an edge from one chain to another.

A SUMO edge has the same lanes throughout, so a road is cut wherever a lane opens, closes, parts
from it or joins it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from geopro.layout import Lane, Path, Point, Road
from geopro.plane import TOUCH, branch_station, line_on, main_lanes, trace
from texsim.formats.sumo.graph import SHORTEST_EDGE, Connection, Edge, Node

TAPER = 30.0
"""ft of the node between two edges of a road."""
SPACING = 3.0
"""ft between the points of a curve."""


@dataclass(frozen=True)
class Section:
    """The stations and the lanes of one edge."""

    start: float
    end: float
    lanes: tuple[Lane, ...]


def road_edges(
    road: Road, name: str, junctions: tuple[str | None, str | None], slip: Path | None
) -> list[Edge]:
    """`junctions` names the nodes at its ends, and `slip` is of a slip lane that joins it."""
    sections = list(_sections(road))
    if slip:
        sections.insert(0, _before_merge(sections[0], slip))
    names = [name] if len(sections) == 1 else [f"{name}.{k + 1}" for k in range(len(sections))]
    nodes = [junctions[0] or f"{names[0]}.start", *(f"{each}.end" for each in names)]
    nodes[-1] = junctions[1] or nodes[-1]
    return [
        Edge(
            label,
            source,
            target,
            section.lanes[::-1],
            _middle(road, section),
            section.end - section.start,
            road.speed_limit,
        )
        for label, (source, target), section in zip(names, pairwise(nodes), sections, strict=True)
    ]


def _middle(road: Road, section: Section) -> tuple[Point, ...]:
    first = section.lanes[0]
    offset = first.offset - first.width / 2 + sum(lane.width for lane in section.lanes) / 2
    return tuple(line_on(road, [(section.start, offset), (section.end, offset)]))


def _sections(road: Road) -> Iterator[Section]:
    start = max(lane.start for lane in road.lanes)
    end = min(lane.end for lane in main_lanes(road))
    changes = {
        min(max(at, start + SHORTEST_EDGE), end - SHORTEST_EDGE)
        for lane in road.lanes
        for at in lane.closed or ()
        if lane.start < at < lane.end
    }
    forks = [branch_station(lane) for lane in road.lanes if lane.branch]
    # Between the same two nodes as the street, netconvert would take it for a turnaround of that.
    cuts = [start, (start + end) / 2] if road.free_u_turn else [start, *forks]
    for at in sorted(changes):
        if all(abs(at - other) >= SHORTEST_EDGE - TOUCH for other in cuts):
            cuts.append(at)
    for one, other in pairwise([*sorted(cuts), end]):
        first, last = one == start, other == end
        lanes = tuple(lane for lane in road.lanes if _is_open(lane, one, other, first, last))
        taper = 0 if last else min(TAPER, (other - one) / 3)
        yield Section(one, other - taper, lanes or main_lanes(road))


def _is_open(lane: Lane, start: float, end: float, first: bool, last: bool) -> bool:
    """The edges at a junction have just the lanes that reach it, however short those are."""
    if lane.branch and end >= branch_station(lane):
        return end == branch_station(lane)
    if lane.closed is None:
        return True
    closes, opens = lane.closed
    if first or last:
        return not (first and closes <= lane.start) and not (last and opens >= lane.end)
    return not closes < (start + end) / 2 < opens


def _before_merge(after: Section, slip: Path) -> Section:
    """The exit from the junction up to the slip lane's line."""
    starts = {lane: lane.paved_from for lane in after.lanes if lane.paved_from is not None}
    start = max(starts.values())
    return Section(start, max(start + SHORTEST_EDGE, after.start - slip.length), tuple(starts))


class SlipLane:
    """From a fork in one road to a merge with another.

    A light stands at a node of its own just before the merge, since at the merge itself SUMO would
    make the road, which has no light, give way.
    """

    def __init__(
        self, path: Path, inbound: Sequence[Edge], outbound: Sequence[Edge], name: str, lit: bool
    ) -> None:
        lane = path.source
        before = next(edge for edge in reversed(inbound) if lane in edge.lanes)
        line = tuple(trace(lane.branch, SPACING))
        light, merge = f"{name}.light", outbound[0].target
        parts = [(name, before.target, merge, line)]
        if lit:
            cut = max(len(line) // 2, len(line) - 1 - round(SHORTEST_EDGE / SPACING))
            parts = [
                (name, before.target, light, line[: cut + 1]),
                (f"{name}.end", light, merge, line[cut:]),
            ]
        self.edges = [
            Edge(
                label,
                start,
                end,
                (lane,),
                points,
                sum(map(math.dist, points, points[1:])),
                path.speed_limit,
            )
            for label, start, end, points in parts
        ]
        self.connections = [
            Connection(before, lane, self.edges[0], lane, before.speed),
            *(Connection(one, lane, other, lane, one.speed) for one, other in pairwise(self.edges)),
            Connection(self.edges[-1], lane, outbound[1], path.target, path.speed_limit),
        ]
        """The second has the lane's control."""


def along_road(edges: Sequence[Edge], own_feed: Sequence[Lane]) -> Iterator[Connection]:
    """Each lane is fed by the nearest before it, but for one that a slip lane has to itself."""
    for before, after in pairwise(edges):
        for lane in after.lanes:
            if lane in before.lanes or before is not edges[0] or lane not in own_feed:
                feeder = min(before.lanes, key=lambda each: abs(each.number - lane.number))
                yield Connection(before, feeder, after, lane, after.speed)


def node_between(name: str, edges: Sequence[Edge]) -> Node:
    """The end of a road, or the pavement between the edges there. Slip lanes must come last."""
    arriving = [corner for edge in edges if edge.target == name for corner in edge.exit()]
    leaving = [corner for edge in edges if edge.source == name for corner in edge.entrance()]
    corners = (*arriving, *reversed(leaving))
    x, y = (fmean(values) for values in zip(*corners, strict=True))
    return Node(name, (x, y), corners if arriving and leaving else ())
