"""How soon an actuated signal can change: every green gaps out, and only sure calls are served."""

from collections.abc import Collection

from texsim.connected.forecast.green_forecast import GreenForecast
from texsim.control.actuated import RingController
from texsim.control.bounds import least_end, shortest_green
from texsim.control.phase import GREEN, PhaseTimer
from texsim.control.ring import Ring


def soonest_end(phase: PhaseTimer, controller: RingController, now: int) -> int:
    """Of a phase that is on, by its own timers."""
    least = least_end(phase, now)
    coordinator = controller.coordinator
    settled = coordinator.engaged or not coordinator.coordinated_splits
    if phase.interval != GREEN or not settled or controller.rings[phase.ring].borrowed:
        return least
    if phase.coordinated:
        return max(least, phase.force_off - (coordinator.slack if coordinator.lateness() else 0))
    limit = phase.force_off
    if not phase.max_inhibited:
        counted_from = phase.since if phase.max_recall else min(phase.conflict_since, now)
        limit = min(limit, counted_from + phase.max_green)
    if not phase.max_recall:
        limit = min(limit, min(phase.gap_start, now) + min(phase.min_gap, phase.passage))
    return max(least, limit)


def still_to_come(ring: Ring, controller: RingController) -> list[PhaseTimer]:
    """The phases that the ring may yet serve, in order, before it leaves the barrier group."""
    barriers = controller.barriers
    leaving = barriers.target >= 0 and ring.next is None and ring.green() is None
    return [] if leaving else ring.groups[barriers.group][ring.place + 1 :]


def groups_to_come(controller: RingController) -> list[int]:
    """In order, and round to the present one."""
    barriers = controller.barriers
    count = len(barriers.groups)
    first = barriers.target if barriers.target >= 0 else barriers.group + 1
    return [(first + step) % count for step in range(count)]


def entered_at(ring: Ring, group: int) -> list[PhaseTimer]:
    """The ring's part of a group, less those that it has already decided to skip."""
    entry = ring.entry
    return ring.groups[group][entry.place if entry is not None and entry.group == group else 0 :]


def may_go_back(phases: list[PhaseTimer]) -> bool:
    """Whether a ring can serve these out of order while a call waits across the barrier."""
    return any(phase.conditional_service or phase.successors for phase in phases)


def delay_starts(
    greens: GreenForecast, controller: RingController, sure: Collection[PhaseTimer]
) -> None:
    """Put off each start by the minimums of the phases that are `sure` to be served before it."""
    barriers = controller.barriers
    if any(phase.successors for phase in controller.phases):
        return
    across = barriers.target >= 0 or any(phase.group != barriers.group for phase in sure)
    placed: set[PhaseTimer] = set()

    def serve(phases: list[PhaseTimer], time: int, ring: Ring) -> int:
        for phase in phases:
            if phase not in placed:
                placed.add(phase)
                greens.starts_after(phase, time)
            if phase in sure or phase is ring.next or phase is ring.entry:
                time += shortest_green(phase) + phase.clearance
        return time

    crossing = greens.now
    for index, ring in enumerate(controller.rings):
        chosen = [] if ring.next is None else [ring.next]
        time = serve(chosen + still_to_come(ring, controller), greens.clear[index], ring)
        crossing = max(crossing, time)
        if not across or may_go_back(ring.groups[barriers.group]):
            placed.update(ring.groups[barriers.group])
    for group in groups_to_come(controller):
        # Skipped on entry, a phase may be gone back to once the other calls have been served.
        placed.update(
            p
            for ring in controller.rings
            for p in ring.groups[group]
            if p not in entered_at(ring, group)
        )
        crossing = max(serve(entered_at(ring, group), crossing, ring) for ring in controller.rings)
