"""Each vehicle class's place in the MOVES model: its road load, its rates and its fuel."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from texsim.problems import listed, suggest
from texsim.records import MODES, MOVES_CLASSES, QUANTITIES, RoadLoad
from texsim.scenario.findings import Findings
from texsim.scenario.keys.emissions import Emissions
from texsim.scenario.site import Emitter, Site, VehicleClass

GASOLINE, DIESEL = 8887.0, 10180.0
"""g of CO2 from a US gallon (EPA-420-F-11-041)."""
LOADS = {
    "passenger_car": (RoadLoad(0.156461, 0.002002, 0.000493, 1.4788, 1.4788), GASOLINE),
    "passenger_truck": (RoadLoad(0.22112, 0.002838, 0.000698, 1.86686, 1.86686), GASOLINE),
    "single_unit_truck": (RoadLoad(0.561933, 0.0, 0.001603, 7.64159, 17.1), DIESEL),
    "semitrailer_short_haul": (RoadLoad(1.96354, 0.0, 0.004031, 29.3275, 17.1), DIESEL),
    "semitrailer_long_haul": (RoadLoad(2.08126, 0.0, 0.004188, 31.4038, 17.1), DIESEL),
    "none": (RoadLoad(0.0, 0.0, 0.0, 1.0, 1.0), GASOLINE),
}
"""MOVES source types 21, 31, 52, 61 and 62, as MOVESTAR gives them (Wang, Wu and Scora, 2020)."""
LONGEST_LIGHT, LONGEST_SHORT_HAUL = 22.0, 66.0
"""ft."""

_Table = Mapping[str, Mapping[str, Sequence[float]]]


def usual_class(vehicle: VehicleClass) -> str:
    if vehicle.type in ("bicycle", "rail"):
        return "none"
    if vehicle.type == "car":
        return "passenger_car"
    if vehicle.length <= LONGEST_LIGHT:
        return "passenger_truck"
    if len(vehicle.units) == 1 or vehicle.type == "bus":
        return "single_unit_truck"
    return f"semitrailer_{'short' if vehicle.length <= LONGEST_SHORT_HAUL else 'long'}_haul"


def moves_classes(given: Emissions, site: Site) -> dict[str, str]:
    return {v.name: given.classes.get(v.name) or usual_class(v) for v in site.vehicle_classes}


def written_emissions(given: Emissions | None, site: Site) -> dict[str, Any]:
    """`[emissions]` with the MOVES class of every vehicle class."""
    if given is None:
        return {}
    written = given.model_dump(mode="json", exclude_none=True)
    return {"emissions": written | {"classes": moves_classes(given, site)}}


def _in_traffic(site: Site) -> list[VehicleClass]:
    mixes = [period.mix for approach in site.approaches for period in approach.periods]
    special = {each.vehicle_class for each in site.script.specials}
    classes = enumerate(site.vehicle_classes)
    return [each for k, each in classes if k in special or any(mix[k] for mix in mixes)]


def borrowed_rates(site: Site, classes: Mapping[str, str]) -> str:
    """A sentence on the traffic for which MOVES has no class here; empty if there is none."""
    users: dict[str, list[str]] = {}
    for each in _in_traffic(site):
        if each.type not in ("car", "truck") or classes[each.name] == "none":
            users.setdefault(classes[each.name], []).append(each.name)
    parts = [
        f"{'no fuel' if own == 'none' else f'the rates of {own}'} for {listed(names, 'and')}"
        for own, names in users.items()
    ]
    return f"These figures take {'; '.join(parts)}." if parts else ""


def emitters_of(given: Emissions | None, site: Site, found: Findings) -> tuple[Emitter, ...]:
    """One for each vehicle class, or none if emissions are not wanted."""
    if given is None or not given.enabled:
        return ()
    classes = moves_classes(given, site)
    _check_names(given, list(classes), found)
    table = _rates(given)
    running = {v.name: classes[v.name] for v in _in_traffic(site) if classes[v.name] != "none"}
    for own in sorted(set(running.values()) - set(table)):
        users = listed((name for name in running if running[name] == own), "and")
        fault = f"the rates have no {own}, which is the class of {users}."
        remedy = "Add it, or name another in emissions.classes."
        found.error(
            ("emissions",), fault, remedy, [("emissions", "rates"), ("emissions", "classes")]
        )
    # A total that left some vehicles out would mislead, so it is not given at all.
    needed = [table[own] for own in running.values() if own in table]
    unknown = [name for name in QUANTITIES if any(name not in each for each in needed)]
    if unknown:
        fault = f"there will be no results for {listed(unknown)}, as some traffic has no rates."
        found.warn(("emissions",), fault, "Add them to the table if you need them.")
    return tuple(_emitter(own, table, unknown) for own in classes.values())


def _rates(given: Emissions) -> _Table:
    if given.rates is not None:
        return {name: each.model_dump(exclude_none=True) for name, each in given.rates.items()}
    from texsim.readers.emission_rates import built_in_rates

    return built_in_rates()


def _emitter(moves_class: str, table: _Table, unknown: list[str]) -> Emitter:
    load, co2_a_gallon = LOADS[moves_class]
    own = table.get(moves_class, {})
    rates = (own.get(q, [math.nan if q in unknown else 0.0] * len(MODES)) for q in QUANTITIES)
    return Emitter(load, tuple(map(tuple, rates)), co2_a_gallon)


def _check_names(given: Emissions, vehicles: list[str], found: Findings) -> None:
    for name in given.classes:
        if name not in vehicles:
            fault, basis = "there is no vehicle class of that name.", [("vehicle_classes", name)]
            found.error(("emissions", "classes", name), fault, suggest(name, vehicles), basis)
    for name in given.rates or ():
        if name not in MOVES_CLASSES:
            fault = "is not a MOVES class."
            found.error(("emissions", "rates", name), fault, suggest(name, MOVES_CLASSES))
    if given.rate_file is not None:
        fault = "has not been read."
        found.error(("emissions", "rate_file"), fault, "Make the scenario with texsim.load.")
    elif given.rate_set is not None:
        fault, basis = "there is no rate_file to choose from.", [("emissions", "rate_file")]
        found.error(("emissions", "rate_set"), fault, "Give one, or leave rate_set out.", basis)
