"""How far a driver swings wide: the least that keeps the whole body on the ground that is free.

The bumper's track is its path plus a smooth sideways offset, which starts at the stop line and ends
in the exit lane. The offset is found by damped least squares.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from geopro.swept.corridor import STRIDE, Corridor, Ground
from geopro.swept.tracking import Floats, Points, Pose, Rig, follow, headings_along, side_points

KNOT_SPACING = 12.0
"""ft between the places at which the offset can be chosen."""
SHY = 0.3
"""ft that a driver who swings aims to leave between the body and the curb. Assumed."""
GRAZE = 0.25
"""ft over the curb, and degrees beyond full lock, for which nobody leaves the path."""
STEERING_WEIGHT = 60.0
OFFSET_WEIGHT = 0.012
WEAVING_WEIGHT = 2.5
"""What counts as much as a foot over the curb, for each radian beyond full lock, foot of offset,
and radian by which the steering changes in a stride. Assumed."""
APRON_WEIGHT = 0.2
"""The same for each foot by which a cab or a bus is on an apron, which is meant for trailers."""
POINTS_OF_A_UNIT = 8
ROUNDS = 16
SETTLED = 0.04
"""The search ends after so many rounds, or when one gains less than this share."""
TOLERATED_OVERRUN = 0.75
TOLERATED_OVERSTEER = 3.0
"""ft over a curb, and degrees beyond full lock, with which a vehicle still makes a turn."""
NEAR_MISS = 2.0
SECOND_TRY = 0.3
"""After a miss by fewer ft than the first, comfort counts for only this share in a second try."""
NUDGE = 0.01
"""ft by which the offset is varied to find its effect."""
STEP_SIZES = np.array([1.0, 0.5, 0.15])


@dataclass(frozen=True)
class Swing:
    track: tuple[complex, ...]
    """Of the middle of the bumper, with a point for each of the way's."""
    headings: tuple[complex, ...]
    """Of each unit at the stop line."""
    width: float
    """The most ft by which it leaves the way; 0 if it does not."""
    overrun: float
    """The most ft by which the body leaves the free ground."""
    oversteer: float
    """The most degrees by which it steers beyond full lock."""

    @property
    def fits(self) -> bool:
        return self.overrun <= TOLERATED_OVERRUN and self.oversteer <= TOLERATED_OVERSTEER


class _Turn:
    def __init__(self, rig: Rig, corridor: Corridor) -> None:
        self.rig = rig
        self.apron = corridor.apron
        self.comfort = 1.0
        self.way = np.array(corridor.way)
        self.headings = headings_along(rig, np.array(corridor.behind), STRIDE)
        self.free = Ground(corridor.area())
        self.splines = _splines(len(self.way), corridor.rejoined)
        # Were the normals not smoothed, an offset would have a kink at each end of an arc.
        ahead = np.convolve(np.pad(np.gradient(self.way), 4, "edge"), np.hanning(9), "valid")
        self.moves = self.splines * (1j * ahead / np.abs(ahead))[:, None]

    @cached_property
    def aimed(self) -> Ground:
        return Ground(shapely.buffer(self.free.area, -SHY, join_style="mitre"))

    def drive(self, offsets: Floats) -> tuple[Points, Floats]:
        """For each column of offsets, the points of the body that bound its sweep, and the
        steering."""
        track = self.way[:, None] + self.moves @ offsets
        poses = follow(self.rig, track, self.headings)
        return _outermost(self.rig, poses), _steering(track, poses[0])

    def on_apron(self, body: Points) -> Floats:
        """ft by which the first unit is on it, at each stride and for each column."""
        if self.apron is None:
            return np.zeros((1, body.shape[1]))
        centre, radius = self.apron
        nearest = np.abs(body[..., :POINTS_OF_A_UNIT] - centre).min(axis=-1)
        return np.asarray(np.maximum(radius - nearest, 0.0))

    def costs(self, offsets: Floats, body: Points, depths: Floats, steering: Floats) -> Floats:
        """A row for each thing that the driver minds, and a column for each of `offsets`."""
        beyond_lock = np.maximum(np.abs(steering) - self.rig.lock, 0.0)
        return np.concatenate(
            [
                depths,
                self.comfort * APRON_WEIGHT * self.on_apron(body),
                STEERING_WEIGHT * beyond_lock,
                self.comfort * WEAVING_WEIGHT * np.diff(steering, axis=0),
                self.comfort * OFFSET_WEIGHT * self.splines @ offsets,
            ]
        )

    def totals(self, offsets: Floats) -> Floats:
        body, steering = self.drive(offsets)
        depths = np.abs(self.aimed.way_back(body)).transpose(0, 2, 1)
        costs = self.costs(offsets, body, depths.reshape(-1, offsets.shape[1]), steering)
        return np.asarray((costs**2).sum(axis=0))

    def improvement(self, offsets: Floats, damping: float) -> Floats:
        """A step of the Levenberg-Marquardt method."""
        count = len(offsets)
        varied = offsets[:, None] + NUDGE * np.eye(count, count + 1, 1)
        body, steering = self.drive(varied)
        back = self.aimed.way_back(body[:, 0])
        strides, points = np.nonzero(back)
        back, over = back[strides, points][:, None], body[strides, :, points]
        depths = ((over[:, :1] + back - over) * back.conj()).real / np.abs(back)
        costs = self.costs(varied, body, depths, steering)
        slopes = (costs[:, 1:] - costs[:, :1]) / NUDGE
        normal = slopes.T @ slopes + damping * np.eye(count)
        return np.asarray(-np.linalg.solve(normal, slopes.T @ costs[:, 0]))

    def swing(self, offsets: Floats) -> Swing:
        body, steering = self.drive(offsets[:, None])
        return Swing(
            track=tuple((self.way + self.moves @ offsets).tolist()),
            headings=tuple(self.headings),
            width=float(np.abs(self.splines @ offsets).max()),
            overrun=float(np.abs(self.free.way_back(body)).max()),
            oversteer=math.degrees(max(0.0, float(np.abs(steering).max()) - self.rig.lock)),
        )


