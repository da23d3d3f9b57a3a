"""Turning a crossroads into a diamond interchange, and back, with the same traffic."""

import math

from geopro.mirror import Mirror
from texsim.editor.changes.control import clear_control, main_street
from texsim.editor.changes.keys import spelling, tables_in
from texsim.editor.changes.lanes import Lanes
from texsim.editor.design import Design, Keys
from texsim.problems import refusal

_ARTERIAL_ROUTES = {"L": "TL", "T": "TT"}
_FRONTAGE_ROUTES = {"L": "LT", "U": "LL"}
_TURNS = {"TL": "L", "TT": "T", "LT": "L", "LL": "L", "U": "L"}
"""The nearest to each route at a crossroads. Those who turn round join the lefts."""
_ONLY_IN_A_DIAMOND = ("junction", "free_u_turn")


def set_diamond(design: Design, keys: Keys, wanted: bool) -> None:
    (_to_diamond if wanted else _to_crossroads)(design, keys)


def _mirrored(words: dict[str, str], mirror: Mirror) -> dict[str, str]:
    return {mirror.letters(old): mirror.letters(new) for old, new in words.items()}


def _rename_volumes(approach: Keys, words: dict[str, str]) -> None:
    for table in (approach, *tables_in(approach.get("periods"))):
        old, table["volume"] = table.get("volume"), {}
        for word, volume in (old or {}).items():
            word = words.get(word.upper(), word)
            table["volume"][word] = table["volume"].get(word, 0) + volume
        if old is None:
            del table["volume"]


def _to_diamond(design: Design, keys: Keys) -> None:
    """The main street becomes the arterial, and the other the frontage roads."""
    found = design.resolution_or_refusal()
    legs, arterial = found.scenario.approaches, main_street(found)
    if found.scenario.roundabout:
        raise refusal("", "A diamond cannot have a roundabout.", "Choose another control first.")
    if len(legs) != 4 or len(arterial) != 2 or not all(leg.lanes for leg in legs.values()):
        fault = "A diamond is made from four legs that all have lanes."
        raise refusal("", fault, "Add or remove legs first, or start from a ready diamond.")
    clear_control(design, keys)
    keys.pop("obstructions", None)
    bearing = found.turning.bearings[arterial[0]] % 180
    keys["diamond"] = {} if math.isclose(bearing, 90) else {"bearing": bearing}
    keys["signal"] = {"type": "texas_diamond"}
    for name in legs:
        lanes = Lanes(design, keys, name)
        letters = found.turning.possible[name]
        _rename_volumes(lanes.approach, {leg.upper(): turn for leg, turn in letters.items()})
        routes = _ARTERIAL_ROUTES if name in arterial else _FRONTAGE_ROUTES
        _rename_volumes(lanes.approach, _mirrored(routes, found.scenario.mirror))
        lanes.approach.pop("left_turn", None)
        if name not in arterial:
            lanes.approach.pop("exit_lanes", None)
        for index, words in enumerate(lanes.turns):
            # On the arterial, left turns are made at the far junction.
            onward = {"L": "T", "U": "T"} if name in arterial else {"U": "L"}
            onward = _mirrored(onward, found.scenario.mirror)
            lanes.set_turns(index, dict.fromkeys(onward.get(word, word) for word in words))


def _to_crossroads(design: Design, keys: Keys) -> None:
    found = design.resolution_or_refusal()
    arterial, approaches = main_street(found), keys["approaches"]
    clear_control(design, keys)
    del keys["diamond"]
    across = found.scenario.mirror.letters("L")
    for name, leg in found.scenario.approaches.items():
        if found.network.is_internal(name) or not leg.lanes:
            approaches.pop(spelling(approaches, name), None)
            keys.get("crosswalks", {}).pop(name, None)
            continue
        lanes = Lanes(design, keys, name)
        _rename_volumes(lanes.approach, _mirrored(_TURNS, found.scenario.mirror))
        for key in (*_ONLY_IN_A_DIAMOND, "exit_lanes"):
            lanes.approach.pop(key, None)
        if lanes.turns[0] == ["U"]:
            lanes.remove(0)
        if name in arterial:
            alone = sum("T" in words for words in lanes.turns) == 1
            lanes.set_turns(0, [across, *lanes.turns[0]] if alone else [across])
        lanes.approach["left_turn"] = (
            "protected-permitted" if lanes.turns[0] == [across] else "permitted"
        )
    keys["signal"] = {"type": "actuated"}
