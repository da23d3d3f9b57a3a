"""The state of a driver-vehicle unit. The rules that act on it have files of their own."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Final

from texsim.engine.bodies.course import Trail
from texsim.engine.bodies.placement import Box, Part, Track, place
from texsim.engine.bodies.swept_paths import FAR, Shape, SweptPathLimit
from texsim.engine.incidents.overrides import UNEXPLAINED, DriverOverrides
from texsim.engine.network import Junction, Lane, Path, PathPair, Road

if TYPE_CHECKING:
    from texsim.engine.following.model import FollowingModel
    from texsim.engine.following.own_law import OwnLaw

PEAK_ACCELERATION: Final = 1.7
PEAK_BRAKING: Final = 8.0 / 3.0
"""The peaks of the triangular profiles, as multiples of a class's uniform-rate ratings."""
STOP_LEAD: Final = 0.5
"""s early that a triangular stop begins, fitted to the original's delays at signs."""
CAR_LENGTH: Final = 22.0
"""ft: anything longer is driven as a truck."""
CRITICAL_JERK: Final = 6.0
"""ft/s³ for an average driver (CRISLP)."""


class VehicleType:
    """A vehicle class."""

    def __init__(self, index: int, parts: list[Part], length: float, shape: Shape) -> None:
        self.index = index
        self.parts = parts
        self.length = length
        self.width = max([part.width for part in parts])
        self.places = float(max(1, int(length / 20.0 + 0.5)))
        """How many cars it counts as in a queue."""
        self.shape = shape
        self.radius = length - 0.5 * parts[0].length + 0.5 * self.width
        """Of a circle about the middle of its first unit that holds all of it."""
        self.responsiveness = 1.0
        self.acceleration = 0.0
        self.braking = 0.0
        self.max_speed = 0.0
        self.turning_radius = 0.0
        self.weight = 1.0
        self.is_heavy = False
        self.dilemma_zone: tuple[float, float] | None = None
        self.is_bicycle = False
        """A cyclist changes lanes only when they must."""


class DriverType:
    """A driver class."""

    def __init__(self, index: int, aggressiveness: float, reaction: float) -> None:
        self.index = index
        self.aggressiveness = aggressiveness
        self.reaction = reaction
        self.following: FollowingModel | None = None
        """None is the original's blended speed."""
        self.time_gap = 0.0
        """s. A class that has none of its own takes the one that is fitted to its road."""
        self.dilemma_zone: tuple[float, float] | None = None


