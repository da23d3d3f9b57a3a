"""What can go wrong at a site, and what is scripted to happen there. Feet, seconds and indices."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

Command = Literal[
    "crash",
    "distract",
    "brake",
    "stop-at",
    "stop-at-line",
    "run-red",
    "go",
    "speed-hard",
    "speed",
    "change-left",
    "change-right",
]
COMMANDS: tuple[Command, ...] = get_args(Command)
"""From the highest priority to the lowest, as the engine numbers them."""
MessageType = Literal["roadside", "in-vehicle", "direct"]
Distribution = Literal[
    "constant", "exponential", "shifted_exponential", "erlang", "gamma", "lognormal", "uniform"
]
Setting = Literal["urban", "rural"]
CRASH_BRAKING = 322.0
HAZARD_TIMES = ("distraction_time", "gap_error", "late_entry_time", "notice_time")
"""The keys of `[hazards]` that are not rates."""


@dataclass(frozen=True)
class Hazards:
    """The keys of `[hazards]`, with percentages as fractions."""

    run_red: float = 0.0
    run_stop: float = 0.0
    distraction: float = 0.0
    distraction_time: float = 2.0
    misjudge_gap: float = 0.0
    gap_error: float = 4.0
    blind_spot: float = 0.0
    ignore_obstruction: float = 0.0
    late_entry: float = 0.0
    late_entry_time: float = 0.7
    fail_to_yield: float = 0.0
    notice_time: float = 2.5

    @property
    def any(self) -> bool:
        return any(rate for key, rate in vars(self).items() if key not in HAZARD_TIMES)


@dataclass(frozen=True)
class Crashes:
    major_speed: float = 17.6
    """The closing speed from which any crash is major."""
    clearance: float = 600.0
    """Infinite if wrecks stay for good."""
    passing_speed: float = 0.25
    """As a share of the desired speed."""
    patience: float = 300.0
    patience_sd: float = 120.0


@dataclass(frozen=True)
class PredictionInputs:
    """What the Highway Safety Manual's formula needs beyond the site's lanes and controls."""

    setting: Setting = "urban"
    aadt_major: float | None = None
    aadt_minor: float | None = None
    k_factor: float = 0.09
    lighting: bool = False
    calibration: float = 1.0


@dataclass(frozen=True)
class LaneLocation:
    """Some lanes of a road, or the paths of a movement from them."""

    road: int
    movement: int = -1
    """With one, positions are ft past the stop line; without, stations of the road."""
    lanes: tuple[int, ...] = ()
    """Counted from 0; empty for all."""
    start: float = -math.inf
    end: float = math.inf


@dataclass(frozen=True)
class Response:
    distribution: Distribution
    mean: float
    parameter: float


@dataclass(frozen=True)
class Message:
    command: Command
    start: float
    end: float
    value: float = 0.0
    """A speed, a deceleration, or the position in `spot` at which to stop."""
    spot: LaneLocation | None = None
    vehicle: int | str = 0
    """A vehicle's number or a special vehicle's name; 0 for all."""
    direct: bool = False
    response: Response | None = None
    planned: bool = False
    """An incident or a special vehicle's stop, which one driver makes in good time."""
    dwell: float = math.inf


@dataclass(frozen=True)
class SpecialVehicleArrival:
    movement: int
    vehicle_class: int
    driver_class: int
    speed: float
    lane: int = -1
    emergency: bool = False
    name: str = ""
    time: float = 0.0
    every: float | None = None
    script: tuple[Message, ...] = ()
    """Its times count from the vehicle's arrival."""
    speeds: tuple[tuple[float, float], ...] = ()
    """If it is driven from outside: s from its entry, and its speed then."""


@dataclass(frozen=True)
class PreemptTrigger:
    """Emergency or rail vehicles on some roads call a pre-empt."""

    preempt: int
    rail: bool
    roads: tuple[int, ...]
    notice: float
    """s from the stop line, at their desired speed."""


@dataclass(frozen=True)
class Script:
    hazards: Hazards = Hazards()
    crashes: Crashes = Crashes()
    messages: tuple[Message, ...] = ()
    """Incidents included."""
    specials: tuple[SpecialVehicleArrival, ...] = ()
    callers: tuple[PreemptTrigger, ...] = ()
    prediction: PredictionInputs = PredictionInputs()
