"""The part of the step that only runs with hazards, messages or special vehicles need."""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.collision_courses import Danger, face_dangers, find_dangers
from texsim.engine.incidents.commands import Notice, choose_order, deliver
from texsim.engine.incidents.crashes import CrashLog, locate
from texsim.engine.incidents.emergency_vehicles import claim_the_way
from texsim.engine.incidents.overrides import (
    BRAKE,
    COMMANDED,
    CRASH,
    DISTRACT,
    DISTRACTION,
    RAN_RED,
    RAN_STOP,
    SPEED,
    SPEED_HARD,
    STOP_AT,
    STOP_AT_LINE,
    UNEXPLAINED,
    Mind,
)
from texsim.engine.incidents.violations import barge, disregard, drift_on
from texsim.engine.incidents.wrecks import CRASH_BRAKING, Aftermath, collide, park, sort_out, tow
from texsim.engine.intersection.grants import can_stop_at_line, leave_order, withdraw
from texsim.engine.lanes.change_decision import give_up, signal_for
from texsim.engine.lanes.choice import any_path, closes_ahead
from texsim.engine.lanes.detours import find_a_way
from texsim.engine.motion.kinematics import can_stop_within
from texsim.engine.network import Junction, Lane, Road
from texsim.engine.parameters import Habits
from texsim.engine.vehicle import Vehicle

GAWKING: Final = 200.0
"""ft from a wreck within which an average driver slows."""


class Mishaps:
    def __init__(
        self, roads: list[Road], junctions: list[Junction], crashes: CrashLog, aftermath: Aftermath
    ) -> None:
        self.roads = roads
        self.junctions = junctions
        self.crashes = crashes
        self.aftermath = aftermath
        self.notices: list[Notice] = []
        self.wrecks: list[Vehicle] = []
        self._dangers: list[Danger] = []
        self._contacts_seen = len(crashes.contacts)

    def prepare(self, present: list[Vehicle], now: float, habits: Habits) -> None:
        """Before rights are assigned: deliver messages, and settle what each driver attends to."""
        if self.notices:
            self.notices = [notice for notice in self.notices if not notice.is_spent(now)]
        on = [notice for notice in self.notices if notice.start <= now]
        for road in self.roads:
            road.blockages.clear()
        urgent: list[Vehicle] = []
        for me in present:
            mind = me.mind
            if mind is None:
                continue
            for notice in on:
                deliver(notice, me, mind, now, habits.step)
            _take_stock(me, mind, now, habits)
            if mind.disabled and not me.inside:
                me.lane.road.blockages.append(me)
            if (mind.emergency or mind.rail) and not me.detained:
                urgent.append(me)
            if self.wrecks:
                self._slow_for_wrecks(me, mind)
        for me in urgent:
            if me.mind is not None:
                claim_the_way(me, me.mind)
        blocked = False
        for junction in self.junctions:
            if junction.obstacles:
                blocked = True
                sort_out(junction, self.crashes, now)
        for me in present:
            mind = me.mind
            if mind is None:
                continue
            if me.detained:
                leave_order(me)
            if mind.command <= STOP_AT or mind.wrecked:
                signal_for(me, None)
                me.next_look = now + 2.0 * habits.step
                continue
            troubled = blocked or mind.shift != 0 or mind.blocked_by != 0
            if (troubled or me.lane.road.blockages) and now >= mind.next_look:
                find_a_way(me, mind, now, habits)

    def _slow_for_wrecks(self, me: Vehicle, mind: Mind) -> None:
        x, y = me.lane.line.point(min(me.x, me.lane.end))
        near = GAWKING / me.aggressiveness
        for wreck in self.wrecks:
            locate(wreck)
            dx, dy = wreck.head.x - x, wreck.head.y - y
            if dx * dx + dy * dy < near * near:
                share = min(self.aftermath.passing_speed * me.aggressiveness, 1.0)
                mind.top_speed = max(share * me.desired_speed, 3.0)

    def watch(self, present: list[Vehicle], now: float, habits: Habits) -> None:
        """After rights are assigned: find those who go on without one, and let others react."""
        for me in present:
            mind = me.mind
            if mind is not None and mind.cause_until >= now and me.passage is None:
                _overrun(me, mind)
        for junction in self.junctions:
            find_dangers(junction, self._dangers, now)
        if self._dangers:
            face_dangers(self._dangers, self.crashes, now, habits)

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
        towed: list[Vehicle] = []
        for me in list(self.wrecks):
            mind = me.mind
            if me.log.exited <= now:
                self.wrecks.remove(me)
            elif mind is not None and me.speed == 0.0:
                locate(me)
                if now >= mind.cleared_at:
                    tow(me, self.junctions, now)
                    self.wrecks.remove(me)
                    towed.append(me)
                elif not mind.parked:
                    park(me, mind)
        return towed


