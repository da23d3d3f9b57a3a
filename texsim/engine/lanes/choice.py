"""Which lane a driver needs or prefers, and which path to take from it."""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.intersection.tight_turns import can_steer
from texsim.engine.network import LEFT, RIGHT, THROUGH, Lane, Path, Road
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

TAPER: Final = 30.0
"""ft before a lane opens at which a driver can start to move into it. Assumed."""
NO_LANE: Final = 99
"""In place of a count of lanes, when no lane will do."""

LANE_SHIFT_COST: Final = 1.0
TIGHT_PATH_COST: Final = 2.0
LATER_CHANGE_COST: Final = 4.0
"""Ranks, without unit, of a path that shifts lanes, of one too tight to steer, and of each lane
change that it leaves for later. Assumed: each outweighs those before it together."""
CHANGE_BACK_COST: Final = 0.1
"""Of a lane change needed after a closure, where one before it costs 1. Assumed, to break ties."""

MIN_CHANGE_WIDTHS: Final = 2.5
"""Lane widths of road that a change takes at least. Assumed, to keep bodies apart."""
MIN_CHANGE_LENGTHS: Final = 1.5
"""Vehicle lengths of road that an average driver's change takes at least (TEXAS Model)."""
MAX_COUNTED_LENGTH: Final = 25.0
"""ft: a longer vehicle changes lanes and passes as one of this length does (TEXAS Model)."""
MIN_CHANGE_CAP: Final = 40.0
"""ft that the least length of a change never exceeds on account of the vehicle. Assumed."""
LATEST_START_SHARE: Final = 0.9
"""Share of a change's least length into which a late driver can squeeze it. Assumed."""
BETWEEN_CHANGES: Final = 10.0
"""ft that a driver allows between two changes, beyond the vehicle's length. Assumed."""
LANE_CHOICE_TIME: Final = 15.0
"""s, plus a reaction time, before the lane's end at which a driver picks a lane (TEXAS Model)."""

SAME_TURN_PENALTY: Final = 1.0
BEHIND_RIGHT_PENALTY: Final = 2.0
BEHIND_LEFT_PENALTY: Final = 4.0
"""Cars of queue that a leader adds who makes one's own turn, or else turns right, or else left
(TEXAS Model)."""
CHANGE_PENALTY: Final = 2.0
"""Cars of queue that a change to the next lane is worth (TEXAS Model)."""
SHIFTING_PATH_PENALTY: Final = 10.0
"""Cars of queue that it is worth to avoid a path that shifts lanes (TEXAS Model)."""

HELD_UP_SHARE: Final = 0.95
"""Share of the desired speed below which an average driver wants to pass (TEXAS Model)."""
MAX_HELD_UP_SHARE: Final = 0.99
"""The most that this share is for any driver. Assumed; the TEXAS Model has 1."""
ACCELERATING: Final = 0.1
"""ft/s² above which a driver is still gaining speed, and does not pass. Assumed."""
STRAYING_RANGES: Final = 2.0
"""Lane choice ranges from the end beyond which a driver leaves a needed lane to pass (TEXAS
Model)."""
PASSING_TIME: Final = 8.75
PASSING_LENGTHS: Final = 5.0
"""s of travel, and vehicle lengths, for which the passing lane must be clear (TEXAS Model)."""


def next_road(me: Vehicle) -> int:
    return me.route[me.stage + 1] if me.stage + 1 < len(me.route) else -1


def changes_beyond(path: Path, me: Vehicle) -> int:
    """Lane changes that a path would leave to be made before the next junction."""
    if me.stage + 2 >= len(me.route):
        return 0
    least = NO_LANE
    for lane in path.target.road.lanes:
        for onward in lane.paths:
            if onward.target.road.index == me.route[me.stage + 2]:
                least = min(least, abs(lane.number - path.target.number))
    return least


