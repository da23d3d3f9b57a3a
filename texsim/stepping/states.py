"""What a `Simulation` reports, in the scenario's units."""

import math
from dataclasses import dataclass
from typing import Literal

from texsim.control import indication
from texsim.control.indication import TICKS_PER_SECOND
from texsim.control.phase import GREEN, YELLOW_CHANGE, PhaseTimer
from texsim.engine.incidents.crashes import locate
from texsim.engine.vehicle import Vehicle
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
    )


def phase_state(phase: PhaseTimer, now: int) -> PhaseState:
    colour = _COLOURS.get(phase.interval, "red")
    return PhaseState(
        colour=colour,
        elapsed=(now - (phase.red_since if colour == "red" else phase.since)) / TICKS_PER_SECOND,
        walk=_WALKS[phase.crosswalk.shown] if phase.crosswalk.walk else None,
        called=phase.called,
    )
