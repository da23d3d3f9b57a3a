"""The ground beyond the curb lane that a trailer needs, in a slip lane and round a roundabout.

As on a designer's plan, it is found by driving a design truck through. Built as an apron, it leaves
cars the narrow roadway that keeps them slow.
"""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from geopro.layout import Layout, Path
from geopro.plane import chain_length, lane_point, path_pose
from geopro.swept.tracking import WB_67, Points, follow

STRIDE = 3.0
LEAD_IN = 120.0
LEAD_OUT = 240.0
"""ft between the points of the truck's track, and of lane before and after its path."""
KEEPS_LEFT = 1.0
"""ft by which its driver is counted on to keep left of the lane's middle. Assumed."""
WIDEST = 15.0
"""ft, beside a slip lane. At a roundabout it is the width of the central apron."""


def has_apron(path: Path) -> bool:
    return bool(path.source.branch or path.circuit)


def trailer_ground(layout: Layout, street: BaseGeometry) -> BaseGeometry:
    """What the trailers take outside `street`, which is all that lies within the outer curbs."""
    circle = next((area.circle for area in layout.junctions if area.circle), None)
    cuts = [_cut_by_trailer(_track(layout, path)) for path in filter(has_apron, layout.paths)]
    allowed = street.buffer(circle.apron if circle else WIDEST)
    return shapely.union_all(cuts).intersection(allowed).difference(street)


def _track(layout: Layout, path: Path) -> Points:
    def point(distance: float) -> complex:
        if 0.0 <= distance <= path.length:
            return complex(*path_pose(path, distance)[0])
        lane = path.source if distance < 0.0 else path.target
        station = lane.end + distance if distance < 0.0 else lane.start + distance - path.length
        return complex(*lane_point(layout.roads[lane.road], lane, station))

    source, target = path.source, path.target
    opens = source.closed[1] if source.closed else source.start
    ends = target.closed[0] if target.closed and target.closed[0] > target.start else target.end
    before = min(LEAD_IN + chain_length(source.branch), source.end - opens)
    after = min(LEAD_OUT, ends - target.start)
    return np.array([point(each) for each in np.arange(-before, path.length + after, STRIDE)])


def _cut_by_trailer(track: Points) -> BaseGeometry:
    """The ground between the bumper's track and that of the trailer's right wheels."""
    ahead = (track[1] - track[0]) / abs(track[1] - track[0])
    trailer, pose = WB_67.units[-1], follow(WB_67, track, [ahead] * len(WB_67.units))[-1]
    wheels = pose.front - pose.heading * complex(trailer.rear_point, trailer.width / 2 - KEEPS_LEFT)
    # At first the wheels are short of the track's start, where a bay may have no pavement.
    ring = np.concatenate([track, wheels[: int(WB_67.length / STRIDE) : -1]])
    parts = shapely.get_parts(shapely.make_valid(shapely.Polygon(np.c_[ring.real, ring.imag])))
    return shapely.union_all([part for part in parts if part.area])
