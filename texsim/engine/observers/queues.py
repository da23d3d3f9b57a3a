"""Queues as the original counts them, and what happens at the mouth of a bay."""

import math
from typing import Final

from texsim.engine.lanes.choice import TAPER
from texsim.engine.network import SIGNAL, Lane
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

CREEPING: Final = 12.0
"""ft/s: a driver this slow behind another drives as one of a queue, though they may never stop.
Assumed."""
BAY_ROOM: Final = 25.0
"""ft of a bay that one more car needs. Assumed."""
QUEUE_GAP: Final = 8.0
"""ft between vehicles standing in a bay, in judging whether it is full. Assumed."""


class Tally:
    """The s spent at each level of a count."""

    def __init__(self) -> None:
        self._times = [0.0]
        self._level = 0
        self._held = 0.0

    def add(self, level: int, time: float) -> None:
        if level != self._level:
            self.times()
            self._level = level
        self._held += time

    def times(self) -> list[float]:
        while len(self._times) <= self._level:
            self._times.append(0.0)
        self._times[self._level] += self._held
        self._held = 0.0
        return self._times


class QueueLog:
    """One inbound lane over the measured period; `texsim.records.LaneRecord` describes each."""

    def __init__(self, lane: Lane) -> None:
        self.lane = lane
        self.queue = Tally()
        self.reach = Tally()
        self.cycle_queues: list[int] = []
        self.cycle_longest = -1
        """Negative until a cycle starts in the measured period."""
        self.waiting_max = 0
        self.spillback_time = 0.0
        self.starved_time = 0.0

    def start_cycle(self) -> None:
        if self.cycle_longest >= 0:
            self.cycle_queues.append(self.cycle_longest)
        self.cycle_longest = 0


def update_queue(
    log: QueueLog, behavior: BehaviorParameters, now: float, elapsed: float, measured: float
) -> None:
    """Mark who is queued after `elapsed` s, of which `measured` lay in the measured period."""
    lane, stopped = log.lane, behavior.stopped_speed
    count = 0
    back = lane.wait_line + behavior.standstill_gap
    in_queue = True
    for me in lane.vehicles:
        if me.speed <= stopped and me.wanted is not None and me.x < me.wanted.closed_to + TAPER:
            me.wanted.awaited = now
        if me.lane is not lane:
            # On its way out of the lane it is counted elsewhere, but it does not break the queue.
            if in_queue and me.speed <= stopped:
                back = me.x - me.length
            continue
        newly_slow = not me.was_queued and me.speed <= CREEPING
        if newly_slow and (me is not lane.vehicles[0] or lane.control == SIGNAL):
            me.was_queued = True
            me.queued_since = now
        if in_queue and not me.queued:
            gap = back - behavior.standstill_gap - me.x
            near = (
                gap <= behavior.queue_gap or _waits_for_lane(me) or (count == 0 and me.speed == 0.0)
            )
            me.queued = me.speed <= stopped and near
        in_queue = me.queued = in_queue and me.queued
        if in_queue:
            count += 1
            back = me.x - me.length
            me.log.queue_delay += elapsed
            if me.speed <= stopped:
                me.log.stopped_delay += elapsed
    if measured > 0.0:
        log.queue.add(count, measured)
        log.reach.add(max(0, math.ceil(lane.end - back)) if count else 0, measured)
        if log.cycle_longest >= 0:
            log.cycle_longest = max(log.cycle_longest, count)


def _waits_for_lane(me: Vehicle) -> bool:
    return me.wanted is not None or me.change is not None or me.letting_in is not None


def watch_bay(log: QueueLog, now: float, time: float, stopped: float) -> None:
    """Note whether someone bound for a bay stands outside it, and whether it had room."""
    bay = log.lane
    if bay.vehicles:
        last = bay.vehicles[-1]
        if last.speed <= stopped and last.change is not None:
            if last.change.hemmed_in and last.x - last.length < bay.closed_to and not _blocked(bay):
                log.starved_time += time
            elif _is_full(bay):
                log.spillback_time += time
            return
    if bay.awaited == now:
        if bay.vehicles and _is_full(bay):
            log.spillback_time += time
        else:
            log.starved_time += time


def _is_full(bay: Lane) -> bool:
    last = bay.vehicles[-1]
    if last.x - last.length >= bay.closed_to + BAY_ROOM:
        return False
    # One who has only just come in stands at the mouth too, with the bay empty ahead.
    stored = 0.0
    for me in bay.vehicles:
        stored += me.length + QUEUE_GAP
    return stored + 2.0 * BAY_ROOM > bay.end - bay.closed_to


def _blocked(bay: Lane) -> bool:
    """Whether the last vehicle in a bay is close behind the one before it."""
    if len(bay.vehicles) < 2:
        return False
    leader = bay.vehicles[-2]
    return leader.x - leader.length - bay.vehicles[-1].x < BAY_ROOM
