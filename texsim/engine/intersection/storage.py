"""Not blocking the junction: a driver enters only if there will be room on the far side."""

from typing import Final

from texsim.control.indication import PERMITTED, PROTECTED
from texsim.engine.lanes.choice import changes_beyond
from texsim.engine.network import PRIORITY, SIGNAL, Junction, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import CAR_LENGTH, Vehicle

SPACING_SLACK: Final = 1.5
"""ft by which gaps in a standing queue exceed the standstill gap, on average. Assumed."""
SHORT_LANE: Final = 150.0
"""ft. A longer lane holds a moving platoon at a standstill too, so nobody need count on a green.
Assumed."""
FLOWING: Final = 8.0
"""ft/s above which a vehicle is expected to move on, and not to take up storage. Assumed."""
UNLIMITED: Final = -1.0
"""In place of a free length, for a lane whose traffic is flowing away."""
STARVED: Final = 300.0
CLAIM_KEPT: Final = 180.0
"""s at the line after which others leave a driver the room, and s for which they do so while that
driver has a red. Assumed, in place of a driver who would push in and block the junction."""


def _will_move_on(me: Vehicle) -> bool:
    """Whether a vehicle in a lane between two junctions can be counted on to leave it."""
    path = me.path
    if path is None or me.speed < FLOWING:
        return False
    return me.right_of_way is not None or is_open(path)


def is_open(path: Path) -> bool:
    """Whether a path gives the right to enter for the asking."""
    control = path.source.control
    if control == SIGNAL:
        return path.indication == PROTECTED or (path.indication == PERMITTED and not path.gives_way)
    return control == PRIORITY and not path.gives_way


def _free_length(lane: Lane, gap: float, hopeful: bool) -> float:
    """ft of a lane that will be left when all who must stay in it have closed up."""
    if lane.road.junction is None:
        if not lane.vehicles or lane.vehicles[-1].speed > FLOWING:
            return UNLIMITED
        return max(0.0, lane.vehicles[-1].x - lane.vehicles[-1].length - lane.start)
    room = lane.wait_line - lane.start + gap
    flowing = hopeful and room < SHORT_LANE
    if not hopeful and lane.departed:
        # One who is over the line may yet have to wait there, with their tail in the lane.
        last = lane.departed[-1]
        room = min(room, lane.end + last.position() - last.vehicle.length - lane.start)
    for me in lane.vehicles:
        if hopeful and me.lane is not lane and me.speed > FLOWING:
            continue
        flowing = flowing and _will_move_on(me)
        if not flowing:
            room = min(room, me.last_chance - lane.start + gap) - me.length - gap
            # One who has to change lanes may be held where they are by either of the two.
            changing = me.change is not None or me.path is None
            if (changing and not hopeful) or (me.speed == 0.0 and me.path is None):
                room = min(room, me.x - me.length - lane.start)
    if flowing and all(is_open(path) for path in lane.paths):
        return UNLIMITED
    return max(0.0, room)


def _has_room(me: Vehicle, lane: Lane, junction: Junction, gap: float, hopeful: bool) -> bool:
    room = _free_length(lane, gap, hopeful)
    if room == UNLIMITED:
        return True
    # One vehicle may enter an empty lane, even if it is the longer of the two.
    alone = hopeful and not lane.vehicles
    for holder in junction.holders:
        if holder.path.target is lane and holder.position() < holder.length:
            room -= holder.vehicle.length + gap
            alone = False
            if not hopeful and changes_beyond(holder.path, holder.vehicle) > 0:
                return False
    return alone or room >= me.length + gap


def has_room_to_spare(me: Vehicle, lane: Lane, behavior: BehaviorParameters) -> bool:
    """Whether a driver can change into an internal lane and leave room for all bound for it."""
    feeder = lane.feeder
    if feeder is None or lane.road.junction is None:
        return True
    return _has_room(me, lane, feeder, behavior.standstill_gap + SPACING_SLACK, False)


