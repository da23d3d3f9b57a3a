"""The values that a behaviour profile sets, and the two profiles."""

from dataclasses import dataclass, replace
from typing import Literal

Profile = Literal["field", "texas"]


@dataclass(frozen=True)
class Rules:
    """How drivers behave, in feet and seconds. Each can be set alone in `[behavior]`."""

    profile: Profile
    saturation_flow: float
    """Passenger cars per hour of green and lane; it sets `time_gap` when that is None."""
    startup_lost_time: float | None
    """s; None leaves the first driver the original's half second on top of their reaction."""
    green_extension: float
    """s of the yellow that a discharging queue uses, when `yellow_choice` is "curve"."""
    standstill_gap: float
    """Between the bumpers of two vehicles that stand in a queue."""
    turn_speed: float
    """Speed on a turn, over the design speed for its radius."""
    discharge: Literal["keep_gap", "blend"]
    """Followers keep a constant time gap, or drive at the original's blended speed."""
    time_gap: float | None
    """s that an average driver leaves to the leader; None derives it from `saturation_flow`."""
    yellow_choice: Literal["curve", "braking"]
    """Stop by a probability curve through `dilemma_zone`, or whenever braking allows."""
    sign_approach: Literal["brisk", "gentle"]
    """How drivers move up to, and halt at, a stop sign."""
    missed_lane: Literal["wait", "give_up"]
    """A driver who cannot reach the right lane waits for a gap, or gives up the destination."""
    tight_turn: Literal["take", "give_up"]
    """A driver whose vehicle cannot steer the turn takes it all the same, or goes straight on."""
    counts: Literal["random", "exact"]
    """Whether volumes and shares vary between runs, or are held to those asked for."""
    speed_spread: Literal["normal", "banded"]
    """Desired speeds are normal, or held to a band that follows the driver and the vehicle."""
    min_headway: float
    """s between arrivals in one lane."""
    ghr_alpha: float
    ghr_lambda: float
    ghr_mu: float
    """The Gazis-Herman-Rothery constants, for feet and seconds whatever the file's units."""
    gap_acceptance: Literal["critical_gap", "margins"]
    """Drivers who yield need their movement's critical gap, or the original's two margins."""
    lead_margin: float
    lag_margin: float
    """s kept clear when passing ahead of, and behind, a conflicting vehicle (TLEAD, TLAG)."""
    hesitation: float
    """s that a driver stopped at a sign waits before moving off, less the time already queued."""
    pull_out: bool
    """Whether the first left-turner waits for a gap inside the intersection."""
    early_left: bool
    """Whether a quick left-turner may beat the opposing queue at the start of green."""
    dilemma_zone: tuple[float, float]
    """s from the line at which 10% and 90% of free-flowing drivers stop for a yellow."""
    queue_gap: float
    """The longest gap to the vehicle ahead, or to the line, at which a vehicle joins a queue."""
    stopped_speed: float
    """At or below this a vehicle joins a queue, and its time counts as stopped delay."""
    slow_speed: float
    """Time at or below this speed is reported as `slow_delay`."""


TEXAS = Rules(
    profile="texas",
    saturation_flow=1900.0,
    startup_lost_time=None,
    green_extension=2.0,
    standstill_gap=3.0,
    turn_speed=1.0,
    discharge="blend",
    time_gap=1.7,
    yellow_choice="braking",
    sign_approach="gentle",
    missed_lane="give_up",
    tight_turn="give_up",
    counts="exact",
    speed_spread="banded",
    min_headway=1.0,
    ghr_alpha=4000.0,
    ghr_lambda=2.8,
    ghr_mu=0.8,
    gap_acceptance="margins",
    lead_margin=0.8,
    lag_margin=0.8,
    hesitation=2.0,
    pull_out=False,
    early_left=True,
    dilemma_zone=(2.5, 5.5),
    queue_gap=30.0,
    stopped_speed=3.0,
    slow_speed=44.0 / 3.0,
)
FIELD = replace(
    TEXAS,
    profile="field",
    startup_lost_time=2.0,
    standstill_gap=7.5,
    turn_speed=1.2,
    discharge="keep_gap",
    time_gap=None,
    yellow_choice="curve",
    sign_approach="brisk",
    missed_lane="wait",
    tight_turn="take",
    counts="random",
    speed_spread="normal",
    min_headway=0.0,
    gap_acceptance="critical_gap",
    pull_out=True,
    hesitation=2.8,
    early_left=False,
    stopped_speed=22.0 / 3.0,
)
