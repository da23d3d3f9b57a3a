"""Putting vehicles from outside among a run's traffic, between two steps. Feet and seconds."""

import math

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents import outside_vehicles as engine
from texsim.engine.incidents.overrides import OutsideControl
from texsim.engine.network import Lane
from texsim.engine.vehicle import Vehicle
from texsim.scenario.script import SpecialVehicleArrival
from texsim.scenario.site import is_trip
from texsim.simulation.lane_matching import LaneMatcher, Pose
from texsim.simulation.traffic import Traffic

FASTEST = 200.0
"""ft/s."""
ORDINARY_TYPES = ("car", "truck", "bus", "bicycle")
USUAL_LENGTH = 16.0
"""ft, of a vehicle whose length is not given."""


class NotPlaced(ValueError):
    """A vehicle cannot be put where it is said to be. Nothing has changed."""


class NoRoom(NotPlaced):
    """It could be, but for another vehicle."""


class OutsideVehicles:
    def __init__(self, run: Traffic) -> None:
        self.run = run
        self._matcher = LaneMatcher()

    def pose(self, x: float, y: float, heading: float) -> Pose:
        """From x east, y north, and degrees clockwise from north."""
        mirror, angle = self.run.site.mirror, math.radians(heading)
        return Pose(mirror.x(x), y, mirror.x(math.sin(angle)), math.cos(angle))

    def class_of_length(self, length: float) -> int:
        """The nearest in length of those whose paths the scenario has been checked for."""
        run = self.run
        classes = run.site.vehicle_classes
        return min(
            (kind.index for kind in run.prepared.vehicle_types if kind is not None),
            key=lambda k: (classes[k].type not in ORDINARY_TYPES, abs(classes[k].length - length)),
        )

    def enter(
        self, pose: Pose, speed: float, vehicle_class: int, movement: int | None = None
    ) -> Vehicle:
        """A new vehicle on an approach. Without a movement, it is expected to go straight on."""
        run, site = self.run, self.run.site
        trips = [k for k, each in enumerate(site.movements) if is_trip(site, each)]
        trips = [k for k in trips if vehicle_class not in site.movements[k].unfit]
        trips = [k for k in trips if movement in (None, k)]
        roads = [run.world.roads[k] for k in sorted({site.movements[k].route[0] for k in trips})]
        match = self._matcher.on_roads(pose, roads, vehicle_class)
        if match is None or not match.lane.start <= match.station <= match.lane.end:
            whose = (
                "an approach"
                if movement is None
                else f"the approach of {site.movements[movement].name}"
            )
            raise NotPlaced(
                f"A new vehicle must be in a lane of {whose} that admits it, before the stop "
                "line and facing along the lane."
            )
        lane, length = match.lane, site.vehicle_classes[vehicle_class].length
        if other := engine.in_the_way_of(lane, match.station, length, speed, run.world.behavior):
            raise NoRoom(
                f"Vehicle {other.number} is there, or could not stop behind it. Try a step later."
            )
        drivers = site.driver_classes
        special = SpecialVehicleArrival(
            movement=self._likeliest(trips, lane),
            vehicle_class=vehicle_class,
            driver_class=min(range(len(drivers)), key=lambda k: abs(drivers[k].aggressiveness - 1)),
            speed=lane.road.speed_limit,
            lane=lane.number,
        )
        me = run.admit(run.script_player.arrival_of(special), special)
        engine.appear(me, lane, match.station, run.world.now)
        run.world.present.append(me)
        self._control(me).has_destination = movement is not None
        return me

    def place(
        self, me: Vehicle, pose: Pose | None, speed: float, acceleration: float, until: float = FAR
    ) -> None:
        """It drives on like that until it is placed again, or its driver takes over at `until`."""
        if math.isnan(me.log.entered):
            raise NotPlaced(f"Vehicle {me.number} is still waiting to enter. Try a step later.")
        if not math.isnan(me.log.exited):
            raise NotPlaced(f"Vehicle {me.number} has left the site.")
        if me.log.wrecked:
            return
        match = None if pose is None else self._matcher.on_the_way_of(pose, me)
        if pose is not None and match is None:
            raise NotPlaced(
                f"Vehicle {me.number} cannot be there. It must face along a lane or path of its "
                "road, or of the next."
            )
        control = self._control(me)
        control.until, control.times = until, []
        me.speed, me.acceleration = speed, max(acceleration, -me.max_braking)
        if match is not None:
            if match.path is not None:
                engine.move_to_path(me, match.path)
            elif not me.inside:
                engine.move_to_lane(me, match.lane)
            engine.move_along(me, control, match.station)

    def release(self, me: Vehicle) -> None:
        if me.overrides is not None:
            me.overrides.outside = None

    def _control(self, me: Vehicle) -> OutsideControl:
        self.run.script_player  # noqa: B018  It gives every driver their overrides.
        assert me.overrides is not None
        if me.overrides.outside is None:
            me.overrides.outside = OutsideControl()
        return me.overrides.outside

    def _likeliest(self, trips: list[int], lane: Lane) -> int:
        movements = self.run.site.movements
        onward = {path.target.road.index for path in lane.paths}
        return max(
            (k for k in trips if movements[k].route[0] == lane.road.index),
            key=lambda k: (movements[k].route[1] in onward, movements[k].turn == "T"),
        )
