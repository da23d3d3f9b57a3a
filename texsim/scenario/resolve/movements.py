"""The turns at each stop line as a site's movements, with the classes that cannot make them."""

from geopro.layout import Layout, Path
from texsim.scenario.checks.vehicle_fit import VehicleFit
from texsim.scenario.findings import Findings
from texsim.scenario.network.description import Network
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.resolve.fleet import Fleet
from texsim.scenario.site import Movement, Period


def paths_by_legs(layout: Layout) -> dict[tuple[str, str], list[Path]]:
    paths: dict[tuple[str, str], list[Path]] = {}
    for path in layout.paths:
        legs = (layout.roads[path.source.road].leg, layout.roads[path.target.road].leg)
        paths.setdefault(legs, []).append(path)
    return paths


def movements_of(
    movements: tuple[TurningMovement, ...],
    using: dict[int, list[Period]],
    layout: Layout,
    network: Network,
    fleet: Fleet,
    found: Findings,
    *,
    by_axles: bool,
) -> tuple[Movement, ...]:
    inbound = [road.leg for road in layout.roads if road.to_junction is not None]
    by_legs = paths_by_legs(layout)
    built = []
    for index, movement in enumerate(movements):
        paths = by_legs[movement.approach, movement.exit]
        unfit = VehicleFit(
            movement, paths, layout, fleet.vehicles, using.get(index, []), found, network, by_axles
        ).unfit()
        route = (paths[0].source.road, paths[0].target.road)
        built.append(
            Movement(movement.name, inbound.index(movement.approach), movement.turn, route, unfit)
        )
    return tuple(built)
