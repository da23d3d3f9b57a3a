"""A long vehicle's own way through a turn: its driver swings wide, and each axle trails.

Elsewhere a body lies as chords of its track, which along a lane comes to the same.
"""

from __future__ import annotations

import math
from typing import Final

from texsim.engine.bodies.placement import Box, Curve, Part, Track, place

IN_LINE: Final = 2.2
SETTLING: Final = 0.7
"""Vehicle lengths along the exit lane by which the front has come when the body is taken to be in
line, which is before it is done with the junction, and over which it is eased there. Assumed."""


class Swing(Track):
    """The bumper's track: straight between `points`, and before and after them on the curve."""

    def __init__(self, curve: Curve, points: list[tuple[float, float]], rejoins_at: float) -> None:
        """The first point is at the stop line, and the last `rejoins_at` ft along the exit lane."""
        self.curve = curve
        self.points = points
        self.rejoins_at = rejoins_at
        self.distances = [0.0]
        for index in range(1, len(points)):
            stride = math.dist(points[index - 1], points[index])
            self.distances.append(self.distances[-1] + stride)
        self.length = self.distances[-1] - rejoins_at
        """What stands for the path's length, so that the lane's stations hold after the swing."""

    def point(self, distance: float) -> tuple[float, float]:
        distances = self.distances
        if distance <= 0.0:
            return self.curve.point(distance)
        if distance >= distances[-1]:
            return self.curve.point(distance - self.length + self.curve.length)
        index = 1
        while distances[index] < distance:
            index += 1
        share = (distance - distances[index - 1]) / (distances[index] - distances[index - 1])
        (x, y), (next_x, next_y) = self.points[index - 1], self.points[index]
        return x + share * (next_x - x), y + share * (next_y - y)


class _ExitLane(Track):
    """The line of the lane that a swing ends in, carried back to before the lane starts."""

    def __init__(self, swing: Swing) -> None:
        self.curve = swing.curve
        self.extra = swing.length - swing.curve.length

    def point(self, distance: float) -> tuple[float, float]:
        return self.curve.after.point(distance - self.extra)


class Course:
    """The body at each foot past the stop line. A pose is the bumper's x and y, and then each
    unit's heading in radians."""

    def __init__(self, parts: list[Part], vehicle_length: float, swing: Swing) -> None:
        self.parts = parts
        self.swing = swing
        self.length = swing.length
        self.end = float(int(swing.length + IN_LINE * vehicle_length))
        """ft past the line from which the body is in line."""
        self._settling = SETTLING * vehicle_length
        self._poses: list[list[float]] = []
        self._lags: list[list[float]] = []
        """Each pose less that of a body in line in the exit lane."""

    def place(self, position: float, boxes: list[Box]) -> None:
        if position <= 0.0 or position >= self.end:
            place(self.parts, self.swing, position, boxes)
            return
        if not self._poses:
            self._work_out()
        _lay(self.parts, _between(self._poses, position), boxes)

    def add_lag(self, position: float, boxes: list[Box]) -> None:
        """Bend a body that was placed along the exit lane by what is left of the turn."""
        if position < self.end:
            if not self._poses:
                self._work_out()
            pose, lag = _pose_of(boxes), _between(self._lags, position)
            _lay(self.parts, [pose[k] + lag[k] for k in range(len(pose))], boxes)

    def _work_out(self) -> None:
        boxes = [Box(0.5 * part.length, 0.5 * part.width) for part in self.parts]
        lane = _ExitLane(self.swing)
        place(self.parts, self.swing, 0.0, boxes)
        pose = _pose_of(boxes)
        for foot in range(int(self.end) + 1):
            x, y = self.swing.point(float(foot))
            pose = _pulled(self.parts, pose, x, y)
            lag = [0.0] * len(pose)
            eased = pose
            if foot + 1.0 >= self.length:
                place(self.parts, lane, float(foot), boxes)
                in_line = _pose_of(boxes)
                share = min(1.0, (self.end - foot) / self._settling)
                for k in range(len(pose)):
                    apart = pose[k] - in_line[k]
                    lag[k] = apart if k < 2 else (apart + math.pi) % math.tau - math.pi
                eased = [pose[k] - (1.0 - share) * lag[k] for k in range(len(pose))]
                lag = [share * each for each in lag]
            self._poses.append(eased)
            self._lags.append(lag)


class Trail:
    """A course that a vehicle's front has come out of, and its tail has not."""

    def __init__(self, course: Course, origin: float) -> None:
        self.course = course
        self.origin = origin
        """The odometer reading at the stop line."""


def _pulled(parts: list[Part], pose: list[float], x: float, y: float) -> list[float]:
    """The pose once the bumper has moved straight to a point, if no rear axle slips sideways."""
    moved = [x, y]
    dx, dy = x - pose[0], y - pose[1]
    for index, part in enumerate(parts):
        before = pose[2 + index]
        cos, sin = math.cos(before), math.sin(before)
        # The tractrix: the tangent of half the angle to the pull shrinks exponentially.
        angle = math.atan2(dy * cos - dx * sin, dx * cos + dy * sin)
        shrunk = math.exp(-math.hypot(dx, dy) / (part.axle - part.coupling))
        after = before + angle - 2.0 * math.atan(math.tan(0.5 * angle) * shrunk)
        moved.append(after)
        drawbar = part.hitch - part.coupling
        dx -= drawbar * (math.cos(after) - cos)
        dy -= drawbar * (math.sin(after) - sin)
    return moved


def _between(poses: list[list[float]], position: float) -> list[float]:
    foot = int(position)
    first, second, share = poses[foot], poses[foot + 1], position - foot
    return [first[k] + share * (second[k] - first[k]) for k in range(len(first))]


def _pose_of(boxes: list[Box]) -> list[float]:
    """From a body's own boxes, which have no margins."""
    head = boxes[0]
    pose = [head.x + head.half_length * head.cos, head.y + head.half_length * head.sin]
    return pose + [math.atan2(box.sin, box.cos) for box in boxes]


def _lay(parts: list[Part], pose: list[float], boxes: list[Box]) -> None:
    x, y = pose[0], pose[1]
    for index, part in enumerate(parts):
        box, cos, sin = boxes[index], math.cos(pose[2 + index]), math.sin(pose[2 + index])
        back = 0.5 * part.length - part.coupling
        box.x, box.y, box.cos, box.sin = x - back * cos, y - back * sin, cos, sin
        drawbar = part.hitch - part.coupling
        x, y = x - drawbar * cos, y - drawbar * sin
