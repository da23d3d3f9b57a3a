"""A run that pauses between steps for the user's processes and controller."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import simpy

from texsim.control.cabinet import Requested
from texsim.control.factory import make_controller
from texsim.control.indication import NEVER, ticks
from texsim.runs import Run
from texsim.scenario.site import Site
from texsim.stepping.laws import Laws, give_law


class UserClock(simpy.Environment):
    """Running it runs the traffic too."""

    def __init__(self, run: Run) -> None:
        super().__init__()
        self._traffic = run
        self.drive: Callable[[int], None] = run.advance_to

    def run(self, until: float | simpy.Event | None = None) -> Any:
        """Until a time, an event, or the end of the measured period."""
        run = self._traffic
        if not isinstance(until, simpy.Event):
            self.drive(run.steps_to(run.world.measured_to if until is None else until))
            return None
        while not until.processed:
            if self.peek() == math.inf:
                raise RuntimeError("No process is left that could trigger the event.")
            self.drive(run.steps_to(self.peek()))
        return until.value

    def catch_up(self, time: float) -> None:
        if self.now < time:
            super().run(until=time)


class SteppedRun(Run):
    """The user's SimPy environment counts seconds, where the run's counts ticks. It is kept apart,
    so that the user's code sees only whole steps, and an error in it leaves the run sound."""

    def __init__(
        self,
        site: Site,
        seed: int,
        run: int,
        events: bool,
        decide: Callable[[], None] | None,
        laws: Laws,
    ) -> None:
        maker = Requested if decide else make_controller
        super().__init__(site, seed, run, events=events, controller=maker)
        self.env = UserClock(self)
        self.busy = False
        """Whether the user's code is being run from here."""
        self._decide = decide
        self._decided = -1
        if laws:
            self._entrances.on_arrival = partial(give_law, site=site, laws=laws)

    @property
    def time(self) -> float:
        return round(self.world.now, 6)

    def advance_to(self, last_step: int) -> None:
        world, clock = self.world, self.clock
        self._attend()
        while world.steps < last_step:
            goal = world.steps if self._decide else self._next_due()
            super().advance_to(min(last_step, max(goal, world.steps + 1)))
            # Steps with no event between them leave the clock behind, and inputs are dated by it.
            if (behind := ticks(world.now) - clock.now) > 0:
                clock.run(clock.timeout(behind))
            self._attend()

    def _attend(self) -> None:
        env = self.env
        self.busy = True
        try:
            while self._next_due() <= self.world.steps:
                env.step()
            env.catch_up(self.time)
            if self._decide and self._decided < self.world.steps:
                self._decide()
                self._decided = self.world.steps
        finally:
            self.busy = False

    def _next_due(self) -> int:
        """The step after which the user's next event happens."""
        return self.steps_to(min(self.env.peek(), NEVER))
