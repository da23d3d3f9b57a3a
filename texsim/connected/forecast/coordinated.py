"""How late a coordinated signal can change: a sure call is served when its split begins."""

from collections.abc import Collection

from texsim.connected.forecast.green_forecast import GreenForecast, conflict
from texsim.control.actuated import RingController
from texsim.control.bounds import longest_hold, shortest_green
from texsim.control.coordination import CORRECTION_SHARE, Coordinator
from texsim.control.phase import PhaseTimer


def set_latest(
    greens: GreenForecast, controller: RingController, sure: Collection[PhaseTimer]
) -> None:
    coordinator = controller.coordinator
    greens.start_those_chosen()
    slip = _slip(coordinator)
    under_way = _under_way(greens, controller)
    for split in coordinator.splits:
        phase = split.phase
        if phase not in sure:
            continue
        start = (
            coordinator.force_off(
                split, coordinator.coordinated_splits[split.coordinated_index].round
            )
            - split.green
        )
        free = max([greens.now, *(end for other, end in under_way if conflict(phase, other))])
        # One that has missed its turn waits for the next. A coordinated phase never misses it.
        missed = 0 if phase.coordinated else max(0, -((start - free) // coordinator.cycle))
        start = max(free, start + missed * coordinator.cycle)
        greens.starts_by(phase, start + (missed + 1) * slip)
    for phase in greens.ends:
        greens.ends_by(phase, greens.all_end_by([phase]))


def _under_way(greens: GreenForecast, controller: RingController) -> list[tuple[PhaseTimer, int]]:
    """The phases that are timing or chosen, and when the split of each is over."""
    coordinator = controller.coordinator
    found = []
    for split in coordinator.splits:
        phase = split.phase
        ring = controller.rings[phase.ring]
        if phase is ring.next or phase is ring.entry:
            turn = coordinator.coordinated_splits[split.coordinated_index].round
            found.append((phase, coordinator.force_off(split, turn) + phase.clearance))
        elif phase.is_on():
            end = max(greens.now, coordinator.force_off(split, split.turn))
            found.append((phase, end + phase.clearance))
        elif phase is ring.phase:
            found.append((phase, greens.clear[phase.ring]))
    return found


def _slip(coordinator: Coordinator) -> int:
    """The most by which a cycle can run over: long walks and initials, then getting in step."""
    overrun = 0
    for split in coordinator.splits:
        phase = split.phase
        # Others may begin with just their minimum to spare.
        room = split.green if phase.coordinated else shortest_green(phase)
        overrun += max(0, longest_hold(phase) - room)
    late = overrun > 0 or coordinator.lateness() > 0
    return overrun + (coordinator.cycle // CORRECTION_SHARE if late else 0)
