"""Putting an approach's curbside turn behind an island, and giving it its own control."""

from texsim.editor.changes.keys import at, tables_in
from texsim.editor.changes.lanes import Lanes
from texsim.editor.design import Design, Keys
from texsim.editor.signal_description import is_phased_by_left_turns, named


def set_slip_lane(
    design: Design, keys: Keys, approach: str, wanted: bool, control: str | None = None
) -> None:
    lanes = Lanes(design, keys, approach)
    lanes.take_island()
    if wanted:
        lanes.tables[-1].pop("control", None)
        lanes.tables[-1] |= {"island": True} | ({"control": control} if control else {})
    if not is_phased_by_left_turns(design) and (not wanted or control == "signal"):
        _give_a_green(design, keys, approach)


def _give_a_green(design: Design, keys: Keys, approach: str) -> None:
    """A turn that comes under the signal, and that no phase lists, goes with its through."""
    turning = design.resolution_or_refusal().turning
    own = [each for each in turning.movements if each.approach == approach]
    curbside = {each.name for each in own if each.turn == turning.mirror.letters("R")}
    others = [each.name for each in own if each.turn == "T"] or [each.name for each in own]

    def served(table: Keys) -> set[str]:
        words = [*table.get("protected", ()), *table.get("permitted", ())]
        return set(named(words, turning.movements))

    phases = tables_in(at(keys, ("signal", "phases")))
    for table in (*phases, *tables_in(at(keys, ("signal", "overlaps")))):
        curbside -= served(table)
    for table in phases:
        if curbside and served(table).intersection(others):
            table["permitted"] = [*table.get("permitted", ()), *sorted(curbside)]
