"""The keys of one leg."""

from typing import Annotated, Literal

from pydantic import Field

from texsim.scenario.keys.diamond import SideWord
from texsim.scenario.keys.fields import Number, at_most, one_of, us
from texsim.scenario.keys.free_u_turn import FreeUTurn
from texsim.scenario.keys.lanes import (
    ControlWord,
    ExitLanes,
    Lanes,
    Shift,
    TurnOnRed,
    curbside_turn,
)
from texsim.scenario.keys.roundabout import Curve
from texsim.scenario.keys.traffic import BY_TURN, Period, Traffic
from texsim.scenario.keys.upstream import Upstream
from texsim.scenario.units import DEGREES, FLOW, HOURLY, LENGTH, PERCENT, PLAIN, SECONDS, SPEED

COMPASS = {"NB": 0, "NE": 45, "EB": 90, "SE": 135, "SB": 180, "SW": 225, "WB": 270, "NW": 315}
"""The bearing that each of these names implies."""

RoadLength = Annotated[float, Number(LENGTH, 100, 4000)]
SpeedLimit = Annotated[float, Number(SPEED, 5, 100)]
CriticalGaps = Annotated[dict[str, Annotated[float, Number(SECONDS, 2, 12)]], BY_TURN]
FollowUps = Annotated[dict[str, Annotated[float, Number(SECONDS, 1.5, 8)]], BY_TURN]
AddedTrips = Annotated[dict[str, Annotated[float, Number(FLOW, -20000, 20000)]], BY_TURN]
LeftTurn = Literal["permitted", "protected", "protected-permitted", "split"]


def approach_spelling(name: str) -> str:
    name = name.strip()
    # A diamond has EBI for its internal lanes, and NBX for the exit of a frontage road.
    known = name[:2].upper() in COMPASS and name[2:].upper() in ("", "I", "X")
    return name.upper() if known else name


