"""From the engine's state to the records that measures and output files are made from."""

import math

from geopro.mirror import KEEP_RIGHT, Mirror
from texsim.engine.bodies.contact import Contact
from texsim.engine.incidents.crashes import locate
from texsim.engine.incidents.overrides import UNEXPLAINED
from texsim.engine.incidents.pedestrian_crashes import PedestrianCrash
from texsim.engine.intersection.crosswalks import FIRST_PEDESTRIAN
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
from texsim.scenario.clearance import clearing_width
from texsim.scenario.site import Site


def bodies(world: World, mirror: Mirror = KEEP_RIGHT) -> list[Body]:
    found = []
    for vehicle in world.present:
        locate(vehicle)
        for box in vehicle.outline.boxes:
            dx, dy = box.half_length * box.cos, box.half_length * box.sin
            ends = (mirror.x(box.x + dx), box.y + dy, mirror.x(box.x - dx), box.y - dy)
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
        vehicle=vehicle.number,
        vehicle_class=vehicle.vehicle_type.index,
        driver_class=vehicle.driver.index,
        movement=vehicle.movement,
        intended=vehicle.intended,
        lane=log.lane,
        arrived=log.arrived,
        entered=log.entered,
        stop_line=log.stop_line,
        exited=log.exited,
        distance=distance,
        free_time=free_time(vehicle, entry, distance, world.behavior),
        mean_desired_speed=log.desired_distance / time if time > 0.0 else vehicle.desired_speed,
        entry_speed_ratio=log.entry_speed_ratio,
        queue_delay=log.queue_delay,
        stopped_delay=log.stopped_delay,
        slow_delay=log.slow_delay,
        stops=log.stops,
        peak_acceleration=log.peak_acceleration,
        peak_braking=log.peak_braking,
        lane_changes=log.lane_changes,
        line_speed=log.line_speed,
        wrecked=log.wrecked,
    )


def _approach_of_road(site: Site) -> dict[int, int]:
    return {approach.road: index for index, approach in enumerate(site.approaches)}


def lanes(site: Site, world: World) -> list[LaneRecord]:
    approach = _approach_of_road(site)
    return [
        LaneRecord(
            approach=approach[log.lane.road.index],
            lane=log.lane.number,
            queue_time=log.queue.times(),
            reach_time=log.reach.times(),
            cycle_queues=log.cycle_queues,
            waiting_max=log.waiting_max,
            spillback_time=log.spillback_time,
            starved_time=log.starved_time,
        )
        for log in world.queues
    ]


def yellows(site: Site, world: World) -> list[YellowChoice]:
    approach = _approach_of_road(site)
    paths = {choice.path.index for choice in world.choices}
    widths = {index: clearing_width(site.layout, index) for index in paths}
    return [
        YellowChoice(
            time=choice.time,
            vehicle=choice.vehicle.number,
            approach=approach[choice.road],
            time_to_line=choice.time_to_line,
            speed=choice.speed,
            went=_went(choice),
            ran_red=_went(choice) and _ran_red(choice),
            movement=choice.path.signal,
            to_clear=widths[choice.path.index] + choice.vehicle.length,
        )
        for choice in world.choices
        if choice.time <= world.measured_to
    ]


def _went(choice: YellowDecision) -> bool:
    """A driver who chose to go may have thought again."""
    right = choice.right_of_way
    return choice.went and right is not None and (right.entered or right.live)


def _ran_red(choice: YellowDecision) -> bool:
    visits = choice.vehicle.log.visits
    return any(visit.road == choice.road and visit.into_red >= 0.0 for visit in visits)


def red_entries(site: Site, world: World, vehicles: list[Vehicle]) -> list[RedEntry]:
    approach = _approach_of_road(site)
    return sorted(
        RedEntry(
            time=visit.stop_line,
            vehicle=vehicle.number,
            approach=approach[visit.road],
            into_red=visit.into_red,
            movement=visit.signal,
            lane=visit.lane,
            speed=visit.speed,
            cause=CAUSES[visit.violation] if visit.violation != UNEXPLAINED else None,
        )
        for vehicle in vehicles
        if vehicle.log.ran_red
        for visit in vehicle.log.visits
        if visit.into_red >= 0.0 and visit.stop_line <= world.measured_to
    )


def crashes(world: World, mirror: Mirror = KEEP_RIGHT) -> list[Crash]:
    found = [_of_vehicles(contact) for contact in world.crashes.contacts]
    if world.incidents is not None:
        found += [_with_pedestrian(each, world) for each in world.incidents.pedestrian_crashes]
    found.sort(key=lambda crash: crash.time)
    return [each._replace(x=mirror.x(each.x)) for each in found if each.time <= world.measured_to]


def _of_vehicles(contact: Contact) -> Crash:
    return Crash(
        time=contact.time,
        vehicles=(contact.first, contact.second),
        x=contact.x,
        y=contact.y,
        kind=CRASH_KINDS[contact.kind],
        cause=CAUSES[contact.cause],
        major=contact.major,
        angle=contact.angle,
        speeds=contact.speeds,
        delta_v=contact.delta_v,
        impact_speed=contact.closing,
    )


def _with_pedestrian(crash: PedestrianCrash, world: World) -> Crash:
    walker = crash.walker
    return Crash(
        time=crash.time,
        vehicles=(crash.vehicle.number, FIRST_PEDESTRIAN + walker.number),
        x=crash.x,
        y=crash.y,
        kind="pedestrian",
        cause=CAUSES[crash.cause],
        major=True,
        angle=crash.angle,
        speeds=(crash.speed, walker.speed if walker.is_moving else 0.0),
        delta_v=(0.0, crash.speed),
        impact_speed=crash.speed,
        crosswalk=world.crosswalks.index(crash.crosswalk),
    )
