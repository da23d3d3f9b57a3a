"""A diamond's legs: which junction each belongs to, and those that a short file leaves out.

The internal lanes are two approaches, such as EBI and WBI. The leg by which a frontage road's
through traffic leaves is NBX or the like, and the roadway of its free U-turn is NBU.
"""

from typing import Any

from geopro.mirror import Mirror
from texsim.problems import Key, listed
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import COMPASS, Approach
from texsim.scenario.keys.diamond import Diamond, Side
from texsim.scenario.keys.fields import FILE_UNITS
from texsim.scenario.keys.free_u_turn import FreeUTurn
from texsim.scenario.keys.lanes import Lane
from texsim.scenario.keys.traffic import Traffic
from texsim.scenario.lane_access import starts_open

SIDES: tuple[Side, Side] = ("left", "right")
ALONG = 45.0
"""Degrees from the line between the junctions within which a leg is the arterial."""

NOT_INTERNAL = {
    **dict.fromkeys(
        (*Traffic.model_fields, "periods", "added"), "Give traffic on the outer approaches."
    ),
    **dict.fromkeys(("length", "stop_line"), "Use diamond.spacing, and setback."),
    **dict.fromkeys(
        ("exit_lanes", "exit_length", "exit_speed_limit", "exit_start"),
        "Describe the other direction in its own table.",
    ),
    **dict.fromkeys(("median", "offset"), "Use diamond.median, and the outer legs' offsets."),
    **dict.fromkeys(("bearing", "junction"), "It follows from diamond.bearing; remove it."),
}
"""The remedy for each key of an approach that means nothing between the junctions."""


def apart(one: float, other: float) -> float:
    """Degrees between two compass headings."""
    return abs((one - other + 180.0) % 360.0 - 180.0)


