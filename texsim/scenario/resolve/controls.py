"""The sign or signal on each inbound lane, and its turns on red."""

from geopro.layout import Turn
from texsim.problems import Key
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.site import Control


def default_control(scenario: Scenario, name: str) -> Control | None:
    """The control on those of an approach's lanes that give none of their own."""
    return scenario.approaches[name].control or ("signal" if scenario.signal else None)


def controls_of(scenario: Scenario, name: str, found: Findings) -> tuple[Control, ...]:
    key: Key = ("approaches", name)
    lanes = scenario.approaches[name].lanes
    usual = default_control(scenario, name)
    if usual is None and any(lane.turns and not lane.control for lane in lanes):
        found.error(
            (*key, "control"),
            "is missing, and there is no [signal].",
            'Give control = "stop", "yield" or "none", or add a [signal].',
            [("signal",), *((*key, "lanes", k, "control") for k in range(len(lanes)))],
        )
    controls = tuple(lane.control or usual or "none" for lane in lanes)
    for index, control in enumerate(controls):
        if control == "signal" and scenario.signal is None:
            found.error(
                (*key, "lanes", index, "control") if lanes[index].control else (*key, "control"),
                'is "signal", but there is no [signal].',
                'Add one with its phases, or use "stop", "yield" or "none".',
                [("signal",)],
            )
    return controls


def turns_on_red(
    scenario: Scenario, name: str, movements: tuple[TurningMovement, ...], found: Findings
) -> tuple[frozenset[Turn], ...]:
    approach = scenario.approaches[name]
    own = [movement for movement in movements if movement.approach == name]
    # A bicycle lane along the curb does not take the turn on red from the lane beside it.
    motor = [k for k, lane in enumerate(approach.lanes) if lane.users != ("bicycle",)]
    lefts, rights = (
        [k for movement in own if movement.turn == turn for k in movement.lanes if k in motor]
        for turn in "LR"
    )
    outermost = {"L": min(lefts, default=None), "R": max(rights, default=None)}
    allowed = []
    for index, lane in enumerate(approach.lanes):
        wanted = lane.turn_on_red
        if wanted is None:
            wanted = "".join(turn for turn in approach.turn_on_red if outermost.get(turn) == index)
        turns = frozenset(
            movement.turn for movement in own if index in movement.lanes and movement.turn in wanted
        )
        if wanted and not turns:
            found.warn(
                ("approaches", name, "lanes", index, "turn_on_red"),
                f'has no effect, as the lane does not allow "{wanted}".',
                "Remove it, or name one of the lane's turns.",
            )
        signalled = (lane.control or default_control(scenario, name)) == "signal"
        allowed.append(turns if signalled else frozenset())
    return tuple(allowed)
