"""Who leaves the head of each lane and how long they were held there, and the back of queue."""

from typing import Final

from texsim.control.indication import PERMITTED, RED
from texsim.engine.intersection.signs import pause
from texsim.engine.network import SIGNAL, STOP, Lane, Path, Road
from texsim.engine.observers.observer import Observer
from texsim.engine.observers.queues import CREEPING
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import CAR_LENGTH, Vehicle
from texsim.engine.world import World

LOOK_INTERVAL: Final = 0.5
"""s; too short for two vehicles to leave one lane."""
AT_THE_HEAD: Final = 40.0
"""ft from the line within which a slow first driver is waiting to enter. Assumed."""
LEAST_LOST: Final = 0.6
"""The share of the time for which a rolling driver is refused a gap at a signal that one in a queue
would have lost. Fitted to what a saturated permitted left turn serves."""
SPAN: Final = 120.0
"""s over which the farthest back of queue is taken where there are no cycles, as in SimTraffic."""
EMPTY_PLACE: Final = 25.0
"""ft ahead of a standing vehicle that are room for another."""
HELD_OUTSIDE: Final = 5.0
"""s. A shorter wait outside a lane is a bunch of arrivals, and no queue. Assumed."""
AT_THE_ENTRY: Final = 100.0
"""ft from the start of a lane within which its queue reaches those who wait outside. Assumed."""


class Farthest:
    """The greatest length in each of a series of spans."""

    def __init__(self, begun: bool) -> None:
        self.spans: list[float] = []
        self.present = 0.0 if begun else -1.0

    def add(self, length: float) -> None:
        if 0.0 <= self.present < length:
            self.present = length

    def start_span(self) -> None:
        if self.present >= 0.0:
            self.spans.append(self.present)
        self.present = 0.0


class LaneWatch:
    """One inbound lane; `texsim.records.ServiceRecord` describes what it keeps."""

    def __init__(self, lane: Lane) -> None:
        self.lane = lane
        self.departures: list[tuple[float, int, bool, bool, float]] = []
        self.head: Vehicle | None = None
        self.stage = 0
        self.movement = -1
        self.queued = False
        self.held = 0.0
        self.pace = 0.0
        """The head's speed when it was first held."""
        self.back = 0.0
        self.by_cycle = Farthest(False)
        self.cycle_is_due = False
        self.was_green = False
        self.by_span = Farthest(True)


class TurnBays:
    """The bays of a turn that has no full lane, and its drivers who stand outside them."""

    def __init__(self, road: Road, target: int, bays: list[LaneWatch]) -> None:
        self.road = road
        self.target = target
        self.bays = bays
        self.places: dict[int, float] = {}
        """By vehicle, how far back it would stand if the bays went on."""


class StopLineWatch(Observer):
    def __init__(self, world: World, last: int) -> None:
        step = world.behavior.step
        super().__init__(max(1, int(LOOK_INTERVAL / step + 1e-6)), last)
        self.world = world
        self.interval = self.stride * step
        self.watches = [LaneWatch(log.lane) for log in world.queues]
        self.turns = _turn_bays(self.watches)
        self.span_end = world.measured_from + SPAN
        self.on_queues = False

    def start_cycle(self, time: float) -> None:
        if self.world.measured_from <= time <= self.world.measured_to:
            for watch in self.watches:
                if watch.cycle_is_due:  # It had no green in the last.
                    watch.by_cycle.start_span()
                watch.cycle_is_due, watch.was_green = True, False

    def look(self) -> None:
        world = self.world
        now, behavior = world.now, world.behavior
        for watch in self.watches:
            if watch.head is not None or watch.lane.vehicles:
                _watch_head(watch, now, self.interval, behavior)
        # The back of a queue stands for seconds, so every other look is enough.
        self.on_queues = not self.on_queues
        if now <= world.measured_from or not self.on_queues:
            return
        if now > self.span_end:
            self.span_end += SPAN
            for watch in self.watches:
                watch.by_span.start_span()
        for watch in self.watches:
            watch.back = _back_of_queue(watch.lane, now, behavior)
        for turn in self.turns:
            _add_overflow(turn, now, behavior)
        for watch in self.watches:
            if watch.cycle_is_due:
                _turn_cycle(watch)
            watch.by_cycle.add(watch.back)
            watch.by_span.add(watch.back)


def _turn_cycle(watch: LaneWatch) -> None:
    """A lane's own cycle starts as its green ends, so that no queue is cut in two."""
    is_green = False
    for path in watch.lane.paths:
        is_green = is_green or path.indication >= PERMITTED
    if watch.was_green and not is_green:
        watch.by_cycle.start_span()
        watch.cycle_is_due = False
    watch.was_green = is_green


