"""Starting, slowing and stopping as real drivers do.

Acceleration builds up over a second or so, and fades with speed. Braking is level, and eases off
before the halt. The numbers are fitted to the field's starts and stops, unless a comment says
otherwise.
"""

import math
from typing import Final

from texsim.engine.motion.kinematics import SETTLED
from texsim.engine.vehicle import Vehicle

HALF_SPEED: Final = 36.0
"""ft/s at which a driver accelerates half as hard as from rest."""
FADE_OUT: Final = 1.15
"""Acceleration would fade to nothing at this multiple of the desired speed."""
PEDAL_JERK: Final = 4.5
"""ft/s³ at which an average driver works the pedals when nothing presses."""
SETTLING_TIME: Final = 1.0
"""s in which a driver makes good a small error in speed."""
EASING_SPEED: Final = 10.0
"""ft/s below which a driver eases off the brake."""
LAST_SECONDS: Final = 1.5
LAST_BRAKING: Final = 1.5
"""s from the halt within which they ease off no further, and the ft/s² that they then keep."""
COMMITTED: Final = 0.3
"""Of the usual braking: a driver who is stopping does not speed up while the stop needs this."""
FIRM_STOP: Final = 1.85
"""Times the usual braking, for a yellow that comes on near the line. Fitted to the 9.9 ft/s² of
first drivers to stop in Madison (doi:10.3141/2030-05)."""
TURN_BRAKING: Final = 0.8
TURN_LEAD: Final = 1.5
"""The share of their usual braking at which drivers slow for a turn, and how many s ahead they
look in doing so. Assumed."""
BRAKE_LIGHTS: Final = 0.5
"""ft/s² from which slowing for a stop counts as stopping."""


def smooth_acceleration(me: Vehicle, speed: float, target_speed: float, eagerness: float) -> float:
    """ft/s² that a driver wants at `speed`, on the way to `target_speed`."""
    driver = eagerness * me.usual_acceleration / (1.0 + speed / HALF_SPEED)
    vehicle = me.max_acceleration * (1.0 - speed / me.vehicle_type.max_speed)
    share = speed / (FADE_OUT * target_speed)
    return min(driver, vehicle) * (1.0 - share * share * share * share)


def pedal_jerk(me: Vehicle) -> float:
    return PEDAL_JERK * me.aggressiveness * me.pedal_rate


def smooth_jerk(me: Vehicle, hold: float, eagerness: float) -> float:
    """The jerk that brings the speed to `me.target_speed`, if it is held for `hold` s."""
    acceleration = me.acceleration
    speed = max(0.0, me.speed + 0.5 * hold * acceleration)
    short = me.target_speed - speed
    wanted = max(short / max(SETTLING_TIME, hold), -me.usual_braking)
    if short > SETTLED:
        wanted = min(wanted, smooth_acceleration(me, speed, me.target_speed, eagerness))
    elif short > -SETTLED:
        wanted = 0.0
    # The foot comes off the brake faster than it goes down on either pedal.
    limit = pedal_jerk(me) * eagerness
    return max(-limit, min((wanted - acceleration) / hold, max(limit, -acceleration)))


def smooth_slowing_distance(me: Vehicle, on_path: float) -> float:
    rate = TURN_BRAKING * me.usual_braking
    return (me.speed * me.speed - on_path * on_path) / (2.0 * rate) + TURN_LEAD * me.speed


def smooth_slowing(me: Vehicle, on_path: float, to_line: float, hold: float) -> None:
    """Propose the speed from which a driver `to_line` ft away can slow to `on_path` in comfort."""
    speed = me.speed
    room = max(0.0, to_line - TURN_LEAD * speed)
    comfortable = math.sqrt(on_path * on_path + 2.0 * TURN_BRAKING * me.usual_braking * room)
    me.target_speed = min(me.target_speed, comfortable)
    # One who came upon the turn late, as after a lane change, brakes as hard as it takes.
    needed = (
        0.5 * (speed * speed - on_path * on_path) / max(to_line, max(speed * SETTLING_TIME, 1.0))
    )
    if needed > me.usual_braking:
        me.jerk_cap = min(me.jerk_cap, (-needed - me.acceleration) / hold)


def braking_needed(speed: float, distance: float) -> float:
    """ft/s² to brake at now, in order to stop in `distance` ft with the brake eased off."""
    easing = min(speed, EASING_SPEED)
    return (0.5 * speed * speed + easing * easing / 6.0) / distance


def comfortable_speed(distance: float, braking: float) -> float:
    """The speed at which `braking_needed` is `braking`."""
    square = 2.0 * braking * distance
    return math.sqrt(max(0.75 * square, square - EASING_SPEED * EASING_SPEED / 3.0))


def smooth_stop(me: Vehicle, distance: float, hold: float, firmly: bool) -> None:
    """Propose the braking that a stop needs, less what can wait since the stop is still far off."""
    acceleration = me.acceleration
    speed = max(0.0, me.speed + hold * acceleration)
    left = distance - 0.5 * hold * (me.speed + speed)
    if 3.0 * left <= LAST_SECONDS * speed or left <= 0.0:
        wanted = -max(0.5 * me.speed * me.speed / max(distance, SETTLED), LAST_BRAKING)
        jerk = (wanted - acceleration) / hold
    else:
        usual = me.usual_braking * (FIRM_STOP if firmly else 1.0)
        needed = braking_needed(speed, left)
        can_wait = max(0.0, comfortable_speed(left, usual) - speed) / SETTLING_TIME
        if me.stopping and needed > COMMITTED * usual:
            can_wait = min(can_wait, max(0.0, needed + acceleration))
        wanted = can_wait - needed
        # Braking harder now lowers the speed at the end of the hold, and so what is needed then.
        relief = 1.0 / SETTLING_TIME if can_wait > 0.0 else 0.0
        jerk = (wanted - acceleration) / (hold * (1.0 + 0.5 * hold * (relief + speed / left)))
    me.jerk_cap = min(me.jerk_cap, jerk)
    if wanted < -BRAKE_LIGHTS:
        me.must_stop = True
        me.halts_at = min(me.halts_at, me.odometer + distance)
