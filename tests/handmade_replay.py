"""Replays made by hand, with an encoder of their own that follows replay/__init__.py."""

import math
from functools import cache

import texsim
from replay.writer import Writer
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve
from texsim.simulation.recording.scene import scene

CAR, SEMI = 0, 1
CLASSES = [
    {"name": "car", "type": "car", "units": [[16, 7]]},
    {"name": "semi", "type": "truck", "units": [[20, 8], [46, 8]]},
]


@cache
def scene_of(scenario):
    site = resolve(texsim.load(scenario))
    return scene(site, Run(site, 1, 1).world, 1, 1, 0.5) | {"warmup": 0.0, "classes": CLASSES}


def vehicle(number, *units, speed=0.0, acceleration=0.0, flags=0, reason=0, about=0, delay=0):
    """Each unit is x, y and a heading in degrees."""
    return locals()


def _unsigned(value):
    return [value] if value < 128 else [value & 127 | 128, *_unsigned(value >> 7)]


def _signed(value):
    return _unsigned(2 * value if value >= 0 else -2 * value - 1)


def _encoded(frames):
    """In every frame all vehicles go, and all come anew. That is wasteful, but allowed."""
    out, before = [], 0
    for frame in frames:
        out += [128] * before + _unsigned(len(frame))
        for each in frame:
            out += [*_unsigned(each["number"]), len(each["units"]) - 1, 127]
            for x, y, _ in each["units"]:
                out += _signed(round(20 * x)) + _signed(round(20 * y))
            for *_, heading in each["units"]:
                out += _signed(round(heading / 360 * 4096))
            out += _signed(round(10 * each["speed"])) + _signed(round(10 * each["acceleration"]))
            for value in (each["flags"], each["reason"], each["about"], 0):
                out += _unsigned(value)
            out += _signed(each["delay"])
        before = len(frame)
    return bytes(out)


def write_replay(path, frames, log=None, scenario="four-leg-signal", **changes):
    """Ten frames go in each chunk. `changes` replace keys of the scenario's scene."""
    with path.open("wb") as file:
        writer = Writer(file, scene_of(scenario) | changes)
        for first in range(0, len(frames), 10):
            writer.frames(_encoded(frames[first : first + 10]), len(frames[first : first + 10]))
        writer.log(log or {})
        writer.finish()
    return path


def driving_east(seconds=60):
    """Vehicle 7 passes x = -100 at 0 s, at 4 ft/s; vehicle 9 stands on the south leg."""
    standing = vehicle(9, (18, -90, 90), reason=7, about=7, delay=41, acceleration=-2.5)
    return [
        [vehicle(7, (-100 + 2 * k, -12, 0), speed=4.0), standing]
        for k in range(math.floor(2 * seconds) + 1)
    ]
