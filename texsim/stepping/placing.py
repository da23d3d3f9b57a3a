"""The arguments of `Simulation.place`, checked and taken to feet and seconds."""

import math
from numbers import Integral, Real
from typing import TypedDict

from texsim.engine.vehicle import Vehicle
from texsim.problems import suggest
from texsim.scenario.keys.fields import fold
from texsim.scenario.site import is_trip
from texsim.scenario.units import ACCELERATION, LENGTH, SPEED
from texsim.simulation.lane_matching import Pose
from texsim.simulation.outside_vehicles import FASTEST, USUAL_LENGTH, OutsideVehicles

HARDEST = 100.0
"""ft/s²."""
FORMS = "Give x, y and heading, or approach, lane and to_stop_line."


class Where(TypedDict, total=False):
    x: float
    y: float
    heading: float
    approach: str
    lane: int
    to_stop_line: float


def place(
    outside: OutsideVehicles,
    me: Vehicle | None,
    motion: tuple[float, float],
    where: Where,
    movement: str | None,
    vehicle_class: str | None,
) -> Vehicle:
    site = outside.run.site
    units = site.units
    fastest, hardest = SPEED.from_inside(FASTEST, units), ACCELERATION.from_inside(HARDEST, units)
    speed = SPEED.to_inside(_number("speed", motion[0], 0.0, fastest), units)
    acceleration = ACCELERATION.to_inside(
        _number("acceleration", motion[1], -hardest, hardest), units
    )
    pose = _pose(outside, where)
    if me is None:
        if pose is None:
            raise ValueError(f"A new vehicle needs a place. {FORMS}")
        kind = outside.class_of_length(USUAL_LENGTH)
        if vehicle_class is not None:
            kind = _index(
                "vehicle_class", fold(vehicle_class), [k.name for k in site.vehicle_classes]
            )
        trips = [each.name if is_trip(site, each) else "" for each in site.movements]
        me = outside.enter(
            pose, speed, kind, _index("movement", movement, trips) if movement else None
        )
    elif movement or vehicle_class:
        raise ValueError("movement and vehicle_class are for a new vehicle. Leave them out.")
    outside.place(me, pose, speed, acceleration)
    return me


def _pose(outside: OutsideVehicles, where: Where) -> Pose | None:
    site = outside.run.site
    if not where:
        return None
    if where.keys() == {"x", "y", "heading"}:
        x = LENGTH.to_inside(_number("x", where["x"], -1e6, 1e6), site.units)
        y = LENGTH.to_inside(_number("y", where["y"], -1e6, 1e6), site.units)
        return outside.pose(x, y, _number("heading", where["heading"], -720.0, 720.0))
    if where.keys() != {"approach", "lane", "to_stop_line"}:
        raise TypeError(f"place cannot use {', '.join(where)}. {FORMS}")
    names, number = [each.name for each in site.approaches], where["lane"]
    lanes = outside.run.world.roads[
        site.approaches[_index("approach", where["approach"], names)].road
    ].lanes
    if not isinstance(number, Integral) or not 1 <= number <= len(lanes):
        raise ValueError(f"lane: {number!r} is not allowed. Give a lane from 1 to {len(lanes)}.")
    lane = lanes[number - 1]
    opens = lane.closed_to if lane.closed_from <= lane.start else lane.start
    longest = LENGTH.from_inside(lane.end - opens, site.units)
    station = lane.end - LENGTH.to_inside(
        _number("to_stop_line", where["to_stop_line"], 0.0, longest), site.units
    )
    (x, y), (back_x, back_y) = lane.line.point(station), lane.line.point(station - 1.0)
    length = math.hypot(x - back_x, y - back_y)
    return Pose(x, y, (x - back_x) / length, (y - back_y) / length)


def _number(name: str, value: object, lowest: float, highest: float) -> float:
    if not isinstance(value, Real) or not lowest <= float(value) <= highest:
        raise ValueError(
            f"{name}: {value!r} is not allowed. Give a number from {lowest:,.0f} to {highest:,.0f}."
        )
    return float(value)


def _index(what: str, name: str, names: list[str]) -> int:
    if not name or name not in names:
        raise ValueError(f"{what}: there is no {name!r}. {suggest(str(name), filter(None, names))}")
    return names.index(name)
