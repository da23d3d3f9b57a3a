"""The kinds of control that are weighed. One more entry in `KINDS` adds another."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from texsim.problems import listed
from texsim.scenario.keys.fields import fold
from texsim.scenario.peak import site_flows
from texsim.scenario.resolve.roundabout import UNUSED_KEYS
from texsim.scenario.resolve.standard.phasing import streets_of
from texsim.scenario.resolve.to_site import examine
from texsim.scenario.units import LENGTH
from texsim.studies.controls.roundabout import HIGHEST_V_C, Entry, entries_of
from texsim.studies.designs import Design

Data = dict[str, Any]

MANY_LEFTS = 240.0
CROSS_PRODUCTS = (50_000.0, 90_000.0, 110_000.0)
"""Left turns an hour, and those times the opposing flow in one, two or more through lanes, above
which the HCM's planning method gives a turn an arrow."""
SIGNAL_KEYS = ("startup_lost_time", "green_extension", "arrival_type")
GAP_KEYS = ("critical_gap", "follow_up", "median_storage")
"""An approach's keys that were measured under one kind of control, and do not hold for another."""


class Conversion(NamedTuple):
    scenario: Data
    assumed: str


class Kind(NamedTuple):
    name: str
    """Of its scenario file."""
    title: str
    convert: Callable[[Design], Conversion]
    is_retimed: bool = False


def _streets(design: Design) -> list[list[str]]:
    outcome = examine(design.scenario)
    own = {
        name: movements
        for name in design.scenario.approaches
        if (movements := [each for each in outcome.turning.movements if each.approach == name])
    }
    return streets_of(design.scenario.approaches, own, outcome.turning.bearings)


def _without_control(design: Design) -> Data:
    """A slip lane, or a lane for right turns only, keeps a yield sign or a free turn of its own."""
    data, curbside = design.data, design.scenario.mirror.letters("R")
    data.pop("signal", None)
    data.pop("connected", None)
    for leg in data["approaches"].values():
        leg.pop("control", None)
        for lane in leg["lanes"]:
            is_apart = lane.get("island") or lane.get("turns") == curbside
            if not is_apart or lane.get("control") not in ("yield", "none"):
                lane.pop("control", None)
    for crosswalk in data.get("crosswalks", {}).values():
        crosswalk.pop("phase", None)
    if data.pop("roundabout", None) is not None:
        _drop(data, GAP_KEYS)
        # Only a roundabout allows U-turns from a lane that does not name them.
        for movement in examine(design.scenario).turning.movements:
            if movement.turn == "U":
                lane = data["approaches"][movement.approach]["lanes"][movement.lanes[0]]
                turns = lane["turns"]
                lane["turns"] = ["U", *([turns] if isinstance(turns, str) else turns)]
    return data


def _drop(data: Data, keys: Iterable[str]) -> None:
    for key in keys:
        for leg in data["approaches"].values():
            leg.pop(key, None)


def _with_signs(design: Design, free: Iterable[str]) -> Data:
    data = _without_control(design)
    for name, leg in data["approaches"].items():
        leg["control"] = "none" if name in free else "stop"
    _drop(data, SIGNAL_KEYS)
    return data


def two_way_stop(design: Design) -> Conversion:
    site = design.site
    major = [each.name for each in site.approaches if set(each.controls) == {"none"}]
    why = "as now"
    if not 0 < len(major) < len(site.approaches):
        major, why = _streets(design)[0], "as the street with more lanes, speed or traffic"
    minor = [each.name for each in site.approaches if each.name not in major]
    assumed = (
        f"Priority goes to {listed(major, 'and')}, {why}; traffic on {listed(minor, 'and')} stops."
    )
    return Conversion(_with_signs(design, major), assumed)


def all_way_stop(design: Design) -> Conversion:
    return Conversion(_with_signs(design, ()), "Every approach stops.")


