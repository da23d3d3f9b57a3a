"""Flashing red: once the intersection has cleared, drivers treat it as an all-way stop."""

from collections.abc import Callable, Sequence

import simpy

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.intersection.priority import assign_priority
from texsim.engine.network import SIGNAL, STOP
from texsim.engine.world import World
from texsim.simulation.processes.pedestrians import PedestrianProcess
from texsim.simulation.processes.signal import Process, SignalProcess

PAUSE = 5000
"""Ticks for which drivers take it for a steady red, while those who could not stop go through."""


def flash_on_fault(
    signal: SignalProcess, crosswalks: Sequence[PedestrianProcess], tell: Callable[[str], None]
) -> None:
    """Once the signal's monitor trips, say so and let the traffic respond."""
    tripped = False

    def watch(time: float) -> None:
        nonlocal tripped
        if signal.controller.fault and not tripped:
            tripped = True
            signal.clock.process(_flash(signal.world, signal.clock, crosswalks))
            tell(
                f"At {time:.1f} s {signal.controller.fault}. "
                "The signal is in flashing red for the rest of the run."
            )

    signal.listeners.append(watch)


def _flash(
    world: World, clock: simpy.Environment, crosswalks: Sequence[PedestrianProcess]
) -> Process:
    yield clock.timeout(PAUSE)
    # A driver who waits inside to turn left finishes by the rules of a signal.
    while any(
        vehicle.pulled_out_by > 0.0 and vehicle.right_of_way is None for vehicle in world.present
    ):
        yield clock.timeout(PAUSE // 10)
    for junction in world.junctions:
        for lane in (lane for lane in junction.lanes if lane.control == SIGNAL):
            lane.control = STOP
            for path in lane.paths:
                path.critical_gap = 0.0
            for vehicle in lane.vehicles:
                vehicle.at_line.since = FAR
                vehicle.at_line.sneaking = False
        assign_priority(junction)
    for walking in crosswalks:
        walking.go_dark()
