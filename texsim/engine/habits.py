"""The behaviour parameters of one run, in the form that the step reads fastest."""

from dataclasses import dataclass


@dataclass
class Habits:
    """Feet and seconds. `texsim.scenario.rules.Rules` describes those that it shares by name."""

    step: float
    keep_gap: bool
    """Followers keep a time gap, instead of driving at the original's blended speed."""
    standstill_gap: float
    yellow_curve: bool
    dilemma_start: float
    dilemma_end: float
    brisk_signs: bool
    give_up_lane: bool
    give_up_turn: bool
    ghr_alpha: float
    ghr_lambda: float
    ghr_mu: float
    notice_time: float
    """s from the line within which a driver has always noticed the control."""
    lead_margin: float
    lag_margin: float
    hesitation: float
    pull_out: bool
    early_left: bool
    queue_gap: float
    stopped_speed: float
    slow_speed: float
    mean_reaction: float
    """APIJR: the volume-weighted mean reaction time."""
    longest_reaction: float
    widest: float
    """The width of the widest class that has traffic."""
