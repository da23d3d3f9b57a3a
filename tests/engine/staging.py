"""Setting a scene on a `Street`: vehicles put where a test needs them, and watched from there."""

from typing import NamedTuple

import pytest

PROFILES = pytest.mark.parametrize("profile", ["field", "texas"])
MINOR = {"EB": {"control": "stop"}, "WB": {"control": "stop"}}
"""Stop signs that give NB and SB priority."""
COMFORTABLE = 11.2
"""ft/s²: the deceleration that AASHTO's stopping sight distance takes as comfortable."""


def put(street, movement, to_line, speed=None, **traits):
    """A vehicle `to_line` ft before the stop line. Those of one lane are put front to back.

    Entering takes a step or more, in which those who are already there drive on.
    """
    me = street.send(movement, **traits)
    while me not in street.world.present:
        street.run.advance_to(street.world.steps + 1)
    move(me, to_line, me.desired_speed if speed is None else speed)
    return me


def move(me, to_line, speed):
    ahead = me.lane.end - to_line - me.x
    me.x += ahead
    me.odometer += ahead
    me.speed, me.acceleration, me.jerk = speed, 0.0, 0.0


class State(NamedTuple):
    time: float
    to_line: float
    """ft before the stop line that was ahead when the watch began; negative past it."""
    speed: float
    acceleration: float
    lane: int


def watch(street, seconds, *vehicles):
    """For each vehicle, its state after every step."""
    lines = [me.odometer + me.lane.end - me.x for me in vehicles]
    tracks = [[] for _ in vehicles]
    for now in street.steps(seconds):
        for me, line, track in zip(vehicles, lines, tracks, strict=True):
            track.append(State(now, line - me.odometer, me.speed, me.acceleration, me.lane.number))
    assert not street.world.crashes.contacts
    return tracks


def slowest(track):
    return min(state.speed for state in track)


def hardest_braking(track):
    return -min(state.acceleration for state in track)


def first(track, condition):
    found = [state for state in track if condition(state)]
    assert found, "it never happened"
    return found[0]
