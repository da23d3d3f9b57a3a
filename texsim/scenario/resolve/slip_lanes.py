"""Slip lanes: what a lane's `island` implies for its turns, its control and its crosswalk."""

from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.crosswalks import Crosswalk
from texsim.scenario.keys.lanes import Lane
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.units import LENGTH

SLIP_LANE = " slip lane"
"""After its approach's name, the name of a slip lane's default crosswalk."""
SHORTEST_BAY = 10.0
"""ft. The geometry lengthens a slip lane's bay as far as its entrance needs."""


def with_slip_lanes(scenario: Scenario, found: Findings) -> Scenario:
    legs = {name: _with_slip_lane(leg, found) for name, leg in scenario.approaches.items()}
    return scenario.model_copy(update={"approaches": legs})


def _with_slip_lane(leg: Approach, found: Findings) -> Approach:
    if not leg.lanes or not leg.lanes[-1].island:
        return leg
    *others, slip = leg.lanes
    control = slip.control or (None if leg.control == "none" else "yield")
    slip = slip.model_copy(update={"control": control})
    shares = {}
    if "R" in slip.turns and len(slip.turns) > 1:
        # The slip lane branches off a shared lane, which goes on to the approach's own line.
        rest = tuple(turn for turn in slip.turns if turn != "R")
        others.append(slip.model_copy(update={"turns": rest, "island": False, "control": None}))
        bay = LENGTH.from_us(SHORTEST_BAY, found.system)
        slip = Lane.model_construct(
            turns=("R",), island=True, control=control, bay=bay, users=slip.users, width=slip.width
        )
        shares = {"lane_shares": (*leg.lane_shares, 0.0)} if leg.lane_shares else {}
    return leg.model_copy(update={"lanes": (*others, slip), **shares})


def with_slip_crosswalks(scenario: Scenario, movements: tuple[TurningMovement, ...]) -> Scenario:
    """Whoever crosses either leg beside an island crosses its slip lane too."""
    tables = dict(scenario.crosswalks)

    def across(leg: str, slip_lane: bool) -> list[Crosswalk]:
        return [
            each
            for name, each in scenario.crosswalks.items()
            if (each.leg or name).strip().casefold() == leg.casefold()
            and each.slip_lane == slip_lane
        ]

    for movement in movements:
        name, lanes = movement.approach, scenario.approaches[movement.approach].lanes
        ending = across(name, False) + across(movement.exit, False)
        if lanes[movement.lanes[-1]].island and ending and not across(name, True):
            keys = {"leg": name, "slip_lane": True, "volume": sum(each.volume for each in ending)}
            tables[name + SLIP_LANE] = ending[0].model_copy(update={**keys, "phase": None})
    return scenario.model_copy(update={"crosswalks": tables})