def path_from(lane: Lane, me: Vehicle) -> Path | None:
    """The path to the destination that a driver likes best: one that keeps its lane and fits."""
    best: Path | None = None
    least = FAR
    road = next_road(me)
    for path in lane.paths:
        if path.target.road.index == road and path.admits[me.vehicle_type.index]:
            cost = 0.0 if can_steer(me, path) else TIGHT_PATH_COST
            cost += LANE_SHIFT_COST if path.shifts_lane else 0.0
            cost += LATER_CHANGE_COST * changes_beyond(path, me)
            if cost < least:
                best, least = path, cost
    return best


def any_path(lane: Lane, me: Vehicle) -> Path | None:
    """What a driver takes who gives up the destination: straight on, if the lane allows."""
    best = path_from(lane, me)
    if best is not None:
        return best
    for path in lane.paths:
        if path.admits[me.vehicle_type.index] and (best is None or path.turn == THROUGH):
            best = path
    return best


def closes_ahead(lane: Lane, x: float) -> bool:
    return lane.start < lane.closed_from < FAR and x < lane.closed_to


def leads_on(lane: Lane, me: Vehicle, x: float) -> bool:
    """Whether a driver at station `x` could stay in a lane to the end of the road."""
    if closes_ahead(lane, x):
        return False
    # Drivers ask this of every lane at every look, and the answer holds until the route changes.
    if me.lane_plan.surveyed_route is not me.route or me.lane_plan.surveyed_road is not lane.road:
        me.lane_plan.surveyed_route, me.lane_plan.surveyed_road = me.route, lane.road
        me.lane_plan.serving = [_serves(each, me) for each in lane.road.lanes]
    return me.lane_plan.serving[lane.number]


def _serves(lane: Lane, me: Vehicle) -> bool:
    if not lane.admits[me.vehicle_type.index]:
        return False
    if lane.road.junction is None:
        return True
    path = path_from(lane, me)
    return path is not None and changes_beyond(path, me) <= _fewest_beyond(lane.road, me)


def _fewest_beyond(road: Road, me: Vehicle) -> int:
    least = NO_LANE
    if me.stage + 2 < len(me.route):
        for lane in road.lanes:
            path = path_from(lane, me)
            if path is not None:
                least = min(least, changes_beyond(path, me))
    return least


def path_to_take(lane: Lane, me: Vehicle) -> Path | None:
    """The path that a driver in a lane means to take; None if they mean to leave the lane."""
    return path_from(lane, me) if leads_on(lane, me, lane.end) else None


def changes_needed(lane: Lane, me: Vehicle, x: float) -> int:
    """Lanes to the nearest one that leads on: negative to the left, NO_LANE if there is none."""
    lanes = lane.road.lanes
    if leads_on(lane, me, x):
        return 0
    for count in range(1, len(lanes)):
        for side in range(-1, 2, 2):
            number = lane.number + side * count
            if 0 <= number < len(lanes):
                other = lanes[number]
                if leads_on(other, me, max(x, other.closed_to)):
                    return number - lane.number
    return NO_LANE


def way_round(lane: Lane, me: Vehicle) -> int:
    """Lanes to the nearest one that stays open past the closure of `lane`."""
    lanes = lane.road.lanes
    best = NO_LANE
    least = FAR
    for other in lanes:
        blocked = other.closed_from < lane.closed_to and other.closed_to > lane.closed_from - TAPER
        if other.admits[me.vehicle_type.index] and not blocked:
            onward = abs(changes_needed(other, me, lane.closed_to))
            cost = abs(other.number - lane.number) + CHANGE_BACK_COST * onward
            if cost < least:
                best, least = other.number - lane.number, cost
    return best


def change_length(me: Vehicle, road: Road) -> float:
    """The least distance in which the front can move over by a lane."""
    widest = 0.0
    for lane in road.lanes:
        widest = max(widest, lane.width)
    nimble = me.aggressiveness * me.vehicle_type.responsiveness
    by_vehicle = MIN_CHANGE_LENGTHS * min(me.length, MAX_COUNTED_LENGTH) / nimble
    return max(MIN_CHANGE_WIDTHS * widest * road.widening, min(by_vehicle, MIN_CHANGE_CAP))


