"""A node's timing plan as the `[signal]` of a scenario."""

from itertools import product

from geopro.layout import Layout
from texsim.formats.quarters import tidy
from texsim.formats.utdf.draft import Draft, Table
from texsim.formats.utdf.node import (
    COORDINATED,
    PRETIMED,
    SEMI_ACTUATED,
    UNCONTROLLED,
    Group,
    Timing,
    nodes_run_by,
)
from texsim.formats.utdf.to_detectors import crosswalks, detectors
from texsim.problems import listed

Rings = list[list[list[int]]]
Greens = dict[Group, dict[int, bool]]
"""By movement and phase: whether it is protected."""

_REFERENCES = ("last_green", "yellow", "red", "first_green", "yellow")
_AT_END_OF_RED, _AT_FLASHING_DONT_WALK = 2, 4
_RECALLS: tuple[Table, ...] = (
    {},
    {"recall": "min"},
    {"recall": "min", "ped_recall": True},
    {"recall": "max"},
    {"recall": "min", "ped_recall": True, "rest_in_walk": True},
)
_GIVES_WAY = "TRLU"
"""Of two movements that meet, the one whose letter comes later."""


def signal(draft: Draft, layout: Layout | None) -> tuple[Table, Table]:
    """The signal, and the crosswalks that go with its walks."""
    node = draft.node
    greens = _greens(draft)
    if layout:
        _yield_in_conflicts(draft, greens, layout)
    if others := (nodes_run_by(node.plan) | {node.controller}) - {node.number}:
        draft.notes.append(
            f"One controller runs this node and node {listed(sorted(map(str, others)), 'and')}. "
            "Its timing is kept, but only this node's traffic calls and extends the phases."
        )
    rings = rings_of(node.phases)
    main = _reference_phases(draft, rings)
    pretimed = node.control_type == PRETIMED
    phases = {number: _served(draft, greens, number) for number in node.phases}
    fixed = node.control_type in (PRETIMED, COORDINATED)
    splits = _splits(draft, rings, main) if fixed else {}
    plan = _coordination(draft, main, rings, splits) if fixed else {}
    for number, timing in node.phases.items():
        green = tidy(splits.get(number, 0) - timing.yellow - timing.all_red, 3)
        phases[number] |= {"green": green} if pretimed else _actuated(timing)
        phases[number] |= {"yellow": timing.yellow, "red": timing.all_red}
        phases[number] |= _walk(draft, number, green if plan else None)
    table: Table = {"type": "pretimed" if pretimed else "actuated", "rings": rings}
    if node.control_type == COORDINATED:
        inhibit = all(timing.inhibit_max for timing in node.phases.values())
        plan = {"cycle": _cycle(rings, splits), "splits": splits, **plan}
        plan["inhibit_max"] = None if inhibit else False
    elif node.control_type == SEMI_ACTUATED:
        for number in (number for number in main if "recall" not in phases[number]):
            phases[number]["recall"] = "max"
            draft.notes.append(f"Phase {number}, on the main street, is put on maximum recall.")
    if plan:
        table["plans"] = [plan]
    walks = crosswalks(draft, phases)
    if not pretimed:
        held = set(main) if plan else set()
        table["detectors"] = detectors(draft, greens, phases, held, walks) or None
    return table | {"phases": phases}, walks


def rings_of(phases: dict[int, Timing]) -> Rings:
    """Ring, barrier group and order come from BRP, whatever the phases' numbers."""
    order = sorted(phases, key=lambda number: phases[number].position)
    return [
        [
            [n for n in order if (phases[n].ring, phases[n].barrier) == (ring, barrier)]
            for barrier in sorted({timing.barrier for timing in phases.values()})
        ]
        for ring in sorted({timing.ring for timing in phases.values()})
    ]


def _greens(draft: Draft) -> Greens:
    greens: Greens = {}
    for group in draft.groups:
        lanes = draft.lanes_for(group)
        if not draft.is_signalled(group):
            continue
        # A movement with no phase goes with the lane that it shares.
        sources = [group, *(other for lane in lanes for other in (lane.owner, *lane.serves))]
        phased = (s for s in sources if set(s.protected + s.permitted) - {UNCONTROLLED})
        source = next(phased, group)
        levels = dict.fromkeys(source.permitted, False) | dict.fromkeys(source.protected, True)
        if not levels and group.volume and group.turn[0] == "R":
            beside = (g for g in draft.node.groups_of(group.direction) if g.turn == "T")
            if levels := {n: False for g in beside for n in g.protected + g.permitted}:
                draft.notes.append(f"{group.name} has no phase; it goes with the through traffic.")
        greens[group] = {n: level for n, level in levels.items() if n in draft.node.phases}
        for number in sorted(levels.keys() - draft.node.phases.keys() - {UNCONTROLLED}):
            draft.notes.append(f"{group.name} names phase {number}, which has no green time.")
    return greens


