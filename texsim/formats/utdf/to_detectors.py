"""A node's detectors and pedestrians: what calls its phases."""

from texsim.formats.quarters import tidy
from texsim.formats.utdf.draft import Draft, Table
from texsim.formats.utdf.node import Group, nodes_run_by, phases_in
from texsim.problems import listed

_CALL, _EXTEND, _QUEUE, _YELLOW_LOCK, _RED_LOCK = 1, 2, 4, 32, 64
MOST_IN_GROUP = 5
PAST_THE_LINE = 10
"""ft that a stop-line detector needs to see a left-turner who has pulled out."""
AT_THE_LINE = 10
"""ft from the stop line within which a detector sees the first vehicle that waits."""


def detectors(
    draft: Draft,
    greens: dict[Group, dict[int, bool]],
    phases: dict[int, Table],
    held: set[int],
    walks: Table,
) -> dict[int, Table]:
    """Also puts on recall those of `phases` that nothing calls; `held` ones need no call."""
    always = held | {number for number, phase in phases.items() if "recall" in phase}
    found: list[Table] = []
    added = []
    for group in sorted(greens, key=lambda group: not group.lanes):
        own = _in_file(draft, group, greens[group])
        numbers = _lane_numbers(draft, group)
        beside = [
            each
            for each in found
            if each["approach"] == group.direction and set(each["lanes"]) & set(numbers)
        ]
        if draft.branches(group) or (not group.lanes and _called(own) <= _called(beside)):
            own = []  # They are the detectors of the lane that it shares, listed again.
        near = [each for each in own + beside if each["setback"] <= draft.feet(AT_THE_LINE)]
        # A left turn that is also permitted still has to call its own arrow.
        arrows = {
            n for n, protected in greens[group].items() if protected and group.turn[0] in "UL"
        }
        uncalled = arrows and not own and not arrows & (always | _called(found))
        if greens[group] and (uncalled or not greens[group].keys() & (always | _called(near))):
            first = max(greens[group], key=greens[group].__getitem__)
            own.append({"approach": group.direction, "lanes": numbers, "setback": 0})
            own[-1]["phases"] = [first]
            added.append(group.name)
        found += own
    if added:
        draft.notes.append(
            f"Stop-line detectors are added for {listed(added, 'and')}, where nothing in the file "
            "would call a green."
        )
    shared = len(nodes_run_by(draft.node.plan)) > 1
    pressed = {walk["phase"] for walk in walks.values()} - {n for g in greens.values() for n in g}
    served = {number for own in greens.values() for number in own}
    held_for = phases_in(draft.node.lanes, "Phase", "HOLD")
    for number in sorted(phases.keys() - always - _called(found) - pressed):
        idle = not draft.node.phases[number].runs or (number in held_for and not shared)
        if idle and number not in served:
            draft.notes.append(f"Phase {number} serves no traffic here, and nothing calls it.")
            continue
        # A phase of a shared controller may be called by the traffic of the other node.
        phases[number]["recall"] = "max" if shared else "min"
        draft.notes.append(f"No detector here calls phase {number}, so it is put on recall.")
    return dict(enumerate(found, 1))


def _called(tables: list[Table]) -> set[int]:
    return {n for table in tables if table.get("calls") is not False for n in table["phases"]}


def _lane_numbers(draft: Draft, group: Group) -> list[int]:
    if draft.branches(group):
        return [len(draft.lanes[group.direction]) + 1]
    return [
        number
        for number, lane in enumerate(draft.lanes[group.direction], 1)
        if (lane.owner == group if group.lanes else group in lane.serves)
    ]


def _zones(draft: Draft, name: str) -> list[tuple[float, float]]:
    """The setback and length of each. Older files give only the span of them all."""
    table = draft.node.lanes
    count = table.whole("numDetects", name, high=MOST_IN_GROUP)
    if count is None:
        far, near = (table.number(f"{end}Detect", name, low=-100) or 0 for end in ("First", "Last"))
        return [(near, tidy(far - near))] if far > near else []
    return [
        (
            table.number(f"DetectPos{k}", name, low=-100) or 0,
            table.number(f"DetectSize{k}", name) or 0,
        )
        for k in range(1, count + 1)
    ]


