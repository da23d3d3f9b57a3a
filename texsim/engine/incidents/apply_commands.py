"""What a driver's orders and emergencies add to the plan for a step."""

from typing import Final

from texsim.engine import reasons
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import (
    BRAKE,
    CRASH,
    DISTRACT,
    SPEED,
    SPEED_HARD,
    STOP_AT,
    DriverOverrides,
)
from texsim.engine.intersection.blockage import obstacle_on
from texsim.engine.motion.safety_bound import EMERGENCY_JERK
from texsim.engine.motion.stopping import stop_within
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

EASING_OFF: Final = 12.0
"""ft/s below the present speed that a driver aims for when slowing at leisure. Assumed."""
FLAT_OUT: Final = 10.0
"""A factor on a driver's acceleration so large that only the vehicle limits it."""
SHORT_OF_POSITION: Final = 0.5
SHORT_OF_BLOCKAGE: Final = 1.0
"""ft by which a driver aims short of a commanded stop, and of a blockage. Assumed."""
MOVE_UP: Final = 3.0
"""ft from either beyond which a standing driver moves up. Assumed."""


def is_beyond_control(
    me: Vehicle, overrides: DriverOverrides, behavior: BehaviorParameters
) -> bool:
    """Set the jerk of a vehicle whose driver has no say in it. False for any other."""
    if overrides.outside is not None and not overrides.wrecked:
        me.jerk = 0.0
        me.stopping = me.detained
        me.reason = reasons.FROM_OUTSIDE
    elif overrides.wrecked or overrides.parked or overrides.command == CRASH:
        me.jerk = 0.0
        me.stopping = True
        me.acceleration = -me.max_braking if me.speed > 0.0 else 0.0
        me.reason = (
            reasons.CRASHED if overrides.wrecked or not overrides.parked else reasons.BLOCKED
        )
        me.reason_about = overrides.blocked_by
    elif overrides.command == DISTRACT:
        # The foot stays where it is, though nobody races on past the speed that they wanted.
        easing = me.acceleration > 0.0 and me.speed + me.acceleration > me.desired_speed
        me.jerk = -min(me.critical_jerk, me.acceleration / behavior.step) if easing else 0.0
        me.stopping = False
        me.reason = reasons.DISTRACTED
    else:
        return False
    return True


def apply_commands(me: Vehicle, overrides: DriverOverrides, behavior: BehaviorParameters) -> float:
    """Add the proposals, and return a factor on the driver's acceleration."""
    if overrides.top_speed < FAR:
        me.target_speed = min(me.target_speed, max(overrides.top_speed, me.speed - EASING_OFF))
        if overrides.gives_way_to != 0:
            reasons.note(me, reasons.MAKING_WAY, overrides.gives_way_to)
        elif not overrides.emergency:
            reasons.note(me, reasons.PASSING_CRASH, 0)
    elif me.detained and overrides.gives_way_to != 0 and me.reason != reasons.FOLLOWING:
        me.reason, me.reason_about = reasons.MAKING_WAY, overrides.gives_way_to
    _stop_for_blockage(me, overrides, behavior)
    if overrides.evades != 0:
        _brake_fully(me)
        reasons.note(me, reasons.EVADING, overrides.evades)
    order = overrides.order
    if order is None:
        return 1.0
    if order.command == BRAKE:
        _brake_fully(me)
    elif order.command == STOP_AT:
        me.stopping_room = min(me.stopping_room, order.value - me.odometer)
        stop_within(me, order.value - me.odometer - SHORT_OF_POSITION, behavior, MOVE_UP)
    elif order.command == SPEED:
        me.target_speed = min(me.target_speed, max(order.value, me.speed - EASING_OFF))
    elif order.command == SPEED_HARD:
        me.target_speed = min(me.target_speed, order.value)
        # Hard until just enough speed is left to lose while the brake is let off.
        braking = min(0.0, me.acceleration - EMERGENCY_JERK * behavior.step)
        spare = me.speed + braking * behavior.step - order.value
        if spare > 0.5 * braking * braking / me.critical_jerk:
            me.jerk_cap = min(me.jerk_cap, -EMERGENCY_JERK)
    reasons.note(me, reasons.TOLD if order.told else reasons.STALLED, 0)
    return FLAT_OUT if order.command == SPEED_HARD else 1.0


def _brake_fully(me: Vehicle) -> None:
    me.target_speed = 0.0
    me.jerk_cap = -EMERGENCY_JERK
    me.must_stop = True


def _stop_for_blockage(
    me: Vehicle, overrides: DriverOverrides, behavior: BehaviorParameters
) -> None:
    room = overrides.wait_at - me.x if overrides.wait_at < FAR else FAR
    for right_of_way in [me.right_of_way, me.clearing]:
        if right_of_way is not None:
            obstacle = obstacle_on(right_of_way.path, me, right_of_way.position())
            if obstacle is not None:
                limit = obstacle.limit(me, right_of_way.path, right_of_way.position())
                room = min(room, limit - right_of_way.position())
                me.stopping_room = min(me.stopping_room, room)
    if room < FAR:
        stop_within(me, room - SHORT_OF_BLOCKAGE, behavior, MOVE_UP)
        reasons.note(me, reasons.BLOCKED, overrides.blocked_by)
    elif overrides.blocked_by != 0 and me.reason in (reasons.SEEKING_GAP, reasons.EXIT_FULL):
        me.reason, me.reason_about = reasons.BLOCKED, overrides.blocked_by