def lane_choice_range(me: Vehicle) -> float:
    """ft from the lane's end within which a driver chooses a lane for the junction."""
    return me.desired_speed * (LANE_CHOICE_TIME + me.reaction) / me.aggressiveness


def expected_delay(lane: Lane, me: Vehicle, path: Path) -> float:
    """The original's score for a lane: vehicles ahead, and a penalty for the leader's turn."""
    score = 0.0
    leader: Vehicle | None = None
    for other in lane.vehicles:
        if other.x <= me.x:
            break
        if other.lane is lane:
            score += other.vehicle_type.places
            leader = other
    if leader is not None and leader.path is not None:
        if leader.path.turn <= LEFT:
            penalty = SAME_TURN_PENALTY if path.turn <= LEFT else BEHIND_LEFT_PENALTY
            score += me.aggressiveness * penalty
        elif leader.path.turn == RIGHT:
            penalty = SAME_TURN_PENALTY if path.turn == RIGHT else BEHIND_RIGHT_PENALTY
            score += me.aggressiveness * penalty
    return score


def shorter_queue(me: Vehicle, path: Path) -> Lane | None:
    """The next lane over, if it serves the destination too and promises less delay."""
    lane = me.lane
    if lane.vehicles[0] is me and not path.shifts_lane:
        return None
    least = expected_delay(lane, me, path) + (SHIFTING_PATH_PENALTY if path.shifts_lane else 0.0)
    best: Lane | None = None
    for number in range(lane.number - 1, lane.number + 2, 2):
        if least > CHANGE_PENALTY and 0 <= number < len(lane.road.lanes):
            other = lane.road.lanes[number]
            if me.x >= other.closed_to - TAPER and leads_on(other, me, me.x + TAPER):
                score = expected_delay(other, me, path) + CHANGE_PENALTY
                if score < least:
                    best, least = other, score
    return best


def vehicle_ahead(lane: Lane, x: float) -> Vehicle | None:
    leader: Vehicle | None = None
    for other in lane.vehicles:
        if other.x <= x:
            break
        leader = other
    return leader


def faster_lane(me: Vehicle, behavior: BehaviorParameters) -> Lane | None:
    """The next lane over, if a driver who is held up could pass in it."""
    lane = me.lane
    content = me.desired_speed * min(HELD_UP_SHARE * me.aggressiveness, MAX_HELD_UP_SHARE)
    if me.acceleration > ACCELERATING or me.speed >= content:
        return None
    leader = vehicle_ahead(lane, me.x)
    if leader is None or leader.speed >= me.desired_speed:
        return None
    may_stray = behavior.strays_to_pass and lane.end - me.x > STRAYING_RANGES * lane_choice_range(
        me
    )
    needed = abs(changes_needed(lane, me, me.x))
    best: Lane | None = None
    fastest = leader.speed
    for number in range(lane.number - 1, lane.number + 2, 2):
        if not 0 <= number < len(lane.road.lanes):
            continue
        other = lane.road.lanes[number]
        if not other.admits[me.vehicle_type.index] or me.x < other.closed_to:
            continue
        if not may_stray and abs(changes_needed(other, me, me.x)) > needed:
            continue
        ahead = vehicle_ahead(other, me.x)
        far = max(
            PASSING_TIME * max(me.desired_speed, me.speed),
            PASSING_LENGTHS * min(me.length, MAX_COUNTED_LENGTH),
        )
        speed = FAR if ahead is None else ahead.speed
        if speed > fastest and (ahead is None or ahead.x - ahead.length - me.x >= far):
            best, fastest = other, speed
    return best


def change_line(me: Vehicle, road: Road) -> float:
    """The station by which a driver's lane changes must be over. For a slip lane, it is enough
    that the front is over where the island begins."""
    slip = road.lanes[-1]
    if slip.parts_at < FAR and (me.lane is slip or slip.paths[0].target.road.index in me.route):
        return min(road.wait_line, slip.parts_at + me.length)
    return road.wait_line
