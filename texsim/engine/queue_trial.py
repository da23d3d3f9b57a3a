"""A standing queue let go on a lane of its own, for fitting the parameters that serve a queue."""

from typing import Final

from texsim.control.indication import PROTECTED
from texsim.engine.bodies.placement import Curve, Piece
from texsim.engine.bodies.swept_paths import LINE_MARGIN, Shape, SweptPaths
from texsim.engine.network import THROUGH, Junction, Lane, Path, PathPair, Road
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.plan import STOP_SHORT
from texsim.engine.traits import Deviates, set_traits
from texsim.engine.vehicle import DriverType, Vehicle, VehicleType
from texsim.engine.world import World

LANE_LENGTH: Final = 2000.0
EXIT_LENGTH: Final = 150.0
"""Both are ft: room for any queue, and for it to gather speed beyond the path."""
PATIENCE: Final = 600.0
"""s after which a trial gives up."""
STRAIGHT: Final = 70.0
"""ft across an ordinary junction."""
WIDTH: Final = 12.0
"""ft, of a lane."""


class QueueTrial:
    """One lane and one path, which is straight unless its curve is given.

    The caller sets the parameters of `road` and `path` between one `crossing_times` and the next.
    """

    def __init__(
        self, shapes: list[Shape], speed_limit: float, curve: Curve | None, control: int
    ) -> None:
        line = Piece(0.0, 0.0, 0.0, 0.0, 0.0)
        if curve is None:
            curve = Curve(line, [line], Piece(STRAIGHT, STRAIGHT, 0.0, 0.0, 0.0))
        length = curve.length
        self.junction = Junction(SweptPaths([curve], shapes))
        self.road = Road(0, speed_limit, self.junction)
        lane = Lane(self.road, line, WIDTH, -LANE_LENGTH, 0.0)
        lane.control = control
        lane.wait_line = -LINE_MARGIN
        beyond = Lane(Road(1, speed_limit, None), line, WIDTH, length, length + EXIT_LENGTH)
        self.path = Path(0, lane, beyond, curve, THROUGH)
        self.path.indication = PROTECTED
        self.path.gives_way = self.path.circulates
        self.path.pairs = [PathPair(self.junction.swept_paths, self.path, self.path)]
        self.junction.lanes.append(lane)
        self.junction.paths.append(self.path)

    def crossing_times(
        self,
        queue: list[tuple[VehicleType, DriverType, float, Deviates]],
        behavior: BehaviorParameters,
    ) -> list[float]:
        """When each front crosses the line, from the start of green.

        Each of `queue` is a vehicle, a driver, a desired speed over the limit, and their traits.
        """
        junction, lane = self.junction, self.path.source
        for vehicles in (lane.vehicles, self.path.target.vehicles, junction.inside, junction.order):
            vehicles.clear()
        junction.holders.clear()
        lane.departed.clear()
        lane.serves_at = 0.0
        world = World([self.road, self.path.target.road], [junction], behavior)
        world.watching = False
        x = lane.wait_line - STOP_SHORT
        for vehicle_type, driver, speed_factor, deviates in queue:
            self.path.target.admits = [True] * max(
                vehicle_type.index + 1, len(self.path.target.admits)
            )
            me = Vehicle(0, vehicle_type, driver, lane)
            me.speed_factor, me.path = speed_factor, self.path
            set_traits(me, deviates, self.road, behavior)
            me.x = x - me.standstill_gap if lane.vehicles else x
            me.next_look = PATIENCE
            me.was_queued = True
            me.queued_since = -PATIENCE
            lane.vehicles.append(me)
            world.present.append(me)
            x = me.x - me.length
        queued = list(lane.vehicles)
        while lane.vehicles and world.now < PATIENCE:
            world.advance(1)
        return [me.log.stop_line if me.log.visits else world.now for me in queued]
