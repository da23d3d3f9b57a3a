"""From `[signal]` to a plan that the controller can run."""

from collections import Counter
from dataclasses import replace
from string import ascii_uppercase

from texsim.control.plan import Overlap, Phase, SignalPlan
from texsim.problems import Key, listed, suggest
from texsim.scenario.findings import ANY, Findings
from texsim.scenario.keys import signal as keys
from texsim.scenario.keys.fields import fold
from texsim.scenario.keys.lanes import TURNS
from texsim.scenario.keys.numbering import MAX_PHASE
from texsim.scenario.keys.signal_paths import OVERLAPS, PHASES, RINGS, phase_key
from texsim.scenario.network.turning import Turning, TurningMovement
from texsim.scenario.resolve.builders import sequence_of
from texsim.scenario.resolve.signal.phase import check_timing, timed
from texsim.scenario.resolve.signal.schedule import patterns_of, preempts_of
from texsim.scenario.units import LENGTH

Rings = tuple[tuple[tuple[int, ...], ...], ...]

SAME_TIME = 0.0005


def numbered(signal: keys.Signal) -> dict[int, keys.Phase]:
    """The phases whose names are proper numbers."""
    names = {str(number): number for number in range(1, MAX_PHASE + 1)}
    return {names[name]: phase for name, phase in signal.phases.items() if name in names}


def rings_of(signal: keys.Signal) -> Rings:
    return signal.rings if signal.rings is not None else ((tuple(sorted(numbered(signal))),),)


def phases_of(
    signal: keys.Signal, turning: Turning, movements: tuple[TurningMovement, ...], found: Findings
) -> dict[int, Phase]:
    """Each phase, with its movements as positions in `movements`."""
    tables = numbered(signal)
    for name in signal.phases:
        if name not in map(str, tables):
            fault = "a phase is named by its number."
            found.error((*PHASES, name), fault, f"Use one from 1 to {MAX_PHASE}.")
    if not signal.phases:
        remedy = "Add one, such as [signal.phases.2], or give an approach a left_turn."
        found.error(PHASES, "there are none.", remedy, [("approaches", ANY, "left_turn")])
    names, pretimed = _movement_names(signal, turning, movements), signal.type == "pretimed"
    phases = {}
    for number, table in tables.items():
        key = phase_key(number)
        protected, permitted = _served(table, key, names, movements, found)
        check_timing(key, table, pretimed, found)
        timing = timed(number, table, pretimed)
        sign = table.flasher_distance and LENGTH.to_inside(table.flasher_distance, found.system)
        phases[number] = replace(
            timing, protected=protected, permitted=permitted, flasher_distance=sign
        )
    return phases


def overlaps_of(
    signal: keys.Signal, turning: Turning, movements: tuple[TurningMovement, ...], found: Findings
) -> tuple[Overlap, ...]:
    names = _movement_names(signal, turning, movements)
    overlaps = []
    for name, table in sorted(signal.overlaps.items()):
        key = (*OVERLAPS, name)
        protected, permitted = _served(table, key, names, movements, found)
        if table.flashing_arrow and protected:
            fault = "a flashing yellow arrow protects nothing."
            found.error((*key, "protected"), fault, "List its turn as permitted.")
        if name in tuple(ascii_uppercase):
            number = ascii_uppercase.index(name) + 1
            overlaps.append(
                Overlap(number, table.parents, protected, permitted, table.flashing_arrow)
            )
        else:
            found.error(key, "an overlap is named by a letter.", "Use one from A to Z.")
    return tuple(overlaps)


def _served(
    table: keys.Served,
    key: Key,
    names: dict[str, set[int]],
    movements: tuple[TurningMovement, ...],
    found: Findings,
) -> tuple[frozenset[int], frozenset[int]]:
    protected = _movements(table.protected, (*key, "protected"), names, movements, found)
    permitted = _movements(table.permitted, (*key, "permitted"), names, movements, found)
    if both := [movements[k].name for k in sorted(protected & permitted)]:
        fault = f"{listed(both, 'and')} cannot be both protected and permitted in one phase."
        found.error((*key, "permitted"), fault, "List each movement once.")
    return protected, permitted


def _movement_names(
    signal: keys.Signal, turning: Turning, movements: tuple[TurningMovement, ...]
) -> dict[str, set[int]]:
    """What each way of naming a movement stands for; nothing, if no lane allows it."""
    tables: list[keys.Served] = [*signal.phases.values(), *signal.overlaps.values()]
    named = {fold(word) for each in tables for word in (*each.protected, *each.permitted)}
    names: dict[str, set[int]] = {
        fold(approach + ending): set()
        for approach in turning.bearings
        for ending in (*TURNS, *(f"-{leg}" for leg in turning.bearings))
    }
    for index, movement in enumerate(movements):
        own = [
            fold(movement.approach + turning.mirror.letters(movement.turn)),
            fold(f"{movement.approach}-{movement.exit}"),
        ]
        if movement.turn == "U" and not named.intersection(own):
            # It obeys the left indication: that of the sharpest left, if there are two.
            lefts = [w.exit for w in movements if w.approach == movement.approach and w.turn == "L"]
            own += [
                fold(movement.approach + turning.mirror.letters("L")),
                *(fold(f"{movement.approach}-{x}") for x in lefts[:1]),
            ]
        for name in own:
            names[name].add(index)
    return names


