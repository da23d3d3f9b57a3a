"""The part of each trip through a diamond that begins in its internal lanes."""

import math
from collections.abc import Iterator

from texsim.engine.motion.free_driving import desired_speed_at
from texsim.engine.motion.free_trip import free_time
from texsim.engine.vehicle import Vehicle
from texsim.engine.world import World
from texsim.records import Trip
from texsim.scenario.site import Site


def internal_trips(
    site: Site, world: World, vehicles: list[Vehicle], trips: list[Trip]
) -> Iterator[Trip]:
    """From the start of the internal lanes to the exit, as the original reports them.

    Their movement is the turn at the second junction. What the engine keeps only for a whole trip
    is 0, and `texsim.measures.trips.WHOLE_TRIP_ONLY` keeps it out of the results.
    """
    turns = {movement.route: index for index, movement in enumerate(site.movements)}
    for vehicle, whole in zip(vehicles, trips, strict=True):
        if len(vehicle.route) < 3 or vehicle.stage == 0:
            continue
        log, first = vehicle.log, vehicle.taken[0]
        visit = log.visits[1] if len(log.visits) > 1 else None
        entered = visit.entered if visit else log.joined_road
        before = first.source.end - first.source.start + first.length
        made = turns[tuple(vehicle.route[1:])]
        meant = site.movements[vehicle.intended].route[1:]
        yield whole._replace(
            movement=made,
            intended=turns[meant] if meant[0] == vehicle.route[1] else made,
            lane=visit.lane if visit else vehicle.lane.number,
            arrived=entered,
            entered=entered,
            stop_line=visit.stop_line if visit else math.nan,
            distance=whole.distance - before,
            free_time=whole.free_time - free_time(vehicle, first.source, before, world.behavior),
            mean_desired_speed=_mean_desired_speed(vehicle),
            queue_delay=log.queue_delay - log.visits[0].queue_delay,
            stopped_delay=log.stopped_delay - log.visits[0].stopped_delay,
            slow_delay=0.0,
            stops=0,
            lane_changes=0,
        )


def _mean_desired_speed(vehicle: Vehicle) -> float:
    """Over the time in the internal lanes, in the second junction and on the exit."""
    log, inner = vehicle.log, desired_speed_at(vehicle, vehicle.taken[0].target.road.speed_limit)
    if math.isnan(log.exited):
        return inner
    visit, path = log.visits[1], vehicle.taken[1]
    wanted = (
        inner * (visit.stop_line - visit.entered)
        + desired_speed_at(vehicle, path.speed_limit) * (log.joined_road - visit.stop_line)
        + desired_speed_at(vehicle, path.target.road.speed_limit) * (log.exited - log.joined_road)
    )
    return wanted / (log.exited - visit.entered)
