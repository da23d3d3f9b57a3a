"""The curve that joins two poses, and the speed at which it can be driven."""

import math

from geopro.design import MPH
from geopro.layout import Segment
from geopro.plane import TOUCH, Pose, chain, chord, relative, wrap

Shape = list[tuple[float, float]]
"""The length and curvature of each piece of a curve."""

SAME_HEADING = 1e-7
"""Radians."""
RIGHT_ANGLE = math.pi / 2 - SAME_HEADING
GENTLE_BEND = math.pi / 4 + SAME_HEADING
HIGH_SPEED = 46.7
"""mph above which side friction falls linearly with speed."""


def join(start: Pose, end: Pose, max_radius: float = math.inf) -> tuple[Segment, ...] | None:
    """Tangent, arc, arc, tangent from one pose to the other; None if no such curve fits.

    A bend of under 90° whose radius would exceed `max_radius` is replaced by its chord.
    """
    ahead, right = relative(end[0], *start)
    turn = wrap(end[1] - start[1])
    if abs(turn) > math.pi - SAME_HEADING:
        shape = _u_turn(ahead, -right)
    elif abs(turn) >= RIGHT_ANGLE:
        shape = _single_arc(ahead, -right, turn)
    else:
        shape = _bend(ahead, -right, turn)
        if shape is not None and _radius(shape) > max_radius:
            return (chord(start[0], end[0]),)
    if shape is None:
        return None
    return chain(start, shape) or None


def curve_speed(radius: float) -> float:
    """The comfortable speed in ft/s on a flat curve: M² = 15·R·f, with M in mph.

    The side friction f is the TEXAS Model's fit to the AASHO design values.
    """
    mph = _friction_root(radius, 0.19, 0.001, 0.0)
    if mph <= HIGH_SPEED:
        mph = _friction_root(radius, 0.49671, 0.014036, 0.00013951)
    return mph * MPH


def _friction_root(radius: float, constant: float, linear: float, square: float) -> float:
    """Solves M² = 15·R·(constant - linear·M + square·M²), also where the M² terms cancel."""
    a, b, c = 1 - 15 * radius * square, 15 * radius * linear, 15 * radius * constant
    return 2 * c / (b + math.sqrt(b * b + 4 * a * c))


def _radius(shape: Shape) -> float:
    return min((1 / abs(curvature) for _, curvature in shape if curvature), default=math.inf)


def _bend(ahead: float, left: float, turn: float) -> Shape | None:
    """A change of heading of under 90°."""
    if abs(turn) < SAME_HEADING and abs(left) < TOUCH:
        return [(ahead, 0.0)] if ahead > TOUCH else None
    single, reverse = _single_arc(ahead, left, turn), _reverse_curve(ahead, left, turn)
    if single is None or reverse is None:
        return single or reverse
    # Where the two lanes' lines meet close to one end, the single arc is a kink that would slow
    # through traffic to a crawl. The original takes it; a driver would ease across instead.
    kinked = abs(turn) <= GENTLE_BEND and _radius(single) < _radius(reverse) / 2
    return reverse if kinked else single


def _single_arc(ahead: float, left: float, turn: float) -> Shape | None:
    """The largest arc tangent to both lines, with a tangent to make up the longer side."""
    if abs(turn) < SAME_HEADING:
        return None
    after = left / math.sin(turn)
    before = ahead - after * math.cos(turn)
    shorter = min(before, after)
    if shorter <= TOUCH:
        return None
    radius = shorter / math.tan(abs(turn) / 2)
    arc = (radius * abs(turn), math.copysign(1 / radius, turn))
    return [(before - shorter, 0.0), arc, (after - shorter, 0.0)]


def _reverse_curve(ahead: float, left: float, turn: float) -> Shape | None:
    """Two opposite arcs of one radius, neither sweeping more than 90°."""
    # The first arc bends toward the side of the mean heading on which the end lies.
    side = math.copysign(1.0, left * math.cos(turn / 2) - ahead * math.sin(turn / 2))
    left, turn = side * left, side * turn
    # The arcs touch, so their centres are two radii apart: a·R² + 2·b·R = c.
    a = 4 * math.sin(turn / 2) ** 2
    b = left * (1 + math.cos(turn)) - ahead * math.sin(turn)
    c = ahead * ahead + left * left
    denominator = b + math.sqrt(b * b + a * c)
    if ahead <= TOUCH or denominator <= 0:
        return None
    radius = c / denominator
    first = math.atan2(ahead + radius * math.sin(turn), radius * (1 + math.cos(turn)) - left)
    second = first - turn
    if min(first, second) < -SAME_HEADING or max(first, second) > RIGHT_ANGLE:
        return None
    return [(radius * first, side / radius), (radius * second, -side / radius)]


def _u_turn(ahead: float, left: float) -> Shape | None:
    """A semicircle, with a tangent for any stagger."""
    if abs(left) <= TOUCH:
        return None
    return [(max(ahead, 0.0), 0.0), (math.pi * abs(left) / 2, 2 / left), (max(-ahead, 0.0), 0.0)]
