"""An approach's own values, and those measured for its turns, in place of the usual ones."""

from dataclasses import MISSING, fields, replace
from typing import Any

from texsim.control.checks import is_permitted
from texsim.problems import Key
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import Approach as ApproachKeys
from texsim.scenario.keys.lanes import TURNS
from texsim.scenario.network.turning import Turning, TurningMovement
from texsim.scenario.resolve.platoons import platoon_ratio_of, upstream_of
from texsim.scenario.saturation import LEAST_CURB_FACTOR, curb_factor
from texsim.scenario.site import Approach, Movement, Site
from texsim.scenario.table_units import given_inside, number_of
from texsim.scenario.units import PERCENT

COPIED_KEYS = tuple(
    field.name
    for field in fields(Approach)
    if field.default is not MISSING
    and field.name in ApproachKeys.model_fields.keys() - {"upstream"}
)
"""A key reaches the site, in feet and seconds, if `site.Approach` has a field of its name."""
GAP_KEYS = ("critical_gap", "follow_up")


def with_approach_values(
    site: Site,
    scenario: Scenario,
    turning: Turning,
    movements: tuple[TurningMovement, ...],
    found: Findings,
) -> Site:
    """The site with those values filled in. `movements` are in the order of `Site.movements`."""
    approaches = tuple(_approach(each, site, scenario, found) for each in site.approaches)
    filled = list(site.movements)
    for name, leg in scenario.approaches.items():
        if not leg.lanes:
            for key in (*COPIED_KEYS, *GAP_KEYS, "arrival_type", "upstream"):
                value = getattr(leg, key)
                if (
                    value
                    and key in leg.model_fields_set
                    and value != ApproachKeys.model_fields[key].default
                ):
                    fault = "has no effect, as the leg has no inbound lanes."
                    found.warn(("approaches", name, key), fault, "Remove it.")
            continue
        for key in GAP_KEYS:
            given: dict[str, float] = getattr(leg, key) or {}
            # A destination is the more particular, so it is applied last.
            for word in sorted(given, key=lambda word: word not in TURNS):
                place = ("approaches", name, key, word)
                chosen = _named(word, name, turning, movements, place, found)
                for index in chosen:
                    filled[index] = _with_gap(filled[index], key, given[word])
                if chosen:
                    _warn_unused_gap(site, {k: movements[k] for k in chosen}, place, found)
    return replace(site, approaches=approaches, movements=tuple(filled))


def _with_gap(movement: Movement, key: str, seconds: float) -> Movement:
    if key == "critical_gap":
        return replace(movement, critical_gap=seconds)
    return replace(movement, follow_up=seconds)


def _approach(approach: Approach, site: Site, scenario: Scenario, found: Findings) -> Approach:
    leg, rules = scenario.approaches[approach.name], site.behavior
    key: Key = ("approaches", approach.name)
    curbside = ["parking"] * (leg.parking is not None) + ["bus_stops"] * bool(leg.bus_stops)
    own_flows = tuple(lane.saturation_flow for lane in leg.lanes)
    of_flow: list[Key] = [(name,) for name in curbside]
    of_flow += [("saturation_flow",)] * (leg.saturation_flow is not None)
    of_flow += [("lanes", k, "saturation_flow") for k, flow in enumerate(own_flows) if flow]
    for place in of_flow if rules.time_gap is not None else ():
        found.warn(
            (*key, *place),
            f"has no effect while behavior.time_gap is fixed, here at {rules.time_gap:g} s.",
            'Use profile = "field" and time_gap = "auto".',
        )
    if "signal" not in approach.controls:
        for name in ("startup_lost_time", "green_extension"):
            if getattr(leg, name) is not None:
                fault = "has no effect, as no lane of the approach has a signal."
                found.warn((*key, name), fault, "Remove it. At a sign, give follow_up.")
        for name in curbside:
            fault = "has no effect, as no lane of the approach has a signal."
            found.warn((*key, name), fault, "Remove it.")
    elif leg.green_extension is not None and rules.yellow_choice != "curve":
        found.warn(
            (*key, "green_extension"),
            f'has no effect while behavior.yellow_choice is "{rules.yellow_choice}".',
            'Use yellow_choice = "curve".',
        )
    given = given_inside(leg, scenario.units)
    values = {name: given[name] for name in COPIED_KEYS if name in given}
    approach = replace(
        approach,
        **{name: _fraction(name, value) for name, value in values.items()},
        lane_flows=own_flows if any(own_flows) and len(own_flows) == len(approach.controls) else (),
        platoon_ratio=platoon_ratio_of(leg, approach, site, found),
        upstream=upstream_of(leg, approach, site, found),
    )
    if (factor := curb_factor(approach)) < LEAST_CURB_FACTOR:
        found.warn(
            (*key, curbside[0]),
            f"leaves the curb lane {factor:.0%} of its flow, but {LEAST_CURB_FACTOR:.0%} is the "
            "least that is simulated.",
            "If drivers avoid that lane altogether, remove it.",
        )
    return approach


def _fraction(key: str, value: Any) -> Any:
    """A file's percentages are fractions inside."""
    number = number_of(ApproachKeys, key)
    return value / 100.0 if number and number.dimension is PERCENT else value


def _named(
    word: str,
    name: str,
    turning: Turning,
    movements: tuple[TurningMovement, ...],
    key: Key,
    found: Findings,
) -> list[int]:
    """The approach's movements that a turn letter or a destination stands for."""
    leg = None if word in TURNS else turning.leg_named(word)
    if word not in TURNS and leg is None:
        fault = "is neither a turn letter nor the name of a leg."
        remedy = f"Use U, L, T or R. {turning.choices(name)}"
        found.error(key, fault, remedy, [("approaches", word)])
        return []
    chosen = [
        index
        for index, movement in enumerate(movements)
        if movement.approach == name and (movement.turn == word or movement.exit == leg)
    ]
    if not chosen:
        fault = f"has no effect, as no {name} lane allows that turn."
        found.warn(key, fault, "Remove it, or name one of the lanes' turns.")
    return chosen


def _warn_unused_gap(
    site: Site, chosen: dict[int, TurningMovement], key: Key, found: Findings
) -> None:
    if site.behavior.gap_acceptance != "critical_gap":
        fault = f'has no effect while behavior.gap_acceptance is "{site.behavior.gap_acceptance}".'
        found.warn(key, fault, 'Use gap_acceptance = "critical_gap".')
    elif not any(_seeks_gaps(site, index, movement) for index, movement in chosen.items()):
        fault = "has no effect, as these drivers never look for a gap in traffic with priority."
        remedy = "Give it for a movement that gives way: from a minor road, or a permitted turn."
        found.warn(key, fault, remedy)


def _seeks_gaps(site: Site, index: int, movement: TurningMovement) -> bool:
    if any(area.circle for area in site.layout.junctions):
        return True
    approach = site.approaches[site.movements[index].approach]
    everywhere = {control for each in site.approaches for control in each.controls}
    permitted = site.signal is not None and is_permitted(index, site.signal)
    for lane in movement.lanes:
        control = approach.controls[lane]
        if control == "signal":
            seeks = permitted or movement.turn in approach.turn_on_red[lane]
        elif control == "none":
            seeks = movement.turn in ("U", "L")
        else:
            # At an all-way stop nobody has priority, and drivers take turns.
            seeks = bool(everywhere & {"none", "signal"})
        if seeks:
            return True
    return False
