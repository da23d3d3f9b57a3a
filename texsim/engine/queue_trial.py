"""A standing queue let go on a lane of its own, for fitting the parameters that serve a queue."""

from typing import Final

from texsim.control.indication import PROTECTED
from texsim.engine.bodies.placement import Curve, Piece
from texsim.engine.bodies.swept_paths import LINE_MARGIN, Shape, Sweeps
from texsim.engine.motion.free_driving import climb, speed_for
from texsim.engine.network import THROUGH, Junction, Lane, Path, Rivalry, Road
from texsim.engine.parameters import Habits
from texsim.engine.plan import STOP_SHORT
from texsim.engine.vehicle import Driver, Model, Vehicle
from texsim.engine.world import World

LANE_LENGTH: Final = 2000.0
EXIT_LENGTH: Final = 150.0
PATIENCE: Final = 600.0


class Trial:
    """One lane and one path. The path is drawn straight, since only its speed and length matter.

    The caller sets the parameters of `road` and `path` between one `crossing_times` and the next.
    """

    def __init__(
        self, shapes: list[Shape], speed_limit: float, length: float, control: int
    ) -> None:
        line = Piece(0.0, 0.0, 0.0, 0.0, 0.0)
        curve = Curve(line, [line], Piece(length, length, 0.0, 0.0, 0.0))
        self.junction = Junction(Sweeps([curve], shapes))
        self.road = Road(0, speed_limit, self.junction)
        lane = Lane(self.road, line, 12.0, -LANE_LENGTH, 0.0)
        lane.control = control
        lane.hold = -LINE_MARGIN
        beyond = Lane(Road(1, speed_limit, None), line, 12.0, length, length + EXIT_LENGTH)
        self.path = Path(0, lane, beyond, curve, THROUGH)
        self.path.indication = PROTECTED
        self.path.rivalries = [Rivalry(self.junction.sweeps, self.path, self.path)]
        self.junction.lanes.append(lane)
        self.junction.paths.append(self.path)

    def crossing_times(
        self, queue: list[tuple[Model, Driver, float]], habits: Habits
    ) -> list[float]:
        """When each front crosses the line, from the start of green.

        Each of `queue` is a vehicle, a driver, and a desired speed over the limit.
        """
        junction, lane = self.junction, self.path.source
        for vehicles in (lane.vehicles, self.path.target.vehicles, junction.inside, junction.order):
            vehicles.clear()
        junction.passages.clear()
        lane.departed.clear()
        world = World([self.road, self.path.target.road], [junction], habits)
        world.watching = False
        x = lane.hold - STOP_SHORT
        for model, driver, haste in queue:
            self.path.target.admits = [True] * max(model.index + 1, len(self.path.target.admits))
            me = Vehicle(0, model, driver, lane)
            me.x, me.haste, me.path = x, haste, self.path
            me.desired_speed = speed_for(me, self.road.speed_limit)
            me.time_gap = self.road.time_gap
            me.next_look = PATIENCE
            me.was_queued = True
            me.queued_since = -PATIENCE
            climb(me, self.road.grade)
            lane.vehicles.append(me)
            world.present.append(me)
            x -= me.length + habits.standstill_gap
        queued = list(lane.vehicles)
        while lane.vehicles and world.now < PATIENCE:
            world.advance(1)
        return [me.log.stop_line if me.log.visits else world.now for me in queued]
