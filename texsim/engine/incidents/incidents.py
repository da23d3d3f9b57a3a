"""The part of the step that only runs with hazards, messages or special vehicles need."""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.collision_courses import (
    CollisionCourse,
    answer_collision_courses,
    find_collision_courses,
    free_overshooters,
)
from texsim.engine.incidents.commands import PostedMessage, choose_order, deliver
from texsim.engine.incidents.crashes import CrashLog, locate
from texsim.engine.incidents.emergency_vehicles import clear_way_for_emergency
from texsim.engine.incidents.outside_vehicles import impose_motion
from texsim.engine.incidents.overlooking import cut_off_cyclists
from texsim.engine.incidents.overrides import (
    BRAKE,
    COMMANDED,
    CRASH,
    DISTRACT,
    DISTRACTION,
    LATE_ENTRY,
    RAN_RED,
    RAN_STOP,
    SPEED,
    SPEED_HARD,
    STOP_AT,
    STOP_AT_LINE,
    UNEXPLAINED,
    DriverOverrides,
)
from texsim.engine.incidents.pedestrian_crashes import PedestrianCrash, find_pedestrian_crash
from texsim.engine.incidents.violations import UNDER_WAY, disregard, drift_on, enter_regardless
from texsim.engine.incidents.wrecks import CRASH_BRAKING, Aftermath, collide, park, sort_out, tow
from texsim.engine.intersection.crosswalks import Crosswalk
from texsim.engine.intersection.grants import can_stop_at_line, leave_order, withdraw
from texsim.engine.lanes.change_decision import give_up, signal_for
from texsim.engine.lanes.choice import any_path, closes_ahead
from texsim.engine.lanes.detours import find_detour
from texsim.engine.motion.safety_bound import can_stop_within
from texsim.engine.network import Junction, Lane, Road
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

WRECK_SLOWING_DISTANCE: Final = 200.0
"""ft from a wreck within which an average driver slows (TEXAS Model)."""
MIN_PASSING_SPEED: Final = 3.0
"""ft/s below which nobody slows just to pass a wreck. Assumed."""
LANE_END_NOTICE: Final = 1.5
"""s before the last moment to stop at which a lane's end breaks a distraction. Assumed."""
OVERRUN_TOLERANCE: Final = 0.01
"""ft past the line that is rounding, and no overrun."""