def _may_be_blocked(junction: Junction) -> bool:
    for holder in junction.holders:
        if holder.vehicle.at_line.overfills and holder.path.target.road.junction is not None:
            return True
    return False


def _is_turning_truck(me: Vehicle, lane: Lane) -> bool:
    if me.length > CAR_LENGTH:
        for path in lane.paths:
            if path.crosses_oncoming and path.target.road.index == me.route[-1]:
                return True
    return False


def _has_turning_truck(lane: Lane, junction: Junction) -> bool:
    """Whether one is in an internal lane or bound for it. To turn left, it needs the mouth of
    the lane opposite, so it may have to wait for traffic that waits for this junction."""
    for right_of_way in lane.departed:
        if _is_turning_truck(right_of_way.vehicle, lane):
            return True
    for holder in junction.holders:
        if holder.path.target is lane and _is_turning_truck(holder.vehicle, lane):
            return True
    return any(_is_turning_truck(me, lane) for me in lane.vehicles)


def _has_place_to_wait(lane: Lane, junction: Junction) -> bool:
    """In a two-way left-turn lane. While nobody is held up there, one more may follow them in."""
    places, held_up = lane.storage, False
    for me in lane.vehicles:
        if me.lane is lane:
            places -= 1
            held_up = held_up or me.stopping or me.speed < FLOWING
    for holder in junction.holders:
        if holder.path.target is lane and holder.vehicle.right_of_way is holder:
            places -= 1
    return places > 0 or (places == 0 and not held_up)


def _is_starved(me: Vehicle, now: float) -> bool:
    return me.speed == 0.0 and me.right_of_way is None and now - me.stopped_at > STARVED


def _holds_up_a_starved_driver(junction: Junction, now: float) -> bool:
    """Whether one at the other junction still waits for room in a lane that leads to this. They can
    take no chance on it while drivers here do, and a tram may never fit in any other way."""
    for lane in junction.lanes:
        first = lane.first_refused
        if first is not None and now - lane.refused_at < CLAIM_KEPT and _is_starved(first, now):
            return True
    return False


def _is_my_turn(
    me: Vehicle, lane: Lane, room: bool, now: float, behavior: BehaviorParameters
) -> bool:
    """Room in a full lane goes to the driver who was first refused it, while they keep asking.
    One who has found it full for several greens keeps that claim through their red."""
    first = lane.first_refused
    if first is not None and first is not me:
        starved = _is_starved(first, now)
        kept = now - lane.refused_at < (CLAIM_KEPT if starved else 2.0 * behavior.step)
        if kept and (starved or not _is_starved(me, now)):
            return room and first.lane is me.lane
    waits = not room and me.lane.vehicles[0] is me
    waits = waits and (behavior.shares_room or _is_starved(me, now))
    lane.first_refused, lane.refused_at = me if waits else None, now
    return room


def has_storage(
    me: Vehicle, path: Path, junction: Junction, now: float, behavior: BehaviorParameters
) -> bool:
    """Drivers take a chance on a short internal lane at one junction at a time. If both
    junctions were blocked, each would wait for the other for ever."""
    if path.circulates:
        # The exit is out of sight. Drivers look for room in the circle instead.
        return True
    lane, beyond = path.target, path.target.road.junction
    gap = behavior.standstill_gap + SPACING_SLACK
    room = _has_room(me, lane, junction, gap, beyond is None)
    if beyond is not None:
        me.at_line.overfills = not room
        if not room and not _may_be_blocked(beyond) and not _has_turning_truck(lane, junction):
            defers = _holds_up_a_starved_driver(junction, now) and not _is_starved(me, now)
            room = not defers and _has_room(me, lane, junction, gap, True)
    if lane.storage > 0:
        room = _has_place_to_wait(lane, junction)
    if behavior.shares_room or lane.first_refused is not None or _is_starved(me, now):
        room = _is_my_turn(me, lane, room, now, behavior)
    me.at_line.exit_full = not room
    return room