class Vehicle(Track):
    # mypyc lays attributes out in this order. What every step reads of every vehicle comes
    # first, to share the processor's cache lines.
    lane: Lane
    x: float
    speed: float
    length: float
    change: LaneChange | None
    right_of_way: RightOfWay | None
    letting_in: Vehicle | None
    log: TripLog
    next_look: float
    decides_at: float
    desired_speed: float
    jerk: float
    inside: bool
    stopping: bool
    queued: bool
    was_queued: bool
    acceleration: float
    odometer: float
    path: Path | None
    clearing: RightOfWay | None

    def __init__(
        self, number: int, vehicle_type: VehicleType, driver: DriverType, lane: Lane
    ) -> None:
        # Who it is. Set on arrival, mostly by traits.py.
        self.number = number
        self.vehicle_type = vehicle_type
        self.driver = driver
        self.length = vehicle_type.length
        self.width = vehicle_type.width
        self.aggressiveness = driver.aggressiveness
        self.reaction = driver.reaction
        self.critical_jerk = CRITICAL_JERK * driver.aggressiveness
        self.max_acceleration = PEAK_ACCELERATION * vehicle_type.acceleration
        self.max_braking = PEAK_BRAKING * vehicle_type.braking
        self.smooth = False
        """Whether it moves as in the field, and not by the original's triangles."""
        self.usual_acceleration = 0.0
        self.usual_braking = 0.0
        """ft/s² that the driver finds comfortable."""
        self.standstill_gap = 0.0
        self.time_gap = 0.0
        """s. The following rules divide it by the driver's aggressiveness."""
        self.gap_factor = 1.0
        """Its time gaps over the average driver's; 0 if its class has its own."""
        self.turn_factor = 1.0
        """Its speed on a turn over the average driver's."""
        self.yellow_quantile = 0.5
        """The driver stops for a yellow where more than this share of drivers would."""
        self.speed_factor = 1.0
        """Desired speed over the speed limit, wherever it is."""
        self.law: OwnLaw | None = None

        # Where it is, and is going. Written by world.py, and by lanes/ in a lane change.
        self.movement = 0
        self.intended = 0
        self.route: list[int] = []
        self.stage = 0
        """Its road's place in `route`."""
        self.lane = lane
        self.path: Path | None = None
        """From its lane towards its destination; None in a lane that has none."""
        self.taken: list[Path] = []
        self.trails: list[Trail] = []
        """The turns that may still bend its body."""
        self.inside = False
        self.desired_speed = 0.0
        self.stopped_at = 0.0
        """When it last came to rest."""

        # Written by motion/kinematics.py.
        self.x = lane.start
        """The front bumper's station, which runs on past the line until the path ends."""
        self.odometer = 0.0
        self.speed = 0.0
        self.acceleration = 0.0

        # Written by plan.py, from what the rules propose. The most cautious proposal wins.
        self.jerk = 0.0
        self.decides_at = 0.0
        """It holds that jerk until then. Whatever needs an answer sooner sets this to 0."""
        self.stopping = False
        self.clock = 0.0
        self.target_speed = 0.0
        self.jerk_cap = FAR
        self.stopping_room = FAR
        """It must remain able to stop within this many ft."""
        self.must_stop = False
        self.halts_at = FAR
        """The odometer reading at which it means to halt, while it is stopping."""
        self.behind_turner = False
        """Whether its queue is slowed by one who turns off ahead."""
        self.follows_turner = False
        """Whether it takes its turn close behind another."""
        self.slowed_for_turn = False
        self.time_gap_reduction = 0.0
        """s taken off the time gap for the turn ahead, at speeds up to `reduction_speed`."""
        self.reduction_speed = 0.0
        self.keeps_headway = False
        """Whether at higher speeds it already keeps the headway that it will need at the line."""
        self.stop_lead = STOP_LEAD
        """s of travel by which a stop begins before the latest point that the driver accepts."""
        self.keep_up_factor = 1.0
        """What its desired speeds are multiplied by while it holds others up."""
        self.pedal_rate = 1.0
        """How much faster than usual the driver works the pedals."""

        # Written by reasons.py.
        self.reason = 0
        self.reason_about = 0
        self.noted_speed = 0.0
        self.noted_cap = FAR

        # Written by other drivers.
        self.hurries_until = 0.0
        """Someone is giving way to it until then."""
        self.tailgated_until = 0.0
        """A faster driver is close behind it until then."""

        # Written by intersection/.
        self.right_of_way: RightOfWay | None = None
        self.clearing: RightOfWay | None = None
        """Through the junction that it has come out of, until clear of everyone's sweep."""
        self.reacts_at = 0.0
        """When its reaction timer runs out."""
        self.pulled_out_by = 0.0
        """ft past its lane's wait line that it has claimed, to wait there for a gap."""
        self.at_line = AtLine()

        # Written by lanes/.
        self.change: LaneChange | None = None
        self.wanted: Lane | None = None
        """The next lane over, when it must leave its own."""
        self.last_chance = FAR
        """The last station at which it can start that change."""
        self.next_look = 0.0
        self.letting_in: Vehicle | None = None
        self.lane_plan = LanePlan(self.route)

        # Written by incidents/.
        self.overrides: DriverOverrides | None = None
        self.detained = False
        """Whether it has a reason of its own not to enter the junction."""
        self.commanded_factor = 1.0
        """The speed that it has been told to reach over its desired speed, if that is more."""
        self.overlooked: Vehicle | None = None
        """One who is cutting in, and whom the driver has yet to notice."""
        self.outline = Outline(vehicle_type.parts)

        # Written by observers/queues.py.
        self.queued = False
        self.was_queued = False
        """Whether it has stood in a queue on this road, behind someone or at a signal."""
        self.queued_since = FAR
        self.log = TripLog()

    def place_body(self, ahead: float, boxes: list[Box]) -> None:
        """Lay its units where they will be when it has gone `ahead` ft farther."""
        past_line, path = self.x + ahead - self.lane.end, self.path
        course = None
        if past_line > 0.0 and path is not None:
            course = path.course_of(self.vehicle_type.shape)
        if course is None:
            place(self.vehicle_type.parts, self, self.x + ahead, boxes)
        else:
            course.place(past_line, boxes)
        for trail in self.trails:
            trail.course.add_lag(self.odometer + ahead - trail.origin, boxes)

    def point(self, distance: float) -> tuple[float, float]:
        """Where the front bumper was, or will be, at a station of its present road."""
        lane = self.lane
        if distance > lane.end and self.path is not None:
            return self.path.curve.point(distance - lane.end)
        clearing = self.clearing
        if distance < lane.start and clearing is not None and clearing.course is None:
            curve = clearing.path.curve
            return curve.point(curve.length + distance - lane.start)
        if self.change is None:
            return lane.line.point(distance)
        return lane.line.beside(distance, self.change.lateral_offset(distance))


