"""Standard phasing: asking for it, and writing it out so that a phase's movements can change."""

from typing import Any

from texsim.editor.changes.keys import approach_in, spelling, tables_in
from texsim.editor.design import Design, Keys
from texsim.editor.signal_description import is_phased_by_left_turns
from texsim.problems import refusal


def usual_left_turns(design: Design, afresh: bool = False) -> dict[str, str]:
    """Those that `texsim evaluate` would choose. Unless `afresh`, the file's own come first."""
    # Imported here, since the studies would slow every start.
    from texsim.studies import designs
    from texsim.studies.controls.kinds import left_turns

    found = design.resolution_or_refusal()
    chosen = {} if design.errors else left_turns(designs.Design("", design.scenario))
    legs = found.scenario.approaches.items()
    return {
        name: (not afresh and leg.left_turn) or chosen.get(name, "permitted")
        for name, leg in legs
        if leg.lanes
    }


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
        # A slip lane's crosswalk may be only implied.
        if crosswalk.phase and spelling(keys["crosswalks"], name) in keys["crosswalks"]:
            keys["crosswalks"][spelling(keys["crosswalks"], name)]["phase"] = crosswalk.phase
    for approach in tables_in(keys["approaches"]):
        approach.pop("left_turn", None)
