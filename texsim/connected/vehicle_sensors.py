"""What an equipped vehicle measures of itself."""

import math

from numpy.random import Generator

from geopro.mirror import Mirror
from texsim.engine.bodies.placement import Box
from texsim.engine.vehicle import Vehicle

PERIOD = 0.1
"""s between two measurements, and two messages."""
DRIFT_TIME = 30.0
"""s over which an error of position is remembered; satellite errors drift rather than jump."""
_KEPT = math.exp(-PERIOD / DRIFT_TIME)


class VehicleSensors:
    """Positions are of the vehicle's middle, in ft. Angles are degrees clockwise from north."""

    def __init__(
        self, vehicle: Vehicle, position_error: float, random: Generator, mirror: Mirror
    ) -> None:
        self._east = mirror.east
        self.vehicle = vehicle
        self.position_error = position_error
        self.count = int(random.integers(128))
        """Of its latest BSM."""
        self.true_x = self.true_y = self.x = self.y = 0.0
        self.speed = self.yaw_rate = 0.0
        self.heading = math.nan
        self._random = random
        self._error = (position_error * random.standard_normal(2)).tolist()
        # The engine's own boxes are left alone, so that looking changes nothing.
        self._boxes = [Box(box.half_length, box.half_width) for box in vehicle.outline.boxes]
        self._placed_at = math.nan

    def measure(self, late: float) -> None:
        """`late` is the time since the last step ended, for which it is taken to have driven on."""
        me = self.vehicle
        self.speed = max(0.0, me.speed + me.acceleration * late) if me.speed > 0.0 else 0.0
        onward = 0.5 * (me.speed + self.speed) * late
        self.yaw_rate = 0.0
        if me.odometer + onward != self._placed_at:
            self._placed_at = me.odometer + onward
            me.place_body(onward, self._boxes)
            head, tail = self._boxes[0], self._boxes[-1]
            self.true_x = (
                0.5
                * self._east
                * (head.x + head.half_length * head.cos + tail.x - tail.half_length * tail.cos)
            )
            self.true_y = 0.5 * (
                head.y + head.half_length * head.sin + tail.y - tail.half_length * tail.sin
            )
            heading = math.degrees(math.atan2(self._east * head.cos, head.sin)) % 360.0
            if not math.isnan(self.heading):
                self.yaw_rate = ((heading - self.heading + 180.0) % 360.0 - 180.0) / PERIOD
            self.heading = heading
        error = self._error
        if self.position_error:
            fresh = self.position_error * math.sqrt(1.0 - _KEPT * _KEPT)
            error[:] = [_KEPT * each + fresh * self._random.standard_normal() for each in error]
        self.x, self.y = self.true_x + self._east * error[0], self.true_y + error[1]

    def is_placed(self) -> bool:
        return not math.isnan(self.heading)
