"""Frames of a run's vehicles, encoded as a replay file holds them.

The encoding is that of replay/__init__.py. It is done here, compiled, because handing every
vehicle to Python twice a second would cost more than simulating it.
"""

import math
from typing import Final

from replay.encoding import (
    BLOCKED_BY_CRASH,
    BRAKING,
    CRASHED,
    DELAY,
    FLAGS,
    GONE,
    HEEDS_EMERGENCY,
    HEEDS_MESSAGE,
    LEFT_SIGNAL,
    LIGHT_BAR,
    MOVED,
    MOVEMENT,
    PACE,
    PER_ACCELERATION,
    PER_FOOT,
    PER_RADIAN,
    PER_SPEED,
    PER_TURN,
    REASON,
    RIGHT_SIGNAL,
    TURNED,
)
from texsim.engine.incidents.commands import is_told
from texsim.engine.incidents.crashes import locate
from texsim.engine.network import LEFT, RIGHT
from texsim.engine.vehicle import Vehicle

SIGNAL_DISTANCE: Final = 200.0
"""ft before the stop line at which a driver signals a turn. Assumed."""
COASTING: Final = -1.5
"""ft/s²: slowing more than this takes the brake. Assumed."""
EVASIVE: Final = -15.0
EVASIVE_JERK: Final = -6.0
EVASIVE_SPEED: Final = 14.7
"""ft/s², ft/s³ and ft/s: an evasion passes nearly half of g, abruptly, at 10 mph or more. A planned
stop may end as hard, but builds up to it slowly. Assumed."""
STANDING: Final = 1.0
"""ft/s below which a vehicle is shown as standing. Assumed."""
DELAY_INTERVAL: Final = 0.9
"""s between updates of the delay: just under a second, so that rounding skips no frame."""
HEADING_TOLERANCE: Final = 1e-4
"""Radians, roughly, by which a unit must turn before its heading is written again. Assumed."""


class Pose:
    """One rigid unit as the last frame left it, in the file's whole numbers."""

    def __init__(self, east: float) -> None:
        self.east = east
        self.x = 0
        self.y = 0
        self.dx = 0
        self.dy = 0
        self.heading = 0
        self.cos = east
        self.sin = 0.0


class VehicleState:
    """A vehicle as the last frame left it."""

    def __init__(self, vehicle: Vehicle, east: float) -> None:
        self.vehicle = vehicle
        self.poses = [Pose(east) for _ in vehicle.outline.boxes]
        self.head = self.poses[0]
        self.odometer = math.nan
        self.rolling = False
        self.speed = 0
        self.acceleration = 0
        self.flags = 0
        self.reason = 0
        self.about = 0
        self.movement = 0
        self.delay = 0
        self.delay_due = 0.0
        """When to work the delay out again. It is in whole seconds, so once a second will do."""


class FrameEncoder:
    def __init__(self, east: float = 1.0) -> None:
        self._east = east
        """-1 writes the mirror image, for left-hand traffic."""
        self.count = 0
        """Frames since the last cut."""
        self.evading: list[Vehicle] = []
        """Those who began an evasion in the last frame."""
        self._bytes: list[int] = []
        self._states: list[VehicleState] = []
        self._taken = 0.0
        self._before_cut: dict[int, int] = {}
        """By vehicle number, the accelerations in the frame before the last cut."""

    def cut(self) -> bytes:
        """The frames since the last cut. The next frame will stand alone."""
        # A bytearray reads a list several times as fast as `bytes` does.
        encoded = bytes(bytearray(self._bytes))
        self._before_cut = {last.vehicle.number: last.acceleration for last in self._states}
        self._bytes = []
        self._states = []
        self.count = 0
        return encoded

    def take(self, present: list[Vehicle], now: float) -> None:
        """Add a frame. It is shortest when vehicles keep their order from one to the next."""
        out, states = self._bytes, self._states
        self.evading.clear()
        kept = 0
        for index, last in enumerate(states):
            if kept < len(present) and present[kept] is last.vehicle:
                acceleration = last.acceleration
                _record(out, last, now)
                if last.acceleration < int(EVASIVE * PER_ACCELERATION):
                    self._watch_braking(last, acceleration, now)
                if kept != index:
                    states[kept] = last
                kept += 1
            else:
                out.append(GONE)
        while len(states) > kept:
            states.pop()
        _unsigned(out, len(present) - kept)
        for index in range(kept, len(present)):
            me = present[index]
            _unsigned(out, me.number)
            _unsigned(out, me.vehicle_type.index)
            last = VehicleState(me, self._east)
            _record(out, last, now)
            _stand(last)
            states.append(last)
            if last.acceleration < int(EVASIVE * PER_ACCELERATION):
                self._watch_braking(last, self._before_cut.get(me.number, last.acceleration), now)
        self.count += 1
        self._taken = now

    def _watch_braking(self, last: VehicleState, before: int, now: float) -> None:
        change = (last.acceleration - before) / PER_ACCELERATION
        began = before >= int(EVASIVE * PER_ACCELERATION)
        abrupt = change <= EVASIVE_JERK * (now - self._taken)
        if began and abrupt and last.vehicle.speed >= EVASIVE_SPEED:
            locate(last.vehicle)
            self.evading.append(last.vehicle)


