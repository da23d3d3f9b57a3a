"""What a `Simulation` reports, in the scenario's units."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from texsim.control import indication
from texsim.control.checks import served_by
from texsim.control.indication import TICKS_PER_SECOND
from texsim.control.phase import GREEN, YELLOW_CHANGE, PhaseTimer
from texsim.control.plan import all_phases
from texsim.engine.incidents.crashes import locate
from texsim.engine.network import Lane
from texsim.engine.vehicle import Vehicle
from texsim.engine.world import World
from texsim.records import Walker
from texsim.scenario.site import Site
from texsim.scenario.units import ACCELERATION, LENGTH, SPEED

Indication = Literal["red", "yellow", "permitted", "protected", "flashing-red"]
Colour = Literal["red", "yellow", "green"]
Walk = Literal["walk", "flashing", "dont-walk"]

INDICATIONS: dict[int, Indication] = {
    indication.RED: "red",
    indication.YELLOW: "yellow",
    indication.PERMITTED: "permitted",
    indication.PROTECTED: "protected",
}
_COLOURS: dict[int, Colour] = {GREEN: "green", YELLOW_CHANGE: "yellow"}
_WALKS: dict[int, Walk] = {
    indication.WALK: "walk",
    indication.FLASHING_DONT_WALK: "flashing",
    indication.DONT_WALK: "dont-walk",
}


@dataclass(frozen=True, slots=True, kw_only=True)
class VehicleState:
    """A vehicle at one instant. Lengths are ft or m, and speeds mph or km/h."""

    number: int
    """From 1 in order of arrival, as in vehicles.csv."""
    vehicle_class: str
    """A cyclist's is "bicycle"."""
    movement: str
    """As in the results: "NBL"."""
    approach: str | None
    """The one that it is on; None inside the intersection and on the way out."""
    lane: int | None
    """1 at the median; None inside the intersection."""
    to_stop_line: float | None
    """From the front bumper, on an approach."""
    x: float
    y: float
    """The middle of the front bumper; x is east and y north."""
    heading: float
    """Degrees clockwise from north."""
    speed: float
    acceleration: float
    """ft/s² or m/s²."""
    length: float
    leader: int | None = None
    """The number of the next vehicle along its lane and path, however far off."""
    gap: float | None = None
    """Between their bumpers."""
    waiting_time: float = 0.0
    """s for which it has stood in a queue on this approach."""


@dataclass(frozen=True, slots=True, kw_only=True)
class LaneState:
    """A lane that leads to a stop line, at one instant."""

    approach: str
    lane: int
    """1 at the median."""
    movements: tuple[str, ...]
    phases: tuple[int, ...]
    """Those that give any of its movements a green."""
    vehicles: int
    queue: int
    """Those that have stopped in its queue and have yet to cross the line, as in the results."""
    queue_length: float
    """From the stop line to the back of the last of them."""
    waiting_time: float
    """s: the sum over its vehicles."""
    outside: int
    """Arrivals for which it has had no room."""


@dataclass(frozen=True, slots=True, kw_only=True)
class PedestrianState:
    """A pedestrian at one instant, in the units of a `VehicleState`."""

    number: int
    """From 100,000,001 in order of arrival, so that no vehicle has the same."""
    crosswalk: str
    crossing: bool
    """False while they wait at the curb."""
    x: float
    y: float
    heading: float
    speed: float


@dataclass(frozen=True, slots=True, kw_only=True)
class PhaseState:
    """A phase at one instant."""

    colour: Colour
    elapsed: float
    """s for which it has shown that colour."""
    walk: Walk | None
    """None for a phase that has none."""
    called: bool
    """Whether a vehicle, a pedestrian or a recall waits for it."""


