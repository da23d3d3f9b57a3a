"""Changing the kind of control."""

import math

from texsim.editor.changes.keys import approach_in, tables_in
from texsim.editor.changes.lanes import Lanes
from texsim.editor.changes.phasing import standard_phasing, usual_left_turns
from texsim.editor.design import Design, Keys
from texsim.editor.signal_description import is_phased_by_left_turns
from texsim.scenario.io.overrides import plain
from texsim.scenario.resolve.roundabout import FEWEST_LEGS
from texsim.scenario.resolve.signal.phase import with_maximums
from texsim.scenario.resolve.standard.phasing import streets_of
from texsim.scenario.resolve.to_site import Resolution

SIGNALS = {"pretimed": "Pretimed signal", "actuated": "Actuated signal"}
SIGNS = {"all_way_stop": "All-way stop", "two_way_stop": "Two-way stop"}


def controls_for(found: Resolution) -> dict[str, str]:
    """The kinds that suit a site, with their labels."""
    if found.scenario.diamond:
        return SIGNALS | {"texas_diamond": "Texas diamond"} | SIGNS
    has_legs = len(found.scenario.approaches) >= FEWEST_LEGS or found.scenario.roundabout
    return SIGNALS | SIGNS | ({"roundabout": "Roundabout"} if has_legs else {})


def control_of(found: Resolution) -> str | None:
    """None for a mixture that has no name here, such as yield signs."""
    scenario = found.scenario
    if scenario.signal:
        return scenario.signal.type
    if scenario.roundabout:
        return "roundabout"
    legs = (leg for name, leg in scenario.approaches.items() if not found.network.is_internal(name))
    signs = {leg.control for leg in legs if leg.lanes}
    return (
        "all_way_stop"
        if signs == {"stop"}
        else "two_way_stop"
        if signs == {"stop", "none"}
        else None
    )


def set_control(design: Design, keys: Keys, kind: str) -> None:
    found = design.resolution_or_refusal()
    if kind in SIGNALS and control_of(found) in SIGNALS:
        signal = keys.setdefault("signal", {})
        signal["type"] = kind
        if is_phased_by_left_turns(design):
            signal.pop("phases", None)  # Its times were for the other controller.
        elif kind == "pretimed":
            _fix_greens(found, signal)
        return
    clear_control(design, keys)
    if kind == "roundabout":
        _to_roundabout(design, keys)
    elif kind in SIGNS:
        main = main_street(found) if kind == "two_way_stop" else ()
        for name, leg in found.scenario.approaches.items():
            if found.network.is_internal(name):
                if kind == "all_way_stop" and name not in [b.name for b in found.network.bypasses]:
                    approach_in(design, keys, name)["control"] = "stop"
            elif leg.lanes:
                approach_in(design, keys, name)["control"] = "none" if name in main else "stop"
    elif found.scenario.diamond and kind in SIGNALS:
        keys["signal"] = {"type": kind, "phases": _three_phases(found)}
    else:
        keys["signal"] = {"type": kind}
        if kind in SIGNALS:
            standard_phasing(design, keys, usual_left_turns(design))


def _to_roundabout(design: Design, keys: Keys) -> None:
    """With the lanes that `texsim evaluate` would give it."""
    # Imported here, since the studies would slow every start.
    from texsim.studies import designs
    from texsim.studies.controls.kinds import make_roundabout
    from texsim.studies.controls.roundabout import entries_of

    # Under signs, a fault in the signal that is going does not stand in the way.
    signed = plain(keys)
    for approach in tables_in(signed.get("approaches")):
        approach["control"] = "stop"
    signed.pop("connected", None)
    make_roundabout(keys, entries_of(designs.Design("", design.with_keys(signed).scenario)))


def clear_control(design: Design, keys: Keys) -> None:
    """A slip lane keeps its own sign."""
    keys.pop("signal", None)
    if keys.pop("roundabout", None) is not None:
        # Only a roundabout allows U-turns from a lane that does not name them.
        for movement in design.resolution_or_refusal().turning.movements:
            if movement.turn == "U":
                lanes, index = Lanes(design, keys, movement.approach), movement.lanes[0]
                lanes.set_turns(index, dict.fromkeys(["U", *lanes.turns[index]]))
    for approach in tables_in(keys.get("approaches")):
        for table in (approach, *tables_in(approach.get("lanes"))):
            if not table.get("island") or table.get("control") == "signal":
                table.pop("control", None)
    for crosswalk in tables_in(keys.get("crosswalks")):
        crosswalk.pop("phase", None)


def main_street(found: Resolution) -> tuple[str, ...]:
    """A diamond's arterial; elsewhere, the street that standard phasing takes for the major one."""
    legs, bearings = found.scenario.approaches, found.turning.bearings
    outer = [name for name in legs if not found.network.is_internal(name)]
    if diamond := found.scenario.diamond:
        return tuple(
            n for n in outer if abs(math.remainder(bearings[n] - diamond.bearing, 180)) <= 45
        )

    own = {name: [m for m in found.turning.movements if m.approach == name] for name in outer}
    streets = streets_of(legs, {name: each for name, each in own.items() if each}, bearings)
    return tuple(streets[0]) if streets else ()


def _fix_greens(found: Resolution, signal: Keys) -> None:
    """Maximum greens, or the first plan's splits, become fixed greens."""
    read = found.scenario.signal
    assert read is not None
    splits = next((plan.splits for plan in read.plans if plan.splits), {})
    for number, phase in with_maximums(read).items():
        if number in signal.get("phases", {}):
            lost = phase.yellow + phase.red + phase.leading_walk
            green = (
                splits[number] - lost if number in splits else phase.max_green or phase.min_green
            )
            signal["phases"][number]["green"] = round(green, 1)
    if splits:
        del signal["plans"]


def _three_phases(found: Resolution) -> Keys:
    """At a diamond: the frontage roads, the arterial, and then the internal left turns."""
    arterial, bypasses = main_street(found), {each.name for each in found.network.bypasses}
    phases: list[list[str]] = [[], [], []]
    for movement in found.turning.movements:
        if bypasses & {movement.approach, movement.exit}:
            continue
        if found.network.is_internal(movement.approach):
            served: tuple[int, ...] = (1, 2) if movement.turn == "T" else (2,)
        else:
            served = (1,) if movement.approach in arterial else (0,)
        for index in served:
            phases[index].append(movement.name)
    greens = (20, 25, 15)
    return {str(k + 1): {"protected": names, "green": greens[k]} for k, names in enumerate(phases)}
