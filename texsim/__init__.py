"""Microscopic simulation of one intersection, after the TEXAS Model.

The names in `__all__` are the library. Every other module is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"
__all__ = [
    "DrivingState",
    "LaneState",
    "Message",
    "PedestrianState",
    "PhaseState",
    "Results",
    "RoadsideApplication",
    "Scenario",
    "ScenarioError",
    "ScenarioWarning",
    "Simulation",
    "StudyResults",
    "VehicleApplication",
    "VehicleState",
    "__version__",
    "calibrate",
    "compare",
    "fit",
    "goodness_of_fit",
    "load",
    "optimize",
    "run",
    "sensitivity",
    "sweep",
]

if TYPE_CHECKING:
    from texsim.connected.application import RoadsideApplication, VehicleApplication
    from texsim.connected.message import Message
    from texsim.library.results import Results
    from texsim.library.running import run
    from texsim.library.simulation import Simulation
    from texsim.problems import ScenarioError, ScenarioWarning
    from texsim.scenario.io.reading import load
    from texsim.scenario.keys import Scenario
    from texsim.stepping.laws import DrivingState
    from texsim.stepping.states import LaneState, PedestrianState, PhaseState, VehicleState
    from texsim.studies.compare import compare
    from texsim.studies.field.calibrate import calibrate
    from texsim.studies.field.fit import fit
    from texsim.studies.field.goodness_of_fit import goodness_of_fit
    from texsim.studies.sensitivity import sensitivity
    from texsim.studies.study_results import StudyResults
    from texsim.studies.sweep import sweep
    from texsim.studies.timing.optimize import optimize
else:
    # Each name is loaded on first use, so that a command or a worker pays only for what it needs.
    _HOMES = {
        "DrivingState": "texsim.stepping.laws",
        "LaneState": "texsim.stepping.states",
        "Message": "texsim.connected.message",
        "PedestrianState": "texsim.stepping.states",
        "PhaseState": "texsim.stepping.states",
        "Results": "texsim.library.results",
        "RoadsideApplication": "texsim.connected.application",
        "Scenario": "texsim.scenario.keys",
        "ScenarioError": "texsim.problems",
        "ScenarioWarning": "texsim.problems",
        "Simulation": "texsim.library.simulation",
        "VehicleApplication": "texsim.connected.application",
        "VehicleState": "texsim.stepping.states",
        "load": "texsim.scenario.io.reading",
        "run": "texsim.library.running",
        "StudyResults": "texsim.studies.study_results",
        "calibrate": "texsim.studies.field.calibrate",
        "compare": "texsim.studies.compare",
        "fit": "texsim.studies.field.fit",
        "goodness_of_fit": "texsim.studies.field.goodness_of_fit",
        "optimize": "texsim.studies.timing.optimize",
        "sensitivity": "texsim.studies.sensitivity",
        "sweep": "texsim.studies.sweep",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'texsim' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
