"""The `[behavior]` table, and the two profiles that fill in whatever it leaves out."""

from dataclasses import dataclass, replace
from typing import Literal


Profile = Literal["field", "texas"]


@dataclass(frozen=True)
class Rules:
    """Every value that a profile sets, in feet and seconds. `Behavior` describes each."""

    profile: Profile
    saturation_flow: float
    discharge: Literal["keep_gap", "blend"]
    time_gap: float | None
    yellow_choice: Literal["curve", "braking"]
    sign_approach: Literal["brisk", "gentle"]
    missed_lane: Literal["wait", "give_up"]
    counts: Literal["random", "exact"]
    speed_spread: Literal["normal", "banded"]
    min_headway: float
    ghr_alpha: float
    ghr_lambda: float
    ghr_mu: float
    lead_margin: float
    lag_margin: float
    hesitation: float
    pull_out: bool
    dilemma_zone: tuple[float, float]
    queue_gap: float
    slow_speed: float


TEXAS = Rules(
    profile="texas",
    saturation_flow=1900.0,
    discharge="blend",
    time_gap=1.7,
    yellow_choice="braking",
    sign_approach="gentle",
    missed_lane="give_up",
    counts="exact",
    speed_spread="banded",
    min_headway=1.0,
    ghr_alpha=4000.0,
    ghr_lambda=2.8,
    ghr_mu=0.8,
    lead_margin=0.8,
    lag_margin=0.8,
    hesitation=2.0,
    pull_out=False,
    dilemma_zone=(2.5, 5.5),
    queue_gap=30.0,
    slow_speed=44.0 / 3.0,
)
FIELD = replace(
    TEXAS,
    profile="field",
    discharge="keep_gap",
    time_gap=None,
    yellow_choice="curve",
    sign_approach="brisk",
    missed_lane="wait",
    counts="random",
    speed_spread="normal",
    min_headway=0.0,
    hesitation=0.0,
    pull_out=True,
)
