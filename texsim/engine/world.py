"""All the vehicles of one run, and the step that advances them."""

from typing import Final

from texsim.control.indication import PERMITTED, PROTECTED, RED, TICKS_PER_SECOND
from texsim.engine.bodies.course import Trail
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.crashes import CrashLog
from texsim.engine.incidents.incidents import Incidents
from texsim.engine.incidents.violations import ignores_control
from texsim.engine.intersection.crosswalks import Crosswalk, wake_drivers_near, walk
from texsim.engine.intersection.early_left import turn_early
from texsim.engine.intersection.flashers import Flasher, heed_flasher
from texsim.engine.intersection.gap_acceptance.seeking import seek_gap
from texsim.engine.intersection.gap_acceptance.two_stage import seek_second_gap
from texsim.engine.intersection.grants import end
from texsim.engine.intersection.priority import meets_arrow
from texsim.engine.intersection.right_of_way import serve_lane
from texsim.engine.intersection.set_back_crosswalks import watch_approaching
from texsim.engine.intersection.signs import next_in_line
from texsim.engine.intersection.tight_turns import skip_tight_turn
from texsim.engine.intersection.yellow import YellowDecision, end_green, end_protection
from texsim.engine.lanes.change import finish, steer
from texsim.engine.lanes.change_decision import consider_change
from texsim.engine.lanes.choice import path_to_take
from texsim.engine.lanes.entry import choose_lane, has_no_room, try_to_enter
from texsim.engine.motion.free_driving import desired_speed_at, desired_speed_on
from texsim.engine.motion.kinematics import move
from texsim.engine.network import SIGNAL, Junction, Path, Road
from texsim.engine.observers.detectors import Detection, Zone, scan
from texsim.engine.observers.observer import Callback, Observer
from texsim.engine.observers.queues import QueueLog, update_queue, watch_bay
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.plan import plan_in_lane, plan_inside
from texsim.engine.traits import Deviates, set_traits
from texsim.engine.vehicle import RightOfWay, Vehicle, Visit

PATH_MOUTH: Final = 5.0
"""ft: time spent standing this far into a path still counts as queueing."""
ROLLING: Final = 15.0
"""ft/s that a vehicle must regain before it can be counted as stopping again."""
HALTING: Final = 1.7
"""A halt takes this multiple of its distance over its speed: between 1.5 and 2, by its shape."""


