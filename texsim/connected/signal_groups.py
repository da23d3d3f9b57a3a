"""Signal groups: the numbers by which MAP's connections refer to SPaT's states."""

from texsim.control.plan import SignalPlan, all_phases
from texsim.engine.network import SIGNAL, THROUGH
from texsim.engine.world import World

FIRST_SPARE = 201
WALKS = 100
"""A walk's group is this much more than the number of its phase."""


class SignalGroups:
    """Movements that always show the same share a group. It has the number of the phase that
    protects them, or failing that permits them, unless another group has a better claim."""

    def __init__(self, plan: SignalPlan | None, world: World) -> None:
        self.of_movement: dict[int, int] = {}
        self.of_walk: dict[int, int] = {}
        """By phase number."""
        if plan is None:
            return
        paths = [
            p for junction in world.junctions for p in junction.paths if p.source.control == SIGNAL
        ]
        alike: dict[tuple[tuple[int, int], ...], list[int]] = {}
        for path in sorted(paths, key=lambda path: (path.turn != THROUGH, path.signal)):
            alike.setdefault(_sources(plan, path.signal), []).append(path.signal)
        spare = FIRST_SPARE
        for sources in sorted(
            alike, key=lambda sources: (sources[0][0] if sources else 9, len(sources))
        ):
            own = [number for rank, number in sources if rank < 2]
            number = next((n for n in own if n not in self.of_movement.values()), spare)
            spare += number == spare
            self.of_movement |= dict.fromkeys(alike[sources], number)
        walking = sorted(phase.number for phase in all_phases(plan) if phase.walk > 0)
        self.of_walk = {number: WALKS + number for number in walking}


def _sources(plan: SignalPlan, movement: int) -> tuple[tuple[int, int], ...]:
    """What gives it a green: protecting phases, permitting phases, then overlaps likewise."""
    found = []
    for rank, givers in ((0, all_phases(plan)), (2, plan.overlaps)):
        for giver in givers:
            if movement in giver.protected or movement in giver.permitted:
                found.append((rank + (movement not in giver.protected), giver.number))
    return tuple(sorted(found))
