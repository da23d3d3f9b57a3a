"""Small scenarios for tests to alter, and short ways to load them."""

import copy
from pathlib import Path

import pytest

from texsim.problems import ScenarioError
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve, warnings_of

ROOT = Path(__file__).parents[2]
NAMES = ("NB", "SB", "EB", "WB")


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is not here")
    return path


def crossroads(**keys):
    leg = {"lanes": ["LTR"], "volume": {"L": 20, "T": 200, "R": 30}}
    return {"approaches": {name: copy.deepcopy(leg | keys) for name in NAMES}}


def street(*names):
    return {
        "protected": [name + turn for name in names for turn in "TR"],
        "permitted": [f"{name}L" for name in names],
        "green": 25,
    }


STOP = crossroads(control="stop")
SIGNAL = crossroads() | {"signal": {"phases": {2: street("EB", "WB"), 4: street("NB", "SB")}}}


def _expanded(settings):
    """Lets "NB.lanes=..." stand for "approaches.NB.lanes=..."."""
    return [f"approaches.{each}" if each[:2].isupper() else each for each in settings]


def site(source, *settings):
    return resolve(load(source, _expanded(settings)))


def warnings(source, *settings):
    return warnings_of(load(source, _expanded(settings)))


def errors(source, *settings):
    with pytest.raises(ScenarioError) as caught:
        load(source, _expanded(settings))
    return str(caught.value).splitlines()


def keys_of(lines):
    return [line.split(": ")[1] for line in lines]


def movement(site, name):
    return next(each for each in site.movements if each.name == name)


def names(site, indices):
    return {site.movements[index].name for index in indices}


def road(site, leg, inbound=True):
    roads = site.layout.roads
    return next((r for r in roads if r.leg == leg and (r.from_junction is None) == inbound), None)
