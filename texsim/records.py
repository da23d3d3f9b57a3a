"""What one run leaves behind for the measures and the output files. Feet and seconds."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, Literal, NamedTuple, TypeVar, cast, get_args

CrashKind = Literal["rear_end", "crossing", "merging", "side_swipe", "pedestrian"]
Cause = Literal[
    "unexplained",
    "run_red",
    "run_stop",
    "distraction",
    "misjudge_gap",
    "blind_spot",
    "ignore_obstruction",
    "commanded",
    "secondary",
    "late_entry",
    "fail_to_yield",
]
CRASH_KINDS: tuple[CrashKind, ...] = get_args(CrashKind)
CAUSES: tuple[Cause, ...] = get_args(Cause)
"""Both in the order in which the engine numbers them."""


Row = TypeVar("Row", bound=tuple[Any, ...])


def rows_as(kind: type[Row], rows: Iterable[Iterable[object]]) -> Iterator[Row]:
    """Whole rows as named tuples, three times as fast as by `kind._make`."""
    return map(cast(Any, tuple.__new__), repeat(kind), rows)


class Trip(NamedTuple):
    """One vehicle that arrived before the measured period ended.

    Times count from the start of warm-up. One that had not come when the run stopped is NaN.
    The run goes on after the measured period, so times may lie beyond it.
    """

    vehicle: int
    """From 1, in order of arrival."""
    vehicle_class: int
    driver_class: int
    movement: int
    """The movement that it made, or would have."""
    intended: int
    """The movement that it came for; it differs when the driver gave up the destination."""
    lane: int
    """Counted from 0: where it crossed the stop line, else the lane that it was last in or for."""
    arrived: float
    entered: float
    stop_line: float
    exited: float
    distance: float
    """Travelled on the modelled lanes."""
    free_time: float
    """What that distance takes it with no control and no other traffic."""
    mean_desired_speed: float
    """Averaged over its time on the modelled lanes."""
    entry_speed_ratio: float
    """Speed on entry over desired speed."""
    queue_delay: float
    stopped_delay: float
    slow_delay: float
    """Time at or below `BehaviorParameters.slow_speed`."""
    stops: int
    peak_acceleration: float
    peak_braking: float
    """Both positive, ft/s², not yet divided by 1.7 and 8/3."""
    lane_changes: int
    line_speed: float = math.nan
    """At the first stop line."""
    wrecked: bool = False
    """Whether a major crash ended its trip. It has then "exited" when it was towed away."""


class YellowChoice(NamedTuple):
    """A driver who was free to choose when the yellow came on."""

    time: float
    vehicle: int
    approach: int
    time_to_line: float
    speed: float
    went: bool
    ran_red: bool
    movement: int = 0
    to_clear: float = 0.0
    """ft from the stop line to where its tail is clear, as a red clearance reckons it."""


class RedEntry(NamedTuple):
    """A driver who crossed the stop line on red without having stopped."""

    time: float
    vehicle: int
    approach: int
    into_red: float
    movement: int = 0
    """Its turn at that stop line."""
    lane: int = 0
    speed: float = 0.0
    cause: Cause | None = None
    """The hazard or command behind it; None for a driver who only misjudged the yellow."""


class Crash(NamedTuple):
    """Two bodies that overlapped, logged once a pair. A pedestrian is the second of the two."""

    time: float
    vehicles: tuple[int, int]
    x: float
    y: float
    kind: CrashKind = "rear_end"
    cause: Cause = "unexplained"
    major: bool = False
    angle: float = 0.0
    """Degrees between the two headings."""
    speeds: tuple[float, float] = (0.0, 0.0)
    delta_v: tuple[float, float] = (0.0, 0.0)
    impact_speed: float = 0.0
    """At which the two closed; for a pedestrian, the vehicle's own."""
    crosswalk: int | None = None
    """Where a pedestrian was hit."""


class Body(NamedTuple):
    """One rigid unit at one instant; the points are bumper midpoints."""

    vehicle: int
    front_x: float
    front_y: float
    rear_x: float
    rear_y: float
    width: float
    speed: float
    acceleration: float


class Walker(NamedTuple):
    """One pedestrian at one instant."""

    number: int
    crosswalk: int
    x: float
    y: float
    heading: float
    """Degrees clockwise from north."""
    speed: float
    crossing: bool
    """False while they wait at the curb."""


ConflictType = Literal["rear end", "lane change", "crossing"]


class Thresholds(NamedTuple):
    """What counts as a conflict, in s, and of which type, in degrees. These are SSAM 3's."""

    ttc: float = 1.5
    pet: float = 5.0
    rear_end_angle: float = 30.0
    crossing_angle: float = 80.0
    pet_only: float | None = None
    pedestrian_pet: float = 2.0
    """The last two are texsim's own, for conflicts by PET alone."""


THRESHOLD_LIMITS = {
    "ttc": (0.1, 5.0),
    "pet": (0.1, 10.0),
    "rear_end_angle": (0.0, 180.0),
    "crossing_angle": (0.0, 180.0),
    "pet_only": (0.1, 10.0),
    "pedestrian_pet": (0.1, 10.0),
}


class Party(NamedTuple):
    """One of the two vehicles in a conflict, as it was at the start."""

    vehicle: int
    link: int
    lane: int
    length: float
    width: float
    heading: float
    """Of its travel during the conflict, in degrees counter-clockwise from east."""
    speed: float