def signal(design: Design) -> Conversion:
    if design.site.signal is not None:
        return Conversion(design.data, "It has the scenario's own phases and detectors.")
    data, chosen = _without_control(design), left_turns(design)
    by_mode: dict[str, list[str]] = {}
    for name, mode in chosen.items():
        mode = data["approaches"][name].setdefault("left_turn", mode)
        by_mode.setdefault(mode, []).append(name)
    data["signal"] = {"type": "actuated"}
    modes = "; ".join(f"{mode} on {listed(names, 'and')}" for mode, names in by_mode.items())
    turns = design.scenario.mirror.words("Left turns")
    assumed = (
        f"It is actuated and runs free, with standard phasing. {turns} are {modes}. An "
        "approach's left_turn changes that."
    )
    return Conversion(data, assumed)


def left_turns(design: Design) -> dict[str, str]:
    """An arrow for a busy turn that has a lane of its own."""
    site, legs = design.site, design.scenario.approaches
    flows = site_flows(site, site.warmup, site.warmup + site.duration)

    def flow(name: str, turns: str) -> float:
        movements = ((site.movements[index], each) for index, each in flows.items())
        return sum(
            each
            for m, each in movements
            if site.approaches[m.approach].name == name and m.turn in turns
        )

    modes = {}
    for street in _streets(design):
        for name, facing in zip(street, street[::-1], strict=True):
            lanes = sum("T" in lane.turns for lane in legs[facing].lanes)
            limit = CROSS_PRODUCTS[min(max(lanes, 1), len(CROSS_PRODUCTS)) - 1]
            lefts = flow(name, "UL")
            is_busy = name != facing and (lefts > MANY_LEFTS or lefts * flow(facing, "TR") > limit)
            has_lane = any(
                set(lane.turns) - {"U"} == {site.mirror.letters("L")} for lane in legs[name].lanes
            )
            modes[name] = "protected-permitted" if is_busy and has_lane else "permitted"
    return modes


def make_roundabout(data: Data, entries: dict[str, Entry]) -> None:
    """Of a scenario that has no control."""
    _drop(data, (*SIGNAL_KEYS, *GAP_KEYS, *UNUSED_KEYS, "lane_shares", "offset"))
    by_name = {fold(name): each.lanes for name, each in entries.items()}
    for name, leg in data["approaches"].items():
        leg["lanes"] = by_name.get(fold(name), [])
        for period in leg.get("periods", ()):
            period.pop("lane_shares", None)
        if leg.get("exit_lanes") not in ([], 0):
            leg.pop("exit_lanes", None)
    data["roundabout"] = {}


def roundabout(design: Design) -> Conversion:
    if design.scenario.roundabout is not None:
        return Conversion(design.data, "It has the scenario's own circle and lanes.")
    data, entries = _without_control(design), entries_of(design)
    make_roundabout(data, entries)
    cleared = " Obstructions are taken away." * bool(data.pop("obstructions", None))
    circle, units = Design.read(data).site.layout.junctions[0].circle, design.site.units
    assert circle is not None
    size = f"{LENGTH.from_inside(circle.diameter, units):.0f} {LENGTH.label(units)}"
    lanes = "one circulating lane" if circle.lanes == 1 else "two circulating lanes where needed"
    assumed = f"It is {size} across, with {lanes} and the HCM's gaps."
    reasons = {
        "street": "as the street has two or more through lanes",
        "traffic": f"as one would have a v/c over {HIGHEST_V_C:g} by the HCM",
    }
    for reason, words in reasons.items():
        if names := [name for name, each in entries.items() if each.two_lanes_for == reason]:
            assumed += f" Two lanes enter from {listed(names, 'and')}, {words}."
    if names := [name for name, each in entries.items() if not each.two_lanes_for]:
        assumed += f" One lane enters from {listed(names, 'and')}."
    if names := [name for name, each in entries.items() if each.lanes[-1].get("island")]:
        assumed += f" A bypass takes the place of the slip lane on {listed(names, 'and')}."
    return Conversion(data, f"{assumed} These replace the scenario's own lanes.{cleared}")


KINDS = (
    Kind("two-way-stop", "Two-way stop", two_way_stop),
    Kind("all-way-stop", "All-way stop", all_way_stop),
    Kind("signal", "Signal", signal, is_retimed=True),
    Kind("roundabout", "Roundabout", roundabout),
)
