"""A vehicle's way through each turn of a layout, and whether there is room for it."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from geopro.layout import Lane, Layout, Path, Point
from geopro.outer_aprons import has_apron
from geopro.pavement import SEAM, Area, Pavement, pavement
from geopro.plane import lane_point, path_pose
from geopro.swept.corridor import STRIDE, Corridor, Ground, looks
from geopro.swept.swing import TOLERATED_OVERRUN, Swing, best_swing
from geopro.swept.tracking import Points, Rig, follow, side_points

HOLD_BACK = 12.0
"""ft behind their stop line that other drivers can be expected to wait for a truck. Assumed."""
REJOINING = 1.2
"""Vehicle lengths along the exit lane within which a driver is back in it."""
WAITING_HALF_WIDTH = 5.4
"""ft: that of a waiting truck, with margins for both and for the overrun that is tolerated."""


@dataclass(frozen=True)
class SweptTurn:
    rig: Rig
    path: Path
    track: tuple[Point, ...]
    """Of the middle of the bumper, from the stop line until the vehicle is in line again."""
    headings: tuple[complex, ...]
    """Of each unit at the stop line."""
    rejoined: int
    rejoins_at: float
    """The point of the track at which it is back on the exit lane, and the ft along that lane."""
    swing: float
    """The most ft by which the driver leaves the path."""
    overrun: float
    """The most ft by which the body leaves the ground that it was given."""
    fits: bool

    def outlines(self) -> list[list[list[Point]]]:
        """For each point of the track, the corners of each unit."""
        poses = follow(self.rig, np.array([complex(*point) for point in self.track]), self.headings)
        corners = np.stack(
            [
                side_points(unit, pose, (0.0, unit.length))[:, [0, 1, 3, 2]]
                for unit, pose in zip(self.rig.units, poses, strict=True)
            ],
            axis=1,
        )
        return [[[(z.real, z.imag) for z in unit] for unit in each] for each in corners.tolist()]

    def area(self) -> shapely.Geometry:
        """All the ground that the body passes over."""
        corners = np.array(self.outlines())
        pieces = []
        for unit, each in zip(self.rig.units, corners.transpose(1, 0, 2, 3), strict=True):
            # A unit pivots about its rear axle, so the hull of two whole poses would be too wide.
            axle = each[:, :2] + (each[:, [3, 2]] - each[:, :2]) * unit.rear_point / unit.length
            for ends in (each[:, :2], each[:, 2:]):
                half = np.concatenate([ends, axle], axis=1)
                strides = np.concatenate([half[:-1], half[1:]], axis=1)
                pieces.append(np.asarray(shapely.convex_hull(shapely.multipoints(strides))))
        return shapely.union_all(np.hstack(pieces))


class Room:
    """The ground that a layout gives its long vehicles."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._grounds: dict[tuple[Lane | None, bool], Ground] = {}
        self._corridors: dict[tuple[float, Path, bool], Corridor] = {}
        self._queues = {
            lane: self._queue(lane)
            for road in layout.roads
            for lane in road.lanes
            if road.to_junction is not None
        }
        self._turns: dict[tuple[Rig, Path, bool], SweptTurn] = {}

    @cached_property
    def _pavement(self) -> Pavement:
        return pavement(self.layout)

    @cached_property
    def paved(self) -> shapely.Geometry:
        return _joined(self._pavement.surface)

    @cached_property
    def roadway(self) -> shapely.Geometry:
        """Without the outer aprons, which are no place for the cab of one who turns left."""
        aprons = self._pavement.outer_aprons
        if not aprons:
            return self.paved
        return shapely.difference(self.paved, shapely.buffer(_joined(aprons), 2 * SEAM))

    def turn(self, rig: Rig, path: Path, *, whole_street: bool = False) -> SweptTurn:
        """Unless it may use the `whole_street`, the vehicle keeps clear of drivers who wait."""
        key = (rig, path, whole_street)
        if key not in self._turns:
            own = self._corridor(rig.length, path, whole_street)
            others = (
                self._corridor(rig.length, other, whole_street)
                for other in self.layout.paths
                if math.isclose(other.length, path.length)
            )
            swing = best_swing(rig, next(filter(own.is_like, others)))
            self._turns[key] = _on_the_site(rig, path, swing, own.rejoined)
        return self._turns[key]

    def widest_turn(self, rig: Rig, path: Path) -> SweptTurn:
        """The driver takes the whole street only if nothing less will do."""
        turn = self.turn(rig, path)
        return turn if turn.fits else self.turn(rig, path, whole_street=True)

    def _corridor(self, length: float, path: Path, whole_street: bool) -> Corridor:
        key = (length, path, whole_street)
        if key not in self._corridors:
            way, rejoined = self._way(length, path)
            start, heading = _frame(path)
            road, lane = self.layout.roads[path.source.road], path.source
            backs = (lane.end - STRIDE * k for k in range(math.ceil(length / STRIDE) + 2))
            upstream = np.array([complex(*lane_point(road, lane, each)) for each in backs])
            behind = ((upstream - start) / heading).round(4)
            points, lefts = looks(way, behind)
            ground = self._ground(None if whole_street else path.source, has_apron(path))
            room = ground.room_beside(start + heading * points, heading * lefts)
            left, right = (tuple(each.round(2).tolist()) for each in room)
            area, apron = self.layout.junctions[path.junction], None
            if area.circle:
                centre = np.round((complex(*area.centre) - start) / heading, 4)
                apron = (complex(centre), area.circle.inner_radius)
            self._corridors[key] = Corridor(
                tuple(way.tolist()), rejoined, tuple(behind.tolist()), left, right, apron
            )
        return self._corridors[key]

    def _way(self, length: float, path: Path) -> tuple[Points, int]:
        lane = path.target
        road, room = self.layout.roads[lane.road], lane.end - lane.start
        if lane.closed and lane.closed[0] > lane.start:
            room = lane.closed[0] - lane.start
        # A driver is back in lane well before the next stop line, or the end of the lane.
        rejoined = max(1, int((path.length + min(REJOINING * length, room / 2)) / STRIDE))
        points = []
        for distance in (STRIDE * k for k in range(rejoined + math.ceil(length / STRIDE))):
            beyond = distance - path.length
            if beyond < 0.0:
                points.append(complex(*path_pose(path, distance)[0]))
            elif beyond < room - STRIDE or len(points) <= rejoined + 1:
                points.append(complex(*lane_point(road, lane, lane.start + beyond)))
        start, heading = _frame(path)
        return ((np.array(points) - start) / heading).round(4), rejoined

    def _ground(self, source: Lane | None, aprons: bool) -> Ground:
        """The pavement, less the queues at the stop lines of a lane's junction but its own."""
        if (source, aprons) not in self._grounds:
            roads = self.layout.roads
            queues = [
                self._queues[lane]
                for road in roads
                if source and road.to_junction == roads[source.road].to_junction
                for lane in road.lanes
                if lane != source
            ]
            paved = self.paved if aprons else self.roadway
            # Where the areas overlap, each one's edges still bar the way.
            self._grounds[source, aprons] = Ground(
                shapely.GeometryCollection([*shapely.get_parts(paved), *queues])
            )
        return self._grounds[source, aprons]

    def _queue(self, lane: Lane) -> shapely.Geometry:
        """Where a lane's drivers wait, however near their line the trucks turn."""
        road = self.layout.roads[lane.road]
        first = max(lane.start, lane.end - 200.0)
        if lane.closed:
            first = max(first, lane.closed[1])
        if first >= lane.end - HOLD_BACK:
            return shapely.Polygon()
        stations = np.linspace(first, lane.end - HOLD_BACK, 12).tolist()
        line = shapely.LineString([lane_point(road, lane, each) for each in stations])
        half_width = min(WAITING_HALF_WIDTH, lane.width / 2 + TOLERATED_OVERRUN)
        return line.simplify(0.1).buffer(half_width, cap_style="flat")


@lru_cache(maxsize=16)
def room_in(layout: Layout) -> Room:
    """Most changes to a scenario leave its layout as it was."""
    return Room(layout)


def _joined(areas: tuple[Area, ...]) -> shapely.Geometry:
    return shapely.union_all([shapely.Polygon(each.outline, each.holes) for each in areas])


def _frame(path: Path) -> tuple[complex, complex]:
    """The place and direction at the stop line."""
    start, heading = path_pose(path, 0.0)
    return complex(*start), cmath.rect(1.0, heading)


def _on_the_site(rig: Rig, path: Path, swing: Swing, rejoined: int) -> SweptTurn:
    start, heading = _frame(path)
    track = start + heading * np.array(swing.track)
    return SweptTurn(
        rig,
        path,
        tuple((z.real, z.imag) for z in track.tolist()),
        tuple(heading * each for each in swing.headings),
        rejoined,
        rejoined * STRIDE - path.length,
        swing.width,
        swing.overrun,
        swing.fits,
    )