def _watch_head(
    watch: LaneWatch, now: float, interval: float, behavior: BehaviorParameters
) -> None:
    lane, head = watch.lane, watch.head
    first: Vehicle | None = None
    for me in lane.vehicles:
        if me.lane is lane:
            first = me
            break
    if first is not head:
        left = -1.0
        if head is not None and (head.inside or head.stage > watch.stage):
            visit = head.log.visits[watch.stage]
            # One who pulled out to wait for a gap crossed the line long before leaving.
            left = visit.stop_line if visit.stop_line >= now - interval else now - 0.5 * interval
            heavy = head.length > CAR_LENGTH
            watch.departures.append((left, visit.signal, heavy, watch.queued, watch.held))
        watch.head, watch.held, watch.pace = first, 0.0, 0.0
        watch.queued = first is not None and first.queued_since <= left
        watch.stage = 0 if first is None else first.stage
    path = None if first is None else first.path
    if first is not None and path is not None and _is_held(first, path, now, behavior):
        watch.movement = path.signal
        # One who is refused a gap on the way up loses only as much as they slow down.
        watch.pace = max(watch.pace, first.speed)
        lost = 1.0 - first.speed / watch.pace if watch.pace > CREEPING else 1.0
        watch.held += interval * (max(lost, LEAST_LOST) if lane.control == SIGNAL else lost)


def _is_held(me: Vehicle, path: Path, now: float, behavior: BehaviorParameters) -> bool:
    """Whether the first driver in a lane is kept from entering by traffic or by the signal."""
    lane = me.lane
    junction = lane.road.junction
    if me.right_of_way is not None or junction is None:
        return False
    turns_on_red = lane.control == SIGNAL and path.turn_on_red and path.indication == RED
    if lane.control == STOP or turns_on_red:
        # The stop that everyone makes is part of the follow-up time.
        since = me.at_line.since
        return since < now and now - since > pause(me, path, junction, behavior)
    return me.at_line.blocked_by != 0 or (
        me.speed <= CREEPING and lane.wait_line - me.x <= AT_THE_HEAD
    )


def _back_of_queue(lane: Lane, now: float, behavior: BehaviorParameters) -> float:
    """ft from the stop line to the last vehicle that stands, whether or not the front has gone."""
    if lane.closed_to > lane.start:
        return _back_in_bay(lane, behavior)
    back, gap = 0.0, behavior.standstill_gap
    for me in lane.vehicles:
        if me.speed <= behavior.stopped_speed and me.lane is lane:
            back = lane.end - me.x + me.length
    if lane.outside and _is_held_outside(lane, now) and back > lane.end - lane.start - AT_THE_ENTRY:
        for me in lane.outside:
            back += me.length + gap
    return back


def _back_in_bay(bay: Lane, behavior: BehaviorParameters) -> float:
    """A driver who is stuck in its mouth needs only the next place, however empty the bay is."""
    back = stored = unused = 0.0
    ahead = bay.wait_line
    for me in bay.vehicles:
        if me.lane is not bay:
            continue
        if me.speed <= behavior.stopped_speed:
            if ahead - me.x > EMPTY_PLACE:
                unused = bay.wait_line - me.x - stored
            back = bay.end - me.x + me.length - unused
        stored += me.length + behavior.standstill_gap
        ahead = me.x - me.length
    return back


def _is_held_outside(lane: Lane, now: float) -> bool:
    return now - lane.outside[0].log.arrived > HELD_OUTSIDE


def _turn_bays(watches: list[LaneWatch]) -> list[TurnBays]:
    serving: dict[tuple[int, int], list[LaneWatch]] = {}
    for watch in watches:
        for target in sorted({path.target.road.index for path in watch.lane.paths}):
            serving.setdefault((watch.lane.road.index, target), []).append(watch)
    return [
        TurnBays(own[0].lane.road, pair[1], own)
        for pair, own in serving.items()
        if all(watch.lane.closed_to > watch.lane.start for watch in own)
    ]


def _add_overflow(turn: TurnBays, now: float, behavior: BehaviorParameters) -> None:
    """Stack those who stand outside their bay behind those who are in it."""
    waiting: list[Vehicle] = []
    gap = behavior.standstill_gap
    for lane in turn.road.lanes:
        for me in lane.vehicles:
            is_short = me.speed <= behavior.stopped_speed and me.path is None and me.lane is lane
            if is_short and _is_bound_for(me, turn.target):
                waiting.append(me)
        if lane.outside and _is_held_outside(lane, now):
            for me in lane.outside:
                if _is_bound_for(me, turn.target):
                    waiting.append(me)
    if not waiting:
        if turn.places:
            turn.places.clear()
        return
    place = 0.0
    for bay in turn.bays:
        stored = 0.0
        for me in bay.lane.vehicles:
            stored += me.length + gap
        place += (bay.back if bay.back > 0.0 else stored) / len(turn.bays)
    places: dict[int, float] = {}
    for me in waiting:
        # As in a lane, a driver keeps their place until they move, though the front has gone.
        place = max(place + (me.length + gap) / len(turn.bays), turn.places.get(me.number, 0.0))
        places[me.number] = place
    turn.places = places
    for bay in turn.bays:
        bay.back = max(bay.back, place)


def _is_bound_for(me: Vehicle, target: int) -> bool:
    return me.stage + 1 < len(me.route) and me.route[me.stage + 1] == target
