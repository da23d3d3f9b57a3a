"""Steps under an actuated signal, with its controller run between them."""

from texsim.control.actuations import Actuations
from texsim.control.indication import TICKS_PER_SECOND
from texsim.engine.entrances import Entrances, advance_with_arrivals
from texsim.engine.world import World


def hand_over(world: World, actuations: Actuations) -> None:
    """Give the controller what the zones have foreseen."""
    for each in world.detections:
        actuations.expect(each.detector, each.occupied, each.time, each.length, each.speed)
    world.detections.clear()


def advance_actuated(entrances: Entrances, actuations: Actuations, steps: int) -> None:
    """Take that many steps, or fewer if the signal changes before one of them.

    The controller is not run after the last, since other events may be due first.
    """
    world = entrances.world
    goal = world.steps + steps
    while True:
        quiet = int((actuations.due() - 1) / (world.behavior.step * TICKS_PER_SECOND))
        advance_with_arrivals(entrances, max(1, min(quiet, goal) - world.steps))
        if world.steps >= goal:
            return
        hand_over(world, actuations)
        if not actuations.holds_through(world.tick(world.steps + 1)):
            return