def _yield_in_conflicts(draft: Draft, greens: Greens, layout: Layout) -> None:
    """Synchro lets protected movements meet; here the turning one must give way."""
    legs = [[layout.roads[lane.road].leg for lane in (p.source, p.target)] for p in layout.paths]
    meet = {
        (*legs[one], *legs[other])
        for conflict in layout.conflicts
        if conflict.kind != "side-swipe"
        for one, other in (conflict.paths, conflict.paths[::-1])
    }
    phases, exits = draft.node.phases, draft.legs.exits
    ranked = sorted(greens, key=lambda group: _GIVES_WAY.index(group.turn[0]))
    for (rank, minor), major in product(enumerate(ranked), ranked):
        pair = (minor.direction, exits[minor], major.direction, exits[major])
        if ranked.index(major) >= rank or minor.turn == "T" or pair not in meet:
            continue
        for own, other in product(greens[minor], greens[major]):
            one, two = phases[own], phases[other]
            together = own == other or (one.barrier == two.barrier and one.ring != two.ring)
            apart = minor.direction != major.direction
            if together and apart and greens[minor][own] and greens[major][other]:
                greens[minor][own] = False
                draft.notes.append(
                    f"{minor.name} is permitted in phase {own}, not protected, as it meets "
                    f"{major.name} of phase {other}."
                )


def _served(draft: Draft, greens: Greens, number: int) -> Table:
    levels = {draft.legs.movement(g): own[number] for g, own in greens.items() if number in own}
    return {
        "protected": [name for name, protected in levels.items() if protected] or None,
        "permitted": [name for name, protected in levels.items() if not protected] or None,
    }


def _actuated(timing: Timing) -> Table:
    table: Table = {
        "min_green": min(timing.min_green, timing.max_green),
        "passage": timing.passage,
        "max_green": timing.max_green,
        "dual_entry": timing.dual_entry or None,
        **_RECALLS[timing.recall],
    }
    if not timing.walk:
        table |= {"ped_recall": None, "rest_in_walk": None}
    if timing.time_to_reduce and timing.min_gap < (timing.passage or 0):
        table["min_gap"] = timing.min_gap
        table["time_before_reduction"] = timing.time_before_reduce
        table["time_to_reduce"] = timing.time_to_reduce
    return table


def _walk(draft: Draft, number: int, green: float | None) -> Table:
    timing = draft.node.phases[number]
    if not timing.walk:
        return {}
    every_cycle = draft.node.control_type == PRETIMED or "ped_recall" in _RECALLS[timing.recall]
    if every_cycle and green is not None and tidy(timing.walk + timing.ped_clear, 3) > green:
        draft.notes.append(f"The walk of phase {number} does not fit its green, and is left out.")
        return {"ped_recall": None, "rest_in_walk": None}
    return {"walk": timing.walk, "ped_clearance": timing.ped_clear}


def _reference_phases(draft: Draft, rings: Rings) -> list[int]:
    """One for each ring of a barrier group. The file writes phases 2 and 6 as 206."""
    code = draft.node.plan.whole("Reference Phase") or 206
    named = {code // 100**place % 100 for place in range(4)} - {0}
    groups = [[part for part in parts if part] for parts in zip(*rings, strict=True)]
    parts = max(groups, key=lambda parts: sum(len(named.intersection(part)) for part in parts))
    chosen = [next((n for n in part if n in named), part[-1]) for part in parts]
    if set(chosen) != named & draft.node.phases.keys() and draft.node.control_type == COORDINATED:
        draft.notes.append(f"The coordinated phases are {listed(chosen, 'and')}: one in each ring.")
    return chosen


def _coordination(draft: Draft, main: list[int], rings: Rings, splits: dict[int, float]) -> Table:
    code = draft.node.plan.whole("Referenced To", high=_AT_FLASHING_DONT_WALK) or 0
    if code == _AT_FLASHING_DONT_WALK:
        draft.notes.append("The offset refers to the yellow, not to the flashing don't walk.")
    offset = draft.node.plan.number("Offset") or 0
    if code == _AT_END_OF_RED:
        # A scenario's "red" is the start of the red clearance of the first to yield.
        timings = draft.node.phases
        ends = {
            number: sum(splits[n] for n in part[: part.index(number) + 1])
            for ring in rings
            for part in ring
            for number in main
            if number in part
        }
        first = min(main, key=lambda n: ends[n] - timings[n].all_red - timings[n].yellow)
        offset -= min(ends.values()) - ends[first] + timings[first].all_red
        offset = tidy(offset % _cycle(rings, splits), 3)
    return {"coordinated": main, "offset": offset, "reference": _REFERENCES[code]}


def _cycle(rings: Rings, splits: dict[int, float]) -> float:
    groups = zip(*rings, strict=True)
    return tidy(sum(max(sum(splits[n] for n in part) for part in parts) for parts in groups), 3)


def _splits(draft: Draft, rings: Rings, main: list[int]) -> dict[int, float]:
    splits = {n: t.max_green + t.yellow + t.all_red for n, t in draft.node.phases.items()}
    for parts in zip(*rings, strict=True):
        longest = max(sum(splits[n] for n in part) for part in parts)
        for part in filter(None, parts):
            if short := tidy(longest - sum(splits[n] for n in part), 3):
                splits[part[-1]] += short
                draft.notes.append(f"Phase {part[-1]} is held {short:g} s more, to the barrier.")
    total = _cycle(rings, splits)
    cycle = draft.node.plan.number("Cycle Length") or total
    if cycle > total:
        splits |= {number: splits[number] + cycle - total for number in main}
    if cycle != total:
        outcome = "the reference phases take the rest" if cycle > total else "the splits are kept"
        draft.notes.append(f"The splits fill {total:g} s of a {cycle:g} s cycle; {outcome}.")
    return {number: tidy(split, 3) for number, split in splits.items()}
