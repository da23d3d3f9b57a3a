"""The parts of each trip that begin on a road between two junctions."""

import math
from collections.abc import Iterator
from itertools import pairwise

from texsim.engine.motion.free_driving import desired_speed_at, desired_speed_on
from texsim.engine.motion.free_trip import free_time
from texsim.engine.vehicle import Vehicle
from texsim.engine.world import World
from texsim.records import Trip
from texsim.scenario.site import Site


def internal_trips(
    site: Site, world: World, vehicles: list[Vehicle], trips: list[Trip]
) -> Iterator[Trip]:
    """From the start of each internal road to the exit, as the original reports them.

    Their movement is the turn at the end of that road. What the engine keeps only for a whole trip
    is 0, and the measures that are marked `whole_trip` keep it out of the results.
    """
    turns = {movement.route: index for index, movement in enumerate(site.movements)}
    for vehicle, whole in zip(vehicles, trips, strict=True):
        if len(vehicle.route) < 3:
            continue
        log = vehicle.log
        planned = {
            turn[0]: turns[turn] for turn in pairwise(site.movements[vehicle.intended].route)
        }
        before = 0.0
        for stage in range(1, min(vehicle.stage + 1, len(vehicle.route) - 1)):
            path, earlier = vehicle.taken[stage - 1], log.visits[:stage]
            before += path.source.end - path.source.start
            before += path.length_for(vehicle.vehicle_type.shape)
            free_before = free_time(vehicle, vehicle.taken[0].source, before, world.behavior)
            visit = log.visits[stage] if len(log.visits) > stage else None
            entered = visit.entered if visit else log.joined_road
            made = turns[vehicle.route[stage], vehicle.route[stage + 1]]
            yield whole._replace(
                movement=made,
                intended=planned.get(vehicle.route[stage], made),
                lane=visit.lane if visit else vehicle.lane.number,
                arrived=entered,
                entered=entered,
                stop_line=visit.stop_line if visit else math.nan,
                distance=whole.distance - before,
                free_time=whole.free_time - free_before,
                mean_desired_speed=_mean_desired_speed(vehicle, stage),
                queue_delay=log.queue_delay - sum(each.queue_delay for each in earlier),
                stopped_delay=log.stopped_delay - sum(each.stopped_delay for each in earlier),
                slow_delay=0.0,
                stops=0,
                lane_changes=0,
            )


def _mean_desired_speed(vehicle: Vehicle, stage: int) -> float:
    """Over the time from the start of that road of its route to the end of the exit."""
    log = vehicle.log
    # A wreck that is towed away leaves without reaching the exit.
    if math.isnan(log.exited) or vehicle.stage < len(vehicle.route) - 1:
        return desired_speed_at(vehicle, vehicle.taken[stage - 1].target.road.speed_limit)
    visits, paths = log.visits[stage:], vehicle.taken[stage:]
    cleared = [*(visit.entered for visit in visits[1:]), log.joined_road]
    wanted = 0.0
    for visit, path, clear in zip(visits, paths, cleared, strict=False):
        wanted += desired_speed_at(vehicle, path.source.road.speed_limit) * (
            visit.stop_line - visit.entered
        )
        wanted += desired_speed_on(vehicle, path) * (clear - visit.stop_line)
    wanted += desired_speed_at(vehicle, paths[-1].target.road.speed_limit) * (
        log.exited - log.joined_road
    )
    return wanted / (log.exited - visits[0].entered)