def vehicle_state(site: Site, me: Vehicle) -> VehicleState:
    locate(me)
    box, units = me.outline.boxes[0], site.units
    gap, leader = min(_ahead_of(me), key=lambda each: each[0], default=(0.0, None))
    approaching = not me.inside and me.lane.road.junction is not None
    names = (each.name for each in site.approaches if each.road == me.lane.road.index)
    return VehicleState(
        number=me.number,
        vehicle_class=site.vehicle_classes[me.vehicle_type.index].name,
        movement=site.movements[me.movement].name,
        approach=next(names, None) if approaching else None,
        lane=None if me.inside else me.lane.number + 1,
        to_stop_line=LENGTH.from_inside(me.lane.end - me.x, units) if approaching else None,
        x=LENGTH.from_inside(site.mirror.x(box.x + box.half_length * box.cos), units),
        y=LENGTH.from_inside(box.y + box.half_length * box.sin, units),
        heading=round(math.degrees(math.atan2(site.mirror.x(box.cos), box.sin)), 6) % 360.0,
        speed=SPEED.from_inside(me.speed, units),
        acceleration=ACCELERATION.from_inside(me.acceleration, units),
        length=LENGTH.from_inside(me.length, units),
        leader=leader.number if leader else None,
        gap=LENGTH.from_inside(gap, units) if leader else None,
        waiting_time=_waiting_time(me) if approaching else 0.0,
    )


def _ahead_of(me: Vehicle) -> Iterator[tuple[float, Vehicle]]:
    """Those that may be a vehicle's leader, each after the ft to its rear."""
    lane, path = me.lane, me.path
    if not me.inside and (place := lane.place_of(me)):
        other = lane.vehicles[place - 1]
        yield other.x - other.length - me.x, other
        return
    position = me.x - lane.end
    for held in lane.departed:
        rear = held.position() - held.vehicle.length
        on_my_way = rear < 0.0 or (held.path is path and held.vehicle.inside)
        if on_my_way and held.vehicle is not me and held.position() > position:
            yield rear - position, held.vehicle
    if path is not None and path.target.vehicles:
        other = path.target.vehicles[-1]
        yield path.length - position + other.x - path.target.start - other.length, other


def _waiting_time(me: Vehicle) -> float:
    earlier = sum(visit.stopped_delay for visit in me.log.visits[: me.stage])
    return round(me.log.stopped_delay - earlier, 6)


def lanes_of(site: Site, world: World) -> Iterator[tuple[Lane, dict[str, Any]]]:
    """Each lane that leads to a stop line, with the fields of its state that never change."""
    plan = site.signal
    served = {phase.number: served_by(phase, plan) for phase in all_phases(plan)} if plan else {}
    for approach in site.approaches:
        for lane in world.roads[approach.road].lanes:
            movements = {path.signal for path in lane.paths}
            fixed = {
                "approach": approach.name,
                "lane": lane.number + 1,
                "movements": tuple(site.movements[index].name for index in sorted(movements)),
                "phases": tuple(sorted(number for number in served if movements & served[number])),
            }
            yield lane, fixed


def lane_state(site: Site, lane: Lane, fixed: dict[str, Any]) -> LaneState:
    own = [me for me in lane.vehicles if me.lane is lane]
    queue = [me for me in own if me.queued]
    back = lane.end - queue[-1].x + queue[-1].length if queue else 0.0
    return LaneState(
        **fixed,
        vehicles=len(own),
        queue=len(queue),
        queue_length=LENGTH.from_inside(back, site.units),
        waiting_time=round(sum(map(_waiting_time, own), 0.0), 6),
        outside=len(lane.outside),
    )


def pedestrian_state(site: Site, walker: Walker) -> PedestrianState:
    return PedestrianState(
        number=walker.number,
        crosswalk=site.crosswalks[walker.crosswalk].name,
        crossing=walker.crossing,
        x=LENGTH.from_inside(walker.x, site.units),
        y=LENGTH.from_inside(walker.y, site.units),
        heading=walker.heading,
        speed=SPEED.from_inside(walker.speed, site.units),
    )


def phase_state(phase: PhaseTimer, now: int) -> PhaseState:
    colour = _COLOURS.get(phase.interval, "red")
    return PhaseState(
        colour=colour,
        elapsed=(now - (phase.red_since if colour == "red" else phase.since)) / TICKS_PER_SECOND,
        walk=_WALKS[phase.crosswalk.shown] if phase.crosswalk.walk else None,
        called=phase.called,
    )
