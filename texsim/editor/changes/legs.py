"""Adding, removing and turning legs.

Each of these can change what a letter means: past 45 degrees a through becomes a turn, and a fifth
leg gives "R" two exits. So lanes, volumes and phases are reworded to lead where they did.
"""

import math
from collections.abc import Mapping

from geopro.design import MAX_LEGS
from texsim.editor.changes.keys import approach_in, at, spelling, tables_in
from texsim.editor.changes.lanes import Lanes, words_for, written_turns
from texsim.editor.changes.phases import remove_phase
from texsim.editor.design import Design, Keys
from texsim.editor.signal_description import named
from texsim.problems import refusal
from texsim.scenario.findings import Findings
from texsim.scenario.io.overrides import plain
from texsim.scenario.keys.approach import COMPASS
from texsim.scenario.keys.fields import fold
from texsim.scenario.keys.validation import validate
from texsim.scenario.network.turning import Letters, Turning, junction_turning

_BY_TURN = ("volume", "critical_gap", "follow_up")
Exits = Mapping[str, str]
"""The letter of each exit of one approach."""


def set_bearing(design: Design, keys: Keys, approach: str, bearing: float) -> None:
    table = approach_in(design, keys, approach)
    table["bearing"] = bearing
    if bearing == COMPASS.get(approach):
        del table["bearing"]
    _keep_destinations(design, keys)


def add_leg(design: Design, keys: Keys) -> None:
    """In the widest gap, with one lane each way and no traffic yet."""
    found = design.resolution_or_refusal()
    bearings = found.turning.bearings

    def room(name: str) -> float:
        gaps = (abs(math.remainder(COMPASS[name] - each, 360)) for each in bearings.values())
        return min(gaps, default=0)

    if len(keys.get("approaches", ())) >= MAX_LEGS:
        raise refusal("", f"A site has at most {MAX_LEGS} legs.", "Remove one first.")
    name = max((each for each in COMPASS if each not in bearings), key=room)
    leg: Keys = {"lanes": ["T"], "volume": {}}
    keys.setdefault("approaches", {})[name] = leg
    controls = {each.control for each in found.scenario.approaches.values()} - {None}
    if controls and not found.scenario.roundabout:
        leg["control"] = next(c for c in ("signal", "stop", "yield", "none") if c in controls)
    if exits := _keep_destinations(design, keys, new=name).get(name):
        onward = {each for each, turn in exits.items() if turn != "U"}
        leg["lanes"] = [written_turns(words_for(onward, exits))]
        leg["volume"] = {_word(each, exits): 0 for each in exits if each in onward}


def remove_leg(design: Design, keys: Keys, approach: str) -> None:
    """With the traffic that went to it, its detectors and crosswalk, and its own phases."""
    if len(keys["approaches"]) <= 2:
        raise refusal("", "A site needs two legs.", "Add another first.")
    if keys["approaches"].pop(spelling(keys["approaches"], approach), None) is None:
        raise refusal("", f"{approach} is part of this layout.", "Change the layout instead.")
    for key, place in ((("signal", "detectors"), "approach"), (("crosswalks",), "leg")):
        tables = at(keys, key) or {}
        for name in [k for k, v in tables.items() if fold(v.get(place, k)) == fold(approach)]:
            del tables[name]
    busy = _phases_with_movements(keys)
    _keep_destinations(design, keys)
    for number in busy - _phases_with_movements(keys):
        remove_phase(design, keys, int(number))


def _phases_with_movements(keys: Keys) -> set[str]:
    phases = at(keys, ("signal", "phases")) or {}
    return {k for k, phase in phases.items() if phase.get("protected") or phase.get("permitted")}


def _word(leg: str, exits: Exits) -> str:
    return exits[leg] if list(exits.values()).count(exits[leg]) == 1 else leg


def _meant(word: str, exits: Exits) -> set[str]:
    return {leg for leg, turn in exits.items() if fold(word) in (fold(leg), fold(turn))}


def _keep_destinations(design: Design, keys: Keys, new: str | None = None) -> Letters:
    """Returns the new letters. A `new` leg is made reachable from each approach."""
    found = design.resolution_or_refusal()
    scenario = validate(
        {"approaches": plain(keys["approaches"]), "units": found.scenario.units}
    ).scenario
    if scenario is None or found.scenario.diamond:
        return {}
    before = found.turning
    after = junction_turning(scenario.approaches, Findings(scenario.units)).possible
    if after == before.possible:
        return after
    for name in before.possible.keys() & after.keys():
        old, exits = before.possible[name], after[name]
        lanes = Lanes(design, keys, name)
        _reword_lanes(lanes, old, exits, new)
        for table in (lanes.approach, *tables_in(lanes.approach.get("periods"))):
            for key in (key for key in _BY_TURN if isinstance(table.get(key), dict)):
                table[key] = _reworded(table[key], old, exits)
    for kind in ("phases", "overlaps"):
        for table in tables_in(at(keys, ("signal", kind))):
            for key in table.keys() & {"protected", "permitted"}:
                table[key] = _renamed(table[key], before, after)
    return after


def _reword_lanes(lanes: Lanes, old: Exits, exits: Exits, new: str | None) -> None:
    wanted = [{leg for word in words for leg in _meant(word, old)} for words in lanes.turns]
    if new and wanted and exits.get(new, "U") != "U":
        full = [k for k, lane in enumerate(lanes.tables) if "bay" not in lane and wanted[k]] or [0]
        turn = exits[new]
        if turn != "T" and turn not in lanes.median_turns:
            lanes.take_island()  # A slip lane serves one exit alone.
        wanted[0 if turn in lanes.median_turns else full[-1] if turn == "T" else -1].add(new)
    for index in reversed(range(len(wanted))):
        if words := words_for(wanted[index], exits):
            lanes.set_turns(index, words)
        elif wanted[index]:
            lanes.remove(index)


def _reworded(by_turn: Keys, old: Exits, exits: Exits) -> Keys:
    table = {}
    for word, value in by_turn.items():
        legs = _meant(word, old)
        if all(leg in exits and _word(leg, old) == _word(leg, exits) for leg in legs):
            table[word] = value
        else:
            table |= {_word(leg, exits): value for leg in sorted(legs & exits.keys())}
    return table


def _renamed(words: list[str], before: Turning, after: Letters) -> list[str]:
    served, names = named(words, before.movements), []
    for movement in sorted(
        (each for each in before.movements if each.name in served),
        key=lambda each: next(k for k, word in enumerate(words) if named([word], [each])),
    ):
        if movement.exit in (exits := after.get(movement.approach, {})):
            word = _word(movement.exit, exits)
            names.append(f"{movement.approach}{'-' * (word == movement.exit)}{word}")
    return words if names == served else names
