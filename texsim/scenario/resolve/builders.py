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
from texsim.scenario.network.center_lanes import with_center_lanes
from texsim.scenario.network.description import Junction, Network
from texsim.scenario.network.turning import Turning, TurningMovement
from texsim.scenario.resolve.diamond.builder import build_diamond
from texsim.scenario.resolve.diamond.legs import check_keys
from texsim.scenario.resolve.diamond.signal import settings_of, with_standard_signal
from texsim.scenario.resolve.roundabout import build_roundabout
from texsim.scenario.resolve.slip_lanes import with_slip_lanes
from texsim.scenario.resolve.standard.phasing import (
    is_standard,
    warn_unused_left_turns,
    with_implied_signal,
    with_standard_phases,
)

BUILDER_KEYS: tuple[Key, ...] = (("diamond",), ("roundabout",))
"""The tables that choose a builder. If one cannot be read, even the kind of site is in doubt."""


def expand_site(scenario: Scenario, found: Findings) -> tuple[Scenario, Network]:
    """The scenario with every approach listed, and how the approaches fit together."""
    network = Network((Junction(tuple(scenario.approaches)),))
    if scenario.roundabout:
        scenario, network = build_roundabout(scenario, scenario.roundabout, found)
    scenario = with_slip_lanes(with_implied_signal(scenario), found)
    check_keys(scenario, found)
    if scenario.diamond:
        scenario, network = build_diamond(scenario, scenario.diamond, found)
    elif not scenario.roundabout:
        scenario = with_center_lanes(scenario, found)
    return scenario, replace(network, keys=BUILDER_KEYS)


def expand_signal(
    scenario: Scenario, turning: Turning, movements: tuple[TurningMovement, ...], found: Findings
) -> Scenario:
    """An expanded scenario, with the phases and detectors that its type of signal implies."""
    warn_unused_left_turns(scenario, found)
    if is_standard(scenario) and scenario.diamond:
        name = next(name for name, leg in scenario.approaches.items() if leg.left_turn)
        remedy = 'Remove it, and give the signal type = "texas_diamond" or its own phases.'
        found.error(("approaches", name, "left_turn"), "is for a single junction.", remedy)
    elif is_standard(scenario):
        scenario = with_standard_phases(scenario, turning, movements, found)
    return with_standard_signal(scenario, movements, found)


def sequence_of(signal: Signal) -> SpecialSequence | None:
    """For an expanded signal; None if it runs by rings and barriers."""
    return settings_of(signal)
