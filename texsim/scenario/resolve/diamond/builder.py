"""From `[diamond]` to two junctions, the link between them, and the free U-turns."""

import math

from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.diamond import Diamond
from texsim.scenario.keys.free_u_turn import FreeUTurn
from texsim.scenario.network.description import Bypass, Junction, Link, Network
from texsim.scenario.resolve.diamond.legs import (
    NOT_INTERNAL,
    SIDES,
    apart,
    completed,
    free_u_turns,
    internal_names,
    other_side,
    outer_legs,
)
from texsim.scenario.table_units import given_inside


def build_diamond(
    scenario: Scenario, diamond: Diamond, found: Findings
) -> tuple[Scenario, Network]:
    scenario = completed(scenario, diamond, found)
    given, inner = given_inside(diamond, scenario.units), internal_names(diamond, scenario.mirror)
    angle, half = math.radians(diamond.bearing), given["spacing"] / 2.0
    junctions = []
    for side, along in zip(SIDES, (-half, half), strict=True):
        if len(legs := outer_legs(scenario, side)) < 2:
            found.error(
                ("approaches",),
                f"the {side} junction has {len(legs)} of the 2 or more outer legs that it needs.",
                f'Give it the arterial and a frontage road; junction = "{side}" moves a leg there.',
                [("diamond",)],
            )
        centre = (round(along * math.sin(angle), 9), round(along * math.cos(angle), 9))
        junctions.append(Junction(tuple(legs), centre))
    u_turns = tuple(
        Bypass(
            name=roadway,
            source=name,
            lane=0,
            target=_far_frontage(scenario, name, found),
            turns=("U", "L"),
            shape=scenario.approaches[name].free_u_turn or FreeUTurn(),
        )
        for name, roadway in free_u_turns(scenario).items()
    )
    return scenario, Network(
        junctions=tuple(junctions),
        links=(Link((0, 1), inner["right"], inner["left"], given["median"]),),
        bypasses=u_turns,
        freeway_between=(0, 1),
        spacing_key=("diamond", "spacing"),
        median_key=("diamond", "median"),
        derived_keys=frozenset(NOT_INTERNAL),
    )


def _far_frontage(scenario: Scenario, name: str, found: Findings) -> str | None:
    """The exit-only leg of the other junction that runs back the way an approach came."""
    leg = scenario.approaches[name]
    for other, far in outer_legs(scenario, other_side(leg.junction or "left")).items():
        if not far.lanes and apart(far.bearing or 0.0, leg.bearing or 0.0) < 90.0:
            return other
    found.error(
        ("approaches", name, "lanes", 0, "turns"),
        "the other junction has no one-way frontage road for a free U-turn to join.",
        "Give it an exit-only leg on this side of the arterial, or remove the lane.",
    )
    return None
