"""Every behaviour parameter, declared once. The keys of `[behavior]` are made from this list.

To add one, declare it here and read it in a rule as `behavior.NAME`. Inside, units are feet and
seconds.
"""

from dataclasses import dataclass, fields
from typing import Any, Final

from texsim.engine.declaring import choice, flag, implied_by, number

FOLLOWING_MODELS: Final = ("ghr", "idm", "gipps", "wiedemann74", "wiedemann99", "mitsim", "acc")


@dataclass(frozen=True)
class BehaviorParameters:
    """How drivers behave. The profile sets every value, and each can then be set alone."""

    profile: str = choice(
        'Values fitted to field data and the HCM ("field"), or the original model\'s ("texas").',
        field="field",
        texas="texas",
    )
    area: str = choice(
        'In a city centre, "cbd", drivers at signals have 90% of the saturation flow.',
        "other",
        "cbd",
        field="other",
        texas="other",
    )
    saturation_flow: float = number(
        'Passenger cars per hour of green and lane. It acts while `time_gap` is "auto".',
        "veh/h",
        (1000, 2600),
        field=1900.0,
        texas=1900.0,
    )
    startup_lost_time: float | None = number(
        'Green that a queue loses in starting; with "auto", '
        "what the first driver's reaction costs.",
        "s",
        (0, 6),
        field=2.0,
        texas=None,
    )
    green_extension: float = number(
        'The part of the yellow that a discharging queue uses, while `yellow_choice` is "curve".',
        "s",
        (0, 5),
        field=2.0,
        texas=2.0,
    )
    standstill_gap: float = number(
        "The median gap between the bumpers of two vehicles that stand in a queue.",
        "ft",
        (3, 20),
        field=7.5,
        texas=3.0,
    )
    driver_spread: float = number(
        "How much drivers of one class differ in their gaps, pedals and turning speeds: "
        "1 as in the field, 0 not at all.",
        "",
        (0, 1.5),
        field=1.0,
        texas=0.0,
    )
    motion: str = choice(
        "Drivers start and stop as measured in the field, or by the original's triangles.",
        field="smooth",
        texas="triangular",
    )
    decision_interval: float = number(
        "How long a driver holds a plan when nothing happens; never less than a step.",
        "s",
        (0, 1),
        field=0.5,
        texas=0.0,
    )
    turn_speed: float | None = number(
        'Speed on a turn over the design speed for its radius; "auto" is the field\'s 0.25 g. '
        "The legs' limits still hold.",
        "",
        (0.5, 2),
        field=None,
        texas=1.0,
    )
    following: str = choice(
        "The car-following model of every driver class that names none.",
        *FOLLOWING_MODELS,
        field="ghr",
        texas="ghr",
    )
    discharge: str = choice(
        "GHR followers keep a time gap, or drive at the original's blended speed.",
        field="keep_gap",
        texas="blend",
    )
    time_gap: float | None = number(
        'What an average driver leaves to the leader; "auto" derives it from `saturation_flow`.',
        "s",
        (0.3, 5),
        field=None,
        texas=1.7,
    )
    yellow_choice: str = choice(
        "Drivers stop by a probability curve through `dilemma_zone`, or whenever braking allows.",
        field="curve",
        texas="braking",
    )
    sign_approach: str = choice(
        "How drivers move up to, and halt at, a stop sign.", field="brisk", texas="gentle"
    )
    missed_lane: str = choice(
        "A driver who cannot reach the right lane waits for a gap, or gives up the destination.",
        field="wait",
        texas="give_up",
    )
    tracking: str = choice(
        "Trucks and buses track by their axles and swing wide, or keep both ends on the path.",
        field="axles",
        texas="path",
    )
    tight_turn: str = choice(
        "A driver whose vehicle cannot steer the turn takes it all the same, or goes straight on.",
        field="take",
        texas="give_up",
    )
    counts: str = choice(
        "Whether volumes and shares vary between runs, or are held to those asked for.",
        field="random",
        texas="exact",
    )
    speed_spread: str = choice(
        "Desired speeds are normal, or held to a band that follows the driver and the vehicle.",
        field="normal",
        texas="banded",
    )
    min_headway: float = number(
        "The least time between arrivals in one lane.", "s", (0, 5), field=0.0, texas=1.0
    )
    ghr_alpha: float = number(
        "Sensitivity in Gazis-Herman-Rothery following, for feet and seconds in any file.",
        "",
        (0, 10000),
        field=4000.0,
        texas=4000.0,
    )
    ghr_lambda: float = number(
        "Exponent of the gap in GHR following.", "", (0, 4), field=2.8, texas=2.8
    )
    ghr_mu: float = number(
        "Exponent of the speed in GHR following.", "", (0, 4), field=0.8, texas=0.8
    )
    gap_acceptance: str = choice(
        "Drivers who yield need their movement's critical gap, or only the two margins below.",
        field="critical_gap",
        texas="margins",
    )
    lead_margin: float = number(
        "Time kept clear when passing ahead of a conflicting vehicle (TLEAD).",
        "s",
        (0, 5),
        field=0.8,
        texas=0.8,
    )
    lag_margin: float = number(
        "Time kept clear when passing behind a conflicting vehicle (TLAG).",
        "s",
        (0, 5),
        field=0.8,
        texas=0.8,
    )
    hesitation: float = number(
        "The wait at a sign before moving off, less the time already spent queuing.",
        "s",
        (0, 10),
        field=2.8,
        texas=2.0,
    )
    pull_out: bool = flag(
        "Whether the first left-turner waits for a gap inside the intersection.",
        field=True,
        texas=False,
    )
    early_left: bool = flag(
        "Whether a quick left-turner may beat the opposing queue at the start of green.",
        field=False,
        texas=True,
    )
    dilemma_zone: tuple[float, float] = number(
        "Travel times to the line at which 10% and 90% of free-flowing drivers stop for a yellow.",
        "s",
        (0.5, 15),
        field=(2.5, 5.5),
        texas=(2.5, 5.5),
    )
    queue_gap: float = number(
        "The longest gap to the vehicle ahead, or to the line, at which a vehicle joins a queue.",
        "ft",
        (4, 100),
        field=30.0,
        texas=30.0,
    )
    stopped_speed: float = number(
        "At or below this a vehicle joins a queue, and its time counts as stopped delay.",
        "mph",
        (0, 10),
        field=22.0 / 3.0,
        texas=3.0,
    )
    slow_speed: float = number(
        "Time at or below this speed is reported as `slow_delay`.",
        "mph",
        (0, 60),
        field=44.0 / 3.0,
        texas=44.0 / 3.0,
    )

    # Some keys choose a whole manner of driving. Each of these changes one thing of it.
    smooth: bool = implied_by("motion", smooth=True, triangular=False)
    keeps_time_gap: bool = implied_by("discharge", keep_gap=True, blend=False)
    """Followers keep a time gap, instead of driving at the original's blended speed."""
    rise_reactions: float = implied_by("discharge", keep_gap=1.0, blend=2.0)
    """Reaction times in which a triangle of acceleration rises."""
    truck_time_gap: float = implied_by("discharge", keep_gap=0.8, blend=0.0)
    """s more that truck drivers keep, fitted to the HCM's 1.85 cars to a truck at a signal."""
    adapts_to_path: bool = implied_by("discharge", keep_gap=True, blend=False)
    """Drivers take each path as closely and briskly as its rate of service calls for."""
    entry_gap: float = implied_by("discharge", keep_gap=0.7, blend=1.0)
    """The share of their time gap that arrivals need. They have been following upstream."""
    entry_speed: float = implied_by("discharge", keep_gap=1.0, blend=0.7)
    """The share of the leader's speed below which an arrival waits outside instead."""
    yellow_curve: bool = implied_by("yellow_choice", curve=True, braking=False)
    reconsiders_yellow: bool = implied_by("yellow_choice", curve=True, braking=False)
    """A driver who went on at yellow stops after all, on seeing that they would be late."""
    looks_only_ahead: bool = implied_by("yellow_choice", curve=True, braking=False)
    """A driver whose green has come sees an entry on red only as it is made."""
    sneaker_range: float = implied_by("yellow_choice", curve=60.0, braking=9.0)
    """ft from the line within which a waiting turner still goes as the green ends."""
    rolls_up_to_stops: bool = implied_by("sign_approach", brisk=True, gentle=False)
    """Before a triangular stop, drivers go as fast as it allows, instead of easing off early."""
    sign_lead: float = implied_by("sign_approach", brisk=3.0, gentle=0.5)
    """s early that a triangular stop at a sign begins, as the driver knows that it is coming."""
    queue_pedal_rate: float = implied_by("sign_approach", brisk=2.0, gentle=1.0)
    """How much faster than usual drivers work the pedals as they move up to a gap. Assumed."""
    hesitates_first: bool = implied_by("sign_approach", brisk=True, gentle=False)
    """A driver at a sign hesitates before seeking a gap, instead of after finding one."""
    goes_alongside: bool = implied_by("sign_approach", brisk=True, gentle=False)
    """A driver goes out of turn beside one who holds the other drivers up anyway."""
    takes_turns: bool = implied_by("sign_approach", brisk=True, gentle=False)
    """At an all-way stop, drivers leave more time the more others could go."""
    reacts_to_move_up: bool = implied_by("sign_approach", brisk=False, gentle=True)
    """The driver who becomes first at a sign takes a moment before moving up."""
    gives_up_lane: bool = implied_by("missed_lane", wait=False, give_up=True)
    changes_late: bool = implied_by("missed_lane", wait=False, give_up=True)
    """Drivers put off a needed lane change until they near the junction."""
    strays_to_pass: bool = implied_by("missed_lane", wait=False, give_up=True)
    """Far from the junction, drivers pass in a lane that leads away from their turn."""
    weighs_lanes: bool = implied_by("missed_lane", wait=True, give_up=False)
    """Drivers weigh every lane that serves them, instead of the two beside them by count alone."""
    shares_room: bool = implied_by("missed_lane", wait=True, give_up=False)
    """Lanes that feed one full lane take turns at it."""
    tracks_by_axles: bool = implied_by("tracking", axles=True, path=False)
    skips_tight_turn: bool = implied_by("tight_turn", take=False, give_up=True)
    free_turns_yield: bool = implied_by("gap_acceptance", critical_gap=True, margins=False)
    """A lane with no control at a signal gives way to the signalled traffic that it meets."""
    pull_out_distance: float = implied_by("gap_acceptance", critical_gap=28.0, margins=16.0)
    """The most ft past the line that a left-turner waits: room for one more at the line, or else
    the TEXAS Model's."""
    notice_time: float = implied_by("gap_acceptance", critical_gap=13.0, margins=0.0)
    """s from the line within which a driver has always noticed the control. One who needs a
    critical gap must be able to see that far up the priority road."""

    # These come from the rest of the scenario, in `parameters_for_run`.
    step: float = 0.1
    hold: float = 0.1
    """`decision_interval` as a whole number of steps, in s."""
    mean_reaction: float = 1.0
    """APIJR: the volume-weighted mean reaction time."""
    longest_reaction: float = 1.0
    widest: float = 6.0
    """The width of the widest class that has traffic."""

    def __post_init__(self) -> None:
        for each in fields(self):
            if "by" in each.metadata:
                word = getattr(self, each.metadata["by"])
                object.__setattr__(self, each.name, each.metadata["values"][word])

    def __reduce__(self) -> tuple[Any, ...]:
        return BehaviorParameters, tuple([getattr(self, f.name) for f in fields(self) if f.init])