class AtLine:
    """How a driver stands who waits for the right to enter."""

    def __init__(self) -> None:
        self.since = FAR
        """When they stopped at the line."""
        self.in_order = False
        """Whether they have a place in the junction's order of service."""
        self.brakes_firmly = False
        """Whether they are stopping for a yellow that came on when they were near."""
        self.forewarned = False
        """Whether a flasher has told them to stop, though the light may still be green."""
        self.sneaking = False
        """Whether they will turn as the green ends."""
        self.blocked_by = 0
        """The vehicle that last spoilt a gap."""
        self.intended: RightOfWay | None = None
        """The right that they will ask for, where they cross a crosswalk first."""
        self.exit_full = False
        self.overfills = False
        """Whether they will stand in this junction if the lane beyond does not move."""


class LanePlan:
    """What a driver knows of the lanes of their road."""

    def __init__(self, route: list[int]) -> None:
        self.heading_for: Lane | None = None
        """The lane that they would rather be in, if it is not their own."""
        self.is_imposed = False
        """Whether the lane shares gave them their lane, which they then keep if it serves."""
        self.reluctance = 0.5
        """The share of drivers who take a lane that ends more readily than this one does."""
        self.serving: list[bool] = []
        """Whether each lane of `surveyed_road` serves `surveyed_route`."""
        self.surveyed_road: Road | None = None
        self.surveyed_route = route


class Outline:
    """Where a vehicle's rigid units lay when they were last located."""

    def __init__(self, parts: list[Part]) -> None:
        self.boxes = [Box(0.5 * part.length, 0.5 * part.width) for part in parts]
        self.head = self.boxes[0]
        self.placed_at = -FAR
        """The odometer reading then."""


class TripLog:
    """What a vehicle has to show for its trip so far. `texsim.records.Trip` describes each."""

    def __init__(self) -> None:
        self.desired_distance = 0.0
        """The integral of desired speed over time."""
        self.queue_delay = 0.0
        self.stopped_delay = 0.0
        self.slow_delay = 0.0
        self.stops = 0
        self.rolling = True
        self.wrecked = False
        self.peak_acceleration = 0.0
        self.peak_braking = 0.0
        self.arrived = 0.0
        self.entered = math.nan
        self.joined_road = math.nan
        self.stop_line = math.nan
        self.exited = math.nan
        self.lane = 0
        self.entry_speed_ratio = math.nan
        self.lane_changes = 0
        self.ran_red = False
        self.line_speed = math.nan
        self.visits: list[Visit] = []


