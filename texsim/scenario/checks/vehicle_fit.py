"""Whether each vehicle class can make each movement: lanes to use, room to turn, bays to fit."""

import math
from dataclasses import dataclass
from functools import partial

from geopro.layout import Lane, Layout, Path, Road
from texsim.problems import Key, listed
from texsim.scenario.built_in_classes import title_of
from texsim.scenario.findings import ANY, Findings
from texsim.scenario.lane_access import (
    admits,
    lanes_reached,
    opens_at_start,
    paths_reached,
    stretches,
)
from texsim.scenario.network.alignment import OPPOSITE
from texsim.scenario.network.description import Network
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.site import Period, VehicleClass
from texsim.scenario.units import LENGTH, SPEED

HAIRPIN = 150.0
"""Degrees of turn beyond which a rigid unit has to fit across the turn."""
HAIRPIN_ROOM = 12.0
"""ft that a unit may exceed the diameter of such a turn."""
ENCROACHMENT = 3.0
"""ft that an average driver will stray from the lane to get round."""
CAR_LENGTH = 22.0
"""ft: anything longer is driven as a truck."""
SLOWED = 0.75
"""The fraction of the speed limit below which a through path is worth a warning."""

_WIDTHS: Key = ("approaches", ANY, ANY, ANY, "width")
_BASIS: tuple[Key, ...] = (
    ("vehicle_classes",),
    *(("approaches", ANY, key) for key in ("lanes", "length", "exit_length", "lane_width")),
)


def swings_wide(vehicle: VehicleClass) -> bool:
    """A car's ends keep near enough to its path, and a tram's bogies are on rails."""
    return vehicle.length > CAR_LENGTH and vehicle.type != "rail"


def class_names(vehicles: list[VehicleClass]) -> str:
    names = [title_of(vehicle.name) for vehicle in vehicles]
    return listed(names if len(names) <= 3 else [*names[:2], f"{len(names) - 2} more"], "and")


