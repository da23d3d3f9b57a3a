"""Pedestrians on a crosswalk, and the drivers who yield to them.

A pedestrian waits only for a vehicle that is moving and cannot stop, and walks round one that
stands. The exception is a driver whose turn it is: one who clears the junction after the green,
or who has waited long enough at a sign. Pedestrians wait for them, but never for long.
"""

import math
from typing import Final

from texsim.control.indication import PERMITTED
from texsim.engine import reasons
from texsim.engine.bodies.placement import Box, clearance
from texsim.engine.bodies.swept_paths import FAR, Shape
from texsim.engine.incidents.overlooking import is_unobservant, overlooks_pedestrian
from texsim.engine.motion.safety_bound import EMERGENCY_JERK, can_stop_within
from texsim.engine.motion.stopping import stop_within
from texsim.engine.network import SIGNAL, Junction, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle

FIRST_PEDESTRIAN: Final = 100_000_000
"""Added to a pedestrian's number wherever it stands among those of vehicles."""
ELBOW_ROOM: Final = 3.0
"""ft that a driver leaves beside a pedestrian. Assumed."""
LEAD_TIME: Final = 3.0
"""s: a driver goes ahead of a pedestrian only if clear this long before they arrive. Assumed."""
GENTLE_BRAKING: Final = 8.0
"""ft/s²: a pedestrian steps in front of a driver only if stopping takes no more. Assumed."""
MAX_FORESIGHT: Final = 6.0
"""s of walking beyond which a pedestrian holds nobody up. Assumed."""
MIN_CLEARING_SPEED: Final = 10.0
"""ft/s at which a slower or standing driver expects to clear the crosswalk. Assumed."""
STOP_SHORT: Final = 1.0
"""ft short of a crosswalk at which a driver aims to stop. Assumed."""
MOVE_UP: Final = 4.0
"""ft from there beyond which a standing driver moves up. Assumed."""
SET_BACK: Final = 10.0
"""ft behind a line from which a crosswalk is met before the driver looks for a gap."""
STRIP_SPACING: Final = 2
"""ft between the strips of a crosswalk, each a foot wide, that are tested against a vehicle's
way."""
DRIVERS_TURN: Final = 3.0
"""s that a driver stands for pedestrians, where there is no signal, before it is their turn."""
PATIENCE: Final = 12.0
"""s for which a pedestrian lets drivers have their turn. Both are assumed."""
MORE_PATIENCE: Final = 24.0
LONG_WAIT: Final = 60.0
"""s added to that for each so many s that the driver has stood for pedestrians. A crowd whose
members all wait alike is merely late, and leaves no gap. Assumed."""
SPARE_LANE_FORESIGHT: Final = 0.5
"""s in place of that foresight, on a turn into a road with a lane to spare, where drivers can
steer round people. Fitted to the HCM's capacity of such a turn."""


class Pedestrian:
    def __init__(self, number: int, forward: bool, speed: float) -> None:
        self.number = number
        """From 1 in order of arrival, over all crosswalks."""
        self.forward = forward
        """Whether they walk from the crosswalk's first end to its second."""
        self.speed = speed
        self.along = 0.0
        """ft from the first end."""
        self.is_moving = False
        self.stops_at = FAR
        """The place on the median at which they will wait for the next walk, if they must."""
        self.reached_median = FAR
        self.waited = 0.0
        """s for which they have let drivers go."""
        self.started = math.nan
        self.finished = math.nan


class Overlap:
    """Where one outline on one path is over a crosswalk."""

    def __init__(self) -> None:
        self.entry = FAR
        self.exit = -FAR
        """Positions of the front, past the stop line."""
        self.low = FAR
        self.high = -FAR
        """ft along the crosswalk."""


