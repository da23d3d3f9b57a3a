"""Which corners are too tight for a vehicle, and what radius would do."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from functools import lru_cache, reduce
from typing import TYPE_CHECKING, Any, cast

from geopro.layout import Layout, Path
from geopro.plane import path_pose
from texsim.problems import Key, Problem, dotted
from texsim.scenario.built_in_classes import title_of
from texsim.scenario.checks.vehicle_fit import class_names
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.network.description import Network
from texsim.scenario.network.geometry import layout_of
from texsim.scenario.network.turning import Turning
from texsim.scenario.site import Movement, Site, VehicleClass
from texsim.scenario.units import LENGTH

if TYPE_CHECKING:
    from geopro.swept.tracking import Rig
    from geopro.swept.turns import Room, SweptTurn

SIZES = {
    "us": (10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100, 125, 150),
    "metric": (3, 5, 6, 8, 10, 12, 14, 16, 18, 20, 25, 30, 35, 40, 45),
}
"""The curb radii and setbacks that are tried."""
DIAMETERS = {"us": range(80, 301, 10), "metric": range(25, 91, 5)}
WIDEST_APRON = 20.0
"""Those of a roundabout, and the ft of apron beyond which a larger circle is the better cure."""
APRON: Key = ("roundabout", "apron")
DIAMETER: Key = ("roundabout", "diameter")
_CORNERS = ("northeast", "northwest", "southwest", "southeast")


@lru_cache(maxsize=256)
def rig_of(vehicle: VehicleClass) -> "Rig":
    from geopro.swept.tracking import Rig, Unit

    return Rig(tuple(Unit(*astuple(unit)) for unit in vehicle.units), vehicle.turning_radius)


def _room_in(layout: Layout) -> "Room":
    # Imported here, so that a site with no trucks never pays for shapely.
    from geopro.swept.turns import room_in

    return room_in(layout)


@dataclass(frozen=True)
class Corners:
    """Those of an expanded scenario that keeps right."""

    scenario: Scenario
    network: Network
    turning: Turning
    layout: Layout

    @property
    def room(self) -> "Room":
        return _room_in(self.layout)

    def fits(self, movement: Movement, vehicle: VehicleClass) -> bool:
        return _fits(self.layout, movement, vehicle)

    def best_turn(self, movement: Movement, vehicle: VehicleClass) -> "SweptTurn":
        """From the lane that gives the most room."""
        rig, paths = rig_of(vehicle), _paths(self.layout, movement)
        turns = [turn for path in paths if (turn := self.room.turn(rig, path)).fits]
        turns = turns or [self.room.widest_turn(rig, path) for path in paths]
        return min(turns, key=lambda turn: (not turn.fits, round(turn.overrun), turn.swing))

    def too_tight(self, movement: Movement, vehicles: Sequence[VehicleClass]) -> Problem:
        worst = max(vehicles, key=lambda each: each.length)
        turn = self.best_turn(movement, worst)
        if self.fits(movement, worst):
            outcome = "it has the room only from some of the lanes"
        elif turn.fits:
            outcome = "it takes the whole street, so others wait far back from their stop lines"
        elif turn.overrun >= 1.0:
            over = LENGTH.show(round(turn.overrun), self.scenario.units)
            outcome = f"even with the whole street it runs {over} over a curb"
        else:
            outcome = "it must steer beyond full lock"
        which = (
            outcome if len(vehicles) == 1 else outcome.replace("it ", f"{title_of(worst.name)} ", 1)
        )
        fault = f"{self._place(movement)} is too tight for {class_names(list(vehicles))}: {which}."
        return Problem(("approaches", self._legs(movement)[0]), fault, self._cure(movement, worst))

    def without_trucks(self, movement: Movement, smallest: VehicleClass) -> Problem:
        fault = f"{self._place(movement)} is too tight for any truck, so cars make up its volume."
        cure = self._cure(movement, smallest, "would do for the shortest trucks")
        return Problem(("approaches", self._legs(movement)[0]), fault, cure)

    def avoided(self, site: Site) -> Iterator[str]:
        """A sentence for each turn that some of the usual trucks keep out of."""
        for movement in (m for m in site.movements if m.avoided_by and len(m.route) == 2):
            vehicles = [site.vehicle_classes[kind] for kind in sorted(movement.avoided_by)]
            cure = self._cure(movement, max(vehicles, key=lambda each: each.length))
            shortest = LENGTH.show(min(each.length for each in vehicles), site.units)
            yield f"{self._place(movement)} is too tight for trucks of {shortest} or more. {cure}"

    def _legs(self, movement: Movement) -> list[str]:
        return [self.layout.roads[road].leg for road in movement.route]

    def _place(self, movement: Movement) -> str:
        if movement.turn != "R":
            return movement.name
        path = _paths(self.layout, movement)[0]
        heading = path_pose(path, path.length / 2)[1]
        toward = self.layout.mirror.heading(heading - math.pi / 2) % math.tau
        return f"The {_CORNERS[int(toward // (math.pi / 2)) % 4]} corner ({movement.name})"

    def _cure(self, movement: Movement, vehicle: VehicleClass, effect: str = "would do") -> str:
        """A turn across the street wants the queue beside its exit out of the way."""
        source, target = self._legs(movement)
        keys: list[Key] = [
            ("approaches", source, "curb_radius"),
            ("approaches", target, "setback"),
            ("approaches", target, "curb_radius"),
        ]
        keys = keys if movement.turn == "R" else keys[1:]
        if self.layout.junctions[0].circle:
            keys = [APRON, DIAMETER]
        for key in [] if self.fits(movement, vehicle) else keys:
            if size := self._least(key, movement, vehicle):
                return f"{dotted(key)} = {size} {effect}."
        return "It needs a wider roadway, or more room to turn in."

    def _least(self, key: Key, movement: Movement, vehicle: VehicleClass) -> int | None:
        def layout_with(size: int) -> Layout | None:
            changed, network = _with_value(self.scenario, key, float(size)), self.network
            found = Findings(changed.units)
            if key in (APRON, DIAMETER):
                network = _resized(network, str(key[-1]), LENGTH.to_inside(size, changed.units))
            return layout_of(changed, network, self.turning, found)

        def ends_search(size: int) -> bool:
            layout = layout_with(size)
            return layout is None or _fits(layout, movement, vehicle)

        sizes = self._larger(key)
        least = bisect_left(sizes, True, key=ends_search)
        return sizes[least] if least < len(sizes) and layout_with(sizes[least]) else None

    def _larger(self, key: Key) -> list[int]:
        units, circle = self.scenario.units, self.layout.junctions[0].circle
        if circle and key == DIAMETER:
            across = LENGTH.from_inside(circle.diameter, units)
            return [size for size in DIAMETERS[units] if size > across]
        now = reduce(lambda table, name: dict(table)[name], key, cast(Any, self.scenario))
        most = LENGTH.from_inside(WIDEST_APRON, units) if key == APRON else math.inf
        return [size for size in SIZES[units] if now < size <= most]


def _resized(network: Network, field: str, feet: float) -> Network:
    (junction,) = network.junctions
    circle = replace(cast(Any, junction.roundabout), **{field: feet})
    return replace(network, junctions=(replace(junction, roundabout=circle),))


def _with_value(table: Any, key: Key, value: float) -> Any:
    if not key:
        return value
    change = {key[0]: _with_value(dict(table)[key[0]], key[1:], value)}
    return table | change if isinstance(table, dict) else table.model_copy(update=change)


def _paths(layout: Layout, movement: Movement) -> list[Path]:
    """Bicycle lanes and tracks are left out, unless the movement has no others."""
    paths = [p for p in layout.paths if (p.source.road, p.target.road) == movement.route]
    return [p for p in paths if not (p.source.users or {"car"}) <= {"bicycle", "rail"}] or paths


def _fits(layout: Layout, movement: Movement, vehicle: VehicleClass) -> bool:
    room = _room_in(layout)
    return any(room.turn(rig_of(vehicle), path).fits for path in _paths(layout, movement))
