"""A checked scenario in the simulator's own terms: feet, seconds and indices, with no defaults."""

from dataclasses import dataclass, field
from typing import Literal

from geopro.layout import Layout, Path, Point, Turn
from geopro.mirror import Mirror
from texsim.control.plan import SignalPlan
from texsim.records import RoadLoad, Thresholds
from texsim.scenario.profiles import BehaviorParameters
from texsim.scenario.radio import Connection
from texsim.scenario.script import Distribution as Distribution
from texsim.scenario.script import Script

Control = Literal["none", "yield", "stop", "signal"]


@dataclass(frozen=True)
class Unit:
    """One rigid part of a vehicle. Points are ft from its front."""

    length: float
    width: float
    front_point: float
    """The steering axle, or the coupling of a towed unit."""
    rear_point: float
    """The rear axle."""
    hitch_point: float
    """Where the next unit attaches; 0 on the last."""


@dataclass(frozen=True)
class VehicleClass:
    name: str
    type: str
    """What lanes admit or refuse: "car", "truck", "bus", "bicycle", "emergency" or "rail"."""
    length: float
    width: float
    responsiveness: float
    """V, the vehicle factor; 1 is average."""
    acceleration: float
    """A, ft/s²; the peak is 1.7 times this rating."""
    braking: float
    """B, ft/s²; the peak is 8/3 of this rating."""
    max_speed: float
    turning_radius: float
    units: tuple[Unit, ...]
    driver_mix: tuple[float, ...]
    """The share of each of `Site.driver_classes`; sums to 1."""
    weight: float = 3500.0
    """lb. It matters only to the delta-v of a crash."""
    dilemma_zone: tuple[float, float] | None = None


@dataclass(frozen=True)
class DriverClass:
    name: str
    aggressiveness: float
    """D, the driver factor; 1 is average."""
    reaction: float
    """Perception-reaction time (PIJR), s."""
    following: str | None = None
    time_gap: float | None = None
    dilemma_zone: tuple[float, float] | None = None
    """Each of the three is None unless the class has its own."""


@dataclass(frozen=True)
class Movement:
    """The traffic from one approach to one exit. Every pair that has a path has a movement."""

    name: str
    """As in the results: "NBL"."""
    approach: int
    """Index into `Site.approaches`."""
    turn: Turn
    route: tuple[int, ...]
    """Indices into `Layout.roads`, from the inbound road to the outbound one. The turns at each
    stop line come first in `Site.movements`, and signals refer to them; those that use internal
    roads are only parts of trips. After them come the routes that pass several stop lines."""
    unfit: frozenset[int]
    """Vehicle classes that cannot physically make the turn, and so are not drawn for it."""
    critical_gap: float | None = None
    follow_up: float | None = None
    """s, as the user measured them; None means the HCM's default for the movement."""
    avoided_by: frozenset[int] = frozenset()
    """Classes of the usual fleet for which it has no room. Shorter trucks come in their place."""


@dataclass(frozen=True)
class Swing:
    """The track of a long vehicle's bumper, from the stop line until it is in its exit lane."""

    track: tuple[Point, ...]
    rejoins_at: float
    """ft along that lane."""
    width: float
    """The most ft by which it leaves the path."""


@dataclass(frozen=True)
class Period:
    """An approach's traffic from `start` until the next period starts; the last never ends."""

    start: float
    """s from the start of warm-up; the first is 0."""
    volumes: dict[int, float]
    """veh/h by index into `Site.movements`."""
    distribution: Distribution
    parameter: float
    """The minimum headway, shape or standard deviation that the distribution takes, else 0."""
    mean_speed: float
    speed_85: float
    mix: tuple[float, ...]
    """The share of each of `Site.vehicle_classes`; sums to 1."""
    lane_shares: tuple[float, ...] | None
    """The share entering in each inbound lane; None lets each driver choose."""
    median_lane_lefts: float
    curb_lane_rights: float
    """With lane shares: the fractions of turners who enter in the outermost lane on their side."""
    own_mixes: dict[int, tuple[float, ...]] = field(default_factory=dict)
    """By movement, where they differ. `mix` is then the average over the approach."""

    def mix_of(self, movement: int) -> tuple[float, ...]:
        return self.own_mixes.get(movement, self.mix)


@dataclass(frozen=True)
class UpstreamSignal:
    distance: float
    """Between the two stop lines."""
    cycle: float
    green: float
    offset: float
    """From the start of warm-up to the start of that green."""
    share: float
    """The fraction of the traffic that leaves in that green."""


