"""Vehicles that stand in the road or the junction, and whose way they block."""

from __future__ import annotations

from typing import Final

from texsim.engine.bodies.placement import clearance
from texsim.engine.bodies.swept_paths import FAR, Shape
from texsim.engine.network import Junction, Lane, Path
from texsim.engine.vehicle import Vehicle

SAMPLE_SPACING: Final = 1.0
"""ft between the outlines of `SweptPaths.samples`. A touch may begin anywhere between two."""
SHORT_STOP: Final = 120.0
"""s. Assumed."""


class Obstacle:
    """A vehicle at rest past its stop line, which others avoid by where its body really is."""

    def __init__(self, vehicle: Vehicle, junction: Junction) -> None:
        self.vehicle = vehicle
        self.junction = junction
        self._spans: dict[tuple[int, int], tuple[float, float]] = {}

    def span(self, path: Path, shape: Shape) -> tuple[float, float]:
        """The positions on a path between which an outline would touch it."""
        key = (path.index, shape.index)
        if key not in self._spans:
            swept_paths = self.junction.swept_paths
            feet = [
                foot - swept_paths.reach
                for foot, boxes in enumerate(swept_paths.samples(path.index, shape))
                if clearance(boxes, self.vehicle.outline.boxes) < 0.0
            ]
            self._spans[key] = (
                (feet[0] - SAMPLE_SPACING, feet[-1] + SAMPLE_SPACING) if feet else (FAR, -FAR)
            )
        return self._spans[key]

    def limit(self, me: Vehicle, path: Path, position: float) -> float:
        """How far along a path a vehicle that is at `position` can come; FAR if all the way."""
        first, last = self.span(path, me.vehicle_type.shape)
        # One whose tail is beside it drives away from it.
        leaving = position > first and position + me.length > last
        return FAR if me is self.vehicle or position >= last or leaving else first


def obstacle_on(path: Path, me: Vehicle, position: float) -> Obstacle | None:
    """The first obstacle that a vehicle at `position` would meet on a path."""
    junction, overrides = path.source.road.junction, me.overrides
    nearest: Obstacle | None = None
    if junction is not None and junction.obstacles and overrides is not None:
        least = FAR
        for obstacle in junction.obstacles:
            theirs = obstacle.vehicle.overrides
            if overrides.squeezes and theirs is not None and not theirs.wrecked:
                continue
            limit = obstacle.limit(me, path, position)
            if limit < least:
                nearest, least = obstacle, limit
    return nearest


def blockage_in(lane: Lane, x: float) -> Vehicle | None:
    """The nearest disabled vehicle in a lane that a driver at station `x` has yet to pass."""
    nearest: Vehicle | None = None
    for other in lane.road.blockages:
        in_lane = other.lane is lane or (other.change is not None and other.change.old is lane)
        if in_lane and other.x > x and (nearest is None or other.x < nearest.x):
            nearest = other
    return nearest


def leaves_soon(blockage: Vehicle) -> bool:
    """Whether it is a bus at its stop, or the like, for which nobody gives up a turn."""
    order = None if blockage.overrides is None else blockage.overrides.order
    return order is not None and order.dwell <= SHORT_STOP


def is_shut(lane: Lane, me: Vehicle) -> bool:
    """Whether a blockage or an emergency vehicle keeps a driver from changing into a lane."""
    overrides = me.overrides
    if overrides is None:
        return False
    blockage = blockage_in(lane, me.x)
    worth_waiting = blockage is not None and me.path is None and leaves_soon(blockage)
    return overrides.avoids is lane or (blockage is not None and not worth_waiting)