@lru_cache(maxsize=2048)
def best_swing(rig: Rig, corridor: Corridor) -> Swing:
    turn = _Turn(rig, corridor)
    offsets = np.zeros(turn.splines.shape[1])
    plain = turn.swing(offsets)
    mounts = float(turn.on_apron(turn.drive(offsets[:, None])[0]).max())
    if max(plain.overrun, plain.oversteer, mounts) <= GRAZE or not len(offsets):
        return plain
    offsets = _improved(turn, offsets)
    swing = turn.swing(offsets)
    if swing.fits or swing.overrun > NEAR_MISS:
        return swing
    turn.comfort = SECOND_TRY
    tighter = turn.swing(_improved(turn, offsets))
    return tighter if tighter.fits else swing


def _improved(turn: _Turn, offsets: Floats) -> Floats:
    least, damping = float(turn.totals(offsets[:, None])[0]), 0.05
    for _ in range(ROUNDS):
        tries = offsets[:, None] + turn.improvement(offsets, damping)[:, None] * STEP_SIZES
        totals = turn.totals(tries)
        best = int(totals.argmin())
        gain = 1.0 - float(totals[best]) / least
        if gain > 0.0:
            offsets, least = tries[:, best], float(totals[best])
        if gain < SETTLED and (best == 0 or damping > 1.0):
            break
        damping *= 0.3 if best == 0 else 3.0 if gain > SETTLED else 10.0
    return offsets


def _splines(points: int, rejoined: int) -> Floats:
    """Cubic splines that are level with the way at its first point, and from `rejoined` on."""
    spans = round(rejoined * STRIDE / KNOT_SPACING)
    if spans < 3:
        return np.zeros((points, 0))
    along = np.minimum(np.arange(points) * spans / rejoined, spans)
    from_peak = np.abs(along[:, None] - np.arange(-1, spans + 2))
    outer, inner = (np.maximum(reach - from_peak, 0.0) ** 3 for reach in (2.0, 1.0))
    each, level = (outer - 4.0 * inner) / 6.0, np.array([1.0, -0.5, 1.0])
    return np.column_stack([each[:, :3] @ level, each[:, 3:-3], each[:, -3:] @ level])


def _outermost(rig: Rig, poses: list[Pose]) -> Points:
    """The corners and the rear axle trace a unit's sweep. One more point finds a narrow island."""
    return np.concatenate(
        [
            side_points(unit, pose, (0.0, unit.rear_point / 2, unit.rear_point, unit.length))
            for unit, pose in zip(rig.units, poses, strict=True)
        ],
        axis=-1,
    )


def _steering(track: Points, first: Pose) -> Floats:
    midway = first.heading[1:] + first.heading[:-1]
    return np.asarray(np.angle(np.diff(track, axis=0) * midway.conj()))
