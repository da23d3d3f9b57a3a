"""Adding and removing phases, and saying what each serves."""

from texsim.editor.changes.keys import at, tables_in
from texsim.editor.changes.phasing import write_out_phases
from texsim.editor.design import Design, Keys
from texsim.editor.signal_description import named
from texsim.problems import refusal
from texsim.scenario.resolve.signal.plan import rings_of

NEW_GREEN = 15
"""s."""


def add_phase(design: Design, keys: Keys) -> None:
    """At the end of the first ring, with the lowest number that is free."""
    write_out_phases(design, keys)
    read = design.resolution_or_refusal().scenario.signal
    assert read is not None
    signal, number = keys["signal"], next(k for k in range(1, 101) if str(k) not in read.phases)
    green = "green" if read.type == "pretimed" else "max_green"
    signal.setdefault("phases", {})[str(number)] = {"protected": [], green: NEW_GREEN}
    signal["rings"] = [[list(group) for group in ring] for ring in rings_of(read)]
    signal["rings"][0][-1].append(number)


def remove_phase(design: Design, keys: Keys, phase: int) -> None:
    """And every mention of it."""
    write_out_phases(design, keys)
    signal = keys["signal"]
    if signal.get("phases", {}).pop(str(phase), None) is None:
        raise refusal("", f"Phase {phase} is part of this kind of control.", "Choose another kind.")
    if "rings" in signal:
        rings = [[[k for k in group if k != phase] for group in ring] for ring in signal["rings"]]
        used = [any(groups) for groups in zip(*rings, strict=False)]
        rings = [[group for group, kept in zip(ring, used, strict=False) if kept] for ring in rings]
        signal["rings"] = [ring for ring in rings if any(ring)]
    for name, overlap in list(signal.get("overlaps", {}).items()):
        overlap["parents"] = [k for k in overlap.get("parents", []) if k != phase]
        if not overlap["parents"]:
            del signal["overlaps"][name]
    for plan in tables_in(signal.get("plans")):
        for times in tables_in([plan.get("splits"), plan.get("greens")]):
            times.pop(str(phase), None)


def serve(design: Design, keys: Keys, phase: int, movement: str, how: str | None) -> None:
    """`how` is "protected", "permitted", or None for not at all."""
    write_out_phases(design, keys)
    found = design.resolution_or_refusal()
    assert found.scenario.signal is not None
    read = found.scenario.signal.phases[str(phase)]
    table = at(keys, ("signal", "phases", str(phase)))
    if table is None:
        table = keys["signal"].setdefault("phases", {})[str(phase)] = {}
    for kind in ("protected", "permitted"):
        old = named(getattr(read, kind), found.turning.movements)
        new = [name for name in old if name != movement] + [movement] * (kind == how)
        if set(new) != set(old):
            table[kind] = new
            if not new:
                del table[kind]
