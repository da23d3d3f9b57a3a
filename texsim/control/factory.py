"""The way in: a plan becomes a controller."""

from texsim.control.controller import Controller
from texsim.control.plan import SignalPlan
from texsim.control.pretimed import Pretimed


def make_controller(plan: SignalPlan, movements: int) -> Controller:
    """A controller at tick 0, not yet advanced, for a site with that many movements."""
    return Pretimed(plan, movements)
