"""Where bodies really are, and which of them touch. No rule of the model is taken on trust."""

from typing import Final

from texsim.engine.bodies.contact import Contact
from texsim.engine.bodies.placement import MAX_STRETCH, clearance
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.network import Junction, Lane
from texsim.engine.vehicle import Vehicle

TOUCH: Final = -0.02
"""ft: bodies overlap when their separation is below this. Assumed, to allow for rounding."""
SWING: Final = 2.0
"""ft that the middle of a body moves, at most, for each that its front does. An assumed bound."""
NEAR_LINE: Final = 10.0
"""ft behind the wait line within which a vehicle is tested against those inside. Assumed."""


def locate(me: Vehicle) -> None:
    """Bring a vehicle's boxes up to date."""
    if me.outline.placed_at != me.odometer:
        me.outline.placed_at = me.odometer
        me.place_body(0.0, me.outline.boxes)


class CrashLog:
    def __init__(self) -> None:
        self.contacts: list[Contact] = []
        self._pairs: set[tuple[int, int]] = set()
        self._inside: list[Vehicle] = []

    def _test(self, one: Vehicle, two: Vehicle, now: float) -> None:
        locate(one)
        locate(two)
        if clearance(one.outline.boxes, two.outline.boxes) < TOUCH and self.excuse(one, two):
            self.contacts.append(Contact(now, one, two))

    def excuse(self, one: Vehicle, two: Vehicle) -> bool:
        """Log no contact between two vehicles from now on. False if that was so already."""
        pair = (min(one.number, two.number), max(one.number, two.number))
        new = pair not in self._pairs
        self._pairs.add(pair)
        return new

    def check_lane(self, lane: Lane, now: float) -> None:
        """Test neighbours in a lane whose bumpers are near enough for a corner to touch."""
        rear = FAR
        skewed = False
        for index, me in enumerate(lane.vehicles):
            if skewed or me.change is not None or rear < me.x:
                self._check_ahead(me, lane, index, now)
            rear = min(rear, me.x - me.length)
            skewed = me.change is not None or me.x > lane.end

    def _check_ahead(self, me: Vehicle, lane: Lane, index: int, now: float) -> None:
        """The second vehicle ahead too, since the first may be on its way out of the lane."""
        for ahead in range(index - 1, max(index - 3, -1), -1):
            leader = lane.vehicles[ahead]
            if leader.x - leader.length - me.x < me.width:
                self._test(leader, me, now)

    def check_junction(self, junction: Junction, now: float) -> None:
        """Test everyone who is past a stop line against each other and those waiting nearby."""
        self._inside.clear()
        for right_of_way in junction.holders:
            if right_of_way.entered:
                self._join(right_of_way.vehicle, now)
        for waiting in junction.pulled_out:
            self._join(waiting, now)
        for obstacle in junction.obstacles:
            locate(obstacle.vehicle)
            self._join(obstacle.vehicle, now)
        if not self._inside:
            return
        for lane in junction.lanes:
            back = lane.wait_line - NEAR_LINE
            if lane.departed:
                last = lane.departed[-1]
                back = min(back, lane.end + last.position() - MAX_STRETCH * last.vehicle.length)
            for me in lane.vehicles:
                if me.x < back:
                    break
                if me.pulled_out_by == 0.0 and me.lane is lane:
                    self._check_inside(me, now)

    def _join(self, me: Vehicle, now: float) -> None:
        self._check_inside(me, now)
        self._inside.append(me)

    def _check_inside(self, me: Vehicle, now: float) -> None:
        for other in self._inside:
            if _may_touch(other, me) and other is not me:
                locate(other)
                locate(me)
                if _may_touch(other, me):
                    self._test(other, me, now)


def _may_touch(one: Vehicle, two: Vehicle) -> bool:
    """By circles about where each was last located, which spares locating most at most steps."""
    dx, dy = one.outline.head.x - two.outline.head.x, one.outline.head.y - two.outline.head.y
    moved = (one.odometer - one.outline.placed_at) + (two.odometer - two.outline.placed_at)
    span = one.vehicle_type.radius + two.vehicle_type.radius + SWING * moved
    return dx * dx + dy * dy < span * span