class Conflict(NamedTuple):
    """A near miss as SSAM measures it, in the ft or m of the trajectories that it was found in."""

    time: float
    """When the time to collision was first at its lowest."""
    type: ConflictType
    ttc: float
    pet: float
    x: float
    y: float
    """The first vehicle's centre, where the post-encroachment time was lowest."""
    angle: float
    max_s: float
    delta_s: float
    dr: float
    max_d: float
    max_delta_v: float
    first: Party
    """The one that was there first."""
    second: Party
    artefact: bool = False
    """Whether the two were on a collision course only through a fault of SSAM's projection."""


class PetConflict(NamedTuple):
    """Two whose paths crossed within a short time, whatever their TTC. Units as in `Conflict`."""

    time: float
    """When the second came to where the first had been."""
    type: Literal["crossing", "pedestrian"]
    pet: float
    x: float
    y: float
    angle: float
    """Where the two paths cross, and the degrees between them there."""
    first_vehicle: int
    second_vehicle: int
    first_speed: float
    """As it left."""
    second_speed: float
    """As it came."""


MODES = (0, 1, 11, 12, 13, 14, 15, 16, 21, 22, 23, 24, 25, 27, 28, 29, 30, 33, 35, 37, 38, 39, 40)
"""The operating modes of the US EPA's MOVES model: braking, idle, then by speed and power."""
QUANTITIES = ("energy", "co2", "co", "nox", "hc", "pm25")
"""What each mode has an hourly rate of: kJ, and then g."""
MOST_RATE = 1e8
"""The largest hourly rate that a table may give."""
MovesClass = Literal[
    "passenger_car",
    "passenger_truck",
    "single_unit_truck",
    "semitrailer_short_haul",
    "semitrailer_long_haul",
]
MOVES_CLASSES: tuple[str, ...] = get_args(MovesClass)


class RoadLoad(NamedTuple):
    """The terms of MOVES's formula for power."""

    rolling: float
    rotating: float
    drag: float
    """A, B and C: kW over the first, second and third power of the speed in m/s."""
    mass: float
    divisor: float
    """Both in tonnes. A light vehicle's divisor is its mass; a heavy one's is fixed."""


class PhaseRecord(NamedTuple):
    """One phase over the measured period."""

    greens: list[float]
    """The length of each green that ended in it."""
    gap_outs: int = 0
    max_outs: int = 0
    force_offs: int = 0
    skips: int = 0
    red_extensions: int = 0
    arrivals: int = 0
    """Vehicles that would have reached the stop line in it, had nothing held them up."""
    arrivals_on_green: int = 0
    split_failures: int = 0


class Crossing(NamedTuple):
    """One pedestrian who arrived before the measured period ended."""

    crosswalk: int
    arrived: float
    started: float
    """When they left the curb, or else when the run stopped."""


@dataclass(frozen=True)
class LaneRecord:
    """One inbound lane over the measured period."""

    approach: int
    lane: int
    """Counted from 0."""
    queue_time: list[float]
    """Entry n is the time for which exactly n vehicles were queued."""
    reach_time: list[float]
    """Entry n is the time for which the back of the queue was n ft from the line, rounded up."""
    cycle_queues: list[int]
    """The longest queue of each whole signal cycle; empty without a signal."""
    waiting_max: int
    """The most vehicles that waited outside for this lane at once."""
    spillback_time: float
    """For a bay: how long a driver bound for it stood in the next lane for lack of room."""
    starved_time: float
    """For a bay: the time for which it had room, but a standing queue kept its traffic from it."""


class Departure(NamedTuple):
    """A vehicle leaving the head of an inbound lane."""

    time: float
    movement: int
    """Its turn at that stop line."""
    heavy: bool
    queued: bool
    """Whether it was in a queue behind the one before, as that one left."""
    held: float
    """s that it waited at the head for a gap or a green."""


class Display(NamedTuple):
    """What the signal showed each movement, from `time` on."""

    time: float
    indications: tuple[int, ...]


class ServiceRecord(NamedTuple):
    """One inbound lane's stop line, up to the end of the measured period."""

    departures: list[Departure]
    waiting: Departure | None
    """The one who was still held at the head."""
    follow_ups: dict[int, float]
    """By the movements that the lane allows, s between queued cars that use one gap."""
    backs: list[float]
    """The farthest back of queue in each measured cycle, or at signs in each two minutes. A
    bay's counts its overflow."""


@dataclass(frozen=True)
class RunRecord:
    run: int
    """From 1."""
    trips: list[Trip]
    lanes: list[LaneRecord]
    yellows: list[YellowChoice]
    """Up to the end of the measured period, warm-up included."""
    crashes: list[Crash]
    """Likewise."""
    phases: dict[int, PhaseRecord]
    """By phase number."""
    arrived: int
    exited: int
    present: int
    waiting: int
    """The four are counted separately when the measured period ends, warm-up included."""
    end: float
    """When the run stopped."""
    updates: int
    """Vehicle steps computed."""
    internal_trips: Sequence[Trip] = ()
    """For each road between junctions that a trip uses, its part from there to the exit."""
    crossings: Sequence[Crossing] = ()
    mode_seconds: Sequence[Sequence[float]] = ()
    """If the site asks for emissions, the time in each of `MODES` for each of `trips`."""
    internal_mode_seconds: Sequence[Sequence[float]] = ()
    """The same for `internal_trips`."""
    conflicts: Sequence[Conflict] = ()
    """If the site asks for them, those of the measured period, in the scenario's ft or m."""
    pet_conflicts: Sequence[PetConflict] = ()
    """Likewise."""
    red_entries: Sequence[RedEntry] = ()
    services: Sequence[ServiceRecord] = ()
    """In the order of `lanes`."""
    displays: Sequence[Display] = ()
    events: Sequence[tuple[int, int, int]] = ()
    """If asked for, the controller's log to the end of the measured period: ms, code, parameter."""