def _in_file(draft: Draft, group: Group, greens: dict[int, bool]) -> list[Table]:
    table, name = draft.node.lanes, group.name
    called = (
        phases_in(table, "DetectPhase", name) or sorted(greens, key=lambda n: not greens[n])[:1]
    )
    phases = [number for number in called if number in draft.node.phases]
    switch = table.whole("SwitchPhase", name)
    reach = max(lane.bay or draft.feet(4000) for lane in draft.lanes_for(group))
    found = []
    for index, (setback, length) in enumerate(_zones(draft, name), 1):
        kind = table.whole(f"DetectType{index}", name) or _CALL | _EXTEND
        if not phases or not length or setback >= reach:
            draft.notes.append(f"Detector {index} of {name} has no phase, size or lane to lie in.")
            continue
        if setback == 0 and group.turn[0] in "UL" and not all(greens.values()):
            setback, length = -draft.feet(PAST_THE_LINE), tidy(length + draft.feet(PAST_THE_LINE))
            draft.notes.append("Detectors of permitted left turns are extended past the line.")
        queue_limit = table.number(f"DetectQueue{index}", name) if kind & _QUEUE else None
        detector = {
            "approach": group.direction,
            "lanes": _lane_numbers(draft, group),
            "setback": setback,
            "length": length,
            "phases": phases,
            "calls": None if kind & _CALL else False,
            "extends": None if kind & (_EXTEND | _QUEUE) else False,
            "lock": "yellow" if kind & _YELLOW_LOCK else "red" if kind & _RED_LOCK else None,
            "delay": table.number(f"DetectDelay{index}", name) or None,
            "extend": table.number(f"DetectExtend{index}", name) or None,
            "queue_limit": queue_limit or None,
            "switch_phase": switch if switch in draft.node.phases.keys() - phases else None,
        }
        found.append(detector)
    return found


def crosswalks(draft: Draft, phases: dict[int, Table]) -> Table:
    """`Peds` is the flow that a turn meets, so they cross the leg that it leaves by."""
    found: Table = {}
    exclusive = phases_in(draft.node.lanes, "Phase", "PED")
    # A right turn comes first, since its pedestrians walk with its own through phase.
    turns = sorted((g for g in draft.groups if g.turn[0] in "LR"), key=lambda g: g.turn[0] == "L")
    for group in turns:
        beside = [each for each in draft.node.groups_of(group.direction) if each.turn == "T"]
        numbers = [*exclusive, *(n for each in beside for n in each.protected), *group.permitted]
        numbers += [
            n for lane in draft.lanes_for(group) for n in lane.owner.protected if not beside
        ]
        phase = next((n for n in numbers if phases.get(n, {}).get("walk")), None)
        peds = draft.node.lanes.number("Peds", group.name) or 0
        calls = draft.node.phases[phase].ped_calls if phase and group.turn[0] == "R" else 0
        leg = draft.legs.exits[group]
        if peds and phases and phase is None and leg not in found:
            draft.notes.append(f"The pedestrians of {group.name} have no walk, and are left out.")
        elif peds:
            walk = found.setdefault(leg, {"volume": 0, "phase": phase})
            walk |= {"volume": max(peds, walk["volume"]), "drivers_yield": None}
        elif calls:
            found.setdefault(leg, {"volume": calls, "phase": phase, "drivers_yield": False})
    _share_calls(draft, phases, found)
    for group in draft.groups:
        if group.turn[0] not in "LR" and draft.node.lanes.number("Peds", group.name):
            draft.notes.append(f"The Peds of {group.name} are left out: only a turn's are read.")
    for leg, walk in found.items():
        if width := draft.node.links.number("Crosswalk Width", leg):
            walk["width"] = min(max(width, draft.feet(4.3)), draft.feet(39.7))
    for number, timing in draft.node.phases.items():
        if timing.ped_calls and all(walk["phase"] != number for walk in found.values()):
            draft.notes.append(f"The PedCalls of phase {number} have no crosswalk to go with.")
    return found


def _share_calls(draft: Draft, phases: dict[int, Table], found: Table) -> None:
    """`PedCalls` are a phase's, so its crosswalks share those that `Peds` do not account for."""
    for number, timing in draft.node.phases.items():
        walks = [walk for walk in found.values() if walk["phase"] == number]
        free = [leg for leg in draft.legs.by_name if leg not in found]
        mid_block = len(draft.legs.by_name) == 2 and free
        if not walks and mid_block and timing.ped_calls and phases.get(number, {}).get("walk"):
            found[free[0]] = {"volume": timing.ped_calls, "phase": number}
        callers = [walk for walk in walks if walk.get("drivers_yield") is False]
        counted = sum(walk["volume"] for walk in walks if walk.get("drivers_yield") is not False)
        for walk in callers:
            walk["volume"] = tidy(max(0.0, timing.ped_calls - counted) / len(callers), 2)
