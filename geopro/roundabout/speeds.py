"""The speeds that a roundabout's geometry allows, after the fastest paths of NCHRP 672."""

import math

from geopro.design import MPH
from geopro.layout import Circle, Layout, Road
from geopro.plane import arc_centre, main_lanes, relative

FROM_CURB = 5.0
"""ft that the middle of a car keeps from a curb."""
LARGEST_RADIUS = 400.0
"""ft, to which the curves of speed were fitted."""
ENTRY_BRAKING = 4.2
"""ft/s², from the entry to the middle of the through path."""
RADIUS_STEP = 2
"""ft between the radii that are tried."""


def _toward_curb(radius: float) -> float:
    """On pavement that slopes down toward the inside of the curve (equation 6-1)."""
    return 3.4415 * math.pow(min(radius, LARGEST_RADIUS), 0.3861) * MPH


def _round_island(radius: float) -> float:
    """On pavement that slopes away from it (equation 6-2)."""
    return 3.4614 * math.pow(min(radius, LARGEST_RADIUS), 0.3673) * MPH


def circulating_speed(circle: Circle) -> float:
    """ft/s of a driver who turns left, close round the apron."""
    return _round_island(circle.inner_radius + FROM_CURB)


def entry_speed(layout: Layout, road: Road) -> float:
    """ft/s of a driver who goes straight on, and ignores the lane lines.

    The path leaves the centreline on an arc that clears the entry's curb, and reverses into one
    that clears the apron. Of all such pairs of arcs, the fastest is taken.
    """
    area = layout.junctions[road.to_junction or 0]
    assert area.circle is not None
    curve, lane = road.axis[-1], main_lanes(road)[-1]
    # Places are ft toward the centre and to the driver's right of it.
    corner = relative(arc_centre(curve.segment), area.centre, road.heading)
    curb = -1 / curve.segment.curvature - (lane.offset + lane.width / 2) * curve.widening[1]
    line = relative(road.origin, area.centre, road.heading)[1] + FROM_CURB
    island = area.circle.inner_radius + FROM_CURB
    best = (0.0, 0.0)
    for through in range(math.ceil(island), int(LARGEST_RADIUS), RADIUS_STEP):
        for entry in range(int(LARGEST_RADIUS), 0, -RADIUS_STEP):
            apart = line + entry - (island - through)
            turn = math.acos(min(apart / (entry + through), 1.0))
            centre = (-(entry + through) * math.sin(turn), line + entry)
            if math.dist(centre, corner) + curb + FROM_CURB <= entry:
                passing = _round_island(through)
                braked = math.sqrt(passing * passing + 2 * ENTRY_BRAKING * through * turn)
                speed = min(_toward_curb(entry), braked)
                best = max(best, (speed + passing, speed))
                break
    return min(best[1] or _toward_curb(curb + FROM_CURB), road.speed_limit)
