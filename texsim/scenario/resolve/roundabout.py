"""The builder of a roundabout: every entry yields, and its left lane allows U-turns."""

from typing import Any

import geopro
from geopro.layout import Layout
from texsim.problems import Key, suggest
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.roundabout import EVERY_ENTRY, Roundabout
from texsim.scenario.network.description import Junction, Network
from texsim.scenario.table_units import given_inside

FEWEST_LEGS = 3
UNUSED_KEYS = ("left_turn", "stop_line", "exit_start", "setback")
"""An approach's keys that mean nothing at a roundabout."""


def build_roundabout(
    scenario: Scenario, table: Roundabout, found: Findings
) -> tuple[Scenario, Network]:
    for other in ("signal", "diamond"):
        if getattr(scenario, other):
            remedy = f'Remove it. If it comes from a base, write without = ["{other}"].'
            found.error((other,), "cannot be part of a roundabout.", remedy)
    if len(scenario.approaches) < FEWEST_LEGS:
        fault = f"a roundabout has 3 to 6 legs, and this has {len(scenario.approaches)}."
        found.error(("approaches",), fault, "Add a leg.")
    approaches = {name: _entry(name, leg, found) for name, leg in scenario.approaches.items()}
    shape = given_inside(table, scenario.units)
    shape["lanes"] = tuple(_lanes_by_leg(table, scenario, found).items())
    junction = Junction(tuple(approaches), roundabout=geopro.Roundabout(**shape))
    plain = scenario.model_copy(update={"approaches": approaches, "signal": None, "diamond": None})
    return plain, Network((junction,))


def _lanes_by_leg(table: Roundabout, scenario: Scenario, found: Findings) -> dict[str, int]:
    given = dict(table.lanes or {})
    lanes = (
        dict.fromkeys(scenario.approaches, given.pop(EVERY_ENTRY)) if EVERY_ENTRY in given else {}
    )
    names = {name.casefold(): name for name in scenario.approaches}
    for word, count in given.items():
        if name := names.get(word.strip().casefold()):
            lanes[name] = count
        else:
            key = ("roundabout", "lanes", word)
            found.error(key, "is not the name of a leg.", suggest(word, scenario.approaches))
    return lanes


def _entry(name: str, leg: Approach, found: Findings) -> Approach:
    key: Key = ("approaches", name)
    changes: dict[str, Any] = {"median": leg.median or 0.0, "offset": leg.offset or 0.0}
    for unused in UNUSED_KEYS:
        changes[unused] = Approach.model_fields[unused].default
        if getattr(leg, unused):
            found.warn((*key, unused), "has no effect at a roundabout.", "Remove it.")
    own = {lane.control for lane in leg.lanes if not lane.island}
    if ({leg.control} | own) - {None, "yield"}:
        fault = "has no effect, as every entry to a roundabout yields."
        found.warn((*key, "control"), fault, "Remove it.")
    lanes = [x if x.island else x.model_copy(update={"control": None}) for x in leg.lanes]
    volumes = (leg.volume, leg.added, *(period.volume for period in leg.periods))
    turns_round = any((each or {}).keys() & {"U", name} for each in volumes)
    if turns_round and not any({"U", name} & set(lane.turns) for lane in lanes):
        for index, lane in [(k, lane) for k, lane in enumerate(lanes) if lane.turns][:1]:
            lanes[index] = lane.model_copy(update={"turns": ("U", *lane.turns)})
    return leg.model_copy(update=changes | {"control": "yield", "lanes": tuple(lanes)})


def warn_added_lanes(layout: Layout, network: Network, found: Findings) -> None:
    for area, junction in zip(layout.junctions, network.junctions, strict=True):
        asked = dict(junction.roundabout.lanes) if junction.roundabout else {}
        for leg, lanes in area.circle.lanes_passing if area.circle else ():
            if lanes > asked.get(leg, lanes):
                found.warn(
                    ("roundabout", "lanes"),
                    f"two lanes circulate in front of {leg}, as two of an earlier entry pass it.",
                    "Give it 2, or leave only one lane of that entry for the turns that pass it.",
                )
