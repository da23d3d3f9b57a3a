"""A scenario's vehicle and driver classes: the built-in ones, its changes to them, and its own."""

from dataclasses import dataclass, replace
from typing import Any

from texsim.problems import Key, suggest
from texsim.scenario.built_in_classes import DRIVERS, HEAVY_TYPES, VEHICLES, Vehicle, chain_length
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys import fleet as keys
from texsim.scenario.keys.fields import fold
from texsim.scenario.resolve.behavior import check_dilemma_zone
from texsim.scenario.site import DriverClass, Unit, VehicleClass
from texsim.scenario.table_units import as_written, given_inside
from texsim.scenario.units import INSIDE_DECIMALS, LENGTH, System

SAME_SIZE = 0.1
"""ft by which an overall size may differ from what the units make it."""
LONGEST_UNIT = 300.0


@dataclass(frozen=True)
class Fleet:
    described: dict[str, Vehicle]
    vehicles: tuple[VehicleClass, ...]
    """The same classes, as the simulator takes them."""
    drivers: tuple[DriverClass, ...]

    def mix_of(self, heavy: float, key: Key, found: Findings) -> tuple[float, ...]:
        """The share of each class when `heavy` percent of the traffic is trucks and buses."""
        classes = list(self.described.values())
        mix = [0.0] * len(classes)
        for is_heavy, fraction in ((True, heavy / 100.0), (False, 1.0 - heavy / 100.0)):
            group = [k for k, each in enumerate(classes) if (each.type in HEAVY_TYPES) == is_heavy]
            total = sum(classes[k].share for k in group)
            if fraction and not total:
                found.error(
                    key,
                    f"{fraction:.0%} of the traffic is {'heavy' if is_heavy else 'light'}, "
                    "but no such vehicle class has a share.",
                    "Give one a share under [vehicle_classes], or give the approach a mix.",
                    [("vehicle_classes",)],
                )
            for k in group:
                mix[k] = fraction * classes[k].share / total if total else 0.0
        return tuple(mix)

    def written(self, system: System) -> dict[str, Any]:
        """`[vehicle_classes]` and `[driver_classes]` with every class and key."""
        vehicles = {
            name: _stated(as_written(keys.VehicleClass, vehicle, system))
            | {"drivers": dict(vehicle.drivers)}
            | {"units": [as_written(keys.Unit, unit, system) for unit in vehicle.units]}
            for name, vehicle in self.described.items()
        }
        drivers = {
            each.name: _stated(as_written(keys.DriverClass, each, system)) for each in self.drivers
        }
        return {"vehicle_classes": vehicles, "driver_classes": drivers}


def _stated(table: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if value is not None}


def fleet_of(scenario: Scenario, found: Findings) -> Fleet:
    drivers = dict(DRIVERS)
    for name, driver in scenario.driver_classes.items():
        base = DRIVERS.get(name, DRIVERS["average"])
        drivers[name] = replace(base, name=name, **given_inside(driver, found.system))
    described = dict(VEHICLES)
    for name, table in scenario.vehicle_classes.items():
        described[name] = _describe(name, table, found)
    for table_name, classes in (("driver_classes", drivers), ("vehicle_classes", described)):
        for name, each in classes.items():
            check_dilemma_zone(each.dilemma_zone, (table_name, name, "dilemma_zone"), found)
    vehicles = tuple(
        _for_site(name, vehicle, list(drivers), found) for name, vehicle in described.items()
    )
    return Fleet(described, vehicles, tuple(drivers.values()))


def _for_site(name: str, vehicle: Vehicle, drivers: list[str], found: Findings) -> VehicleClass:
    key = ("vehicle_classes", name, "drivers")
    return VehicleClass(
        name=name,
        type=vehicle.type,
        length=vehicle.length,
        width=vehicle.width,
        responsiveness=vehicle.responsiveness,
        acceleration=vehicle.acceleration,
        braking=vehicle.braking,
        max_speed=vehicle.max_speed,
        turning_radius=vehicle.turning_radius,
        units=vehicle.units,
        weight=vehicle.weight,
        dilemma_zone=vehicle.dilemma_zone,
        driver_mix=found.shares(key, vehicle.drivers, drivers, "driver_classes"),
    )


def _describe(name: str, table: keys.VehicleClass, found: Findings) -> Vehicle:
    key: Key = ("vehicle_classes", name)
    given = given_inside(table, found.system)
    like = fold(given.pop("like", name if name in VEHICLES else "medium_car"))
    if like not in VEHICLES:
        found.error((*key, "like"), f'"{like}" is not a built-in class.', suggest(like, VEHICLES))
    base = VEHICLES.get(like, VEHICLES["medium_car"])
    length, width = given.pop("length", None), given.pop("width", None)
    if table.units is None:
        units = _resized(base.units, length, key, found)
        units = tuple(replace(unit, width=width or unit.width) for unit in units)
    else:
        units = _chain(table.units, width or base.width, key, found)
    given.setdefault("share", VEHICLES[name].share if name in VEHICLES else 0.0)
    given["units"] = units
    vehicle = replace(base, **given)
    for size, stated, actual in (
        ("length", length, vehicle.length),
        ("width", width, vehicle.width),
    ):
        if table.units and stated and abs(stated - actual) > SAME_SIZE:
            found.error(
                (*key, size),
                f"is {found.show(LENGTH, stated)}, but the units make it "
                f"{found.show(LENGTH, actual)}.",
                f"Leave {size} out, or change the units.",
                [(*key, "units")],
            )
    return vehicle


def _plain_unit(length: float, width: float) -> Unit:
    front, rear = (round(x, INSIDE_DECIMALS) for x in (min(3.0, length / 5.0), 0.75 * length))
    return Unit(length, width, front, rear, 0.0)


def _resized(
    units: tuple[Unit, ...], length: float | None, key: Key, found: Findings
) -> tuple[Unit, ...]:
    if length is None or length == chain_length(units):
        return units
    last = round(units[-1].length + length - chain_length(units), INSIDE_DECIMALS)
    if last > LONGEST_UNIT or (len(units) > 1 and last < 15.0):
        fault = f"{found.show(LENGTH, length)} does not suit the body of the class that it is like."
        found.error((*key, "length"), fault, "Describe the vehicle's units instead.")
        return units
    return (*units[:-1], _plain_unit(last, units[-1].width))


def _chain(
    tables: tuple[keys.Unit, ...], width: float, key: Key, found: Findings
) -> tuple[Unit, ...]:
    units = []
    for index, table in enumerate(tables):
        given = given_inside(table, found.system)
        unit = replace(_plain_unit(given["length"], width), **given)
        tows = index + 1 < len(tables)
        hitch = given.get("hitch_point", unit.rear_point) if tows else 0.0
        unit = replace(unit, hitch_point=hitch)
        place = (*key, "units", index)
        if not unit.front_point < unit.rear_point <= unit.length:
            found.error(
                place,
                "its rear axle does not lie between its front point and its end.",
                "Make front_point < rear_point <= length.",
            )
        elif tows and hitch <= unit.front_point:
            found.error(
                (*place, "hitch_point"),
                "the next unit would attach ahead of this one's front point.",
                "Make hitch_point greater than front_point.",
                [place],
            )
        units.append(unit)
    return tuple(units)