class World:
    def __init__(
        self, roads: list[Road], junctions: list[Junction], behavior: BehaviorParameters
    ) -> None:
        self.roads = roads
        self.junctions = junctions
        self.behavior = behavior
        self.lanes = [lane for road in roads for lane in road.lanes]
        self.queues = [QueueLog(lane) for junction in junctions for lane in junction.lanes]
        self._bays = [log for log in self.queues if log.lane.closed_from <= log.lane.start]
        self.steps = 0
        self.now = 0.0
        self.measured_from = 0.0
        self.measured_to = FAR
        self.present: list[Vehicle] = []
        self.finished: list[Vehicle] = []
        self.choices: list[YellowDecision] = []
        self.crashes = CrashLog()
        self.incidents: Incidents | None = None
        self.zones: list[Zone] = []
        self.detections: list[Detection] = []
        self.crosswalks: list[Crosswalk] = []
        self.pedestrians = 0
        """How many have come so far."""
        self.flashers: list[Flasher] = []
        self.observers: list[Observer] = []
        self.updates = 0
        self.watching = True
        """Whether arrivals, queues, crashes and detectors are looked after. A trial has none."""
        self.queue_stride = max(1, round(behavior.hold / behavior.step))
        """Steps between two counts of the queues: as many as a driver holds a plan for."""
        self.audit_stride = self.queue_stride
        """The same for looks for contact while nothing is switched on that could cause a crash.
        Such a look only checks the rules. With any cause, there is one at every step."""
        self._counted_at = 0.0
        self._ended: list[Path] = []
        self._unprotected: list[Path] = []
        self._fresh_green = False
        self._some_outside = False

    def arrive(self, me: Vehicle, deviates: Deviates, road: Road, lane: int) -> None:
        """Take an arrival. It enters at the end of the step, or waits outside until it can."""
        set_traits(me, deviates, road, self.behavior)
        if self.behavior.skips_tight_turn:
            skip_tight_turn(me, road)
        me.lane = choose_lane(road, me, lane, self.behavior)
        me.log.lane = me.lane.number
        me.lane.last_entry = me.log.arrived
        me.lane.outside.append(me)
        self._some_outside = True

    def show(self, indications: list[int], time: float) -> None:
        """Take the signal's indications, by movement, as of `time` within the coming step."""
        for junction in self.junctions:
            for path in junction.paths:
                shown = indications[path.signal]
                if shown != path.indication:
                    if path.indication >= PERMITTED > shown:
                        self._ended.append(path)
                        path.green_ended = time
                    elif path.indication == PROTECTED and path.crosses_oncoming:
                        self._unprotected.append(path)
                    self._fresh_green = self._fresh_green or shown == PERMITTED
                    path.indication = shown
                    path.since = time
                    path.source.serves_at = 0.0
            for path in junction.paths:
                if path.source.control == SIGNAL:
                    path.gives_way = path.always_gives_way or meets_arrow(path)

    def add_observer(self, observer: Observer) -> None:
        self.observers.insert(
            len(self.observers) if isinstance(observer, Callback) else 0, observer
        )

    def has_callbacks(self) -> bool:
        return len(self.observers) > 0 and isinstance(self.observers[-1], Callback)

    def start_cycle(self, time: float) -> None:
        if self.measured_from <= time <= self.measured_to:
            for log in self.queues:
                log.start_cycle()

    def advance(self, steps: int) -> None:
        """Take that many steps, or fewer if one leaves detections for the controller."""
        for _ in range(steps):
            self._step()
            for observer in self.observers:
                observer.after_step(self.steps)
            if self.detections:
                return

    def tick(self, steps: int) -> int:
        """When that many steps end, in the controllers' ticks."""
        return int(steps * self.behavior.step * TICKS_PER_SECOND + 0.5)

    def _step(self) -> None:
        """Everyone decides on the same picture, and then all move at once."""
        behavior, now, incidents = self.behavior, self.now, self.incidents
        if incidents is not None:
            incidents.prepare(self.present, now, behavior)
        if self._ended or self._fresh_green:
            self._answer_signals()
        if self.crosswalks:
            self._walk()
        for flasher in self.flashers:
            if flasher.on:
                heed_flasher(flasher)
        for me in self.present:
            if me.next_look <= now and not me.inside:
                consider_change(me, now, behavior)
        for junction in self.junctions:
            self._assign_rights(junction)
        if incidents is not None:
            incidents.watch(self.present, now, behavior)
        for junction in self.junctions:
            for me in junction.inside:
                if me.decides_at <= now:
                    plan_inside(me, now, behavior)
        for lane in self.lanes:
            leader: Vehicle | None = None
            for me in lane.vehicles:
                if me.decides_at <= now and me.lane is lane:
                    plan_in_lane(me, leader, now, behavior)
                leader = me
        self.steps += 1
        self.now = self.steps * behavior.step
        self._move_all(now)
        if self.watching:
            self._observe(now)
        if incidents is not None:
            for me in incidents.clear_up(self.now):
                self.present.remove(me)
                self.finished.append(me)

    def _answer_signals(self) -> None:
        while self._unprotected:
            end_protection(self._unprotected.pop())
        for junction in self.junctions:
            for lane in junction.lanes:
                if lane.control == SIGNAL and self._ended:
                    end_green(lane, self._ended, self.now, self.behavior, self.choices)
                if lane.control == SIGNAL and self.behavior.early_left:
                    turn_early(lane, junction, self.now, self.behavior)
        self._ended = []
        self._fresh_green = False

    def _walk(self) -> None:
        for junction in self.junctions:
            junction.busy_crosswalks.clear()
        for crosswalk in self.crosswalks:
            if crosswalk.waiting or crosswalk.walking:
                crosswalk.drivers = list(crosswalk.junction.holders)
                watch_approaching(crosswalk)
                walk(crosswalk, self.now, self.behavior.step)
                crosswalk.junction.busy_crosswalks.append(crosswalk)
                wake_drivers_near(crosswalk)

    def _assign_rights(self, junction: Junction) -> None:
        """First to those who have priority; those who need a gap then see them all."""
        for lane in junction.lanes:
            if lane.serves_at <= self.now or self.incidents is not None:
                serve_lane(lane, junction, self.now, self.behavior)
        if junction.has_median:
            for holder in junction.holders:
                if holder.waits_at < FAR:
                    seek_second_gap(holder, self.now, self.behavior)
        for lane in junction.lanes:
            asking = lane.asking
            if asking is not None and seek_gap(asking, junction, self.now, self.behavior):
                serve_lane(lane, junction, self.now, self.behavior)

    def _move_all(self, start: float) -> None:
        behavior = self.behavior
        step = behavior.step
        self.updates += len(self.present)
        exited = False
        for me in self.present:
            log = me.log
            log.desired_distance += me.desired_speed * step
            if me.speed > 0.0 or (me.jerk > 0.0 and me.reacts_at < self.now):
                time = step if me.speed > 0.0 else min(step, self.now - me.reacts_at)
                speed = me.speed
                moved = move(me, time)
                if me.speed == 0.0:
                    me.decides_at = 0.0
                    me.at_line.brakes_firmly = me.behind_turner = False
                    me.stopped_at = start + (
                        min(HALTING * moved / speed, step) if speed > 0.0 else step
                    )
                log.peak_acceleration = max(log.peak_acceleration, me.acceleration)
                if not log.wrecked:
                    log.peak_braking = max(log.peak_braking, -me.acceleration)
                if moved > 0.0:
                    if me.change is not None:
                        steer(me, me.change, moved, behavior)
                    if me.x > me.lane.end or me.clearing is not None:
                        exited = self._pass_on(me, moved / time) or exited
            elif me.x > me.lane.end and not me.inside:
                self._pass_on(me, 1.0)
            if me.speed <= behavior.slow_speed:
                log.slow_delay += step
            if me.speed > ROLLING:
                log.rolling = True
            elif me.speed <= behavior.stopped_speed:
                log.stops += 1 if log.rolling else 0
                log.rolling = False
                if me.inside and me.x <= me.lane.end + PATH_MOUTH:
                    log.queue_delay += step
                    log.stopped_delay += step
        if exited:
            self.present = [me for me in self.present if me.log.exited != me.log.exited]

    def _pass_on(self, me: Vehicle, pace: float) -> bool:
        """Take a vehicle over whichever boundaries it has just crossed. True if it has left."""
        lane, right_of_way = me.lane, me.right_of_way
        if me.x > lane.end and not me.inside:
            crossed = self.now - min((me.x - lane.end) / pace, self.behavior.step)
            if lane.road.junction is None:
                self._leave(me, crossed)
                return True
            if len(me.log.visits) == me.stage and me.path is not None:
                _log_stop_line(me, me.path, crossed)
            if right_of_way is not None:
                self._enter_junction(me, right_of_way)
        if right_of_way is not None and me.inside and me.x >= lane.end + right_of_way.length:
            self._leave_junction(me, right_of_way)
            return self._pass_on(me, pace)
        clearing = me.clearing
        if clearing is not None:
            beyond = clearing.position() - clearing.length - me.length
            if beyond >= min(clearing.junction.swept_paths.reach, clearing.path.target.road.mouth):
                end(clearing)
                me.clearing = None
                me.time_gap_reduction = 0.0
                me.pedal_rate = 1.0
        return False

    def _enter_junction(self, me: Vehicle, right_of_way: RightOfWay) -> None:
        if me.change is not None:
            finish(me, me.change)
        me.lane.vehicles.remove(me)
        me.lane.departed.append(right_of_way)
        me.lane.count_departure(self.now)
        for passed in right_of_way.path.passes:
            passed.count_passing(self.now)
        next_in_line(me.lane, self.now, self.behavior)
        right_of_way.junction.inside.append(me)
        me.inside = right_of_way.entered = True
        me.queued = me.at_line.sneaking = me.keeps_headway = False
        me.at_line.forewarned = False
        me.letting_in = None
        me.lane_plan.heading_for = None
        me.taken.append(right_of_way.path)
        me.desired_speed = desired_speed_on(me, right_of_way.path)
        me.decides_at = 0.0

    def _leave_junction(self, me: Vehicle, right_of_way: RightOfWay) -> None:
        lane = right_of_way.path.target
        right_of_way.junction.inside.remove(me)
        if me.clearing is not None:
            end(me.clearing)
        me.x += lane.start - me.lane.end - right_of_way.length
        if right_of_way.course is not None:
            origin = me.odometer - (me.x - lane.start) - right_of_way.length
            me.trails.append(Trail(right_of_way.course, origin))
        place = len(lane.vehicles)
        while place > 0 and lane.vehicles[place - 1].x < me.x:
            place -= 1
        lane.vehicles.insert(place, me)
        me.log.joined_road = self.now - min((me.x - lane.start) / max(me.speed, 1.0), 1.0)
        me.lane = lane
        me.stage += 1
        me.inside = me.slowed_for_turn = me.was_queued = False
        me.follows_turner = me.behind_turner = False
        me.clearing = right_of_way
        me.right_of_way = None
        if self.behavior.skips_tight_turn:
            skip_tight_turn(me, lane.road)
        me.path = path_to_take(lane, me)
        me.at_line.since = me.queued_since = FAR
        me.next_look = me.decides_at = lane.serves_at = 0.0
        me.desired_speed = desired_speed_at(me, lane.road.speed_limit)

    def _leave(self, me: Vehicle, time: float) -> None:
        if me.change is not None:
            finish(me, me.change)
        if me.clearing is not None:
            end(me.clearing)
            me.clearing = None
        if me.wanted is not None and me in me.wanted.signalling:
            me.wanted.signalling.remove(me)
        me.lane.vehicles.remove(me)
        me.odometer -= me.x - me.lane.end
        me.log.desired_distance -= me.desired_speed * (self.now - time)
        me.log.exited = time
        self.finished.append(me)

    def _observe(self, start: float) -> None:
        """Let arrivals in, then count the queues and look for contact between bodies."""
        behavior, now = self.behavior, self.now
        measured = min(now, self.measured_to) - max(start, self.measured_from)
        if self._some_outside:
            self._some_outside = False
            for log in self.queues:
                if log.lane.outside:
                    self._admit(log, measured)
        if self.steps % self.queue_stride == 0 or start < self.measured_to <= now:
            self._count_queues()
        if self.incidents is not None or self.steps % self.audit_stride == 0:
            for lane in self.lanes:
                if len(lane.vehicles) > 1:
                    self.crashes.check_lane(lane, now)
            for junction in self.junctions:
                self.crashes.check_junction(junction, now)
        for zone in self.zones:
            scan(zone, now, behavior.step, self.detections)

    def _count_queues(self) -> None:
        behavior, now, since = self.behavior, self.now, self._counted_at
        measured = min(now, self.measured_to) - max(since, self.measured_from)
        elapsed = behavior.step * round((now - since) / behavior.step)
        self._counted_at = now
        for log in self.queues:
            update_queue(log, behavior, now, elapsed, measured)
        if measured > 0.0:
            for log in self._bays:
                watch_bay(log, now, measured, behavior.stopped_speed)

    def _admit(self, log: QueueLog, measured: float) -> None:
        lane = log.lane
        me = lane.outside[0]
        if not has_no_room(lane, self.behavior) and try_to_enter(me, lane, self.now, self.behavior):
            lane.outside.pop(0)
            lane.serves_at = 0.0
            self.present.append(me)
        if lane.outside:
            self._some_outside = True
            if measured > 0.0:
                log.waiting_max = max(log.waiting_max, len(lane.outside))


def _log_stop_line(me: Vehicle, path: Path, time: float) -> None:
    me.log.visits.append(Visit(me.log, me.lane, path.signal, time))
    if me.stage == 0:
        me.log.stop_line = time
        me.log.line_speed = me.speed
    if me.lane.control == SIGNAL and path.indication == RED and path.since <= time:
        me.log.ran_red = True
        right_of_way = me.right_of_way
        if right_of_way is not None and (right_of_way.on_green or ignores_control(right_of_way)):
            visit = me.log.visits[-1]
            visit.into_red = time - path.since
            visit.speed, visit.violation = me.speed, right_of_way.violation