class Incidents:
    def __init__(
        self, roads: list[Road], junctions: list[Junction], crashes: CrashLog, aftermath: Aftermath
    ) -> None:
        self.roads = roads
        self.junctions = junctions
        self.crashes = crashes
        self.aftermath = aftermath
        self.notices: list[PostedMessage] = []
        self.wrecks: list[Vehicle] = []
        self.pedestrian_crashes: list[PedestrianCrash] = []
        self._courses: list[CollisionCourse] = []
        self._contacts_seen = len(crashes.contacts)

    def prepare(self, present: list[Vehicle], now: float, behavior: BehaviorParameters) -> None:
        """Before rights are assigned: deliver messages, and settle what each driver attends to."""
        if self.notices:
            self.notices = [notice for notice in self.notices if not notice.is_spent(now)]
        on = [notice for notice in self.notices if notice.start <= now]
        for road in self.roads:
            road.blockages.clear()
        urgent: list[Vehicle] = []
        for me in present:
            overrides = me.overrides
            if overrides is None:
                continue
            for notice in on:
                deliver(notice, me, overrides, now, behavior.step)
            _update_overrides(me, overrides, now, behavior)
            if overrides.outside is not None and not overrides.wrecked:
                impose_motion(me, overrides, now, behavior.step)
            if overrides.disabled and not me.inside:
                me.lane.road.blockages.append(me)
            if (overrides.emergency or overrides.rail) and not me.detained:
                urgent.append(me)
            if self.wrecks:
                self._slow_for_wrecks(me, overrides)
        for me in urgent:
            if me.overrides is not None:
                clear_way_for_emergency(me, me.overrides)
        blocked = False
        for junction in self.junctions:
            if junction.obstacles:
                blocked = True
                sort_out(junction, self.crashes, now)
        for me in present:
            overrides = me.overrides
            if overrides is None:
                continue
            if me.detained:
                leave_order(me)
            if overrides.command <= STOP_AT or overrides.wrecked or overrides.outside is not None:
                signal_for(me, None)
                me.next_look = now + 2.0 * behavior.step
                continue
            troubled = blocked or overrides.shift != 0 or overrides.blocked_by != 0
            if (troubled or me.lane.road.blockages) and now >= overrides.next_look:
                find_detour(me, overrides, now, behavior)

    def _slow_for_wrecks(self, me: Vehicle, overrides: DriverOverrides) -> None:
        x, y = me.lane.line.point(min(me.x, me.lane.end))
        near = WRECK_SLOWING_DISTANCE / me.aggressiveness
        for wreck in self.wrecks:
            locate(wreck)
            dx, dy = wreck.outline.head.x - x, wreck.outline.head.y - y
            if dx * dx + dy * dy < near * near:
                share = min(self.aftermath.passing_speed * me.aggressiveness, 1.0)
                overrides.top_speed = max(share * me.desired_speed, MIN_PASSING_SPEED)

    def watch(self, present: list[Vehicle], now: float, behavior: BehaviorParameters) -> None:
        """After rights are assigned: find those who go on without one, and let others react."""
        for me in present:
            overrides = me.overrides
            if overrides is not None and overrides.cause_until >= now and me.right_of_way is None:
                _overrun(me, overrides)
        for junction in self.junctions:
            cut_off_cyclists(junction)
            free_overshooters(junction, self._courses, self.crashes, now)
            find_collision_courses(junction, self._courses, now)
        if self._courses:
            answer_collision_courses(self._courses, self.crashes, now, behavior)
        for me in present:
            overrides = me.overrides
            if overrides is not None:
                # Once more when it is over, since the plan made under it no longer holds.
                unusual = me.detained or me.overlooked is not None or overrides.is_unusual(now)
                if unusual or overrides.was_unusual:
                    me.decides_at = 0.0
                overrides.was_unusual = unusual

    def clear_up(self, now: float) -> list[Vehicle]:
        """After the move: deal with new crashes, and give the wrecks that have been towed."""
        contacts = self.crashes.contacts
        while self._contacts_seen < len(contacts):
            contact = contacts[self._contacts_seen]
            self._contacts_seen += 1
            collide(contact, self.aftermath)
            for me in [contact.one, contact.two]:
                if contact.major and not me.log.wrecked:
                    me.log.wrecked = True
                    me.max_braking = CRASH_BRAKING
                    self.wrecks.append(me)
        for junction in self.junctions:
            for crosswalk in junction.busy_crosswalks:
                self._stop_for_the_injured(crosswalk, now)
        towed: list[Vehicle] = []
        for me in list(self.wrecks):
            overrides = me.overrides
            if me.log.exited <= now:
                self.wrecks.remove(me)
            elif overrides is not None and me.speed == 0.0:
                locate(me)
                if now >= overrides.cleared_at:
                    tow(me, self.junctions, now)
                    self.wrecks.remove(me)
                    towed.append(me)
                elif not overrides.parked:
                    park(me, overrides)
        return towed

    def _stop_for_the_injured(self, crosswalk: Crosswalk, now: float) -> None:
        """A driver who has hit a pedestrian brakes fully, and stays as after any major crash."""
        for driver in crosswalk.drivers:
            crash = find_pedestrian_crash(driver, crosswalk, now)
            if crash is None:
                continue
            self.pedestrian_crashes.append(crash)
            me, overrides = crash.vehicle, crash.vehicle.overrides
            if overrides is not None and not overrides.wrecked:
                overrides.wrecked = me.log.wrecked = True
                overrides.cleared_at = now + self.aftermath.clearance
                self.wrecks.append(me)


