"""The site's vehicle and driver classes as the engine takes them, and its drivers' parameters."""

from dataclasses import replace

from texsim.engine.bodies.placement import Part
from texsim.engine.bodies.swept_paths import FAR, Shape
from texsim.engine.following.catalog import following_model
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import DriverType, VehicleType
from texsim.scenario.built_in_classes import HEAVY_TYPES
from texsim.scenario.site import Site, VehicleClass

CAR_LENGTHS = (13.0, 19.0)
CAR_WIDTH = 7.0
"""ft: classes this alike share one outline, which saves most of the sweep tables."""


def class_shares(site: Site) -> list[float]:
    """Each vehicle class's share of all traffic; equal shares of an empty site's mixes."""
    periods = [period for approach in site.approaches for period in approach.periods]
    weights = [sum(period.volumes.values()) for period in periods]
    if not any(weights):
        weights = [1.0] * len(periods)
    return [
        sum(weight * period.mix[index] for weight, period in zip(weights, periods, strict=True))
        / sum(weights)
        for index in range(len(site.vehicle_classes))
    ]


def _parts(kind: VehicleClass) -> list[Part]:
    return [
        Part(
            unit.length,
            unit.width,
            unit.front_point if place else 0.0,
            unit.hitch_point,
            unit.rear_point,
        )
        for place, unit in enumerate(kind.units)
    ]


def _is_car(kind: VehicleClass) -> bool:
    fits = CAR_LENGTHS[0] <= kind.length <= CAR_LENGTHS[1] and kind.width <= CAR_WIDTH
    return fits and len(kind.units) == 1


def _classes_in_use(site: Site, shares: list[float]) -> list[int]:
    scripted = {special.vehicle_class for special in site.script.specials}
    return [index for index, share in enumerate(shares) if share > 0.0 or index in scripted]


def make_vehicle_types(
    site: Site, shares: list[float]
) -> tuple[list[VehicleType | None], list[Shape]]:
    """A model for each class that is in use, and the outlines that enclose them."""
    used = [(index, site.vehicle_classes[index]) for index in _classes_in_use(site, shares)]
    cars = [kind for _, kind in used if _is_car(kind)]
    # On a turn as tight as it is long, a long car's outline no longer holds a short one.
    shared = all((path.radius or FAR) >= CAR_LENGTHS[1] for path in site.layout.paths)
    shapes: dict[object, Shape] = {}
    vehicle_types: list[VehicleType | None] = [None] * len(site.vehicle_classes)
    for index, kind in used:
        parts, length = _parts(kind), kind.length
        if shared and _is_car(kind):
            length = max(car.length for car in cars)
            parts = [Part(length, max(car.width for car in cars), 0.0, 0.0)]
        sizes = tuple((part.length, part.width, part.coupling, part.hitch) for part in parts)
        swings = tuple(item for item in site.swings.items() if item[0][1] == index)
        key = (sizes, kind.units if swings else (), tuple((path, s) for (path, _), s in swings))
        if key not in shapes:
            narrowest = min(lane.width for road in site.layout.roads for lane in road.lanes)
            shapes[key] = Shape(len(shapes), parts, length, max(narrowest, kind.width))
        vehicle_types[index] = _vehicle_type(index, kind, shapes[key])
    return vehicle_types, list(shapes.values())


def _vehicle_type(index: int, kind: VehicleClass, shape: Shape) -> VehicleType:
    vehicle_type = VehicleType(index, _parts(kind), kind.length, shape)
    vehicle_type.responsiveness = kind.responsiveness
    vehicle_type.acceleration = kind.acceleration
    vehicle_type.braking = kind.braking
    vehicle_type.max_speed = kind.max_speed
    vehicle_type.turning_radius = kind.turning_radius
    vehicle_type.weight = kind.weight
    vehicle_type.is_heavy = kind.type in HEAVY_TYPES
    vehicle_type.dilemma_zone = kind.dilemma_zone
    vehicle_type.is_bicycle = kind.type == "bicycle"
    return vehicle_type


def make_drivers(
    site: Site, behavior: BehaviorParameters, model: str | None = None
) -> list[DriverType]:
    """With `model`, every class follows by that one."""
    drivers = []
    for index, kind in enumerate(site.driver_classes):
        driver = DriverType(index, kind.aggressiveness, kind.reaction)
        driver.following = following_model(model or kind.following or behavior.following, behavior)
        driver.time_gap = kind.time_gap or 0.0
        driver.dilemma_zone = kind.dilemma_zone
        drivers.append(driver)
    return drivers


def parameters_for_run(site: Site, step: float) -> BehaviorParameters:
    shares = class_shares(site)
    fleet = list(zip(site.vehicle_classes, shares, strict=True))
    return replace(
        site.behavior,
        step=step,
        hold=step * max(1, int(site.behavior.decision_interval / step + 1e-6)),
        mean_reaction=sum(
            share * part * driver.reaction
            for kind, share in fleet
            for part, driver in zip(kind.driver_mix, site.driver_classes, strict=True)
        ),
        longest_reaction=max(driver.reaction for driver in site.driver_classes),
        widest=max(site.vehicle_classes[index].width for index in _classes_in_use(site, shares)),
    )
