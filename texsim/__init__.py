"""Microscopic simulation of one intersection, after the TEXAS Model.

The names in `__all__` are the library. Every other module is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "PhaseState",
    "Results",
    "Scenario",
    "ScenarioError",
    "Simulation",
    "VehicleState",
    "__version__",
    "load",
    "run",
]

if TYPE_CHECKING:
    from texsim.library import Results, run
    from texsim.scenario.model import Scenario
    from texsim.scenario.problems import ScenarioError
    from texsim.scenario.reading import load
    from texsim.stepping.simulation import Simulation
    from texsim.stepping.states import PhaseState, VehicleState
else:
    # Each name is loaded on first use, so that a command or a worker pays only for what it needs.
    _HOMES = {
        "PhaseState": "texsim.stepping.states",
        "Results": "texsim.library",
        "Scenario": "texsim.scenario.model",
        "ScenarioError": "texsim.scenario.problems",
        "Simulation": "texsim.stepping.simulation",
        "VehicleState": "texsim.stepping.states",
        "load": "texsim.scenario.reading",
        "run": "texsim.library",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'texsim' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
