"""The keys of hazards, crashes, incidents, driver messages and special vehicles."""

from typing import Annotated

from pydantic import Field

from texsim.scenario.keys.fields import Flag, Number, Percent, Table, at_most, one_of, us
from texsim.scenario.keys.lanes import MAX_LANES
from texsim.scenario.keys.traffic import WEEK, Headway
from texsim.scenario.script import Command, Distribution, MessageType, Setting
from texsim.scenario.units import ACCELERATION, LENGTH, PERCENT, PLAIN, SECONDS, SPEED

NEVER = "never"

Instant = Annotated[float, Number(SECONDS, 0, 2 * WEEK)]
Span = Annotated[float, Number(SECONDS, 0.1, 2 * WEEK)]
Position = Annotated[float, Number(LENGTH, 0, 4000)]
LaneNumber = Annotated[int, Number(PLAIN, 1, MAX_LANES, whole=True)]
Name = Annotated[str, Field(min_length=1, max_length=100)]


class Hazards(Table):
    """The causes of crashes. With all of them at 0 there are none."""

    run_red: Percent = 0.0
    """Drivers who go through a red if they meet it at speed, with nobody stopping ahead."""
    run_stop: Percent = 0.0
    """The same for a stop sign."""
    late_entry: Percent = 0.0
    """Through drivers who go on at a yellow though they will enter in the first seconds of red."""
    late_entry_time: Annotated[float, Number(SECONDS, 0.1, 10)] = 0.7
    """How late they are willing to be, on average; it is exponential. The default puts 94% of
    their entries within 2 s, as at red-light cameras."""
    distraction: Annotated[float, Number(PLAIN, 0, 600)] = 0.0
    """Times in an hour of driving that a driver looks away from the road."""
    distraction_time: Annotated[float, Number(SECONDS, 0.5, 20)] = 2.0
    """How long they do, on average; it is lognormal, with a deviation of half the mean."""
    misjudge_gap: Percent = 0.0
    """Drivers who take traffic with priority to be farther off than it is."""
    gap_error: Annotated[float, Number(SECONDS, 0.5, 15)] = 4.0
    """By how much, on average; it is uniform from half to one and a half times this."""
    blind_spot: Percent = 0.0
    """Drivers who change lanes without seeing a vehicle that is alongside."""
    ignore_obstruction: Percent = 0.0
    """Drivers who take a road for clear when an obstruction hides its traffic."""
    fail_to_yield: Percent = 0.0
    """Drivers who do not wait for pedestrians or cyclists, and see one in their way only at the
    last moment."""
    notice_time: Annotated[float, Number(SECONDS, 0.1, 10)] = 2.5
    """How long before reaching them they do, on average; it is uniform from 0 to twice this."""


class Crashes(Table):
    """What follows a crash, and the prediction that crashes are compared with."""

    major_speed: Annotated[float, Number(SPEED, 0, 40)] = us(12)
    """The closing speed from which a rear-end or side-swipe crash is major. Crossing and merging
    crashes always are."""
    clearance: Annotated[float | str, Number(SECONDS, 0, WEEK, word=NEVER)] = 600.0
    """How long the vehicles of a major crash stay until they are towed away, or "never"."""
    passing_speed: Annotated[float, Number(PLAIN, 5, 100)] = 25.0
    """The percentage of their desired speed at which average drivers pass a wreck."""
    patience: Annotated[float, Number(SECONDS, 1, 3600)] = 300.0
    """How long a blocked driver waits, on average, before taking another exit; it is lognormal."""
    patience_sd: Annotated[float, Number(SECONDS, 0, 3600)] = 120.0
    """Its standard deviation."""
    setting: Annotated[Setting, one_of(Setting)] = "urban"
    """Chooses the Highway Safety Manual's formula, which is shown beside the simulated crashes."""
    aadt_major: Annotated[float, Number(PLAIN, 1, 500_000)] | None = None
    """Vehicles a day on the major road, both ways, for that formula. Default: from `k_factor`."""
    aadt_minor: Annotated[float, Number(PLAIN, 1, 500_000)] | None = None
    """The same for the minor road."""
    k_factor: Annotated[float, Number(PERCENT, 4, 50)] = 9.0
    """The share of a day's traffic that the busiest hourly volumes are. The default is assumed."""
    lighting: Flag = False
    """Whether the intersection is lit, for that formula."""
    calibration: Annotated[float, Number(PLAIN, 0.05, 20)] = 1.0
    """The local factor by which that formula is multiplied."""


