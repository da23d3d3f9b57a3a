"""Where each lane of a diamond leads: each junction is worked out as an intersection alone."""

from dataclasses import replace

from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.diamond import Diamond, Side
from texsim.scenario.keys.lanes import ExitLane, Lane
from texsim.scenario.network.turning import Letters, Turning, TurningMovement, turning_of
from texsim.scenario.resolve.diamond.legs import (
    SIDES,
    apart,
    free_u_turns,
    internal_names,
    other_side,
    outer_legs,
)

_ENDS = Lane.model_construct(ends_after=1.0)
"""Stands in for a free U-turn's bay, which takes no part in its junction's turns."""


def diamond_turning(scenario: Scenario, diamond: Diamond, found: Findings) -> Turning:
    """For a completed scenario. A turn into the internal lanes has their approach as its exit."""
    whole = Turning({}, {}, {}, {}, ())
    ways: list[TurningMovement] = []
    for side in SIDES:
        if len(legs := outer_legs(scenario, side)) < 2:
            found.error(
                ("approaches",),
                f"the {side} junction has {len(legs)} of the 2 or more outer legs that it needs.",
                f'Give it the arterial and a frontage road; junction = "{side}" moves a leg there.',
                [("diamond",)],
            )
        part = _junction(scenario, diamond, side, found)
        whole.bearings.update(part.bearings)
        whole.exits.update(part.exits)
        whole.letters.update(part.letters)
        whole.possible.update(part.possible)
        ways += part.ways
    for name, roadway in free_u_turns(scenario).items():
        whole.bearings[roadway], whole.exits[roadway] = 0.0, ()
        whole.letters[roadway] = whole.possible[roadway] = {}
        if target := _far_frontage(scenario, name, found):
            whole.letters[name][roadway] = whole.possible[name][roadway] = "U"
            whole.letters[roadway][target] = "L"
            ways.insert(0, TurningMovement(roadway, name, roadway, "U", (0,)))
            ways.append(TurningMovement(f"{roadway}L", roadway, target, "L", (0,)))
    order = list(scenario.approaches)
    return replace(whole, ways=tuple(sorted(ways, key=lambda way: order.index(way.approach))))


def _junction(scenario: Scenario, diamond: Diamond, side: Side, found: Findings) -> Turning:
    arriving, leaving = (internal_names(diamond)[each] for each in (side, other_side(side)))
    starts = tuple(
        ExitLane.model_construct(accepts=lane.accepts)
        for lane in scenario.approaches[leaving].lanes
    )
    legs = outer_legs(scenario, side)
    legs = {name: _seen_alone(leg, leaving, arriving) for name, leg in legs.items()}
    legs[arriving] = scenario.approaches[arriving].model_copy(update={"exit_lanes": starts})
    part = turning_of(scenario.model_copy(update={"approaches": legs}), found)

    def onward(letters: Letters) -> Letters:
        return {
            name: {leaving if leg == arriving else leg: turn for leg, turn in exits.items()}
            for name, exits in letters.items()
        }

    ways = tuple(
        replace(
            way, exit=leaving, facing=arriving, name=way.name.replace(f"-{arriving}", f"-{leaving}")
        )
        if way.exit == arriving
        else way
        for way in part.ways
    )
    return Turning(part.bearings, part.exits, onward(part.letters), onward(part.possible), ways)


def _seen_alone(leg: Approach, leaving: str, arriving: str) -> Approach:
    """At one junction, both directions of the internal lanes are one leg."""
    lanes = [
        lane.model_copy(
            update={"turns": tuple(arriving if w.upper() == leaving else w for w in lane.turns)}
        )
        for lane in leg.lanes
    ]
    return leg.model_copy(update={"lanes": (_ENDS, *lanes[1:]) if leg.free_u_turn else (*lanes,)})


def _far_frontage(scenario: Scenario, name: str, found: Findings) -> str | None:
    """The exit-only leg of the other junction that runs back the way an approach came."""
    leg = scenario.approaches[name]
    for other, far in outer_legs(scenario, other_side(leg.junction or "left")).items():
        if not far.lanes and apart(far.bearing or 0.0, leg.bearing or 0.0) < 90.0:
            return other
    found.error(
        ("approaches", name, "lanes", 0, "turns"),
        "the other junction has no one-way frontage road for a free U-turn to join.",
        "Give it an exit-only leg on this side of the arterial, or remove the lane.",
    )
    return None
