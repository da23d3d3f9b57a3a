"""Arrivals at the edge of the site: each becomes a vehicle just before the step that it is in."""

import math
from collections.abc import Callable, Iterator, Sequence

from texsim.control.indication import NEVER, TICKS_PER_SECOND
from texsim.engine.traits import Deviates
from texsim.engine.vehicle import DriverType, Vehicle, VehicleType
from texsim.engine.world import World

Arrival = tuple[float, int, int, int, float, int, float, Sequence[float]]
"""The fields of `texsim.demand.arrival.Arrival`."""


class Stream:
    """One approach's arrivals, and the next of them."""

    def __init__(self, arrivals: Iterator[Arrival], coming: Arrival) -> None:
        self.arrivals = arrivals
        self.coming = coming
        self.due = math.ceil(coming[0] * TICKS_PER_SECOND)


class Entrances:
    def __init__(
        self,
        world: World,
        routes: list[list[int]],
        vehicle_types: list[VehicleType | None],
        drivers: list[DriverType],
    ) -> None:
        self.world = world
        self.routes = routes
        """The roads of each movement."""
        self.vehicle_types = vehicle_types
        self.drivers = drivers
        self.vehicles: list[Vehicle] = []
        """All that have arrived, in order."""
        self.open = True
        """A stream ends for good if its next arrival finds this false."""
        self.on_arrival: Callable[[Vehicle], None] | None = None
        self.due = NEVER
        """The tick of the next arrival."""
        self._streams: list[Stream] = []
        """The soonest first. Of two in one tick, the one that has been waiting longer."""

    def add_stream(self, arrivals: Iterator[Arrival]) -> None:
        """`arrivals` are in time order, and may go on for ever."""
        for coming in arrivals:
            stream, place = Stream(arrivals, coming), len(self._streams)
            while place > 0 and self._streams[place - 1].due > stream.due:
                place -= 1
            self._streams.insert(place, stream)
            break
        self.due = self._streams[0].due if self._streams else NEVER

    def admit_next(self) -> Vehicle | None:
        stream = self._streams.pop(0)
        if not self.open:
            self.due = self._streams[0].due if self._streams else NEVER
            return None
        vehicle = self.admit(stream.coming, stream.due / TICKS_PER_SECOND)
        self.add_stream(stream.arrivals)
        return vehicle

    def admit_until(self, tick: int) -> None:
        while self.due <= tick:
            self.admit_next()

    def admit(self, arrival: Arrival, time: float) -> Vehicle:
        _, movement, vehicle_class, driver_class, speed, lane, yellow_quantile, traits = arrival
        world, route = self.world, self.routes[movement]
        road, vehicle_type = world.roads[route[0]], self.vehicle_types[vehicle_class]
        assert vehicle_type is not None
        number = len(self.vehicles) + 1
        vehicle = Vehicle(number, vehicle_type, self.drivers[driver_class], road.lanes[0])
        vehicle.movement = vehicle.intended = movement
        vehicle.route = route.copy()
        vehicle.speed_factor = speed / road.speed_limit
        vehicle.yellow_quantile = yellow_quantile
        # The clock stands at the first of several steps that were taken in one call.
        vehicle.log.arrived = max(time, world.now)
        self.vehicles.append(vehicle)
        deviates = Deviates(traits[0], traits[1], traits[2], traits[3], traits[4])
        world.arrive(vehicle, deviates, road, lane)
        if self.on_arrival is not None:
            self.on_arrival(vehicle)
        return vehicle


def advance_with_arrivals(entrances: Entrances, steps: int) -> None:
    """As `World.advance`, with each step's arrivals let in before it."""
    world = entrances.world
    goal = world.steps + steps
    while world.steps < goal:
        entrances.admit_until(world.tick(world.steps + 1))
        quiet = int((entrances.due - 1) / (world.behavior.step * TICKS_PER_SECOND))
        world.advance(max(1, min(quiet, goal) - world.steps))
        if world.detections:
            return
