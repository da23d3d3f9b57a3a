"""Converting a pretimed controller. The original signals lanes, and a scenario movements."""

import math
from dataclasses import dataclass

from geopro.layout import Layout
from texsim.formats.texas.controllers import FixedTiming, Overlap, Phase
from texsim.formats.texas.draft import Draft, Table
from texsim.formats.texas.movements import Movement
from texsim.formats.texas.simdata import SIGNALISED_LANES
from texsim.problems import listed

RED, PERMITTED, PROTECTED = range(3)
DEFERENCE = "URLT"
"""Of two protected movements whose paths meet, the earlier here gives way."""


@dataclass(frozen=True)
class _Stage:
    """A phase as the original runs it."""

    levels: dict[str, int]
    """By movement name, leaving out those that are red."""
    green: float
    yellow: float
    red: float

    def carried_into(self, after: "_Stage") -> list[str]:
        return [name for name, level in self.levels.items() if after.levels.get(name, RED) >= level]


def level(code: str, letter: str) -> int:
    """What a lane's green code gives to the movement with the original's letter."""
    if letter in "UL":
        if code in ("L", "LC"):
            return PROTECTED
        return PERMITTED if "L" in code or "C" in code else RED
    return PROTECTED if "C" in code or letter in code else RED


def signal(draft: Draft, layout: Layout | None) -> Table:
    """The `[signal]` table: one ring, with the phases in the order of their records.

    The layout tells which greens conflict; without one they are left as they are.
    """
    clashes = clashes_of(draft, layout) if layout else []
    stages = [_stage(draft, phase, clashes) for phase in draft.simdata.signal.phases]
    shared = [s.carried_into(after) for s, after in zip(stages, stages[1:] + stages, strict=False)]
    # The original keeps a movement green between two phases, unless an all-red comes between.
    carries = any(names and not stage.red for stage, names in zip(stages, shared, strict=True))
    table: Table = {"type": "pretimed"}
    phases = []
    for number, (stage, names) in enumerate(zip(stages, shared, strict=True), start=1):
        if not (names and stage.red):
            phases.append(_phase(stage))
            continue
        draft.notes.append(
            f"The original's phase {number} takes {listed(names, 'and')} from green straight to "
            "all-red. Here the phase's yellow comes first."
        )
        if carries:
            # Other changes need carry_green, so the all-red becomes a phase that serves nobody.
            phases += [_phase(stage) | {"red": 0}, {"green": stage.red, "yellow": 0, "red": 0}]
        else:
            phases.append(_phase(stage))
            table["carry_green"] = False
    if len(phases) > len(stages):
        draft.notes.append("Such an all-red is a phase of its own, so later phases are renumbered.")
    table["phases"] = {str(number): phase for number, phase in enumerate(phases, start=1)}
    return table


def _phase(stage: _Stage) -> Table:
    """Yellow and red are written even when they are the defaults, as a timing sheet has them."""
    timing = {"green": stage.green, "yellow": stage.yellow, "red": stage.red}
    return lists_of(stage.levels) | timing


def lists_of(levels: dict[str, int]) -> Table:
    protected, permitted = (
        [name for name, given in levels.items() if given == wanted]
        for wanted in (PROTECTED, PERMITTED)
    )
    return {k: v for k, v in (("protected", protected), ("permitted", permitted)) if v}


def _stage(draft: Draft, phase: Phase, clashes: list[tuple[Movement, Movement]]) -> _Stage:
    assert isinstance(phase.timing, FixedTiming)
    given = [phase.timing.green, phase.timing.yellow, phase.timing.all_red]
    if cycle := draft.simdata.signal.cycle:
        step = draft.simdata.run.time_step
        given = [step * _nearest(percent * cycle / 100 / step) for percent in given]
    if set(phase.green.values()) <= {"UN"}:
        given[1:] = 0.0, 0.0
    green, yellow, red = timing = [_nearest(seconds) for seconds in given]
    if not cycle and timing != given:
        draft.notes.append(
            f"Phase {phase.phase}'s green, yellow and red of {_times(given)} s are "
            f"{_times(timing)} s, since the original rounds them to whole seconds."
        )
    if not green:
        fault, remedy = "it rounds to 0 s.", "Give the phase at least 1 s."
        subject = f"phase {phase.phase}, green"
        draft.refuse(draft.simdata.source, phase.record, subject, fault, remedy)
    return _Stage(levels_of(draft, phase, clashes), green, yellow, red)


def levels_of(
    draft: Draft,
    phase: Phase | Overlap,
    clashes: list[tuple[Movement, Movement]],
    beside: frozenset[str] = frozenset(),
) -> dict[str, int]:
    """What a phase gives each movement. Those `beside` it may be protected at the same time."""
    levels = {each.name: _level(draft, phase, each) for each in draft.junction.movements}
    protected = {name for name, each in levels.items() if each == PROTECTED} | beside
    for turner, other in clashes:
        if {turner.name, other.name} <= protected and levels[turner.name] == PROTECTED:
            levels[turner.name] = PERMITTED
            draft.notes.append(
                f"In {_label(phase)}, {turner.name} is permitted rather than protected, since "
                f"its path meets that of {other.name}."
            )
    return {name: each for name, each in levels.items() if each}


def _label(head: Phase | Overlap) -> str:
    return f"phase {head.phase}" if isinstance(head, Phase) else f"overlap {head.overlap}"


def clashes_of(draft: Draft, layout: Layout) -> list[tuple[Movement, Movement]]:
    """Pairs of movements whose paths cross or merge, the one that should give way first.

    The original lets both have the right of way and leaves it to conflict avoidance, in which a
    turn defers to through traffic. A scenario must say who gives way.
    """
    names = draft.junction.names
    by_legs = {(names[each.source], names[each.target]): each for each in draft.junction.movements}
    pairs = []
    for conflict in layout.conflicts:
        paths = [layout.paths[index] for index in conflict.paths]
        if conflict.kind == "side-swipe" or any(path.shifts_lane for path in paths):
            continue
        one, other = (
            by_legs[layout.roads[path.source.road].leg, layout.roads[path.target.road].leg]
            for path in paths
        )
        pairs += [(one, other), (other, one)] if one != other else []
    rank = DEFERENCE.index
    return [(a, b) for a, b in pairs if a.turn != "T" and rank(a.turn) <= rank(b.turn)]


def _level(draft: Draft, phase: Phase | Overlap, movement: Movement) -> int:
    leg = draft.junction.keys[movement.source]
    levels = {
        level(phase.green.get((leg, str(lane + 1)), ""), movement.original)
        for lane in movement.lanes
        if draft.lane_control(movement.source, lane) in SIGNALISED_LANES
    }
    best = max(levels, default=RED)
    if len(levels) > 1:
        draft.notes.append(
            f"In {_label(phase)} the lanes of {movement.name} show different signals. "
            f"Here it is {'protected' if best == PROTECTED else 'permitted'} in all of them."
        )
    return best


def _nearest(value: float) -> float:
    """Halves round up, as in Fortran; the margin is for sums of tenths."""
    return float(math.floor(value + 0.5 + 1e-9))


def _times(seconds: list[float]) -> str:
    return listed((f"{each:g}" for each in seconds), "and")