def _take_stock(me: Vehicle, mind: Mind, now: float, habits: Habits) -> None:
    mind.shift = mind.evades = mind.gives_way_to = 0
    mind.top_speed = FAR
    mind.avoids = None
    mind.keeps_lane = False
    if me.overlooked is not None or mind.cause_until >= now:
        _keep_place(me)
        if now >= mind.overlooks_until:
            me.overlooked = None
    if mind.command == DISTRACT and _nears_lane_end(me):
        mind.orders = [order for order in mind.orders if order.command != DISTRACT]
    choose_order(me, mind, now)
    command, order = mind.command, mind.order
    halting = command == CRASH or BRAKE <= command <= STOP_AT
    if command == STOP_AT and order is not None:
        # A stop beyond the junction needs the right to enter like any other trip.
        halting = me.x + order.value - me.odometer <= me.lane.end
    me.detained = mind.wrecked or halting or command == STOP_AT_LINE
    mind.disabled = mind.wrecked or (halting and (me.speed == 0.0 or command != BRAKE))
    me.boost = 1.0
    if order is not None and SPEED_HARD <= command <= SPEED:
        me.boost = max(1.0, order.value / me.desired_speed)
    if command == DISTRACT:
        drift_on(me, mind, now)
    elif command == CRASH and me.speed > 0.0:
        mind.lapse(COMMANDED, now)
    if not mind.wrecked:
        _set_braking(me, mind, order.value if order is not None and command == CRASH else 0.0)
    _think_again(me, mind)


def _set_braking(me: Vehicle, mind: Mind, crash_braking: float) -> None:
    """A commanded crash stop lends a vehicle the deceleration that it asks for."""
    if crash_braking > 0.0:
        mind.own_braking = mind.own_braking or me.max_braking
        me.max_braking = crash_braking
    elif mind.own_braking > 0.0:
        me.max_braking = mind.own_braking
        me.acceleration = max(me.acceleration, -me.max_braking)
        mind.own_braking = 0.0


def _think_again(me: Vehicle, mind: Mind) -> None:
    """A driver who no longer means to ignore the control obeys it, if there is still time."""
    passage = me.passage
    if passage is None or me.inside or passage.lapse == UNEXPLAINED:
        return
    deliberate = passage.lapse in (RAN_RED, RAN_STOP, COMMANDED)
    over = deliberate and disregard(me, mind, passage.path) == UNEXPLAINED
    if (over or (passage.lapse == DISTRACTION and mind.command != DISTRACT)) and can_stop_at_line(
        me
    ):
        withdraw(me)


def _nears_lane_end(me: Vehicle) -> bool:
    """Nobody is so distracted as to leave the road."""
    lane, limit = me.lane, FAR
    if closes_ahead(lane, me.x) or (lane.road.junction is not None and me.path is None):
        limit = min(me.last_chance, lane.hold)
    elif me.inside and me.path is not None and me.path.target.road.junction is not None:
        limit = lane.end + me.path.length + me.path.target.hold - me.path.target.start
    return limit < FAR and not can_stop_within(me, limit - me.x - 1.5 * me.speed)


def _overrun(me: Vehicle, mind: Mind) -> None:
    """Let a driver who has lost the means to stop at the line go through."""
    lane, junction = me.lane, me.lane.road.junction
    if junction is None or mind.wrecked or me.speed == 0.0:
        return
    if can_stop_within(me, lane.hold + me.advance - me.x + 0.01) or not _has_clear_run(me, lane):
        return
    if me.path is None and any_path(lane, me) is not None:
        give_up(me)
    if me.path is not None:
        barge(me, me.path, junction, mind.cause)


def _has_clear_run(me: Vehicle, lane: Lane) -> bool:
    for other in lane.vehicles:
        if other is me:
            break
        if other.lane is lane and other.passage is None:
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
