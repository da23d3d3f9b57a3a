"""Standard phasing: asking for it, and writing it out so that a phase's movements can change."""

from typing import Any

from texsim.editor.changes.keys import approach_in, spelling, tables_in
from texsim.editor.design import Design, Keys
from texsim.editor.signal_description import is_phased_by_left_turns
from texsim.problems import refusal

ARROW_VOLUME = 150
"""veh/h of left turns from which a lane of their own is first given an arrow."""


def usual_left_turn(own_lanes: int, volume: float) -> str:
    """A first guess, for the user to change. Two lanes of left turns are rarely permitted."""
    if own_lanes > 1:
        return "protected"
    return "protected-permitted" if own_lanes and volume >= ARROW_VOLUME else "permitted"


def usual_left_turns(design: Design) -> dict[str, str]:
    found, turns = design.resolution_or_refusal(), {}
    for name, leg in found.scenario.approaches.items():
        if leg.lanes and not found.network.is_internal(name):
            has_through = any("T" in lane.turns for lane in leg.lanes)
            own = sum({*lane.turns} - {"U"} == {"L"} for lane in leg.lanes) if has_through else 0
            turns[name] = leg.left_turn or usual_left_turn(own, (leg.volume or {}).get("L", 0))
    return turns


def standard_phasing(design: Design, keys: Keys, left_turns: dict[str, str]) -> None:
    """Whatever refers to the old phases by number goes with them."""
    signal = keys.setdefault("signal", {})
    for name in ("phases", "rings", "overlaps", "plans", "preempts"):
        signal.pop(name, None)
    for table in tables_in(keys.get("crosswalks")):
        table.pop("phase", None)
    for table in tables_in(signal.get("detectors")):
        for name in ("phases", "switch_phase"):
            table.pop(name, None)
    for name, kind in (left_turns or usual_left_turns(design)).items():
        approach_in(design, keys, name)["left_turn"] = kind


def write_out_phases(design: Design, keys: Keys) -> None:
    """Nothing changes but that the file now says what standard phasing had implied."""
    if not is_phased_by_left_turns(design):
        return
    if design.errors:
        raise refusal(
            "", "Standard times are not known while there are errors.", "Mend them first."
        )
    scenario = design.resolution_or_refusal().scenario
    assert scenario.signal is not None
    implied: dict[str, Any] = scenario.signal.model_dump(
        mode="json", exclude_defaults=True, include={"phases", "rings", "overlaps"}
    )
    keys.setdefault("signal", {}).update(implied)
    for name, crosswalk in scenario.crosswalks.items():
        if crosswalk.phase:
            keys["crosswalks"][spelling(keys["crosswalks"], name)]["phase"] = crosswalk.phase
    for approach in tables_in(keys["approaches"]):
        approach.pop("left_turn", None)
