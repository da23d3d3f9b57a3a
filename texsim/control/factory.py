"""The way in: a plan becomes a controller."""

from collections.abc import Callable

from texsim.control.actuated import RingController
from texsim.control.controller import Controller
from texsim.control.detectors import Uniform
from texsim.control.diamond.controller import DiamondController
from texsim.control.diamond.settings import Diamond
from texsim.control.plan import SignalPlan

Maker = Callable[[SignalPlan, int, bool, Uniform | None], Controller]
"""`make_controller`, or the class of a signal that is run from elsewhere."""


def make_controller(
    plan: SignalPlan, movements: int, log: bool = False, uniform: Uniform | None = None
) -> Controller:
    """A controller, not yet advanced, for a plan that has passed `checks.find_errors`.

    `log` fills `Controller.events`. `uniform` is needed only for detectors that miss vehicles or
    place false calls; without it they raise ValueError.
    """
    sequence = plan.sequence
    if isinstance(sequence, Diamond):
        return DiamondController(plan, sequence, movements, log, uniform)
    return RingController(plan, movements, log, uniform)
