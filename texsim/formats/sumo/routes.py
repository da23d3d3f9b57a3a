"""A site's traffic as SUMO's vehicle types, routes and flows."""

from collections.abc import Iterator
from statistics import NormalDist
from xml.etree.ElementTree import Element

from texsim.formats.sumo.markup import VEHICLE_CLASSES, element, identifiers, metres
from texsim.formats.sumo.network import Network
from texsim.scenario.site import Period, Site, is_trip

_Z_85 = NormalDist().inv_cdf(0.85)

Fleet = tuple[tuple[float, ...], str]
"""The share of each class, and the distribution of desired speeds over the limit."""


def traffic(network: Network) -> list[Element]:
    site, notes = network.site, network.notes
    trips = [index for index, movement in enumerate(site.movements) if is_trip(site, movement)]
    names = dict(zip(trips, identifiers(site.movements[n].name for n in trips), strict=True))
    fleets: dict[Fleet, str] = {}
    flows: list[tuple[float, Element]] = []
    routes = {}
    for approach in site.approaches:
        ends = [*(period.start for period in approach.periods[1:]), site.warmup + site.duration]
        for number, (period, end) in enumerate(zip(approach.periods, ends, strict=False), 1):
            end = min(end, ends[-1])
            for index, volume in period.volumes.items():
                if not volume or period.start >= end:
                    continue
                movement = site.movements[index]
                edges = [edge.name for edge in network.route(movement.route)]
                if network.has_two_ways(movement.route):
                    notes.append(
                        f"SUMO's router chooses who in {movement.name} takes the slip lane."
                    )
                    way = {"from": edges[0], "to": edges[-1]}
                else:
                    way = {"route": names[index]}
                    routes[index] = element("route", {"id": names[index], "edges": " ".join(edges)})
                limit = site.layout.roads[approach.road].speed_limit
                fleet = _fleet(period, index, movement.unfit, limit)
                values = {
                    "id": f"{names[index]}.{number}",
                    "type": fleets.setdefault(fleet, f"fleet{len(fleets) + 1}"),
                    **way,
                    "begin": period.start,
                    "end": end,
                    "period": _headway(period, volume, notes),
                    "departLane": "best",
                    "departSpeed": "max",
                }
                flows.append((period.start, element("flow", values)))
            if period.lane_shares:
                notes.append("Lane shares are left out: SUMO's drivers choose their lanes.")
    types = [
        element("vTypeDistribution", {"id": name}, _types(site, name, fleet))
        for fleet, name in fleets.items()
    ]
    # SUMO reads flows as it runs, and ignores any that are out of order.
    return [*types, *routes.values(), *(flow for _, flow in sorted(flows, key=lambda f: f[0]))]


def _headway(period: Period, volume: float, notes: list[str]) -> float | str:
    if period.distribution == "constant":
        return 3600 / volume
    if period.distribution != "exponential":
        notes.append(f'SUMO has no "{period.distribution}" headways; arrivals are random.')
    return f"exp({volume / 3600:.6g})"


def _fleet(period: Period, movement: int, unfit: frozenset[int], limit: float) -> Fleet:
    mix = tuple(0 if k in unfit else share for k, share in enumerate(period.mix_of(movement)))
    mean, spread = period.mean_speed / limit, (period.speed_85 - period.mean_speed) / limit / _Z_85
    low, high = max(mean / 4, mean - 3 * spread), mean + 3 * spread
    speeds = f"normc({mean:.3f},{spread:.3f},{low:.3f},{high:.3f})"
    return mix, speeds if spread > 0.001 else f"{mean:.3f}"


def _types(site: Site, name: str, fleet: Fleet) -> Iterator[Element]:
    """Only sizes and speeds are given. How they drive is left to SUMO, whose opinion is wanted."""
    mix, speeds = fleet
    labels = identifiers(vehicle.name for vehicle in site.vehicle_classes)
    for label, vehicle, share in zip(labels, site.vehicle_classes, mix, strict=True):
        if share:
            values = {
                "id": f"{name}.{label}",
                "vClass": VEHICLE_CLASSES[vehicle.type],
                "length": metres(vehicle.length),
                "width": metres(vehicle.width),
                "maxSpeed": metres(vehicle.max_speed),
                "speedFactor": speeds,
                "speedDev": None if speeds.startswith("normc") else 0,
                "probability": share,
            }
            yield element("vType", values)
