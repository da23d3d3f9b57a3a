"""From the engine's state to the records that measures and output files are made from."""

import math

from texsim.engine.incidents.crashes import locate
from texsim.engine.intersection.yellow import YellowDecision
from texsim.engine.motion.free_trip import free_time
from texsim.engine.vehicle import Vehicle
from texsim.engine.world import World
from texsim.records import (
    CAUSES,
    CRASH_KINDS,
    Body,
    Crash,
    LaneRecord,
    RedEntry,
    Trip,
    YellowChoice,
)
from texsim.scenario.site import Site


def bodies(world: World) -> list[Body]:
    found = []
    for vehicle in world.present:
        locate(vehicle)
        for box in vehicle.boxes:
            dx, dy = box.half_length * box.cos, box.half_length * box.sin
            ends = (box.x + dx, box.y + dy, box.x - dx, box.y - dy)
            width = 2.0 * box.half_width
            found.append(Body(vehicle.number, *ends, width, vehicle.speed, vehicle.acceleration))
    return found


def trip(vehicle: Vehicle, world: World) -> Trip:
    log = vehicle.log
    entered = not math.isnan(log.entered)
    distance = vehicle.odometer if entered else 0.0
    time = (world.now if math.isnan(log.exited) else log.exited) - log.entered
    entry = world.roads[vehicle.route[0]].lanes[log.lane]
    return Trip(
        vehicle.number,
        vehicle.vehicle_type.index,
        vehicle.driver.index,
        vehicle.movement,
        vehicle.intended,
        log.lane,
        log.arrived,
        log.entered,
        log.stop_line,
        log.exited,
        distance,
        free_time(vehicle, entry, distance, world.behavior),
        log.desired_distance / time if time > 0.0 else vehicle.desired_speed,
        log.entry_speed_ratio,
        log.queue_delay,
        log.stopped_delay,
        log.slow_delay,
        log.stops,
        log.peak_acceleration,
        log.peak_braking,
        log.lane_changes,
        log.line_speed,
        log.wrecked,
    )


def _approach_of_road(site: Site) -> dict[int, int]:
    return {approach.road: index for index, approach in enumerate(site.approaches)}


def lanes(site: Site, world: World) -> list[LaneRecord]:
    approach = _approach_of_road(site)
    return [
        LaneRecord(
            approach[log.lane.road.index],
            log.lane.number,
            log.queue.times(),
            log.reach.times(),
            log.cycle_queues,
            log.waiting_max,
            log.spillback_time,
            log.starved_time,
        )
        for log in world.queues
    ]


def yellows(site: Site, world: World) -> list[YellowChoice]:
    approach = _approach_of_road(site)
    return [
        YellowChoice(
            choice.time,
            choice.vehicle.number,
            approach[choice.road],
            choice.time_to_line,
            choice.speed,
            choice.went,
            choice.went and _ran_red(choice),
            choice.path.signal,
            choice.path.length + choice.vehicle.length,
        )
        for choice in world.choices
        if choice.time <= world.measured_to
    ]


def _ran_red(choice: YellowDecision) -> bool:
    visits = choice.vehicle.log.visits
    return any(visit.road == choice.road and visit.into_red >= 0.0 for visit in visits)


def red_entries(site: Site, world: World, vehicles: list[Vehicle]) -> list[RedEntry]:
    approach = _approach_of_road(site)
    return sorted(
        RedEntry(visit.stop_line, vehicle.number, approach[visit.road], visit.into_red)
        for vehicle in vehicles
        if vehicle.log.ran_red
        for visit in vehicle.log.visits
        if visit.into_red >= 0.0 and visit.stop_line <= world.measured_to
    )


def crashes(world: World) -> list[Crash]:
    return [
        Crash(
            contact.time,
            (contact.first, contact.second),
            contact.x,
            contact.y,
            CRASH_KINDS[contact.kind],
            CAUSES[contact.cause],
            contact.major,
            contact.angle,
            contact.speeds,
            contact.delta_v,
        )
        for contact in world.crashes.contacts
        if contact.time <= world.measured_to
    ]