class Visit:
    """A finished stay on a road that leads to a junction."""

    def __init__(self, log: TripLog, lane: Lane, signal: int, stop_line: float) -> None:
        self.road = lane.road.index
        self.lane = lane.number
        self.signal = signal
        self.entered = log.joined_road
        self.stop_line = stop_line
        self.into_red = -1.0
        """s after the start of red at which it went through without stopping, if it did."""
        self.speed = 0.0
        self.violation = UNEXPLAINED
        """Both are kept only for such an entry."""
        self.queue_delay = log.queue_delay
        self.stopped_delay = log.stopped_delay
        for earlier in log.visits:
            self.queue_delay -= earlier.queue_delay
            self.stopped_delay -= earlier.stopped_delay


class LaneChange:
    """A move out of lane `old`; the vehicle's own lane is already the new one."""

    def __init__(self, old: Lane, start: float, offset: float, finish_by: float) -> None:
        self.old = old
        self.crossed: list[Lane] = []
        """Bays that lie between the old lane and the new."""
        self.offset = offset
        """From the new centreline to the old, positive to the right."""
        self.finish_by = finish_by
        self.phase = 0.0
        """From 0 to π along the cosine."""
        self.stations = [start]
        self.phases = [0.0]
        """The front's trail, which the rest of the body follows."""
        self.front_done = FAR
        """The station at which the front reached the new centreline."""
        self.reach = FAR
        """The farthest station at which any of the body will be in the old lane."""
        self.hemmed_in = True
        """Whether a vehicle in the old lane can still hold it up."""

    def lateral_offset(self, station: float) -> float:
        """ft to the right of the new lane's centreline at which the front passed `station`."""
        stations, phases = self.stations, self.phases
        if station >= stations[-1]:
            return 0.5 * self.offset * (1.0 + math.cos(phases[-1]))
        index = len(stations) - 1
        while index > 0 and stations[index - 1] > station:
            index -= 1
        if index == 0:
            return self.offset
        share = (station - stations[index - 1]) / (stations[index] - stations[index - 1])
        phase = phases[index - 1] + share * (phases[index] - phases[index - 1])
        return 0.5 * self.offset * (1.0 + math.cos(phase))


class RightOfWay:
    """A vehicle's right to enter one path, from when it is granted until the vehicle is clear."""

    def __init__(self, vehicle: Vehicle, path: Path, junction: Junction) -> None:
        self.vehicle = vehicle
        self.path = path
        self.junction = junction
        self.origin = vehicle.odometer + path.source.end - vehicle.x
        """The odometer reading at the stop line."""
        self.shape = vehicle.vehicle_type.shape
        self.course = path.course_of(self.shape)
        self.length = path.length_for(self.shape)
        """ft past the line at which the front joins the outbound lane."""
        self.turn_length = path.turn_length_for(self.shape)
        self.slack = self.shape.length - vehicle.length
        """How much sooner its rear passes a point than its shape's does."""
        self.live = True
        self.entered = False
        """Whether the vehicle has left its lane's list for the path."""
        self.yields: list[Yield] = []
        """Whom it lets go first. These links never form a cycle, so nothing can lock up."""
        self.ahead: RightOfWay | None = None
        """The holder in front of it in its lane."""
        self.on_green = False
        self.more_patience = 0.0
        """s for which pedestrians hold back beyond the usual, since the driver has waited long."""
        self.has_turn = False
        """Whether pedestrians let it go first."""
        self.waits_at = FAR
        """ft past the line at which it waits in the median, while it may go only that far."""
        self.stages = 1
        """In how many it crosses."""
        self.insists = False
        """Later arrivals go behind it, whatever the times."""
        self.violation = UNEXPLAINED
        """Why it may be out of order with other holders, if it may."""
        self.evident = False
        """Whether others can tell that by now."""
        self.search = 0
        self.laps_searched = 0
        """A bit for each lap on which that search has met it."""
        self.predicted = -1.0
        self.line_time = 0.0
        self.line_speed = 0.0

    def position(self) -> float:
        """ft that the front is past the stop line."""
        return self.vehicle.odometer - self.origin


class Yield:
    def __init__(self, to: RightOfWay, pair: PathPair, swept: SweptPathLimit) -> None:
        self.to = to
        self.same_source = pair.same_source
        self.laps = pair.laps
        self.swept = swept
