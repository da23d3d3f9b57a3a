"""Turns, stops, starts and standing gaps, picked out of tracks as those of the field were."""

import math
from typing import Literal, NamedTuple

import numpy as np

from texsim.studies.validation.field.tracks import (
    HALF,
    SECOND,
    STANDING,
    Recording,
    Series,
    Track,
    rate,
)

GRAVITY = 32.174
"""ft/s²."""
TURN_ANGLES = (60.0, 130.0)
"""Degrees."""
PLATOON_HEADWAY = 4.0
FREE_SPEED = 8.0
RUN_UP = 80.0
"""A turn is free if nobody took it in the 4 s before, and the car kept 8 ft/s from 80 ft before."""
SAME_TURN = 15.0
"""ft between the middles of two arcs that are the same turn."""
BRISK = 20.0
"""ft/s from which a stop must begin, and which a start must reach."""
WAVERING = 1.5
"""ft/s regained in a stop, or lost in a start, that break it off."""
LONGEST_STOP, LONGEST_START = 25 * SECOND, 20 * SECOND
STRAIGHT = 0.5
"""Radians by which the course of a start may change."""


class Turn(NamedTuple):
    side: Literal["Left", "Right"]
    lateral: float
    peak: float
    """g: the mean over the middle 60% of the angle, and the greatest over one second."""
    is_unhindered: bool
    middle: tuple[float, float, float]
    """Its time, x and y."""


class SpeedChange(NamedTuple):
    """A stop or a start. Time counts from the instant at which the speed is `STANDING`."""

    time: Series
    speed: Series
    acceleration: Series

    def at_speed(self, speed: float, series: Series) -> float:
        """One of its series as the speed first passes a value; NaN if it never does."""
        slower = self.speed < speed
        crossed = np.flatnonzero(slower[:-1] != slower[1:])
        if not len(crossed):
            return math.nan
        before, after = crossed[0], crossed[0] + 1
        share = (speed - self.speed[before]) / (self.speed[after] - self.speed[before])
        return float(series[before] + share * (series[after] - series[before]))

    def time_at(self, speed: float) -> float:
        return self.at_speed(speed, self.time)

    def peak(self) -> float:
        """The hardest braking or acceleration, without its sign."""
        return float(np.nanmax(abs(self.acceleration)))

    def peak_to_halt(self) -> float:
        return -float(self.time[np.nanargmin(self.acceleration)])

    def last_second(self) -> float:
        """ft/s that a stop loses in its last second."""
        return float(np.interp(-1.0, self.time, self.speed)) - STANDING


def _turn(track: Track) -> Turn | None:
    angle = float(track.course[-1] - track.course[0])
    if not TURN_ANGLES[0] < abs(math.degrees(angle)) < TURN_ANGLES[1]:
        return None
    done = np.maximum.accumulate((track.course - track.course[0]) / angle)
    start, middle, end = np.interp([0.2, 0.5, 0.8], done, track.distance).tolist()
    radius = (end - start) / (0.6 * abs(angle))
    speed = (end - start) / (track.at(end, track.time) - track.at(start, track.time))
    on_arc = (track.distance > start - 10.0) & (track.distance < end + 10.0)
    run_up = (track.distance > start - RUN_UP) & (track.distance < end)
    sideways = np.nan_to_num(abs(rate(track.course) * rate(track.distance)))
    return Turn(
        "Left" if angle > 0.0 else "Right",
        speed * speed / radius / GRAVITY,
        float(sideways[on_arc].max()) / GRAVITY,
        track.is_car and start > RUN_UP and bool(track.speed[run_up].min() >= FREE_SPEED),
        (track.at(middle, track.time), track.at(middle, track.x), track.at(middle, track.y)),
    )


def free_turns(recording: Recording) -> list[Turn]:
    turns = [turn for turn in map(_turn, recording.tracks) if turn]
    middles = np.array([turn.middle for turn in turns])

    def is_led(turn: Turn) -> bool:
        since, east, north = (np.array(turn.middle) - middles).T
        just_before = (since > 0.0) & (since < PLATOON_HEADWAY)
        return bool((just_before & (np.hypot(east, north) < SAME_TURN)).any())

    return [turn for turn in turns if turn.is_unhindered and not is_led(turn)]


def _steady_rise(speeds: Series) -> int:
    """The number of samples to the top of a rise in speed."""
    broken = np.flatnonzero(np.maximum.accumulate(speeds) - speeds > WAVERING)
    return int(np.argmax(speeds[: broken[0]] if len(broken) else speeds))


def _change(track: Track, first: int, last: int) -> SpeedChange:
    span = slice(first, last + 1)
    change = SpeedChange(track.time[span], track.speed[span], track.acceleration[span])
    return change._replace(time=change.time - change.time_at(STANDING))


def first_stops(recording: Recording) -> list[SpeedChange]:
    """Of cars that have nobody close ahead when they halt."""
    stops = []
    for car in recording.cars:
        for end, _ in car.halts():
            if 3 * SECOND < end < len(car.speed) - SECOND:
                start = end - _steady_rise(car.speed[max(end - LONGEST_STOP, 0) : end + 1][::-1])
                if car.speed[start] >= BRISK and not recording.queued_behind(car, end):
                    stops.append(_change(car, start, end))
    return stops


def first_starts(recording: Recording) -> list[SpeedChange]:
    """Of cars that have nobody close ahead, and go straight."""
    starts = []
    for car in recording.cars:
        for _, start in car.halts():
            end = start + _steady_rise(car.speed[start : start + LONGEST_START])
            goes_straight = abs(car.course[-1] - car.course[start]) <= STRAIGHT
            counts = start >= SECOND and car.speed[end] >= BRISK and goes_straight
            if counts and not recording.queued_behind(car, start - HALF):
                starts.append(_change(car, start, end))
    return starts


def standing_gaps(recording: Recording) -> list[float]:
    """ft between the bumpers, once for each pair of cars of which the second stands for 2 s."""
    gaps: dict[tuple[Track, Track], float] = {}
    for car in recording.cars:
        for first, last in car.halts():
            if last - first < 2 * SECOND or not recording.queued_behind(car, first):
                continue
            # The last moment at which both stand, by when the second has closed up.
            for sample in range(last, first, -HALF):
                leader = recording.queued_behind(car, sample)
                if leader and leader.speed < STANDING:
                    if leader.track.is_car:
                        bodies = 0.5 * (car.length + leader.track.length)
                        gaps.setdefault((car, leader.track), leader.spacing - bodies)
                    break
    return list(gaps.values())
