"""From `[behavior]` to the rules that drivers follow."""

from dataclasses import replace
from typing import Any

from texsim.problems import Key
from texsim.scenario.findings import Findings
from texsim.scenario.keys.behavior import AUTO, Behavior
from texsim.scenario.profiles import PROFILES, BehaviorParameters
from texsim.scenario.table_units import as_written, given_inside
from texsim.scenario.units import System


def behavior_of(behavior: Behavior, found: Findings) -> BehaviorParameters:
    profile = PROFILES[behavior.profile]
    usual = written_behavior(profile, found.system)
    # A value that repeats the profile's is no change, whatever rounding does to it on the way.
    changes: dict[str, Any] = {
        key: None if value == AUTO else value
        for key, value in given_inside(behavior, found.system).items()
        if getattr(behavior, key) != usual[key]
    }
    rules = replace(profile, **changes)
    check_dilemma_zone(rules.dilemma_zone, ("behavior", "dilemma_zone"), found)
    for key in ("saturation_flow", "area"):
        if key in changes and rules.time_gap is not None:
            found.warn(
                ("behavior", key),
                f"has no effect while time_gap is fixed, here at {rules.time_gap:g} s.",
                f'Use profile = "field" and time_gap = "{AUTO}".',
            )
    return rules


def written_behavior(rules: BehaviorParameters, system: System) -> dict[str, Any]:
    """`[behavior]` with every key."""
    values = as_written(Behavior, rules, system)
    return {key: AUTO if value is None else value for key, value in values.items()}


def check_dilemma_zone(zone: tuple[float, float] | None, key: Key, found: Findings) -> None:
    if zone is not None and zone[0] >= zone[1]:
        remedy = "Give the time nearer the line first, as in [2.5, 5.5]."
        found.error(key, "the first time is not the shorter.", remedy)