def internal_names(diamond: Diamond, mirror: Mirror) -> dict[Side, str]:
    """The internal approach that leads to each junction."""
    names = ("NB", "EB", "SB", "WB")
    ahead = int((mirror.bearing(diamond.bearing) + 45.0) // 90.0)
    return {"left": f"{names[(ahead + 2) % 4]}I", "right": f"{names[ahead % 4]}I"}


def inward(diamond: Diamond, side: Side) -> float:
    """The heading of traffic that leaves a junction for the other."""
    return (diamond.bearing + 180.0 * (side == "right")) % 360.0


def other_side(side: Side) -> Side:
    return "left" if side == "right" else "right"


def is_internal(scenario: Scenario, name: str) -> bool:
    """Whether an approach of a completed scenario is fed by a junction."""
    diamond = scenario.diamond
    if diamond is None:
        return False
    return (
        name in internal_names(diamond, scenario.mirror).values()
        or name in free_u_turns(scenario).values()
    )


def free_u_turns(scenario: Scenario) -> dict[str, str]:
    """In a completed scenario, each free U-turn's roadway, by the approach that it leaves."""
    return {name: f"{name}U" for name, leg in scenario.approaches.items() if leg.free_u_turn}


def outer_legs(scenario: Scenario, side: Side) -> dict[str, Approach]:
    return {
        name: leg
        for name, leg in scenario.approaches.items()
        if leg.junction == side and not is_internal(scenario, name)
    }


def completed(scenario: Scenario, diamond: Diamond, found: Findings) -> Scenario:
    """The scenario with every leg of its diamond listed, each with its junction."""
    inner = internal_names(diamond, scenario.mirror)
    given = {k: leg for k, leg in scenario.approaches.items() if k not in inner.values()}
    legs = {name: _placed(name, leg, given, diamond) for name, leg in given.items()}
    for name in given:
        legs |= _one_way(name, legs, diamond, scenario)
    for side in SIDES[::-1]:
        feeders = [legs[name] for name in given if legs[name].junction != side]
        legs[inner[side]] = _internal(side, feeders, diamond, scenario)
    for name in given:
        legs |= _free_u_turn(name, legs, scenario, found)
    return scenario.model_copy(update={"approaches": legs})


def _new(scenario: Scenario, **keys: Any) -> Approach:
    """An approach whose defaults are in the scenario's units."""
    token = FILE_UNITS.set(scenario.units)
    try:
        return Approach.model_validate(keys)
    finally:
        FILE_UNITS.reset(token)


def _placed(name: str, leg: Approach, given: dict[str, Approach], diamond: Diamond) -> Approach:
    bearing = leg.bearing if leg.bearing is not None else COMPASS.get(name)
    if bearing is None and name.endswith("X"):
        feeder = given[name[:-1]].bearing if name[:-1] in given else None
        ahead = feeder if feeder is not None else COMPASS.get(name[:-1])
        bearing = None if ahead is None else (ahead + 180.0) % 360.0
    turned = ((bearing or 0.0) - diamond.bearing) % 360.0
    if ALONG <= turned % 180.0 <= 180.0 - ALONG:
        # Traffic keeps right, so a frontage road's lanes have the freeway on their left.
        left = (turned < 180.0) == bool(leg.lanes)
    else:
        left = apart(turned, 0.0) < 90.0
    side = leg.junction or ("left" if left else "right")
    return leg.model_copy(update={"bearing": bearing, "junction": side})


def _one_way(
    name: str, legs: dict[str, Approach], diamond: Diamond, scenario: Scenario
) -> dict[str, Approach]:
    """A frontage road with no traffic facing it is one-way, and carries on as an exit leg."""
    leg = legs[name]
    if not leg.lanes or leg.bearing is None or is_arterial(leg, diamond):
        return {}
    beyond = (leg.bearing + 180.0) % 360.0
    facing = [
        other
        for other in legs.values()
        if other.junction == leg.junction
        and not is_arterial(other, diamond)
        and apart(other.bearing or 0.0, beyond) < 90.0
    ]
    changed = {}
    if leg.exit_lanes is None and not any(other.lanes for other in facing):
        changed[name] = leg.model_copy(update={"exit_lanes": ()})
    if not facing and f"{name}X" not in legs:
        shared = {key: getattr(leg, key) for key in ("junction", "speed_limit", "lane_width")}
        changed[f"{name}X"] = _new(scenario, lanes=[], bearing=beyond, **shared)
    return changed


def is_arterial(leg: Approach, diamond: Diamond) -> bool:
    return apart(leg.bearing or 0.0, inward(diamond, leg.junction or "left")) < ALONG


def _internal(
    side: Side, feeders: list[Approach], diamond: Diamond, scenario: Scenario
) -> Approach:
    """Left out, it continues the arterial's through lanes, and the first also turns left."""
    arterial = [leg for leg in feeders if is_arterial(leg, diamond)]
    through = sum("T" in lane.turns for leg in arterial for lane in leg.lanes)
    lefts = sum("L" in lane.turns for leg in feeders if leg not in arterial for lane in leg.lanes)
    leg = scenario.approaches.get(internal_names(diamond, scenario.mirror)[side])
    if leg is None:
        leg = _new(scenario, lanes=["LT", *["T"] * (min(through, 6) - 1)])
    lanes = [lane for lane in leg.lanes if starts_open(lane)]
    onward = sum(lane.turns != ("L",) for lane in lanes)
    # Traffic is led into a left-turn lane only if the others cannot take all of its lanes.
    spare = "".join(turn for turn, count in (("L", lefts), ("T", through)) if count > onward)
    filled = tuple(
        lane.model_copy(update={"accepts": spare if lane.turns == ("L",) and onward else "ULTR"})
        if lane.accepts is None
        else lane
        for lane in leg.lanes
    )
    inherited = {
        key: getattr(arterial[0], key)
        for key in ("speed_limit", "lane_width")
        if arterial and key not in leg.model_fields_set
    }
    if arterial and scenario.signal is None and leg.control is None:
        inherited["control"] = arterial[0].control
    place = {"bearing": inward(diamond, other_side(side)), "junction": side}
    return leg.model_copy(update=inherited | place | {"lanes": filled, "volume": {}})


def _free_u_turn(
    name: str, legs: dict[str, Approach], scenario: Scenario, found: Findings
) -> dict[str, Approach]:
    """On a one-way frontage road, a first lane marked only "U" leads to a free U-turn."""
    leg, key = legs[name], ("approaches", name)
    if leg.exit_lanes != () or len(leg.lanes) < 2 or leg.lanes[0].turns != ("U",):
        if leg.free_u_turn:
            found.error(
                (*key, "free_u_turn"),
                "needs a one-way frontage road whose first lane is for U-turns only.",
                'Write lanes = [{ turns = "U", bay = 150 }, "LT", "TR"], or remove it.',
                [(*key, "lanes")],
            )
        return {name: leg.model_copy(update={"free_u_turn": None})}
    if f"{name}U" in legs:
        fault = f"the name is that of {name}'s free U-turn."
        found.error(("approaches", f"{name}U"), fault, f"Use approaches.{name}.free_u_turn.")
    table = leg.free_u_turn or _new(scenario, lanes=[], free_u_turn={}).free_u_turn or FreeUTurn()
    bay = leg.lanes[0].model_copy(update={"control": leg.lanes[0].control or "none"})
    if bay.control == "signal":
        fault = "a free U-turn passes no signal."
        found.error((*key, "lanes", 0, "control"), fault, 'Use "none", "yield" or "stop".')
    roadway = _new(scenario, lanes=[], volume={}, bearing=0).model_copy(
        update={
            "lanes": (Lane(turns=("L",)),),
            "junction": other_side(leg.junction or "left"),
            "speed_limit": leg.speed_limit,
            "control": table.control,
        }
    )
    own = leg.model_copy(update={"lanes": (bay, *leg.lanes[1:]), "free_u_turn": table})
    return {name: own, f"{name}U": roadway}


def check_keys(scenario: Scenario, found: Findings) -> None:
    """Keys that need a diamond where there is none, and keys that a diamond sets itself."""
    diamond = scenario.diamond
    inner = list(internal_names(diamond, scenario.mirror).values()) if diamond else []
    plain = _new(scenario, lanes=[]) if diamond else None
    for name, leg in scenario.approaches.items():
        key: Key = ("approaches", name)
        if diamond is None:
            for word in (word for word in ("junction", "free_u_turn") if getattr(leg, word)):
                fault, remedy = "belongs to a diamond interchange.", "Add [diamond], or remove it."
                found.error((*key, word), fault, remedy, [("diamond",)])
        elif name in inner:
            for word, remedy in NOT_INTERNAL.items():
                if getattr(leg, word) not in (getattr(plain, word), {}):
                    found.error((*key, word), "does not apply to internal lanes.", remedy)
            if leg.free_u_turn or any("U" in lane.turns for lane in leg.lanes):
                fault = "internal lanes cannot have a U-turn."
                found.error((*key, "lanes"), fault, "Put a free U-turn on a frontage road.")
        elif name.endswith("I") and name[:-1] in COMPASS:
            fault = f"the internal approaches of this diamond are {listed(inner, 'and')}."
            remedy = "Rename it, or change diamond.bearing: 0 suits a north-south arterial."
            found.error(key, fault, remedy, [("diamond",)])
        for index, lane in enumerate(leg.lanes if name not in inner else ()):
            for word in (w for w in ("accepts", "start_setback") if getattr(lane, w) is not None):
                fault = "applies only to the internal lanes of a diamond."
                found.error((*key, "lanes", index, word), fault, "Remove it.", [("diamond",)])
