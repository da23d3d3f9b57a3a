"""Roads, lanes and paths, with the vehicles that are on them now."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Final

from texsim.control.indication import RED
from texsim.engine.bodies.course import Course
from texsim.engine.bodies.placement import Curve, Piece
from texsim.engine.bodies.swept_paths import FAR, Shape, SweptPathLimit, SweptPaths

if TYPE_CHECKING:
    from texsim.engine.intersection.blockage import Obstacle
    from texsim.engine.intersection.crosswalks import Crosswalk
    from texsim.engine.intersection.gap_acceptance.two_stage import Median
    from texsim.engine.vehicle import RightOfWay, Vehicle

# Lane controls, from the least restrictive sign to the most.
PRIORITY: Final = 0
UNCONTROLLED: Final = 1
YIELD: Final = 2
STOP: Final = 3
SIGNAL: Final = 4

MEMORY: Final = 60.0
"""s over which drivers judge how busy a lane is."""

U_TURN: Final = 0
LEFT: Final = 1
THROUGH: Final = 2
RIGHT: Final = 3

# How the sign of one path ranks against that of another.
HIGHER: Final = 1
EQUAL: Final = 0
LOWER: Final = -1


class Junction:
    def __init__(self, swept_paths: SweptPaths) -> None:
        self.swept_paths = swept_paths
        self.paths: list[Path] = []
        self.holders: list[RightOfWay] = []
        """Everyone who holds the right to enter, or has entered and is not yet clear."""
        self.inside: list[Vehicle] = []
        """Those whose front is between a stop line and an outbound lane."""
        self.order: list[Vehicle] = []
        """The order of service: drivers stopped at unsignalised lines who lack the right."""
        self.pulled_out: list[Vehicle] = []
        self.lanes: list[Lane] = []
        """Inbound."""
        self.busy_crosswalks: list[Crosswalk] = []
        self.routes: list[list[int]] = []
        """The roads of every movement of the site, by movement."""
        self.all_way = False
        """Whether every inbound lane has a stop sign."""
        self.has_median = False
        """Whether any of its paths can be crossed in two stages."""
        self.circulates = False
        """Whether its paths run round an island, so that two of them can meet twice."""
        self.searches = 0
        self.obstacles: list[Obstacle] = []
        self.last_release = 0.0
        """When drivers who stand inside it last had a reason to think that it would clear."""


class Road:
    def __init__(self, index: int, speed_limit: float, junction: Junction | None) -> None:
        self.index = index
        self.speed_limit = speed_limit
        self.junction = junction
        """The one that it leads to."""
        self.lanes: list[Lane] = []
        self.wait_line = FAR
        """The station by which lane changes must be over: the least of its lanes' holds."""
        self.mouth = FAR
        """ft along its lanes that a rear must be for the junction behind to be done with, where
        that is sooner than the sweeps' reach. Nobody changes lanes before then."""
        self.widening = 1.0
        """What its lanes' widths are multiplied by where it is widest."""
        self.through_lanes = 1
        self.has_lane_shares = False
        self.sight: list[Sight] = []
        self.blockages: list[Vehicle] = []
        """Disabled vehicles in its lanes."""
        self.grade = 0.0
        """Rise over run; uphill is positive."""
        self.time_gap = 0.0
        """s that an average driver who arrives by it leaves to the leader."""
        self.model_gaps: dict[str, float] = {}
        """By following model, its time gap over that one."""
        self.start_vigour = 1.0
        """Multiplies its drivers' acceleration, where a short lost time calls for that."""
        self.start_delay = 0.0
        """s added to the reaction time of the first driver at the start of green."""
        self.yellow_used = 0.0
        """s of the yellow in which a discharging queue goes on crossing the line."""


class Sight:
    """How far up the road `seen` a driver can see, by 25 ft section back from the stop line."""

    def __init__(self, seen: Road, visible: list[float]) -> None:
        self.seen = seen
        self.visible = visible


