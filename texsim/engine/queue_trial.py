"""A standing queue let go on a lane of its own, for fitting the parameters that serve a queue."""

from typing import Final

from texsim.control.indication import PROTECTED
from texsim.engine.bodies.placement import Curve, Piece
from texsim.engine.bodies.swept_paths import LINE_MARGIN, Shape, SweptPaths
from texsim.engine.motion.free_driving import apply_grade, desired_speed_at
from texsim.engine.network import THROUGH, Junction, Lane, Path, PathPair, Road
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.plan import STOP_SHORT
from texsim.engine.vehicle import DriverType, Vehicle, VehicleType
from texsim.engine.world import World

LANE_LENGTH: Final = 2000.0
EXIT_LENGTH: Final = 150.0
PATIENCE: Final = 600.0


class QueueTrial:
    """One lane and one path. The path is drawn straight, since only its speed and length matter.

    The caller sets the parameters of `road` and `path` between one `crossing_times` and the next.
    """

    def __init__(
        self, shapes: list[Shape], speed_limit: float, length: float, control: int
    ) -> None:
        line = Piece(0.0, 0.0, 0.0, 0.0, 0.0)
        curve = Curve(line, [line], Piece(length, length, 0.0, 0.0, 0.0))
        self.junction = Junction(SweptPaths([curve], shapes))
        self.road = Road(0, speed_limit, self.junction)
        lane = Lane(self.road, line, 12.0, -LANE_LENGTH, 0.0)
        lane.control = control
        lane.wait_line = -LINE_MARGIN
        beyond = Lane(Road(1, speed_limit, None), line, 12.0, length, length + EXIT_LENGTH)
        self.path = Path(0, lane, beyond, curve, THROUGH)
        self.path.indication = PROTECTED
        self.path.pairs = [PathPair(self.junction.swept_paths, self.path, self.path)]
        self.junction.lanes.append(lane)
        self.junction.paths.append(self.path)

    def crossing_times(
        self, queue: list[tuple[VehicleType, DriverType, float]], behavior: BehaviorParameters
    ) -> list[float]:
        """When each front crosses the line, from the start of green.

        Each of `queue` is a vehicle, a driver, and a desired speed over the limit.
        """
        junction, lane = self.junction, self.path.source
        for vehicles in (lane.vehicles, self.path.target.vehicles, junction.inside, junction.order):
            vehicles.clear()
        junction.holders.clear()
        lane.departed.clear()
        world = World([self.road, self.path.target.road], [junction], behavior)
        world.watching = False
        x = lane.wait_line - STOP_SHORT
        for vehicle_type, driver, speed_factor in queue:
            self.path.target.admits = [True] * max(
                vehicle_type.index + 1, len(self.path.target.admits)
            )
            me = Vehicle(0, vehicle_type, driver, lane)
            me.x, me.speed_factor, me.path = x, speed_factor, self.path
            me.desired_speed = desired_speed_at(me, self.road.speed_limit)
            me.time_gap = self.road.time_gap
            me.next_look = PATIENCE
            me.was_queued = True
            me.queued_since = -PATIENCE
            apply_grade(me, self.road.grade)
            lane.vehicles.append(me)
            world.present.append(me)
            x -= me.length + behavior.standstill_gap
        queued = list(lane.vehicles)
        while lane.vehicles and world.now < PATIENCE:
            world.advance(1)
        return [me.log.stop_line if me.log.visits else world.now for me in queued]
