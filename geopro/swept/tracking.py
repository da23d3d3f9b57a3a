"""Off-tracking at low speed: no axle slips sideways, so each is dragged along a tractrix.

Points and directions are complex numbers, x + iy. The first axis of an array runs along the track.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Floats = NDArray[np.float64]


class Unit(NamedTuple):
    """One rigid part. Its points are ft from its front."""

    length: float
    width: float
    front_point: float
    """The steering axle, or the coupling of a towed unit."""
    rear_point: float
    """The rear axle."""
    hitch_point: float


class Pose(NamedTuple):
    """The middle of a unit's front, and the direction in which it points."""

    front: Points
    heading: Points


@dataclass(frozen=True)
class Rig:
    """A vehicle, as far as its turns depend on it."""

    units: tuple[Unit, ...]
    turning_radius: float
    """Of the inside rear wheel of its first unit, at full lock."""

    @property
    def length(self) -> float:
        to_last = sum(unit.hitch_point - unit.front_point for unit in self.units[:-1])
        last = self.units[-1]
        return self.units[0].front_point + to_last + last.length - last.front_point

    @property
    def axle_radius(self) -> float:
        """Of the middle of that rear axle."""
        return self.turning_radius + self.units[0].width / 2

    @property
    def lock(self) -> float:
        """The most radians between the first unit's heading and the way that its bumper moves."""
        return math.atan2(self.units[0].rear_point, self.axle_radius)


WB_67 = Rig((Unit(28.0, 8.5, 4.0, 23.5, 23.5), Unit(53.0, 8.5, 3.0, 48.5, 0.0)), 31.8)
"""AASHTO's interstate semitrailer, for which aprons are sized."""


def follow(rig: Rig, track: Points, headings: Sequence[complex], lead: float = 0.0) -> list[Pose]:
    """Each unit's poses while the point `lead` ft behind the front bumper runs along a track.

    `headings` are the units' at the start.
    """
    poses = []
    for index, unit in enumerate(rig.units):
        pulled_at = unit.front_point if index else lead
        pulls = np.diff(track, axis=0) / (2.0 * (unit.rear_point - pulled_at))
        heading = _dragged(headings[index], pulls)
        poses.append(Pose(track + pulled_at * heading, heading))
        track = poses[-1].front - unit.hitch_point * heading
    return poses


def headings_along(rig: Rig, behind: Points, spacing: float) -> list[complex]:
    """Of units that lie as chords of a lane, whose points run back from the bumper."""
    headings, pulled_at, backs = [], 0.0, spacing * np.arange(len(behind))
    for index, unit in enumerate(rig.units):
        coupling = unit.front_point if index else 0.0
        front, tail = np.interp([pulled_at, pulled_at + unit.length - coupling], backs, behind)
        headings.append(complex((front - tail) / abs(front - tail)))
        pulled_at += unit.hitch_point - coupling
    return headings


def _dragged(heading: complex, pulls: Points) -> Points:
    """The heading before the first stride and after each. A pull is a stride over two wheelbases.

    Over a straight stride the tractrix takes a heading u to (a·u + b) / (b*·u + a*), where a is 1
    and b the pull. Such maps compose, so all strides are done at once by doubling.
    """
    b = np.concatenate([np.zeros_like(pulls[:1]), pulls])
    a, span = np.ones_like(b), 1
    while span < len(b):
        earlier_a, earlier_b, later_a, later_b = a[:-span], b[:-span], a[span:], b[span:]
        a[span:], b[span:] = (
            later_a * earlier_a + later_b * earlier_b.conj(),
            later_a * earlier_b + later_b * earlier_a.conj(),
        )
        span *= 2
    return np.asarray((a * heading + b) / (b.conj() * heading + a.conj()))


def side_points(unit: Unit, pose: Pose, backs: tuple[float, ...]) -> Points:
    """Along a new last axis, the left and the right side at each distance from the front."""
    places = np.array([complex(-back, side * unit.width / 2) for back in backs for side in (1, -1)])
    return np.asarray(pose.front[..., None] + pose.heading[..., None] * places)


class TurningRadii(NamedTuple):
    """ft, as AASHTO's Green Book measures them in a half turn at full lock."""

    outer_front_wheel: float
    centerline: float
    inside: float


def turning_radii(rig: Rig) -> TurningRadii:
    first = rig.units[0]
    radius = math.hypot(rig.axle_radius, first.rear_point - first.front_point)
    arc = -1j * radius * np.exp(1j * np.linspace(0.0, math.pi, 361))
    track = np.concatenate([arc, arc[-1] - np.arange(0.5, 2.0 * rig.length, 0.5)])
    poses = follow(rig, track, [1] * len(rig.units), lead=first.front_point)
    wheel = side_points(first, poses[0], (first.front_point,))[: len(arc), 1]
    axle = side_points(rig.units[-1], poses[-1], (rig.units[-1].rear_point,))[:, 0]
    return TurningRadii(float(np.abs(wheel[-1])), radius, float(np.abs(axle).min()))
