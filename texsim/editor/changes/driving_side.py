"""Changing the side of the road that traffic keeps to, with the same volumes."""

from geopro.mirror import KEEP_LEFT
from texsim.editor.changes.keys import tables_in
from texsim.editor.changes.lanes import Lanes
from texsim.editor.changes.phasing import standard_phasing, usual_left_turns
from texsim.editor.design import Design, Keys
from texsim.problems import refusal


def set_drive_on(design: Design, keys: Keys, side: str) -> None:
    """The turn across oncoming traffic is now the other one, so lanes and phases follow it."""
    found = design.resolution_or_refusal()
    if side == found.scenario.drive_on:
        return
    if found.scenario.diamond:
        remedy = "Make it an intersection, change the side, and make it a diamond again."
        raise refusal("", "A diamond's ramps depend on the side of the road.", remedy)
    for name, exits in found.turning.possible.items():
        lanes = Lanes(design, keys, name)
        _exchange_letters(lanes.approach)
        words = {word for each in lanes.turns for word in each} - {"U", "T"}
        letters = list(exits.values())
        if words == {"L", "R"} and letters.count("L") == letters.count("R") == 1:
            for index, each in enumerate(lanes.turns):
                lanes.set_turns(index, map(KEEP_LEFT.letters, each))
        elif words:
            _reverse(lanes)
    if found.scenario.signal:
        standard_phasing(design, keys, usual_left_turns(design))
    keys["drive_on"] = side


def _exchange_letters(approach: Keys) -> None:
    for table in (approach, *tables_in(approach["lanes"]), *tables_in(approach.get("exit_lanes"))):
        for key in ("turn_on_red", "accepts"):
            if isinstance(table.get(key), str):
                table[key] = KEEP_LEFT.letters(table[key].upper())


def _reverse(lanes: Lanes) -> None:
    """Each lane keeps its turns, but U-turns stay beside the median."""
    turns_round = "U" in lanes.turns[0] and len(lanes.turns[0]) > 1
    if turns_round:
        lanes.set_turns(0, [word for word in lanes.turns[0] if word != "U"])
    lanes.reverse()
    if turns_round:
        lanes.set_turns(0, ["U", *lanes.turns[0]])