@dataclass(frozen=True)
class VehicleFit:
    """Judges one movement."""

    movement: TurningMovement
    paths: list[Path]
    layout: Layout
    classes: tuple[VehicleClass, ...]
    periods: list[Period]
    """Those in which the movement has traffic."""
    found: Findings
    network: Network
    by_axles: bool
    """Whether long vehicles swing wide. `corners` then judges their turns."""

    @property
    def key(self) -> Key:
        return ("approaches", self.movement.approach, "lanes")

    def unfit(self) -> frozenset[int]:
        """The classes that are not drawn for the movement. Reports on those in its traffic."""
        entries = self.roads[0].lanes
        by_type = {
            vehicle.type: paths_reached(
                self.layout, self.paths, entries, partial(self._admits, vehicle)
            )
            for vehicle in {each.type: each for each in self.classes}.values()
        }
        barred = {k for k, vehicle in enumerate(self.classes) if not by_type[vehicle.type]}
        too_long = {
            k
            for k, vehicle in enumerate(self.classes)
            if k not in barred and self._cannot_swing_round(vehicle, by_type[vehicle.type])
        }
        mixes = [{k for k, share in enumerate(period.mix) if share} for period in self.periods]
        present = sorted(set().union(*mixes))
        if any(mix and mix <= barred for mix in mixes):
            self._report_no_route()
        elif present and len(barred | too_long) == len(self.classes):
            fault = f"{self.movement.name} has traffic, but no vehicle class can turn so tightly."
            self.found.error(self.key, fault, "Widen the median.", _BASIS)
        else:
            self._warn_left_out([k for k in present if k in barred], "has no lane that admits")
            self._warn_left_out([k for k in present if k in too_long], "is too tight for")
            users = [self.classes[k] for k in present if k not in barred and k not in too_long]
            self._check_widths(users)
            on_path = [v for v in users if not (self.by_axles and swings_wide(v))]
            self._check_radius([v for v in on_path if self._too_tight(v, by_type[v.type])])
            self._check_bays(users)
            self._check_jog()
        return frozenset(barred | too_long)

    @property
    def roads(self) -> tuple[Road, Road]:
        """Inbound and outbound."""
        path = self.paths[0]
        return self.layout.roads[path.source.road], self.layout.roads[path.target.road]

    @property
    def bend(self) -> float:
        """Degrees turned, either way."""
        before, after = self.roads
        return abs(math.degrees(math.remainder(after.heading - before.heading, math.tau)))

    def _admits(self, vehicle: VehicleClass, lane: Lane) -> bool:
        return admits(self.layout, vehicle.type, lane)

    def _holds(self, vehicle: VehicleClass, lane: Lane) -> bool:
        return self._admits(vehicle, lane) and vehicle.width <= lane.width

    def _cannot_swing_round(self, vehicle: VehicleClass, paths: list[Path]) -> bool:
        radius = max(path.radius or math.inf for path in paths)
        longest = max(unit.length for unit in vehicle.units)
        return self.bend > HAIRPIN + 1e-6 and longest > 2.0 * radius + HAIRPIN_ROOM + 1e-6

    @staticmethod
    def _too_tight(vehicle: VehicleClass, paths: list[Path]) -> bool:
        """By the original's test of whether a driver will accept a path."""
        needed = vehicle.turning_radius + vehicle.width / 2.0
        return all(
            needed
            > (path.radius or math.inf) + (path.source.width - vehicle.width) / 2 + ENCROACHMENT
            for path in paths
        )

    def _report_no_route(self) -> None:
        road = self.roads[0]
        sources = {path.source.number for path in self.paths}
        if not sources & lanes_reached(road, road.lanes, lambda _: True):
            fault = "no lane that allows it can be reached from the start of the approach."
            remedy = "Put a lane that is open from the start beside each bay."
        elif not paths_reached(self.layout, self.paths, road.lanes, lambda _: True):
            fault = f"its outbound lanes on leg {self.movement.exit} end with no lane to move into."
            remedy = f"Keep one of approaches.{self.movement.exit}.exit_lanes open to the end."
        else:
            fault = "none of its vehicles can reach a lane that admits them."
            remedy = "Add their type to the lanes' users, or change the approach's mix."
        self.found.error(
            self.key, f"{self.movement.name} has traffic, but {fault}", remedy, self._basis()
        )

    def _basis(self) -> list[Key]:
        """What a false alarm could come from. A movement's own findings do not hide another's."""
        return list(_BASIS) if self.found.unreadable else [("vehicle_classes", ANY, "units")]

    def _warn_left_out(self, classes: list[int], reason: str) -> None:
        if classes:
            self.found.warn(
                self.key,
                f"{self.movement.name} {reason} {class_names([self.classes[k] for k in classes])}.",
                "Its volume is made up from the other classes.",
            )

    def _check_widths(self, users: list[VehicleClass]) -> None:
        inbound, outbound = self.roads
        for vehicle in users:
            lanes = [
                lane for lane in (*inbound.lanes, *outbound.lanes) if self._admits(vehicle, lane)
            ]
            narrowest = min(lane.width for lane in lanes)
            if vehicle.width <= narrowest:
                continue
            key: Key = ("vehicle_classes", vehicle.name, "width")
            wide = f"{self.found.show(LENGTH, vehicle.width)} is wider than"
            remedy = "Widen the lane, or keep the class out of it with users or mix."
            if paths_reached(self.layout, self.paths, inbound.lanes, partial(self._holds, vehicle)):
                self.found.warn(
                    key, f"{wide} a lane that it may use on {self.movement.name}.", remedy
                )
            else:
                fault = f"{wide} a lane that it must use on {self.movement.name}."
                self.found.error(key, fault, remedy, [key, _WIDTHS, *self._basis()])

    def _check_radius(self, cramped: list[VehicleClass]) -> None:
        if cramped:
            radius = max(path.radius or 0.0 for path in self.paths)
            self.found.warn(
                self.key,
                f"{self.movement.name} turns on a radius of "
                f"{self.found.show(LENGTH, radius)}, tighter "
                f"than {class_names(cramped)} can steer.",
                "A larger curb_radius or median would ease it. They follow it all the same, "
                'or go straight on if behavior.tight_turn is "give_up".',
            )

    def _check_jog(self) -> None:
        speed = max(path.speed_limit for path in self.paths)
        limit = min(road.speed_limit for road in self.roads)
        if (
            self.periods
            and not self.paths[0].circuit
            and self.bend <= OPPOSITE
            and speed < SLOWED * limit
        ):
            self.found.warn(
                self.key,
                f"{self.movement.name} is out of line with its exit, and slows to "
                f"{self.found.show(SPEED, speed)} for the jog.",
                f"If the street has none, {self._cure_for_jog()}.",
            )

    def _cure_for_jog(self) -> str:
        if not self.network.links:
            return f"leave out median and offset here and at {self.movement.exit}"
        outer = self.movement.exit if self.roads[1].to_junction is None else self.movement.approach
        median = ".".join(map(str, self.network.median_key))
        return f"make the median of {outer} as wide as {median} and the internal left lanes"

    def _check_bays(self, users: list[VehicleClass]) -> None:
        for lane in dict.fromkeys(path.source for path in self.paths):
            opens, closes = stretches(lane)[-1]
            longer = [v for v in users if self._admits(v, lane) and v.length > closes - opens]
            if longer and lane.closed:
                self.found.warn(
                    (*self.key, lane.number - 1, "bay"),
                    f"{self.found.show(LENGTH, closes - opens)} is shorter than "
                    f"{class_names(longer)}.",
                    "One that waits there blocks the next lane; lengthen the bay to avoid it.",
                )


def check_dead_ends(layout: Layout, found: Findings) -> None:
    """Refuse a lane that vehicles can enter but never leave."""
    targets = {path.target for path in layout.paths}
    for road in layout.roads:
        inbound = road.from_junction is None
        for lane in road.lanes:
            entered = opens_at_start(lane) and (inbound or lane in targets)
            if entered and not lanes_reached(road, [lane], partial(_shares_users, lane)):
                side: Key = ("approaches", road.leg, "lanes" if inbound else "exit_lanes")
                found.error(
                    (*side, lane.number - 1, "ends_after"),
                    "the lane ends with no open lane beside it to move into.",
                    "Keep the next lane open past this point, or leave out ends_after.",
                    _BASIS if found.unreadable else (),
                )


def _shares_users(lane: Lane, other: Lane) -> bool:
    return lane.users is None or other.users is None or bool(lane.users & other.users)
