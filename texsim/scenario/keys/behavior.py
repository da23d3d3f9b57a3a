"""The keys of `[behavior]`: one for each field of `Rules`, under the same name.

To add a rule, add its field to `Rules` and a line here. Its unit is taken from its `Number`.
"""

from typing import Annotated, Literal

from texsim.scenario.keys.fields import Flag, Number, Table, one_of
from texsim.scenario.profiles import Profile
from texsim.scenario.units import FLOW, LENGTH, PLAIN, SECONDS, SPEED

AUTO = "auto"
"""The word for a rule whose value is None, which TOML cannot write."""

Discharge = Literal["keep_gap", "blend"]
YellowChoice = Literal["curve", "braking"]
SignApproach = Literal["brisk", "gentle"]
MissedLane = Literal["wait", "give_up"]
TightTurn = Literal["take", "give_up"]
GapAcceptance = Literal["critical_gap", "margins"]
Counts = Literal["random", "exact"]
SpeedSpread = Literal["normal", "banded"]
Exponent = Annotated[float, Number(PLAIN, 0, 4)]
Margin = Annotated[float, Number(SECONDS, 0, 5)]
TravelTime = Annotated[float, Number(SECONDS, 0.5, 15)]


class Behavior(Table):
    """How drivers behave. The profile sets every value, and each can then be set alone."""

    profile: Annotated[Profile, one_of(Profile)] = "field"
    """Values calibrated to the street ("field"), or the original model's ("texas")."""
    saturation_flow: Annotated[float, Number(FLOW, 1000, 2600)] | None = None
    """Passenger cars per hour of green and lane. It acts while `time_gap` is "auto"."""
    startup_lost_time: Annotated[float | str, Number(SECONDS, 0, 6, word=AUTO)] | None = None
    """Green that a queue loses in starting; with "auto", what the first driver's reaction costs."""
    green_extension: Annotated[float, Number(SECONDS, 0, 5)] | None = None
    """The part of the yellow that a discharging queue uses, while `yellow_choice` is "curve"."""
    standstill_gap: Annotated[float, Number(LENGTH, 3, 20)] | None = None
    """Between the bumpers of two vehicles that stand in a queue."""
    turn_speed: Annotated[float, Number(PLAIN, 0.5, 2)] | None = None
    """Speed on a turn over the design speed for its radius; the legs' limits still hold."""
    discharge: Annotated[Discharge, one_of(Discharge)] | None = None
    """Followers keep a constant time gap, or drive at the original's blended speed."""
    time_gap: Annotated[float | str, Number(SECONDS, 0.3, 5, word=AUTO)] | None = None
    """What an average driver leaves to the leader; "auto" derives it from `saturation_flow`."""
    yellow_choice: Annotated[YellowChoice, one_of(YellowChoice)] | None = None
    """Drivers stop by a probability curve through `dilemma_zone`, or whenever braking allows."""
    sign_approach: Annotated[SignApproach, one_of(SignApproach)] | None = None
    """How drivers move up to, and halt at, a stop sign."""
    missed_lane: Annotated[MissedLane, one_of(MissedLane)] | None = None
    """A driver who cannot reach the right lane waits for a gap, or gives up the destination."""
    tight_turn: Annotated[TightTurn, one_of(TightTurn)] | None = None
    """A driver whose vehicle cannot steer the turn takes it all the same, or goes straight on."""
    counts: Annotated[Counts, one_of(Counts)] | None = None
    """Whether volumes and shares vary between runs, or are held to those asked for."""
    speed_spread: Annotated[SpeedSpread, one_of(SpeedSpread)] | None = None
    """Desired speeds are normal, or held to a band that follows the driver and the vehicle."""
    min_headway: Margin | None = None
    """The least time between arrivals in one lane."""
    ghr_alpha: Annotated[float, Number(PLAIN, 0, 10000)] | None = None
    """Sensitivity in Gazis-Herman-Rothery following, for feet and seconds in any file."""
    ghr_lambda: Exponent | None = None
    """Exponent of the gap in GHR following."""
    ghr_mu: Exponent | None = None
    """Exponent of the speed in GHR following."""
    gap_acceptance: Annotated[GapAcceptance, one_of(GapAcceptance)] | None = None
    """Drivers who yield need their movement's critical gap, or only the two margins below."""
    lead_margin: Margin | None = None
    """Time kept clear when passing ahead of a conflicting vehicle (TLEAD)."""
    lag_margin: Margin | None = None
    """Time kept clear when passing behind a conflicting vehicle (TLAG)."""
    hesitation: Annotated[float, Number(SECONDS, 0, 10)] | None = None
    """The wait at a sign before moving off, less the time already spent queuing."""
    pull_out: Flag | None = None
    """Whether the first left-turner waits for a gap inside the intersection."""
    early_left: Flag | None = None
    """Whether a quick left-turner may beat the opposing queue at the start of green."""
    dilemma_zone: tuple[TravelTime, TravelTime] | None = None
    """Travel times to the line at which 10% and 90% of free-flowing drivers stop for a yellow."""
    queue_gap: Annotated[float, Number(LENGTH, 4, 100)] | None = None
    """The longest gap to the vehicle ahead, or to the line, at which a vehicle joins a queue."""
    stopped_speed: Annotated[float, Number(SPEED, 0, 10)] | None = None
    """At or below this a vehicle joins a queue, and its time counts as stopped delay."""
    slow_speed: Annotated[float, Number(SPEED, 0, 60)] | None = None
    """Time at or below this speed is reported as `slow_delay`."""
