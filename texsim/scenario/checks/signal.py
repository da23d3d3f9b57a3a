"""Whether a signal plan is safe and serves everyone."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, product

from geopro.layout import Layout, Path
from texsim.control.checks import protected_by
from texsim.control.plan import Overlap, Phase, SignalPlan
from texsim.problems import Key, listed
from texsim.scenario.findings import ANY, Findings
from texsim.scenario.keys.signal_paths import OVERLAPS, PHASES, phase_key
from texsim.scenario.network.turning import DIRECTIONS, TurningMovement
from texsim.scenario.site import Control

SHORTEST_YELLOW = 3.0
"""s; the least that the MUTCD advises."""

_CONTROLS: tuple[Key, ...] = (
    ("approaches", ANY, "control"),
    ("approaches", ANY, "lanes", ANY, "control"),
)


@dataclass(frozen=True)
class SignalTraffic:
    """The movements that a signal has to serve."""

    movements: tuple[TurningMovement, ...]
    controls: dict[str, tuple[Control, ...]]
    """By approach and lane."""
    busy: frozenset[int]
    """The positions in `movements` of those that have traffic."""

    def obeys(self, movement: TurningMovement) -> bool:
        return any(self.controls[movement.approach][lane] == "signal" for lane in movement.lanes)


def check_greens(
    phases: dict[int, Phase], overlaps: tuple[Overlap, ...], traffic: SignalTraffic, found: Findings
) -> None:
    """Every signalled movement with traffic has a green."""
    served = {k for phase in phases.values() for k in phase.protected | phase.permitted}
    served |= {k for overlap in overlaps for k in overlap.protected | overlap.permitted}
    lists = [(*PHASES, ANY, kind) for kind in ("protected", "permitted")]
    unserved = [traffic.movements[k] for k in sorted(traffic.busy - served)]
    if names := [movement.name for movement in unserved if traffic.obeys(movement)]:
        found.error(
            PHASES,
            f"{listed(names, 'and')} {'has' if len(names) == 1 else 'have'} traffic but no green.",
            f'Add "{names[0]}" to the protected or permitted list of a phase'
            + (", and likewise the others." if len(names) > 1 else "."),
            [*lists, OVERLAPS, *_CONTROLS, *DIRECTIONS],
        )


def check_yellows(phases: dict[int, Phase], traffic: SignalTraffic, found: Findings) -> None:
    for phase in phases.values():
        elsewhere = [each.protected | each.permitted for each in phases.values() if each != phase]
        ends_here = (phase.protected | phase.permitted).difference(*elsewhere)
        if phase.yellow < SHORTEST_YELLOW and ends_here & traffic.busy:
            found.warn(
                (*phase_key(phase.number), "yellow"),
                f"{phase.yellow:g} s is short, so drivers who cannot stop will enter on red.",
                "Yellows are usually 3 to 6 s.",
            )


def check_conflicts(
    plan: SignalPlan, layout: Layout, traffic: SignalTraffic, found: Findings
) -> None:
    """No two protected greens that can show together have paths that cross or merge."""
    clashes = _clashes(layout, traffic)
    if found.doubts(_CONTROLS):
        return
    for first, second in _concurrent(plan):
        both = product(protected_by(first, plan), protected_by(second, plan))
        pairs = {(min(pair), max(pair)) for pair in both}
        for pair in sorted(pairs & clashes.keys()):
            one, other = (traffic.movements[k] for k in pair)
            gives_way = min(one, other, key=lambda movement: "ULRT".index(movement.turn))
            if first is second:
                when, apart = "in this phase", "serve them in different phases"
            else:
                when = f"in phases {first.number} and {second.number}, which can run together"
                apart = "put the two phases in one ring or on opposite sides of a barrier"
            found.error(
                (*phase_key(second.number), "protected"),
                f"{one.name} and {other.name} are both protected {when}, but their paths "
                f"{clashes[pair]}.",
                f"List {gives_way.name} as permitted, or {apart}.",
            )


def _concurrent(plan: SignalPlan) -> Iterator[tuple[Phase, Phase]]:
    """Each phase with itself, and with those of the other rings between the same barriers."""
    for groups in zip(*plan.rings, strict=True):
        yield from ((phase, phase) for group in groups for phase in group)
        for one, other in combinations(groups, 2):
            yield from product(one, other)


def _clashes(layout: Layout, traffic: SignalTraffic) -> dict[tuple[int, int], str]:
    """The pairs of movements that cannot both have the right of way, and what their paths do."""
    positions = {
        (movement.approach, movement.exit): k for k, movement in enumerate(traffic.movements)
    }

    def movement_of(path: Path) -> int | None:
        approach, leg = (layout.roads[lane.road].leg for lane in (path.source, path.target))
        index = positions[approach, leg]
        signalled = traffic.controls[approach][path.source.number - 1] == "signal"
        # A driver who shifts lanes gives way even on a green. A U-turn that nobody makes has its
        # green only because it follows the left turn's.
        idle = path.turn == "U" and index not in traffic.busy
        return index if signalled and not path.shifts_lane and not idle else None

    by_path = [movement_of(path) for path in layout.paths]
    clashes: dict[tuple[int, int], str] = {}
    for conflict in layout.conflicts:
        one, other = (by_path[k] for k in conflict.paths)
        if one is not None and other is not None and one != other and conflict.kind != "side-swipe":
            verb = "cross" if conflict.kind == "crossing" else "merge into one lane"
            clashes.setdefault((min(one, other), max(one, other)), verb)
    return clashes
