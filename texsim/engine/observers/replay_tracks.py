"""What a replay logs beside its frames. Each track watches one thing and notes when it changes."""

from typing import Final

from texsim.control.controller import Controller
from texsim.control.indication import NEVER, TICKS_PER_SECOND
from texsim.control.phase import PhaseTimer
from texsim.control.ring import Ring
from texsim.engine.network import Lane, Path
from texsim.engine.observers.queues import QueueLog

NOT_RUNNING: Final = -1.0


class Track:
    """Each row is a time and the new values. Before the first row, the value is 0."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.value = 0
        self.rows: list[list[float]] = []

    def note(self, time: float, value: int) -> None:
        if value != self.value:
            self.value = value
            self.rows.append([_seconds(_tick(time)), value])

    def look(self, now: float) -> None:
        """Note what has changed since the last frame."""


class SignalTrack(Track):
    def __init__(self, path: Path) -> None:
        super().__init__(f"signal.{path.index}")
        self.path = path

    def look(self, now: float) -> None:
        self.note(self.path.since, self.path.indication)


class OutsideTrack(Track):
    def __init__(self, lane: Lane) -> None:
        super().__init__(f"outside.{lane.road.index}.{lane.number}")
        self.lane = lane

    def look(self, now: float) -> None:
        self.note(now, len(self.lane.outside))


class OverflowTrack(Track):
    def __init__(self, log: QueueLog) -> None:
        super().__init__(f"overflow.{log.lane.road.index}.{log.lane.number}")
        self.log = log
        self.total = 0.0

    def look(self, now: float) -> None:
        self.note(now, 1 if self.log.spillback_time > self.total else 0)
        self.total = self.log.spillback_time


class CycleTrack(Track):
    def __init__(self, controller: Controller) -> None:
        super().__init__("cycle")
        self.controller = controller

    def look(self, now: float) -> None:
        self.note(now, self.controller.cycles)


class CallTrack(Track):
    """1 for a vehicle's call, plus 2 for a pedestrian's."""

    def __init__(self, phase: PhaseTimer) -> None:
        super().__init__(f"call.{phase.number}")
        self.phase = phase

    def look(self, now: float) -> None:
        phase = self.phase
        self.note(now, (1 if phase.vehicle_call else 0) + (2 if phase.crosswalk.pressed else 0))


class WalkTrack(Track):
    def __init__(self, phase: PhaseTimer) -> None:
        super().__init__(f"walk.{phase.number}")
        self.crosswalk = phase.crosswalk

    def look(self, now: float) -> None:
        self.note(_seconds(self.crosswalk.since), self.crosswalk.shown)


class RingTrack(Track):
    def __init__(self, index: int, ring: Ring) -> None:
        super().__init__(f"ring.{index}")
        self.ring = ring
        self.interval = 0
        self.since = 0
        self.earliest = 0
        self.gap_end = NEVER
        self.limit = NEVER
        self.following = 0

    def look(self, now: float) -> None:
        tick = _tick(now)
        phase, interval, since, earliest, gap_end, limit, following = self.ring.status(tick)
        same = phase == self.value and interval == self.interval
        same = same and (phase == 0 or since == self.since)
        # A timer that has run out reads as "now", which is no news.
        if same and earliest <= tick and self.earliest <= tick:
            earliest = self.earliest
        timers = earliest == self.earliest and gap_end == self.gap_end and limit == self.limit
        if same and timers and following == self.following:
            return
        self.value = phase
        self.interval = interval
        self.since = self.since if same else since
        self.earliest = earliest
        self.gap_end = gap_end
        self.limit = limit
        self.following = following
        row: list[float] = [_seconds(tick if same else since), phase, interval, following]
        self.rows.append(row + [_seconds(each) for each in [self.since, earliest, gap_end, limit]])


def _tick(time: float) -> int:
    return int(time * TICKS_PER_SECOND + 0.5)


def _seconds(tick: int) -> float:
    return NOT_RUNNING if tick >= NEVER // 2 else tick / TICKS_PER_SECOND
