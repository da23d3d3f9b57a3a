"""Whether every class that a scenario defines is used."""

from texsim.scenario.built_in_classes import DRIVERS, VEHICLES
from texsim.scenario.findings import Findings
from texsim.scenario.site import Site


def warn_unused_classes(site: Site, found: Findings) -> None:
    """A misspelt built-in name makes a new class that nothing uses, which would pass unseen."""
    mixes = [period.mix for approach in site.approaches for period in approach.periods]
    for index, vehicle in enumerate(site.vehicle_classes):
        scripted = any(each.vehicle_class == index for each in site.script.specials)
        if index >= len(VEHICLES) and not scripted and not any(mix[index] for mix in mixes):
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