class Lane:
    """Positions are stations of its road, so neighbours in two lanes compare directly."""

    def __init__(self, road: Road, line: Piece, width: float, start: float, end: float) -> None:
        self.road = road
        self.number = len(road.lanes)
        """From 0 at the median."""
        self.line = line
        """Its centreline, by station."""
        self.width = width
        self.start = start
        self.end = end
        self.closed_from = FAR
        self.closed_to = -FAR
        self.storage = 0
        """For a two-way left-turn lane, how many can wait in it for a second gap; else 0."""
        self.admits: list[bool] = []
        """By vehicle class."""
        self.control = PRIORITY
        self.wait_line = FAR
        """The station that a driver without the right to enter may not pass: at the stop line, or
        back from it where long vehicles turn across the end of the lane."""
        self.parts_at = FAR
        """For a slip lane, the station from which an island lies between it and the others."""
        self.paths: list[Path] = []
        self.vehicles: list[Vehicle] = []
        """Front to back. One that is changing lanes is in both lists."""
        self.departed: list[RightOfWay] = []
        """Those that have crossed its stop line and are not yet clear of the junction."""
        self.signalling: list[Vehicle] = []
        """Drivers alongside who must get into it, and ask to be let in."""
        self.outside: list[Vehicle] = []
        """Arrivals for which it has had no room."""
        self.first_refused: Vehicle | None = None
        self.refused_at = -FAR
        """Who has waited longest for room in it, and when they last asked."""
        self.feeder: Junction | None = None
        """The junction whose paths end in it."""
        self.flow = 0.0
        """veh/s over its stop line of late, as of `last_departure`."""
        self.last_departure = 0.0
        self.passing_flow = 0.0
        self.last_passing = 0.0
        """The same for the circulating traffic to which it gives way."""
        self.last_entry = -FAR
        self.changes = 0
        """How many changes into it or out of it have begun."""
        self.awaited = -FAR
        """When a driver who is bound for it last stood in a lane beside, short of its mouth."""
        self.serves_at = 0.0
        """Nobody's right to enter will change until then. Whatever changes that sets it to 0."""
        self.asking: Vehicle | None = None
        """Its first driver who lacks the right to enter, if that needs a gap."""
        road.lanes.append(self)

    def place_of(self, me: Vehicle) -> int:
        """As `vehicles.index`, which is several times slower."""
        for place, other in enumerate(self.vehicles):
            if other is me:
                return place
        raise ValueError("The vehicle is not in the lane.")

    def count_departure(self, now: float) -> None:
        self.flow = self.flow * math.exp((self.last_departure - now) / MEMORY) + 1.0 / MEMORY
        self.last_departure = now

    def count_passing(self, now: float) -> None:
        fading = math.exp((self.last_passing - now) / MEMORY)
        self.passing_flow = self.passing_flow * fading + 1.0 / MEMORY
        self.last_passing = now


