"""What the first page offers."""

import tomllib
from functools import cache
from typing import Any

from texsim.editor.description import scene_of
from texsim.editor.design import Design
from texsim.editor.folder import Folder
from texsim.problems import ScenarioError, refusal
from texsim.scenario.io import ready_scenarios

_STUDIED = {
    "base",
    "hazards",
    "conflicts",
    "emissions",
    "connected",
    "messages",
    "special_vehicles",
}
"""A scenario with one of these tables shows off a kind of study, more than a layout."""
_KINDS = ("Signals", "Signs", "Roundabouts", "Interchanges", "Safety and studies")
FIRST = (
    "four-leg-signal",
    "eight-phase",
    "two-way-stop",
    "all-way-stop",
    "roundabout",
    "two-lane-roundabout",
    "slip-lanes",
    "diamond",
    "coordinated",
    "pedestrians",
    "skewed",
    "left-hand",
)


def ready_text(name: str) -> str:
    if (text := ready_scenarios.find(name)) is None:
        raise refusal(name, "is not a ready scenario.", "Choose one on the first page.")
    return text


@cache
def gallery() -> list[dict[str, str]]:
    """The commonest designs come first."""
    names = ready_scenarios.names()
    entries = []
    for name in dict.fromkeys([*(each for each in FIRST if each in names), *names]):
        keys = tomllib.loads(ready_text(name))
        summary = ready_scenarios.summary(name)
        entries.append(
            {"id": name, "name": keys.get("name", name), "summary": summary, "kind": _kind(keys)}
        )
    return sorted(
        entries, key=lambda entry: 0 if entry["id"] in FIRST else 1 + _KINDS.index(entry["kind"])
    )


def _kind(keys: dict[str, Any]) -> str:
    if keys.keys() & _STUDIED:
        return "Safety and studies"
    if "diamond" in keys:
        return "Interchanges"
    if "roundabout" in keys:
        return "Roundabouts"
    phased = any("left_turn" in leg for leg in keys["approaches"].values())
    return "Signals" if phased or "signal" in keys else "Signs"


@cache
def thumbnail(folder: Folder, name: str) -> dict[str, Any]:
    design = Design(folder, None, ready_text(name))
    design.is_sketch = True
    if (site := design.resolution_or_refusal().drawable) is None:
        raise ScenarioError(name, design.errors)
    return scene_of(site)