def _update_overrides(
    me: Vehicle, overrides: DriverOverrides, now: float, behavior: BehaviorParameters
) -> None:
    overrides.shift = overrides.evades = overrides.gives_way_to = 0
    overrides.top_speed = FAR
    overrides.avoids = None
    overrides.keeps_lane = False
    # Two who have touched may stand overlapping for long, and only then change places.
    if me.overlooked is not None or overrides.cause != UNEXPLAINED:
        _keep_place(me)
        if now >= overrides.overlooks_until:
            me.overlooked = None
    if overrides.command == DISTRACT and _nears_lane_end(me):
        overrides.orders = [order for order in overrides.orders if order.command != DISTRACT]
    choose_order(me, overrides, now)
    command, order = overrides.command, overrides.order
    halting = command == CRASH or BRAKE <= command <= STOP_AT
    if command == STOP_AT and order is not None:
        # A stop beyond the junction needs the right to enter like any other trip.
        halting = me.x + order.value - me.odometer <= me.lane.end
    me.detained = overrides.wrecked or halting or command == STOP_AT_LINE
    overrides.disabled = overrides.wrecked or (halting and (me.speed == 0.0 or command != BRAKE))
    if me.speed < UNDER_WAY:
        overrides.beats_red_on = None
    me.commanded_factor = 1.0
    if order is not None and SPEED_HARD <= command <= SPEED:
        me.commanded_factor = max(1.0, order.value / me.desired_speed)
    if command == DISTRACT:
        drift_on(me, overrides, now)
    elif command == CRASH and me.speed > 0.0:
        overrides.note_violation(COMMANDED, now)
    if not overrides.wrecked:
        _set_braking(me, overrides, order.value if order is not None and command == CRASH else 0.0)
    _obey_control_again(me, overrides)


def _set_braking(me: Vehicle, overrides: DriverOverrides, crash_braking: float) -> None:
    """A commanded crash stop lends a vehicle the deceleration that it asks for."""
    if crash_braking > 0.0:
        overrides.own_braking = overrides.own_braking or me.max_braking
        me.max_braking = crash_braking
    elif overrides.own_braking > 0.0:
        me.max_braking = overrides.own_braking
        me.acceleration = max(me.acceleration, -me.max_braking)
        overrides.own_braking = 0.0


def _obey_control_again(me: Vehicle, overrides: DriverOverrides) -> None:
    """A driver who no longer means to ignore the control obeys it, if there is still time."""
    right_of_way = me.right_of_way
    if right_of_way is None or me.inside or right_of_way.violation == UNEXPLAINED:
        return
    deliberate = right_of_way.violation in (RAN_RED, LATE_ENTRY, RAN_STOP, COMMANDED)
    over = deliberate and disregard(me, overrides, right_of_way.path) == UNEXPLAINED
    if (
        over or (right_of_way.violation == DISTRACTION and overrides.command != DISTRACT)
    ) and can_stop_at_line(me):
        withdraw(me)


def _nears_lane_end(me: Vehicle) -> bool:
    """Nobody is so distracted as to leave the road."""
    lane, limit = me.lane, FAR
    if closes_ahead(lane, me.x) or (lane.road.junction is not None and me.path is None):
        limit = min(me.last_chance, lane.wait_line)
    elif me.inside and me.path is not None and me.path.target.road.junction is not None:
        length = me.path.length_for(me.vehicle_type.shape)
        limit = lane.end + length + me.path.target.wait_line - me.path.target.start
    return limit < FAR and not can_stop_within(me, limit - me.x - LANE_END_NOTICE * me.speed)


def _overrun(me: Vehicle, overrides: DriverOverrides) -> None:
    """Let a driver who has lost the means to stop at the line go through."""
    lane, junction = me.lane, me.lane.road.junction
    if junction is None or overrides.wrecked or me.speed == 0.0:
        return
    room = lane.wait_line + me.pulled_out_by - me.x + OVERRUN_TOLERANCE
    if can_stop_within(me, room) or not _has_clear_run(me, lane):
        return
    if me.path is None and any_path(lane, me) is not None:
        give_up(me)
    if me.path is not None:
        enter_regardless(me, me.path, junction, overrides.cause)


def _has_clear_run(me: Vehicle, lane: Lane) -> bool:
    for other in lane.vehicles:
        if other is me:
            break
        if other.lane is lane and other.right_of_way is None:
            return False
    return True


def _keep_place(me: Vehicle) -> None:
    """Keep a lane's list in order when one vehicle has drawn level with another, and passed."""
    if me.inside:
        return
    for lane in me.lane.road.lanes:
        vehicles = lane.vehicles
        place = vehicles.index(me) if me in vehicles else 0
        if place > 0 and vehicles[place - 1].x < me.x:
            vehicles[place] = vehicles[place - 1]
            vehicles[place - 1] = me
            for other in vehicles[place - 1 :]:
                if other.lane is lane and can_stop_at_line(other):
                    withdraw(other)
