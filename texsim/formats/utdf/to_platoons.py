"""The signals before a node's approaches, as their `upstream` tables."""

from texsim.formats.quarters import tidy
from texsim.formats.utdf.draft import Draft, Table
from texsim.formats.utdf.legs import Leg
from texsim.formats.utdf.node import BEND, COORDINATED, DIRECTIONS, PRETIMED, Node, read_node
from texsim.problems import ScenarioError
from texsim.scenario.resolve.platoons import keep_step

NEAREST, FARTHEST = 101.0, 5280.0
"""ft. Little is left of a platoon after a mile."""
MOST_BENDS = 20
CYCLES = (10.0, 600.0)
LEAST_GREEN = 2.0


def upstream(draft: Draft, leg: Leg) -> Table | None:
    """None, with a note, where the neighbour's platoons keep no time with this node."""
    try:
        found = _neighbour(draft, leg)
        table = _platoon(draft, *found) if found else None
    except ScenarioError:
        # A neighbour that cannot be read is no reason to refuse this node.
        table = None
    if table is None:
        draft.notes.append(
            "Traffic arrives at random on approaches with no upstream: the file gives no times "
            "for a signal within a mile that keeps step with this node."
        )
    return table


def _neighbour(draft: Draft, leg: Leg) -> tuple[Node, int, float] | None:
    """The first intersection upstream, the node that its traffic makes for, and its distance."""
    towards, number = draft.node.number, leg.neighbour
    distance = draft.node.along("Distance", leg.name) or 0.0
    for _ in range(MOST_BENDS):
        if number is None or not distance:
            break
        if draft.file.of("nodes", number).whole("TYPE") != BEND:
            return read_node(draft.file, number), towards, distance
        links = draft.file.of("links", number)
        ways = [way for way in DIRECTIONS if links.whole("Up ID", way) not in (None, 0, towards)]
        if len(ways) != 1:
            break
        towards, number = number, links.whole("Up ID", ways[0])
        distance += links.number("Distance", ways[0]) or 0.0
    return None


def _fixed_cycle(node: Node) -> float | None:
    fixed = node.phases and node.control_type in (PRETIMED, COORDINATED)
    cycle = node.plan.number("Cycle Length") if fixed else None
    return cycle if cycle and CYCLES[0] <= cycle <= CYCLES[1] else None


def _platoon(draft: Draft, source: Node, towards: int, distance: float) -> Table | None:
    cycle, own = _fixed_cycle(source), _fixed_cycle(draft.node)
    if not cycle or distance > draft.feet(FARTHEST) or (own and not keep_step(cycle, own)):
        return None
    sent: dict[int, float] = {}
    feeding = [group for group in source.groups if group.destination == towards]
    for group in feeding:
        # A turn with no phase goes with the through traffic whose lane it shares.
        hosts = [group, *(g for g in source.groups_of(group.direction) if g.turn == "T")]
        phases = (n for host in hosts for n in host.protected + host.permitted)
        if phase := next((n for n in phases if n in source.phases), None):
            sent[phase] = sent.get(phase, 0.0) + group.volume
    if not any(sent.values()):
        return None
    main = max(sent, key=sent.__getitem__)
    times = draft.file.of("phases", source.controller)
    start, end = (times.number(record, f"D{main}") for record in ("Start", "Yield"))
    if start is None or end is None or (end - start) % cycle < LEAST_GREEN:
        return None
    return {
        "distance": max(tidy(distance), draft.feet(NEAREST)),
        "cycle": cycle,
        "green": tidy((end - start) % cycle),
        "offset": tidy(start % cycle),
        "share": round(100 * sent[main] / sum(group.volume for group in feeding)),
    }
