"""Where each lane of a site leads: each junction is worked out alone, and then they are joined."""

from dataclasses import replace

from geopro.mirror import Mirror
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.lanes import TURNS, ExitLane, Lane
from texsim.scenario.network.description import Network
from texsim.scenario.network.turning import (
    Letters,
    Turning,
    TurningMovement,
    junction_turning,
    outward,
)

_ENDS = Lane.model_construct(ends_after=1.0)
"""Stands in for the lane that leads to a bypass, which takes no part in its junction's turns."""


def turning_of(scenario: Scenario, network: Network, found: Findings) -> Turning:
    """For an expanded scenario. A turn into a link has the link's approach as its exit."""
    whole = Turning({}, {}, {}, {}, ())
    movements: list[TurningMovement] = []
    for junction in range(len(network.junctions)):
        part = _at_junction(scenario, network, junction, found)
        whole.bearings.update(part.bearings)
        whole.exits.update(part.exits)
        whole.letters.update(part.letters)
        whole.possible.update(part.possible)
        movements += part.movements
    for bypass in network.bypasses:
        name, source, (turn_in, turn_out) = bypass.name, bypass.source, bypass.turns
        whole.bearings[name], whole.exits[name] = 0.0, ()
        whole.letters[name] = whole.possible[name] = {}
        if bypass.target:
            whole.letters[source][name] = whole.possible[source][name] = turn_in
            whole.letters[name][bypass.target] = turn_out
            # An approach's movements run from the median to the curb.
            entry = TurningMovement(source + turn_in, source, name, turn_in, (bypass.lane,))
            movements.insert(len(movements) if bypass.lane else 0, entry)
            movements.append(TurningMovement(name + turn_out, name, bypass.target, turn_out, (0,)))
    order = list(scenario.approaches)
    movements = [_named_for_the_user(movement, scenario.mirror) for movement in movements]
    return replace(
        whole,
        mirror=scenario.mirror,
        movements=tuple(sorted(movements, key=lambda movement: order.index(movement.approach))),
    )


def _named_for_the_user(movement: TurningMovement, mirror: Mirror) -> TurningMovement:
    if movement.name != movement.approach + movement.turn:
        return movement
    return replace(movement, name=movement.approach + mirror.letters(movement.turn))


def _at_junction(scenario: Scenario, network: Network, junction: int, found: Findings) -> Turning:
    """At one junction both directions of a link are one leg, named after the arriving one."""
    legs = {name: scenario.approaches[name] for name in network.junctions[junction].legs}
    leaving_by: dict[str, str] = {}
    exit_only: set[str] = set()
    for link in network.links_at(junction):
        arriving, leaving = link.seen_from(junction)
        starts = _as_exit(scenario.approaches[leaving]) if leaving else ()
        if arriving:
            legs[arriving] = scenario.approaches[arriving].model_copy(update={"exit_lanes": starts})
            leaving_by |= {arriving: leaving} if leaving else {}
        elif leaving:
            road = scenario.approaches[leaving]
            keys = {"lanes": (), "exit_lanes": starts, "bearing": outward(road.bearing or 0.0)}
            legs[leaving] = road.model_copy(update=keys)
            exit_only.add(leaving)
    seen = {name: _seen_alone(name, leg, leaving_by, network) for name, leg in legs.items()}
    part = junction_turning(seen, found)
    own = [name for name in legs if name not in exit_only]

    def onward(letters: Letters) -> Letters:
        return {
            name: {leaving_by.get(leg, leg): turn for leg, turn in letters[name].items()}
            for name in own
        }

    return Turning(
        bearings={name: part.bearings[name] for name in own},
        exits={name: part.exits[name] for name in own},
        letters=onward(part.letters),
        possible=onward(part.possible),
        movements=tuple(_led_onward(movement, leaving_by) for movement in part.movements),
    )


def _as_exit(road: Approach) -> tuple[ExitLane, ...]:
    """A link's lanes, as the junction that they leave sees them."""
    return tuple(
        ExitLane.model_construct(accepts="".join(TURNS) if lane.accepts is None else lane.accepts)
        for lane in road.lanes
    )


def _seen_alone(name: str, leg: Approach, leaving_by: dict[str, str], network: Network) -> Approach:
    renamed = {out.casefold(): into for into, out in leaving_by.items() if into != name}
    bypassing = {bypass.lane for bypass in network.bypasses_from(name)}
    lanes = tuple(
        _ENDS
        if index in bypassing
        else lane.model_copy(
            update={"turns": tuple(renamed.get(word.casefold(), word) for word in lane.turns)}
        )
        for index, lane in enumerate(leg.lanes)
    )
    return leg.model_copy(update={"lanes": lanes})


def _led_onward(movement: TurningMovement, leaving_by: dict[str, str]) -> TurningMovement:
    if movement.exit not in leaving_by:
        return movement
    leaving = leaving_by[movement.exit]
    name = movement.name.replace(f"-{movement.exit}", f"-{leaving}")
    return replace(movement, name=name, exit=leaving, facing=movement.exit)