class Where(Table):
    """A place is one of these three. Its positions are measured as each says."""

    approach: Name | None = None
    """An approach's inbound lanes. Positions are before the stop line."""
    exit: Name | None = None
    """The outbound lanes of a leg. Positions are from their start."""
    movement: Name | None = None
    """A movement's paths through the intersection. Positions are past the stop line."""


class Incident(Where):
    """A breakdown of the first vehicle in the lane that can stop there in the usual way."""

    lane: LaneNumber = 1
    """Counted from the median."""
    at: Position
    """Where its front stands."""
    start: Instant
    """From the start of warm-up."""
    duration: Span
    """From `start` until it drives on."""


class Response(Headway):
    """The time that drivers take to respond to a message."""

    distribution: Annotated[Distribution, one_of(Distribution)] = "constant"
    """As for headways, with `minimum`, `shape` or `sd` where it takes one."""
    mean: Annotated[float, Number(SECONDS, 0, 60)]
    """For a driver with the average reaction time."""


class Message(Where):
    """A command for the drivers who are in a place while it is on. With no place, for all."""

    type: Annotated[MessageType, one_of(MessageType)] = "roadside"
    """A sign, a message to the driver in the vehicle, or a command direct to the vehicle."""
    command: Annotated[Command, one_of(Command)]
    """What to do, in order of priority."""
    start: Instant = 0.0
    """When it comes on, from the start of warm-up."""
    duration: Span | None = None
    """How long it stays on. Default: for good."""
    lanes: tuple[LaneNumber, ...] = at_most(MAX_LANES, ())
    """Counted from the median. Default: all."""
    stretch: tuple[Position, Position] | None = None
    """The two positions between which drivers receive it. Default: the whole place."""
    vehicle: Annotated[int | str, Number(PLAIN, 1, 10**9, whole=True, names=True)] | None = None
    """The one vehicle that it is for: its number in the run, or a special vehicle's name."""
    speed: Annotated[float, Number(SPEED, 0, 120)] | None = None
    """For "speed" and "speed-hard"."""
    at: Position | None = None
    """For "stop-at": where to stop."""
    deceleration: Annotated[float, Number(ACCELERATION, 1, 1000)] | None = None
    """For "crash". Default: 322 ft/s², which is 10 g."""
    response: Response | None = None
    """The distribution of response times. Default: each driver's own reaction time, and no time
    at all for a "direct" message."""


class Window(Table):
    """A time for which a special vehicle does something."""

    start: Instant = 0.0
    """From the vehicle's arrival."""
    duration: Span | None = None
    """Default: to the end of its trip."""


class ForcedStop(Where):
    """A stop that a special vehicle makes. Default place: its own approach."""

    start: Instant = 0.0
    """When it learns of the stop, from its arrival."""
    at: Position
    """Where its front stands."""
    dwell: Span
    """How long it stands there."""


class SpeedPoint(Table):
    """One point of the speeds at which a vehicle is driven from outside."""

    time: Instant
    """From when the vehicle enters its approach."""
    speed: Annotated[float, Number(SPEED, 0, 120)]
    """Its speed then. It changes steadily from one point to the next."""


class SpecialVehicle(Table):
    """A vehicle that arrives by script, on top of the approaches' volumes."""

    name: Name | None = None
    """For messages to refer to."""
    time: Instant
    """When it arrives, from the start of warm-up."""
    every: Annotated[float, Number(SECONDS, 5, WEEK)] | None = None
    """The time until the next of its kind. Default: it comes once."""
    movement: Name
    """As in the results: "NBL". In a diamond, a whole route."""
    vehicle_class: Name = "medium_car"
    """Any class, whether or not it is in the traffic."""
    driver_class: Name = "average"
    """Its driver."""
    speed: Annotated[float, Number(SPEED, 3, 120)] | None = None
    """Its desired speed. Default: the speed limit."""
    lane: LaneNumber | None = None
    """The lane that it enters in. Default: the driver chooses; with a `stop`, the curb lane."""
    emergency: Flag = False
    """Whether it answers an emergency, as a class of that type always does."""
    stop: ForcedStop | None = None
    """A stop, as of a bus or a delivery."""
    go: Window | None = None
    """A time in which it ignores every control and conflict."""
    run_red: Window | None = None
    """A time in which it goes through a red."""
    speeds: tuple[SpeedPoint, ...] = at_most(3600, ())
    """Drives it from outside: it keeps its lane and these speeds, whatever is in its way. Its
    driver takes over after the last."""
