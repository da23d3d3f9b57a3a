"""Looking at the world at regular steps while it is advanced. A look changes nothing."""

from collections.abc import Callable

from texsim.control.indication import NEVER
from texsim.engine.world import World


class Sampler:
    """Looks after every `stride` steps, up to step `last`. Samplers can be put one around another,
    since each takes its steps through the `advance` that it is given."""

    def __init__(
        self, world: World, advance: Callable[[int], None], stride: int, last: int
    ) -> None:
        self.world = world
        self.stride = stride
        self.last_step = last
        self._take_steps = advance
        self._due = stride

    def advance(self, steps: int) -> None:
        """Do as `World.advance` does, stopping for each look on the way."""
        world = self.world
        goal = world.steps + steps
        while world.steps < goal:
            self._take_steps(min(goal, self._due) - world.steps)
            if world.steps == self._due:
                self.look()
                self._due += self.stride
                if self._due > self.last_step:
                    self._due = NEVER
            if world.detections:
                return

    def look(self) -> None:
        raise NotImplementedError
