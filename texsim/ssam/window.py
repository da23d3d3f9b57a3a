"""A stretch of time steps arranged by vehicle, so that each can be projected along its own path."""

import numpy as np

from texsim.ssam.rectangles import COS, HALF_LENGTH, SIN, Floats, Indices, Mask, X, Y, Z
from texsim.ssam.trj import POINTS, Dimensions, Steps

TIME, SPEED, ACCELERATION, LINK, LANE, LENGTH, WIDTH = range(7, 14)
"""What a state holds after the seven values of its rectangle."""
SAME_TIME = 0.002
BARELY = 0.005
"""Of its length: a vehicle that moves less in a step has no direction to speak of."""


class Window:
    """A row is one vehicle at one step. A vehicle's rows are together, in order of time."""

    def __init__(self, steps: Steps, dimensions: Dimensions, foresight: float) -> None:
        """A projection knows the steps that are less than `foresight` s ahead."""
        times = steps.times.astype(np.float64)
        order = np.argsort(steps.records["vehicle"], kind="stable")
        vehicle = steps.records["vehicle"][order].astype(np.intp)
        step = np.repeat(np.arange(len(times)), steps.counts)[order]
        # SSAM ignores a vehicle that is given again within a step.
        once = np.ones(len(order), np.bool_)
        once[1:] = (np.diff(vehicle) != 0) | (np.diff(step) != 0)
        self.vehicle, self.step = vehicle[once], step[once]
        self.repeated = step[~once]
        """The step of each record that was ignored."""
        self.states = _states(steps, order[once], times[self.step], dimensions.scale)

        horizon = np.searchsorted(times, times + foresight - SAME_TIME)
        self.ready = int(np.count_nonzero(horizon < len(times)))
        """The number of steps whose future is known far enough for them to be analysed."""
        goes_on = np.zeros(len(self.step), np.bool_)
        goes_on[:-1] = (np.diff(self.vehicle) == 0) & (np.diff(self.step) == 1)
        self.last = _next_true(~goes_on)
        """For each row, the last before its vehicle is missing from a step."""
        self._seen = np.arange(len(self.step)) + horizon[self.step] - 1 - self.step
        self._move = np.diff(self.states[[X, Y, Z]], append=0.0) * goes_on
        self._stride = np.hypot(self._move[0], self._move[1])
        self._travelled = np.concatenate([[0.0], np.cumsum(self._stride)])
        self._halt = _next_true(self._stride == 0.0)

    def first_row(self, vehicle: int) -> int | None:
        """The vehicle's row in the first step, if it is there."""
        row = int(np.searchsorted(self.vehicle, vehicle))
        there = row < len(self.vehicle) and self.vehicle[row] == vehicle and self.step[row] == 0
        return row if there else None

    def projected(self, rows: Indices, ahead: Floats | float, *, sound: bool = False) -> Floats:
        """The rectangles after going on at their present speed for `ahead` s, along the path that
        each vehicle is about to take. `rows` and `ahead` broadcast.

        If `sound`, two of SSAM's faults are left out. It turns a vehicle that barely moves to face
        the rounding error of its position, and sends one that slows to a crawl backwards.
        """
        distance = self.states[SPEED, rows] * ahead
        goal = self._travelled[rows] + distance
        end = np.minimum(self._halt[rows], self._seen[rows])
        on = np.clip(np.searchsorted(self._travelled, goal) - 1, rows, end)
        boxes = self.states[:TIME, on]
        rest = goal - self._travelled[on]
        lands = (on < end) & (distance > 0.0)
        stride = np.where(lands, self._stride[on], 1.0)
        turns = lands & (stride > BARELY * self.states[LENGTH, on]) if sound else lands
        boxes[COS] = np.where(turns, self._move[0, on] / stride, boxes[COS])
        boxes[SIN] = np.where(turns, self._move[1, on] / stride, boxes[SIN])
        boxes[Z] += lands * self._move[2, on] * rest / stride
        boxes[HALF_LENGTH] = np.where(lands, 0.5 * self.states[LENGTH, on], boxes[HALF_LENGTH])
        # It stays where the vehicle stops. Where the known path runs out, SSAM goes straight on for
        # the time that is left, which is negative for a vehicle that has been slowing for seconds.
        runs_out = ~lands & (distance > 0.0) & ((on == self._seen[rows]) | (on == self.last[rows]))
        left = ahead - (self.states[TIME, on] - self.states[TIME, rows])
        left = np.maximum(left, 0.0) if sound else left
        rest = np.where(runs_out, self.states[SPEED, rows] * left, rest * lands)
        boxes[X] += rest * boxes[COS]
        boxes[Y] += rest * boxes[SIN]
        return boxes


def _states(steps: Steps, order: Indices, times: Floats, scale: float) -> Floats:
    def column(name: str) -> Floats:
        return steps.records[name][order].astype(np.float64)

    front_x, front_y, rear_x, rear_y = (column(name) * scale for name in POINTS)
    dx, dy = front_x - rear_x, front_y - rear_y
    span = np.hypot(dx, dy)
    level = np.zeros_like(span)
    if "front_z" in (steps.records.dtype.names or ()):
        level = 0.5 * (column("front_z") + column("rear_z"))
    return np.array(
        [
            0.5 * (front_x + rear_x),
            0.5 * (front_y + rear_y),
            np.divide(dx, span, out=np.ones_like(span), where=span > 0.0),
            np.divide(dy, span, out=np.zeros_like(span), where=span > 0.0),
            0.5 * span,
            0.5 * column("width"),
            level,
            times,
            *map(column, ("speed", "acceleration", "link", "lane", "length", "width")),
        ]
    )


def _next_true(marks: Mask) -> Indices:
    """For each position, the first at or after it that is marked. The last one must be."""
    places = np.where(marks, np.arange(len(marks)), len(marks))
    return np.minimum.accumulate(places[::-1])[::-1]
