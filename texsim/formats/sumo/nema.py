"""An actuated plan of up to two rings and two barriers as SUMO's NEMA controller."""

from xml.etree.ElementTree import Element

from texsim.control.indication import PERMITTED, PROTECTED, RED
from texsim.control.plan import Pattern, Phase, SignalPlan, all_patterns, all_phases
from texsim.formats.sumo.graph import SIGNAL
from texsim.formats.sumo.lights import state
from texsim.formats.sumo.markup import element, metres
from texsim.formats.sumo.network import Network
from texsim.problems import listed

ZONE = 40.0
"""ft; the length of the stop-line detectors that SUMO lays."""
SLACK = 2.0
"""s by which a split must exceed the minimum green, or SUMO never finds that the phase fits."""

Sides = list[list[list[Phase]]]
"""Two rings, each with the main street's phases and then the side street's."""


def sides_of(plan: SignalPlan) -> Sides | None:
    """None for a plan that the controller cannot run."""
    rings = [[list(group) for group in ring] for ring in plan.rings]
    held = all_patterns(plan)[0].coordinated
    if len(rings) == 1:
        # With one ring a barrier can go anywhere, and SUMO wants one after the coordinated phase.
        order = all_phases(plan)
        cut = (len(order) + 1) // 2
        turn = next((n for n, phase in enumerate(order, 1) if phase.number in held), cut) - cut
        order = order[turn:] + order[:turn]
        rings = [[order[:cut], order[cut:]]]
    if plan.sequence or len(rings) > 2 or len(rings[0]) != 2:
        return None
    # A ring that is empty beside a barrier repeats the other's phases.
    pairs = list(zip(rings[0], rings[-1], strict=True))
    sides = [[one or other for one, other in pairs], [other or one for one, other in pairs]]
    if any(phase.number in held for phase in sides[0][1]):
        sides = [ring[::-1] for ring in sides]
    fits = all(1 <= len(group) <= 2 for ring in sides for group in ring)
    return sides if fits and (not held or all(r[0][-1].number in held for r in sides)) else None


def dual_ring(plan: SignalPlan, sides: Sides, network: Network) -> Element:
    pattern, phases = all_patterns(plan)[0], all_phases(plan)
    states = {phase.number: _state(plan, phase, network) for phase in phases}
    recalled = {p.number for p in phases if p.recall != "none" or p.ped_recall or not p.may_skip}
    if uncalled := sorted(_uncalled(states, network) - recalled - set(pattern.coordinated)):
        network.notes.append(
            f"SUMO's detectors ignore lanes that are only permitted, so minimum recall is put on "
            f"phase {listed(uncalled, 'and')}."
        )
    last = [",".join(str(ring[side][-1].number) for ring in sides) for side in (0, 1)]
    settings: dict[str, object] = {
        "controllerType": "TS2",
        "detector-length": metres(ZONE),
        "detector-length-leftTurnLane": metres(ZONE),
        "ring1": _ring(sides[0]),
        "ring2": _ring(sides[1]),
        "barrierPhases": last[1],
        "barrier2Phases": last[0],
        "minRecall": ",".join(map(str, sorted({*recalled, *uncalled}))),
        "maxRecall": ",".join(str(phase.number) for phase in phases if phase.recall == "max"),
    }
    if pattern.cycle:
        settings |= {
            "coordinate-mode": "true",
            "total-cycle-length": pattern.cycle,
            "fixForceOff": "false" if pattern.floating else "true",
        }
    children = [element("param", {"key": key, "value": value}) for key, value in settings.items()]
    children += [_phase(phase, pattern, states[phase.number]) for phase in phases]
    values = {"id": SIGNAL, "programID": "texsim", "type": "NEMA", "offset": pattern.offset or 0}
    return element("tlLogic", values, children)


def _ring(groups: list[list[Phase]]) -> str:
    places = [n for group in groups for n in [0, *(phase.number for phase in group)][-2:]]
    return ",".join(map(str, places))


def _state(plan: SignalPlan, phase: Phase, network: Network) -> str:
    """An overlap's movements go with each of its parents."""
    heads = [overlap for overlap in plan.overlaps if phase.number in overlap.parents]
    protected = phase.protected.union(*(head.protected for head in heads))
    permitted = phase.permitted.union(*(head.permitted for head in heads))
    movements = network.site.movements
    through = {movements[n].approach for n in protected if movements[n].turn == "T"}
    # With no pedestrians, a right turn beside its own through green has nobody to yield to.
    protected |= {
        n for n in permitted if movements[n].turn == "R" and movements[n].approach in through
    }
    shown = dict.fromkeys(permitted, PERMITTED) | dict.fromkeys(protected, PROTECTED)
    return state(network.signalled, [shown.get(index, RED) for index in range(len(movements))])


def _uncalled(states: dict[int, str], network: Network) -> set[int]:
    """The phases that serve a lane which no phase protects."""
    letters = [
        (number, link.path.source, letter)
        for number, shown in states.items()
        for link, letter in zip(network.signalled, shown, strict=True)
    ]
    detected = {lane for _, lane, letter in letters if letter == "G"}
    return {number for number, lane, letter in letters if letter == "g" and lane not in detected}


def _phase(phase: Phase, pattern: Pattern, shown: str) -> Element:
    if pattern.cycle:
        most = pattern.splits[phase.number] - phase.yellow - phase.red
    elif phase.number in pattern.max_2:
        most = phase.max_green_2
    else:
        most = pattern.greens.get(phase.number, phase.green)
    least = min(phase.min_green, most - SLACK * bool(pattern.cycle))
    values = {
        "name": phase.number,
        "duration": most,
        "minDur": min(most, max(1.0, least)),
        "maxDur": most,
        "vehext": phase.passage,
        "yellow": phase.yellow,
        "red": phase.red,
        "state": shown,
    }
    return element("phase", values)