class Path:
    def __init__(self, index: int, source: Lane, target: Lane, curve: Curve, turn: int) -> None:
        self.index = index
        self.source = source
        self.target = target
        self.curve = curve
        self.length = curve.length
        self.courses: list[Course | None] = []
        """By shape; empty if every vehicle keeps to the curve."""
        self.turn = turn
        self.radius = FAR
        self.speed_limit = source.road.speed_limit
        self.turning_speed = FAR
        """ft/s at which the average driver takes its curve, where `speed_limit` leaves that out."""
        self.run_in = 0.0
        self.turn_length = curve.length
        """ft before the line, and after it, over which drivers keep to that speed."""
        self.circulates = curve.circuit_to > 0.0
        self.passes: list[Lane] = []
        """The lanes that give way to it by the layout."""
        self.lanes_opposed = 0
        """How many lanes it gives way to by the layout."""
        self.has_spare_lane = False
        """Whether it is a turn into more lanes than make that turn."""
        self.median: Median | None = None
        """Where its drivers can wait half-way across, if they can."""
        self.shifts_lane = False
        self.signal = 0
        """Index into the controller's indications."""
        self.admits: list[bool] = []
        """By vehicle class; false for all on a path that never gets a green."""
        self.turn_on_red = False
        self.indication = RED
        self.since = 0.0
        """When the indication last changed."""
        self.crosses_oncoming = False
        self.always_gives_way = False
        """Whether it needs a gap even on a circular green or in a priority lane."""
        self.gives_way = False
        """Whether it does now, which is also while it meets a protected movement."""
        self.critical_gap = 0.0
        """s between two vehicles with priority that a car needs; 0 leaves it to the margins."""
        self.boldness = 0.0
        """s off a default gap for each veh/s that circulates."""
        self.gap_is_measured = False
        """Whether the scenario gives that gap. If not, it is the HCM's."""
        self.time_gap = FAR
        self.yielding_time_gap = FAR
        """s that an average driver keeps in taking it, with priority and without; FAR for the
        usual one."""
        self.start_delay = FAR
        """In place of its road's, for a turn whose queue reaches its pace sooner; else FAR."""
        self.green_ended = -FAR
        self.usual_yellow = 0.0
        """s of yellow that drivers expect."""
        self.halt_speed = 0.0
        """ft/s at which a driver who has queued for a sign or a red counts as having stopped."""
        self.dwell = 0.0
        """s that such a driver waits at the line in any case."""
        self.pairs: list[PathPair] = []
        """By index of the other path."""
        self.crossings: list[Crossing] = []
        """All of its conflict points, in order."""
        source.paths.append(self)
        target.feeder = source.road.junction

    def course_of(self, shape: Shape) -> Course | None:
        return self.courses[shape.index] if self.courses else None

    def length_for(self, shape: Shape) -> float:
        """One who swings wide has farther to go."""
        course = self.course_of(shape)
        return self.length if course is None else course.length

    def turn_length_for(self, shape: Shape) -> float:
        return self.turn_length + (self.length_for(shape) - self.length)


class Crossing:
    """A conflict point as one path meets it."""

    def __init__(self, other: Path, mine: float, theirs: float, sin: float, cos: float) -> None:
        self.other = other
        self.mine = mine
        self.theirs = theirs
        """ft from each stop line."""
        self.sin = sin
        self.cos = cos
        """Of the angle between the two directions of travel."""
        self.meets = True
        """False where the paths only pass close by."""


class PathPair:
    """How one path stands to another, where they meet."""

    def __init__(self, swept_paths: SweptPaths, mine: Path, theirs: Path, laps: int = 0) -> None:
        self.swept_paths = swept_paths
        self.mine = mine
        self.theirs = theirs
        self.laps = laps
        """Round an island, the whole turns by which my path's circuit exceeds theirs here."""
        self.again: PathPair | None = None
        """Where the same two paths meet once more."""
        self.same_source = mine.source is theirs.source and laps == 0
        ends = round(mine.curve.circuit_to - theirs.curve.circuit_to)
        self.same_target = mine.target is theirs.target and laps == ends
        self.rank = EQUAL
        """Of my path against theirs. A driver on a lower one waits for those on a higher."""
        self.head_start = 0.0
        """s later that my driver may come and still go first, where both may enter."""
        self.crossings: list[Crossing] = []
        self._limits_by_pair: list[SweptPathLimit | None] = [None] * (
            len(swept_paths.shapes) * len(swept_paths.shapes)
        )

    def behind(self, me: Shape, other: Shape) -> SweptPathLimit:
        """How far `me` may come along this path while `other` goes first along theirs."""
        slot = me.index * len(self.swept_paths.shapes) + other.index
        swept = self._limits_by_pair[slot]
        if swept is None:
            swept = self.swept_paths.swept(
                self.theirs.index, other, self.mine.index, me, self.same_target, self.laps
            )
            self._limits_by_pair[slot] = swept
        return swept

    def on_lap(self, laps: int) -> PathPair:
        """The two paths' meeting on that lap, or else this one."""
        pair: PathPair | None = self
        while pair is not None and pair.laps != laps:
            pair = pair.again
        return self if pair is None else pair

    def reverse(self) -> PathPair:
        return self.theirs.pairs[self.mine.index].on_lap(-self.laps)


def median_width(inbound: Road, outbound: Road) -> float:
    """ft between the two roads of a leg."""
    one, two = inbound.lanes[0], outbound.lanes[0]
    dx, dy = two.line.x - one.line.x, two.line.y - one.line.y
    return round(abs(dy * one.line.cos - dx * one.line.sin) - 0.5 * (one.width + two.width), 6)
