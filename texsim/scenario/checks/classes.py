"""Whether every class that a scenario defines is used, and all can be simulated in fair time."""

from texsim.scenario.built_in_classes import DRIVERS, VEHICLES
from texsim.scenario.findings import Findings
from texsim.scenario.site import Site

MOST_UNIT_PAIRS = 1000
"""The sum, over the classes in use, of the square of their number of units. The work of finding
where two vehicles' swept paths meet grows with it."""


def _in_use(site: Site) -> set[int]:
    mixes = {period.mix for approach in site.approaches for period in approach.periods}
    scripted = {each.vehicle_class for each in site.script.specials}
    return scripted | {index for mix in mixes for index, share in enumerate(mix) if share}


def check_fleet_size(site: Site, found: Findings) -> None:
    units = [len(site.vehicle_classes[index].units) for index in _in_use(site)]
    if (pairs := sum(count * count for count in units)) > MOST_UNIT_PAIRS:
        found.error(
            ("vehicle_classes",),
            f"the traffic has too many classes of many units. The squares of their numbers of "
            f"units add up to {pairs:,}, and the most is {MOST_UNIT_PAIRS:,}.",
            "Merge classes that are alike, or describe them with fewer units.",
        )


def warn_unused_classes(site: Site, found: Findings) -> None:
    """A misspelt built-in name makes a new class that nothing uses, which would pass unseen."""
    used = _in_use(site)
    for index, vehicle in enumerate(site.vehicle_classes):
        if index >= len(VEHICLES) and index not in used:
            remedy = "Give it a share, or name it in an approach's mix."
            found.warn(("vehicle_classes", vehicle.name), "is in no approach's traffic.", remedy)
    for index, driver in enumerate(site.driver_classes):
        drives = any(each.driver_class == index for each in site.script.specials)
        drives = drives or any(vehicle.driver_mix[index] for vehicle in site.vehicle_classes)
        if index >= len(DRIVERS) and not drives:
            remedy = "Name it in the drivers of a vehicle class."
            found.warn(("driver_classes", driver.name), "drives no vehicle.", remedy)


def warn_refitted_drivers(site: Site, found: Findings) -> None:
    """The time gap is fitted to the saturation flow, which cancels what a class would add to it."""
    if site.behavior.time_gap is not None:
        return
    for index, driver in enumerate(site.driver_classes):
        drives = any(vehicle.driver_mix[index] for vehicle in site.vehicle_classes)
        if index >= len(DRIVERS) and drives and driver.time_gap is None:
            found.warn(
                ("driver_classes", driver.name),
                "cannot change the capacity, since its time gap is fitted to the saturation flow.",
                "If these drivers follow more or less closely, give the class a time_gap.",
            )