class Crosswalk:
    def __init__(
        self, junction: Junction, x0: float, y0: float, x1: float, y1: float, width: float
    ) -> None:
        self.junction = junction
        self.length = math.sqrt((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0))
        self.area = Box(0.5 * self.length, 0.5 * width)
        self.area.x, self.area.y = 0.5 * (x0 + x1), 0.5 * (y0 + y1)
        self.area.cos, self.area.sin = (x1 - x0) / self.length, (y1 - y0) / self.length
        self.waiting: list[Pedestrian] = []
        """Those whom the signal has let go, but who have not left the curb."""
        self.walking: list[Pedestrian] = []
        self.lanes_before_line: list[Lane] = []
        """Those that it crosses short of their lines."""
        self.drivers: list[RightOfWay] = []
        """Those who may be about to cross it."""
        self._overlaps: dict[int, Overlap] = {}

    def point(self, along: float) -> tuple[float, float]:
        """On its centreline, `along` ft from the first end."""
        area = self.area
        along -= area.half_length
        return area.x + along * area.cos, area.y + along * area.sin

    def overlap(self, path: Path, shape: Shape) -> Overlap:
        key = path.index * len(self.junction.swept_paths.shapes) + shape.index
        found = self._overlaps.get(key)
        if found is None:
            found = self._overlaps[key] = self._measure(path, shape)
        return found

    def _measure(self, path: Path, shape: Shape) -> Overlap:
        swept_paths, area = self.junction.swept_paths, self.area
        found = Overlap()
        strip = Box(0.5, area.half_width)
        strip.cos, strip.sin = area.cos, area.sin
        samples = swept_paths.samples(path.index, shape)
        for foot in range(len(samples)):
            if clearance(samples[foot], [area]) >= 0.0:
                continue
            found.entry = min(found.entry, foot - swept_paths.reach - 1.0)
            found.exit = foot - swept_paths.reach + 1.0
            for along in range(0, int(self.length) + 1, STRIP_SPACING):
                if not found.low <= along <= found.high:
                    strip.x = area.x + (along - area.half_length) * area.cos
                    strip.y = area.y + (along - area.half_length) * area.sin
                    if clearance(samples[foot], [strip]) < 0.0:
                        found.low = min(found.low, float(along))
                        found.high = max(found.high, float(along))
        # With a lane to spare, drivers steer round people instead of waiting to give them room.
        if not path.has_spare_lane:
            found.low -= ELBOW_ROOM
            found.high += ELBOW_ROOM
        return found


def _distance_to(walker: Pedestrian, overlap: Overlap) -> float:
    """ft that a pedestrian has to go to a vehicle's way: zero in it, FAR when past it."""
    if walker.stops_at < FAR:
        middle = 0.5 * (overlap.low + overlap.high)
        if walker.along == walker.stops_at or (middle > walker.stops_at) == walker.forward:
            return FAR
    if walker.forward:
        return FAR if walker.along > overlap.high else max(0.0, overlap.low - walker.along)
    return FAR if walker.along < overlap.low else max(0.0, walker.along - overlap.high)


def _has_turn(mine: RightOfWay) -> bool:
    if mine.path.source.control == SIGNAL:
        return mine.path.indication < PERMITTED and (
            mine.on_green or mine.vehicle.at_line.sneaking or mine.has_turn
        )
    return mine.has_turn


def _shrinks_back(walker: Pedestrian, overlap: Overlap, me: Vehicle) -> bool:
    """Nobody walks on into the side of a vehicle whose driver has failed to stop for them."""
    overrides = me.overrides
    if overrides is None or overrides.cause_until < me.clock or me.speed == 0.0:
        return False
    into = walker.along - overlap.low if walker.forward else overlap.high - walker.along
    return into < ELBOW_ROOM


def _must_wait(walker: Pedestrian, crosswalk: Crosswalk, stride: float, at_curb: bool) -> bool:
    """Whether the next stride would lead into the way of a vehicle that cannot be asked to stop."""
    for right_of_way in crosswalk.drivers:
        me = right_of_way.vehicle
        overlap = crosswalk.overlap(right_of_way.path, right_of_way.shape)
        position = right_of_way.position()
        if position >= overlap.exit:
            continue
        distance = _distance_to(walker, overlap)
        if distance == 0.0 and position > overlap.entry and _shrinks_back(walker, overlap, me):
            return True
        if distance > stride or (distance == 0.0 and not at_curb):
            continue
        if walker.waited < PATIENCE + right_of_way.more_patience and _has_turn(right_of_way):
            walker.waited += stride / walker.speed
            return True
        if me.speed > 0.0:
            room = overlap.entry - position
            if me.speed * me.speed > 2.0 * GENTLE_BRAKING * room and not me.stopping:
                return True
            if not can_stop_within(me, room):
                return True
    return False


def walk(crosswalk: Crosswalk, now: float, step: float) -> None:
    """Move the pedestrians through the step that starts at `now`."""
    for walker in list(crosswalk.waiting):
        walker.along = 0.0 if walker.forward else crosswalk.length
        if not _must_wait(walker, crosswalk, walker.speed * step, True):
            walker.started = now
            crosswalk.waiting.remove(walker)
            crosswalk.walking.append(walker)
    for walker in list(crosswalk.walking):
        stride = walker.speed * step
        before = walker.along
        if not _must_wait(walker, crosswalk, stride, False):
            if abs(walker.stops_at - walker.along) <= stride:
                walker.along = walker.stops_at
                walker.reached_median = min(walker.reached_median, now)
            else:
                walker.along += stride if walker.forward else -stride
        walker.is_moving = walker.along != before
        if not 0.0 <= walker.along <= crosswalk.length:
            walker.finished = now + step
            crosswalk.walking.remove(walker)