@dataclass(frozen=True)
class Approach:
    """A leg with inbound lanes, or a road between junctions, on which nobody arrives."""

    name: str
    road: int
    """Index into `Layout.roads`."""
    controls: tuple[Control, ...]
    """One per inbound lane."""
    turn_on_red: tuple[frozenset[Turn], ...]
    """The turns that each inbound lane may make on red."""
    periods: tuple[Period, ...]
    saturation_flow: float | None = None
    startup_lost_time: float | None = None
    green_extension: float | None = None
    """Each takes the place of the behaviour parameter of its name; None means that value."""
    median_storage: int | None = None
    """Cars that can wait in the median that it crosses; None leaves that to the width."""
    grade: float = 0.0
    """Rise over run of the inbound lanes; uphill is positive."""
    parking: float | None = None
    """Manoeuvres an hour beside the curb lane; None where nobody parks."""
    bus_stops: float = 0.0
    """An hour, in the curb lane."""
    lane_flows: tuple[float | None, ...] = ()
    """Each lane's own saturation flow, if any lane has one."""
    platoon_ratio: float = 1.0
    """The rate of arrivals during the green, over their mean rate."""
    upstream: UpstreamSignal | None = None


@dataclass(frozen=True)
class Zone:
    """The part of one lane that a detector watches."""

    detector: int
    """Index into `SignalPlan.detectors`."""
    road: int
    lane: int
    """Counted from 0."""
    start: float
    end: float
    """Stations of the road; `end` may lie past the stop line."""
    at_stop_line: bool
    """Whether it is meant to see the first vehicle that waits."""


@dataclass(frozen=True)
class FlasherSign:
    """An advance-warning flasher of the phase with this number."""

    phase: int
    road: int
    distance: float
    """From the stop line to the last place at which a driver can read it."""
    heeded: float


@dataclass(frozen=True)
class Preemption:
    """A time for which the input of the pre-empt with this number is on."""

    number: int
    start: float
    duration: float
    every: float | None
    """From one start to the next; None if it happens once."""


@dataclass(frozen=True)
class Crosswalk:
    name: str
    junction: int
    ends: tuple[Point, Point]
    """Of its centreline, at the curbs."""
    width: float
    phase: int
    """The number of the phase whose walk it uses; 0 where there is no signal."""
    volume: float
    """Pedestrians an hour, in both directions together."""
    distribution: Distribution
    parameter: float
    """As in a `Period`."""
    walking_speed: float
    drivers_yield: bool
    roads: tuple[int, ...] = ()
    """Those that it crosses, as indices into `Layout.roads`."""


@dataclass(frozen=True)
class Emitter:
    """A vehicle class as the MOVES model sees it."""

    load: RoadLoad
    rates: tuple[tuple[float, ...], ...]
    """By `QUANTITIES` and `MODES`; NaN for a quantity that is not known."""
    co2_a_gallon: float
    """g."""


@dataclass(frozen=True)
class Site:
    name: str
    units: Literal["us", "metric"]
    """What the user wrote, and wants back."""
    warmup: float
    duration: float
    step: float
    behavior: BehaviorParameters
    layout: Layout
    approaches: tuple[Approach, ...]
    movements: tuple[Movement, ...]
    vehicle_classes: tuple[VehicleClass, ...]
    driver_classes: tuple[DriverClass, ...]
    signal: SignalPlan | None
    demand_variation: float = 0.0
    """The standard deviation of a day's volumes, over their mean."""
    zones: tuple[Zone, ...] = ()
    preemptions: tuple[Preemption, ...] = ()
    crosswalks: tuple[Crosswalk, ...] = ()
    connected: Connection | None = None
    conflicts: Thresholds | None = None
    """None unless SSAM's conflicts are wanted in the results."""
    ssam_pedestrians: bool = False
    """Whether the trajectories that are written for SSAM include them."""
    flashers: tuple[FlasherSign, ...] = ()
    emitters: tuple[Emitter, ...] = ()
    """One for each vehicle class, if fuel and emissions are wanted."""
    script: Script = field(default_factory=Script)
    freeway_between: tuple[int, int] | None = None
    """Two junctions between which a freeway passes. It is drawn, but not simulated."""
    swings: dict[tuple[int, int], Swing] = field(default_factory=dict)
    """By index of path and vehicle class, for those that track by their axles."""
    cramped: frozenset[tuple[Path, int]] = frozenset()
    """The paths that a class leaves alone, as another lane gives it the room for that turn."""

    @property
    def has_pet_conflicts(self) -> bool:
        """Whether conflicts by PET alone are looked for, between vehicles or with pedestrians."""
        return bool(self.conflicts and (self.conflicts.pet_only or self.crosswalks))

    @property
    def mirror(self) -> Mirror:
        """A site always keeps right. Its points and turn letters are shown through this, while its
        names are already the user's."""
        return self.layout.mirror


def is_internal(site: Site, approach: int) -> bool:
    """Whether an approach lies between two junctions."""
    return site.layout.roads[site.approaches[approach].road].from_junction is not None


def is_trip(site: Site, movement: Movement) -> bool:
    """Whether a movement runs all the way from an outer approach to an outer exit."""
    leaves = site.layout.roads[movement.route[-1]].to_junction is None
    return leaves and not is_internal(site, movement.approach)
