"""Vehicles and driver messages that are added in a run, checked as the scenario file's are."""

import copy
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from texsim.problems import ScenarioError
from texsim.scenario.findings import Findings
from texsim.scenario.io.overrides import plain
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.validation import validate
from texsim.scenario.resolve.places import Places
from texsim.scenario.resolve.safety import message_of, special_of
from texsim.scenario.script import Message, SpecialVehicleArrival
from texsim.scenario.site import Site


def special(site: Site, scenario: Mapping[str, Any], keys: dict[str, Any]) -> SpecialVehicleArrival:
    table = _checked(scenario, "special_vehicles", {"time": 0, **keys}, "add_vehicle")
    places = Places(site, Findings(site.units))
    made = special_of(table.special_vehicles[0], (), places)
    if made is None or places.found.errors:
        raise ScenarioError("add_vehicle", places.found.errors)
    return made


def message(site: Site, scenario: Mapping[str, Any], keys: dict[str, Any], now: float) -> Message:
    """Its `start` counts from now."""
    table = _checked(scenario, "messages", keys, "post")
    places = Places(site, Findings(site.units))
    names = [each.name for each in site.script.specials if each.name]
    made = message_of(table.messages[0], (), places, names)
    if made is None or places.found.errors:
        raise ScenarioError("post", places.found.errors)
    return replace(made, start=now + made.start, end=now + made.end)


def _checked(
    scenario: Mapping[str, Any], array: str, keys: dict[str, Any], source: str
) -> Scenario:
    given = plain({key: value for key, value in keys.items() if value is not None})
    reading = validate(copy.deepcopy({**scenario, array: [given]}))
    if reading.scenario is None or reading.problems:
        problems = [replace(each, key=each.key[2:]) for each in reading.problems]
        raise ScenarioError(source, problems)
    return reading.scenario