def _record(out: list[int], last: VehicleState, now: float) -> None:
    """Write whatever has changed, led by a byte that says what that is."""
    me = last.vehicle
    start = len(out)
    out.append(0)
    mask = 0
    if me.odometer != last.odometer:
        mask = _record_poses(out, last)
    elif last.rolling:
        _stand(last)
    speed = _whole(me.speed * PER_SPEED)
    acceleration = _whole(me.acceleration * PER_ACCELERATION)
    if speed != last.speed or acceleration != last.acceleration:
        mask |= PACE
        _signed(out, speed - last.speed)
        _signed(out, acceleration - last.acceleration)
        last.speed = speed
        last.acceleration = acceleration
    flags = _flags(me, last.head.east)
    if flags != last.flags:
        mask |= FLAGS
        _unsigned(out, flags)
        last.flags = flags
    if me.reason != last.reason or me.reason_about != last.about:
        mask |= REASON
        _unsigned(out, me.reason)
        _unsigned(out, me.reason_about)
        last.reason = me.reason
        last.about = me.reason_about
    if me.movement != last.movement:
        mask |= MOVEMENT
        _unsigned(out, me.movement)
        last.movement = me.movement
    if now >= last.delay_due:
        last.delay_due = now + DELAY_INTERVAL
        delay = int(_delay(me, now))
        if delay != last.delay:
            mask |= DELAY
            _signed(out, delay - last.delay)
            last.delay = delay
    if mask != 0:
        out[start] = mask


def _record_poses(out: list[int], last: VehicleState) -> int:
    me = last.vehicle
    last.odometer = me.odometer
    last.rolling = True
    line, pose = me.lane.line, last.head
    # Most are cars on a straight lane, whose place needs no working out.
    if _is_in_line(me) and not _has_turned(pose, line.cos, line.sin):
        along = me.x - 0.5 * me.length - line.begin
        _record_place(out, pose, line.x + along * line.cos, line.y + along * line.sin)
        return MOVED
    locate(me)
    turned = False
    for index in range(len(me.outline.boxes)):
        box, pose = me.outline.boxes[index], last.poses[index]
        _record_place(out, pose, box.x, box.y)
        turned = turned or _has_turned(pose, box.cos, box.sin)
    if not turned:
        return MOVED
    for index in range(len(me.outline.boxes)):
        box, pose = me.outline.boxes[index], last.poses[index]
        heading = _whole(math.atan2(box.sin, pose.east * box.cos) * PER_RADIAN)
        _signed(out, (heading - pose.heading + PER_TURN // 2) % PER_TURN - PER_TURN // 2)
        pose.heading = heading
        pose.cos = box.cos
        pose.sin = box.sin
    return MOVED | TURNED


def _is_in_line(me: Vehicle) -> bool:
    lane = me.lane
    return (
        me.change is None
        and not me.trails
        and len(me.outline.boxes) == 1
        and not lane.line.is_bent
        and lane.start + me.length <= me.x <= lane.end
    )


def _has_turned(pose: Pose, cos: float, sin: float) -> bool:
    return abs(cos - pose.cos) + abs(sin - pose.sin) > HEADING_TOLERANCE


def _record_place(out: list[int], pose: Pose, x: float, y: float) -> None:
    dx, dy = _whole(pose.east * x * PER_FOOT) - pose.x, _whole(y * PER_FOOT) - pose.y
    _signed(out, dx - pose.dx)
    _signed(out, dy - pose.dy)
    pose.x += dx
    pose.y += dy
    pose.dx = dx
    pose.dy = dy


def _stand(last: VehicleState) -> None:
    last.rolling = False
    for pose in last.poses:
        pose.dx = 0
        pose.dy = 0


def _flags(me: Vehicle, east: float) -> int:
    braking = me.acceleration < COASTING or (me.speed < STANDING and me.acceleration <= 0.0)
    flags = _turn_signal(me)
    if flags != 0 and east < 0.0:
        flags ^= LEFT_SIGNAL | RIGHT_SIGNAL
    flags |= BRAKING if braking else 0
    overrides = me.overrides
    if overrides is not None:
        blocked = overrides.blocked_by != 0 and me.speed < STANDING
        flags |= CRASHED if overrides.wrecked else BLOCKED_BY_CRASH if blocked else 0
        flags |= LIGHT_BAR if overrides.emergency else 0
        flags |= HEEDS_EMERGENCY if overrides.gives_way_to != 0 else 0
        flags |= HEEDS_MESSAGE if is_told(overrides) else 0
    return flags


def _turn_signal(me: Vehicle) -> int:
    change, wanted, path = me.change, me.wanted, me.path
    if change is not None and change.front_done > me.x:
        return LEFT_SIGNAL if change.offset > 0.0 else RIGHT_SIGNAL
    if wanted is not None and wanted.closed_to - me.x < SIGNAL_DISTANCE:
        return LEFT_SIGNAL if wanted.number < me.lane.number else RIGHT_SIGNAL
    if path is None or me.lane.end - me.x > SIGNAL_DISTANCE:
        return 0
    return LEFT_SIGNAL if path.turn <= LEFT else RIGHT_SIGNAL if path.turn == RIGHT else 0


def _delay(me: Vehicle, now: float) -> float:
    """s lost so far: the wait outside, and total delay as it would be if the trip ended here."""
    log = me.log
    if log.desired_distance <= 0.0:
        return now - log.arrived
    return max(0.0, now - log.arrived - (now - log.entered) * me.odometer / log.desired_distance)


def _whole(value: float) -> int:
    return int(value + 0.5) if value >= 0.0 else int(value - 0.5)


def _unsigned(out: list[int], value: int) -> None:
    while value > 127:
        out.append(value & 127 | 128)
        value >>= 7
    out.append(value)


def _signed(out: list[int], value: int) -> None:
    _unsigned(out, value + value if value >= 0 else -value - value - 1)
