"""The one step that knows the kinds of site, and of controller, by name.

A builder expands the short keys of its kind into plain approaches and a `Network`. Nothing after
this step asks which kind it was. To add a kind, write its builder and call it here.
"""

from dataclasses import replace

from texsim.control.plan import SpecialSequence
from texsim.problems import Key
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.signal import Signal
from texsim.scenario.network.description import Junction, Network
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.resolve.diamond.builder import build_diamond
from texsim.scenario.resolve.diamond.legs import check_keys
from texsim.scenario.resolve.diamond.signal import settings_of, with_standard_signal

BUILDER_KEYS: tuple[Key, ...] = (("diamond",),)
"""The tables that choose a builder. If one cannot be read, even the kind of site is in doubt."""


def expand_site(scenario: Scenario, found: Findings) -> tuple[Scenario, Network]:
    """The scenario with every approach listed, and how the approaches fit together."""
    check_keys(scenario, found)
    if scenario.diamond:
        scenario, network = build_diamond(scenario, scenario.diamond, found)
    else:
        network = Network((Junction(tuple(scenario.approaches)),))
    return scenario, replace(network, keys=BUILDER_KEYS)


def expand_signal(
    scenario: Scenario, movements: tuple[TurningMovement, ...], found: Findings
) -> Scenario:
    """An expanded scenario, with the phases and detectors that its type of signal implies."""
    return with_standard_signal(scenario, movements, found)


def sequence_of(signal: Signal) -> SpecialSequence | None:
    """For an expanded signal; None if it runs by rings and barriers."""
    return settings_of(signal)