def _movements(
    words: tuple[str, ...],
    key: Key,
    names: dict[str, set[int]],
    movements: tuple[TurningMovement, ...],
    found: Findings,
) -> frozenset[int]:
    for word in words:
        if fold(word) not in names:
            remedy = suggest(word, [movement.name for movement in movements])
            # Only a leg that could not be read at all can make a good name look wrong.
            if not any(len(bad) <= 2 and bad[:1] == ("approaches",) for bad in found.unreadable):
                found.error(key, f'there is no movement "{word}".', remedy)
        elif not names[fold(word)]:
            found.warn(key, f"no lane allows {word}, so its green is unused.", "Remove it.")
    return frozenset(index for word in words for index in names.get(fold(word), ()))


def plan_of(
    signal: keys.Signal, phases: dict[int, Phase], overlaps: tuple[Overlap, ...], found: Findings
) -> SignalPlan | None:
    """The phases in their rings, or None if the rings are unsound."""
    rings = rings_of(signal)
    if not _rings_are_sound(rings, phases, found):
        return None
    by_group = [
        [tuple(phases[number] for number in ring[group]) for ring in rings]
        for group in range(len(rings[0]))
    ]
    if signal.type == "pretimed":
        by_group = [_levelled(group, found) for group in by_group]
    return SignalPlan(
        rings=tuple(zip(*by_group, strict=True)),
        carry_green=signal.carry_green,
        actuated=signal.type != "pretimed",
        overlaps=overlaps,
        patterns=patterns_of(signal, found),
        preempts=preempts_of(signal, found),
        sequence=sequence_of(signal),
        clear_arrows=signal.clear_arrows,
    )


def _rings_are_sound(rings: Rings, phases: dict[int, Phase], found: Findings) -> bool:
    uses = Counter(number for ring in rings for group in ring for number in group)
    faults: list[tuple[str, str, Key]] = []
    for number in sorted({*uses, *phases}):
        key = phase_key(number)
        if number not in phases:
            remedy = f"Add [signal.phases.{number}], or take it out of the ring."
            faults.append((f"phase {number} is not defined.", remedy, key))
        elif not uses[number]:
            remedy = "Put it in a ring, or remove the phase."
            faults.append((f"phase {number} is in no ring, so it would never run.", remedy, ()))
        elif uses[number] > 1:
            remedy = "To serve its movements twice, give a second phase the same ones."
            faults.append((f"phase {number} is listed {uses[number]} times.", remedy, ()))
    counts = [len(ring) for ring in rings]
    if len(set(counts)) > 1:
        fault = f"the rings have {listed(counts, 'and')} barrier groups."
        faults.append((fault, "Give all the same number; [] is a group in which a ring waits.", ()))
    elif uses and not all(any(groups) for groups in zip(*rings, strict=True)):
        faults.append(("a barrier group has no phase in any ring.", "Remove it.", ()))
    for fault, remedy, key in faults:
        if not key or not any(key[: len(bad)] == bad for bad in found.unreadable):
            found.error(RINGS, fault, remedy)
    return bool(uses) and not faults and not found.doubts([RINGS])


def duration(phases: tuple[Phase, ...]) -> float:
    """s that a run of phases takes, clearances included."""
    return sum(phase.leading_walk + phase.green + phase.yellow + phase.red for phase in phases)


def cycle_length(plan: SignalPlan) -> float:
    return sum(max(map(duration, groups)) for groups in zip(*plan.rings, strict=True))


def _levelled(group: list[tuple[Phase, ...]], found: Findings) -> list[tuple[Phase, ...]]:
    """One barrier group of every ring, with the rings made to reach the barrier together."""
    longest = max(map(duration, group))
    levelled = []
    for phases in group:
        spare = longest - duration(phases)
        if phases and spare > SAME_TIME:
            last = replace(phases[-1], green=round(phases[-1].green + spare, 6))
            found.warn(
                (*phase_key(last.number), "green"),
                f"its ring reaches the barrier {spare:g} s before another, so this green is "
                f"extended to {last.green:g} s.",
                "Make the rings equally long between barriers to choose where the time goes.",
            )
            phases = (*phases[:-1], last)
        levelled.append(phases)
    return levelled
