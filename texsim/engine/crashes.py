"""Where bodies really are, and which of them touch. No rule of the model is taken on trust."""

from typing import Final

from texsim.engine.bodies import MAX_STRETCH, Track, clearance, place
from texsim.engine.impacts import Contact
from texsim.engine.lane_change import lateral_offset
from texsim.engine.network import Junction, Lane
from texsim.engine.vehicle import Vehicle

TOUCH: Final = -0.02
"""ft: bodies overlap when their separation is below this."""


class Trail(Track):
    """The line that one vehicle's front bumper has travelled, by station of its present road."""

    def __init__(self, vehicle: Vehicle) -> None:
        self.vehicle = vehicle

    def point(self, distance: float) -> tuple[float, float]:
        me = self.vehicle
        lane = me.lane
        if distance > lane.end and me.path is not None:
            return me.path.curve.point(distance - lane.end)
        if distance < lane.start and me.former is not None:
            curve = me.former.path.curve
            return curve.point(curve.length + distance - lane.start)
        x, y = lane.line.point(distance)
        if me.change is None:
            return x, y
        aside = lateral_offset(me.change, distance)
        return x + aside * lane.line.sin, y - aside * lane.line.cos


def locate(me: Vehicle) -> None:
    """Bring a vehicle's boxes up to date."""
    if me.placed_at != me.odometer:
        me.placed_at = me.odometer
        place(me.model.parts, Trail(me), me.x, me.boxes)


class CrashLog:
    def __init__(self) -> None:
        self.contacts: list[Contact] = []
        self._pairs: set[tuple[int, int]] = set()
        self._near: list[Vehicle] = []

    def _test(self, one: Vehicle, two: Vehicle, now: float) -> None:
        locate(one)
        locate(two)
        if clearance(one.boxes, two.boxes) < TOUCH and self.excuse(one, two):
            self.contacts.append(Contact(now, one, two))

    def excuse(self, one: Vehicle, two: Vehicle) -> bool:
        """Log no contact between two vehicles from now on. False if that was so already."""
        pair = (min(one.number, two.number), max(one.number, two.number))
        new = pair not in self._pairs
        self._pairs.add(pair)
        return new

    def check_lane(self, lane: Lane, now: float) -> None:
        """Test neighbours in a lane whose bumpers are near enough for a corner to touch."""
        leader: Vehicle | None = None
        beyond: Vehicle | None = None
        for me in lane.vehicles:
            if leader is not None:
                skewed = me.change is not None or leader.change is not None or leader.x > lane.end
                if leader.x - leader.length - me.x < (me.width if skewed else 0.0):
                    self._test(leader, me, now)
                if skewed and beyond is not None and beyond.x - beyond.length - me.x < me.width:
                    self._test(beyond, me, now)
            beyond = leader
            leader = me

    def check_junction(self, junction: Junction, now: float) -> None:
        """Test everyone who is past a stop line against each other and those waiting nearby."""
        near = self._near
        near.clear()
        for passage in junction.passages:
            if passage.entered:
                near.append(passage.vehicle)
        for waiting in junction.pulled_out:
            near.append(waiting)
        for obstacle in junction.obstacles:
            near.append(obstacle.vehicle)
        entered = len(near)
        if entered == 0:
            return
        for lane in junction.lanes:
            back = lane.hold - 10.0
            if lane.departed:
                last = lane.departed[-1]
                back = min(back, lane.end + last.position() - MAX_STRETCH * last.vehicle.length)
            for me in lane.vehicles:
                if me.x < back:
                    break
                if me.advance == 0.0 and me.lane is lane:
                    near.append(me)
        for me in near:
            locate(me)
        for index in range(entered):
            one = near[index]
            for second in range(index + 1, len(near)):
                two = near[second]
                dx, dy = one.boxes[0].x - two.boxes[0].x, one.boxes[0].y - two.boxes[0].y
                span = one.model.radius + two.model.radius
                if dx * dx + dy * dy < span * span and one is not two:
                    self._test(one, two, now)