def _is_in_the_way(
    crosswalk: Crosswalk, overlap: Overlap, mine: RightOfWay, position: float
) -> bool:
    clear_time = (overlap.exit - position) / max(mine.vehicle.speed, MIN_CLEARING_SPEED)
    most = SPARE_LANE_FORESIGHT if mine.path.has_spare_lane else MAX_FORESIGHT
    # One who is already on the crosswalk clears it, unless someone is walking round them.
    time = min(clear_time + LEAD_TIME, most) if position <= overlap.entry else 0.0
    if is_unobservant(mine.vehicle):
        time = 0.0
    my_turn = _has_turn(mine)
    for walker in crosswalk.walking:
        lets_go = my_turn and walker.waited < PATIENCE + mine.more_patience
        if _distance_to(walker, overlap) <= (0.0 if lets_go else walker.speed * time):
            return True
    return False


def is_crossed(mine: RightOfWay, now: float) -> bool:
    """Whether pedestrians keep a driver from entering, who has yet to."""
    if mine.path.source.control != SIGNAL and now >= mine.vehicle.at_line.since + DRIVERS_TURN:
        mine.has_turn = True
        return False
    if is_unobservant(mine.vehicle):
        return False
    for crosswalk in mine.junction.busy_crosswalks:
        overlap = crosswalk.overlap(mine.path, mine.shape)
        ahead = -SET_BACK <= overlap.entry < FAR and not mine.path.circulates
        if ahead and _is_in_the_way(crosswalk, overlap, mine, overlap.entry):
            return True
    return False


def _ask_for_patience(mine: RightOfWay, overlap: Overlap) -> None:
    """One driver at a time, whom no other keeps from crossing. People who hold back for one driver
    may well stand in the way of the next."""
    me = mine.vehicle
    for link in mine.yields:
        first = link.to
        if (
            first.live
            and link.swept.limit(first.position() + first.slack) < overlap.entry + MOVE_UP
        ):
            return
    for other in mine.junction.holders:
        if other.more_patience > 0.0 and other is not mine:
            if other.vehicle.speed > 0.0 or other.vehicle.reason == reasons.PEDESTRIANS:
                return
            # They have had their turn, and now stand in a queue.
            other.more_patience = 0.0
    waits = int((me.clock - me.stopped_at) / LONG_WAIT)
    mine.more_patience = max(mine.more_patience, MORE_PATIENCE * waits)


def yield_to_pedestrians(mine: RightOfWay, behavior: BehaviorParameters) -> None:
    me = mine.vehicle
    position = mine.position()
    for crosswalk in mine.junction.busy_crosswalks:
        overlap = crosswalk.overlap(mine.path, mine.shape)
        if position < overlap.exit and _is_in_the_way(crosswalk, overlap, mine, position):
            if mine.path.source.control != SIGNAL and me.speed == 0.0:
                mine.has_turn = mine.has_turn or me.clock >= me.stopped_at + DRIVERS_TURN
            if me.speed == 0.0 and me.clock > me.stopped_at + LONG_WAIT:
                _ask_for_patience(mine, overlap)
            room = max(0.0, overlap.entry - position)
            if overlooks_pedestrian(me, room):
                continue
            if is_unobservant(me) and me.speed > 0.0 and not can_stop_within(me, room):
                me.target_speed, me.jerk_cap, me.must_stop = 0.0, -EMERGENCY_JERK, True
                reasons.note(me, reasons.PEDESTRIANS, 0)
            elif can_stop_within(me, room) or me.stopping:
                me.stopping_room = min(me.stopping_room, room)
                stop_within(me, room - STOP_SHORT, behavior, MOVE_UP)
                reasons.note(me, reasons.PEDESTRIANS, 0)


def wake_drivers_near(crosswalk: Crosswalk) -> None:
    """Drivers who have a crosswalk ahead, with people on it, watch them at every step."""
    for holder in crosswalk.drivers:
        if holder.position() < crosswalk.overlap(holder.path, holder.shape).exit:
            holder.vehicle.decides_at = 0.0
