"""The end of a road at a roundabout: it parts from the road beside it, widens, and curves right.

An exit is the mirror image of an entry, with a larger radius.
"""

import math
from dataclasses import dataclass, replace

from geopro.axes import span, stretches
from geopro.layout import Circle, Road
from geopro.pairing import open_at_start, reaches_stop_line
from geopro.plane import chain, reversed_chain
from geopro.roads import Mouth, RoadPlan, lay_road

WIDTHS = (16.0, 15.0)
"""ft of a lane at the circle: alone, and beside another."""
SPLITTER = 8.0
"""ft of island between entry and exit where they begin to curve, which shelters pedestrians."""
TAPER = 80.0
"""ft over which a road moves aside for the island, and widens."""
ROUNDING = 300.0
"""ft: the radius at the start of the taper."""
SHORT_OF_CIRCLE = 1.0
"""ft between a yield line and the circulating roadway."""
STAGGER = 14.0
"""ft by which a lane's yield line lies ahead of its left neighbour's, at most."""


def lanes_at_circle(mouth: Mouth) -> list[int]:
    """Indices of the lanes that reach the circulating roadway."""
    reaches = reaches_stop_line if mouth.inbound else open_at_start
    return [index for index, lane in enumerate(mouth.lanes) if reaches(lane)]


@dataclass(frozen=True)
class Flare:
    """Worked out as for an entry: `along` is outward, and `across` toward the mouth's curb."""

    mouth: Mouth
    circle: Circle
    curb_radius: float

    @property
    def lanes(self) -> list[int]:
        return lanes_at_circle(self.mouth)

    @property
    def widening(self) -> float:
        widest = max(self.mouth.lanes[index].width for index in self.lanes)
        return max(1.0, WIDTHS[len(self.lanes) > 1] / widest)

    def left_edge(self, lane: int) -> float:
        """From the axis, once widened."""
        return self.widening * sum(each.width for each in self.mouth.lanes[:lane])

    @property
    def radius(self) -> float:
        """Of the axis."""
        return self.curb_radius + self.left_edge(self.lanes[-1] + 1)

    @property
    def splay(self) -> float:
        """Radians of the taper."""
        leg = self.mouth.leg
        moved = (SPLITTER - leg.median) / 2 if leg.inbound and leg.outbound else 0.0
        return math.asin(max(0.0, moved) / TAPER)

    @property
    def centre_distance(self) -> float:
        """Of the curve's centre from the roundabout's. Its lanes then aim at the circulating
        lanes, but for any that these are too few to take."""
        aimed = self.lanes[: self.circle.lanes][-1]
        return self.circle.diameter / 2 + self.radius - self.left_edge(aimed + 1)

    @property
    def centre_across(self) -> float:
        edge = self.mouth.median_edge if self.mouth.inbound else -self.mouth.median_edge
        return edge + TAPER * math.sin(self.splay) + self.radius * math.cos(self.splay)

    @property
    def angle(self) -> float:
        """Radians round the circle from the leg to where the curve touches; NaN if it misses."""
        sine = self.centre_across / self.centre_distance
        return math.asin(sine) if 0.0 < sine < 1.0 else math.nan

    def turn_to_circle(self, lane: int) -> float:
        """Radians of the curve before a lane's left edge meets the circle."""
        edge, far = self.radius - self.left_edge(lane), self.centre_distance
        circle = self.circle.diameter / 2 + SHORT_OF_CIRCLE
        cosine = (far * far + edge * edge - circle * circle) / (2 * far * edge)
        return math.pi / 2 - self.angle - self.splay - math.acos(min(cosine, 1.0))

    @property
    def taper_start(self) -> float:
        """ft from the centre, along the leg."""
        curve = self.centre_distance * math.cos(self.angle) - self.radius * math.sin(self.splay)
        return curve + TAPER * math.cos(self.splay) + ROUNDING * math.tan(self.splay / 2)

    def road(self, index: int, plan: RoadPlan) -> Road:
        mouth, radius = self.mouth, self.radius
        turns = [max(self.turn_to_circle(self.lanes[0]), 1.0 / radius)]
        for lane in self.lanes[1:] if mouth.inbound else ():
            turns.append(
                min(max(self.turn_to_circle(lane), turns[-1]), turns[-1] + STAGGER / radius)
            )
        right = -1.0 if mouth.inbound else 1.0
        shape = [
            (ROUNDING * self.splay, right / ROUNDING),
            (TAPER - ROUNDING * math.tan(self.splay / 2), 0.0),
            (radius * turns[-1], right / radius),
        ]
        start = mouth.point(self.taper_start, mouth.median_edge)
        inward = chain((start, mouth.outward + math.pi), shape)
        widenings = [*[1.0] * (len(inward) - 1), self.widening, self.widening]
        straight = lay_road(index, plan)
        # Stations follow the inside lane of those that are there.
        straight = replace(straight, lanes=tuple(straight.lanes[lane] for lane in self.lanes))
        if not mouth.inbound:
            axis = stretches(straight, 0.0, reversed_chain(inward), widenings[::-1])
            mouth.distance = self.taper_start - axis[-1].end
            return replace(lay_road(index, plan), axis=axis)
        ahead = [span(straight, radius * (t - turns[0]), -1 / radius, self.widening) for t in turns]
        length = stretches(straight, 0.0, inward, widenings)[-1].end - ahead[-1]
        mouth.distance = self.taper_start - length
        road = lay_road(index, plan)
        lanes = list(road.lanes)
        for lane, extra in zip(self.lanes, ahead, strict=True):
            lanes[lane] = replace(lanes[lane], end=mouth.leg.length + extra)
        axis = stretches(straight, mouth.leg.length - length, inward, widenings)
        return replace(road, lanes=tuple(lanes), axis=axis)