class Approach(Traffic):
    """One leg: its inbound lanes and their traffic, and the outbound lanes beside them."""

    bearing: Annotated[float, Number(DEGREES, 0, 360)] | None = None
    """Compass heading of inbound traffic; 0 is northbound and 90 eastbound. Default: what the
    name implies."""
    lanes: Lanes
    """Inbound lanes from the median to the curb. An exit-only leg has `[]`."""
    exit_lanes: ExitLanes | None = None
    """Outbound lanes of this leg: a count, or a list from the median to the curb. Default: as
    many as the widest movement that enters the leg."""
    length: RoadLength = us(1000)
    """Length of the inbound lanes."""
    exit_length: RoadLength = us(400)
    """Length of the outbound lanes."""
    speed_limit: SpeedLimit = us(35)
    """Speed limit of the inbound lanes."""
    exit_speed_limit: SpeedLimit | None = None
    """Speed limit of the outbound lanes. Default: `speed_limit`."""
    lane_width: Annotated[float, Number(LENGTH, 8, 20)] = us(12)
    """Width of each lane that does not give its own."""
    median: Annotated[float, Number(LENGTH, 0, 300)] | None = None
    """Width of the median between the inbound and outbound lanes. Default: 0. If the opposite
    leg has more left-turn lanes, and neither gives an `offset`, what lines the through lanes up."""
    offset: Shift | None = None
    """Sideways shift of the whole leg, positive to an inbound driver's right. Default: what
    lines the through lanes up with the opposite leg, or 0 if that leg gives its own."""
    curb_radius: Annotated[float, Number(LENGTH, 0, 300)] = us(25)
    """Radius of the curb beside the inbound curb lane: round the corner, along a slip lane, or
    into a roundabout. The last two take a usual radius if this is too small for them."""
    curve: Curve | None = None
    """A bend in the leg. Default: it is straight."""
    setback: Shift = 0.0
    """Moves the whole stop line away from the intersection. With 0 and no `stop_line`, it moves
    as far as a crosswalk needs to be clear of the lanes beside it."""
    stop_line: Annotated[float, Number(LENGTH, -300, 1000)] | None = None
    """Distance from the centre to the stop line, before any `setback`. Default: to the end of
    the curb return."""
    exit_start: Annotated[float, Number(LENGTH, -300, 1000)] | None = None
    """Distance from the centre to the start of the outbound lanes. Default: to the end of the
    curb return."""
    through_angle: Annotated[float, Number(DEGREES, 0, 60)] = 45.0
    """The straightest exit is T if it bends by no more than this."""
    u_turn_angle: Annotated[float, Number(DEGREES, 0, 45)] = 10.0
    """A turn within this angle of a full reversal is U."""
    control: ControlWord | None = None
    """The control on the approach's lanes. Default: "signal" if there is a `[signal]`, and
    "yield" at a roundabout; otherwise it is needed."""
    left_turn: Annotated[LeftTurn, one_of(LeftTurn)] | None = None
    """How a signal serves the turn across oncoming traffic. Given on any approach, it brings
    standard phasing and timing, unless `signal.phases` lists movements. The others are then
    "permitted"."""
    turn_on_red: TurnOnRed = Field(default_factory=curbside_turn)
    """Turns allowed on red after a stop: "R" from the curb lane, "L" from the median lane, "LR"
    for both, or false. Default: "R", or "L" where traffic keeps left."""
    median_storage: Annotated[int, Number(PLAIN, 0, 10, whole=True)] | None = None
    """At a sign, the most cars that wait in the major road's median, to cross it in two stages.
    In less than 18 ft, left-turners wait lengthwise, as in a two-way left-turn lane. Default: one
    in 18 ft of median, or one for each 25 ft."""
    grade: Annotated[float, Number(PERCENT, -10, 15)] = 0.0
    """Slope of the inbound lanes; uphill is positive."""
    saturation_flow: Annotated[float, Number(FLOW, 1000, 2600)] | None = None
    """Passenger cars per hour of green and lane, going straight on the level. Default: as in
    `[behavior]`."""
    startup_lost_time: Annotated[float, Number(SECONDS, 0, 6)] | None = None
    """Green that a queue loses in starting. Default: as in `[behavior]`."""
    green_extension: Annotated[float, Number(SECONDS, 0, 5)] | None = None
    """The part of the yellow that a discharging queue uses. Default: as in `[behavior]`."""
    parking: Annotated[float, Number(HOURLY, 0, 180)] | None = None
    """Parking manoeuvres beside the curb lane, within 250 ft of a signal; 0 is parked cars that
    stay. Default: no parking."""
    bus_stops: Annotated[float, Number(HOURLY, 0, 250)] = 0.0
    """Buses that stop in the curb lane, within 250 ft of a signal."""
    arrival_type: Annotated[float, Number(PLAIN, 1, 6)] | None = None
    """The HCM's quality of progression, at a signal with a fixed cycle: 1 is a platoon that meets
    the red, and 6 the best. It is three times the platoon ratio. Default: 3, random arrivals."""
    upstream: Upstream | None = None
    """The signal that sends this approach its platoons. Default: none."""
    critical_gap: CriticalGaps | None = None
    """The shortest gap that a car driver who gives way accepts, by turn letter or
    destination: `{ L = 6.8 }`. Default: the HCM's for the movement and the road's width."""
    follow_up: FollowUps | None = None
    """The time between queued cars that use the same gap, by turn letter or
    destination: `{ L = 3.2 }`. Default: the HCM's for the movement and the road's width."""
    junction: SideWord | None = None
    """In a diamond: the junction that the leg belongs to, "left" or "right". Default: the one
    that its bearing implies, with one-way frontage roads."""
    free_u_turn: FreeUTurn | None = None
    """In a diamond: the shape of the free U-turn that a first lane marked "U" leads to."""
    added: AddedTrips | None = None
    """Site trips by turn letter or destination, on top of the volumes in every period:
    `{ L = 45, R = 30 }`. Pass-by trips that leave a movement are negative."""
    periods: tuple[Period, ...] = at_most(2016, ())
    """Changes of traffic during the run, in order of time."""
