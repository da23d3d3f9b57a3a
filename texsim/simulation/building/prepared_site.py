"""Everything about a site that is worked out once, however many runs there are."""

from texsim.engine.bodies.swept_paths import Shape
from texsim.engine.intersection.gap_acceptance.two_stage import find_median
from texsim.engine.intersection.priority import add_u_turn_conflicts
from texsim.engine.world import World
from texsim.scenario.site import Site
from texsim.simulation.building.fitting import Fitting
from texsim.simulation.building.fleet import (
    class_shares,
    make_drivers,
    make_vehicle_types,
    parameters_for_run,
)
from texsim.simulation.building.network import SweptGround, make_network, path_admits


class PreparedSite:
    def __init__(self, site: Site) -> None:
        self.site = site
        self.behavior = parameters_for_run(site, site.step)
        self.drivers = make_drivers(site, self.behavior)
        self.vehicle_types, shapes = make_vehicle_types(site, class_shares(site))
        self.ground = SweptGround(site, shapes, self._carried(), self.vehicle_types)
        self.fitting = Fitting(site, self.behavior)

    def _carried(self) -> list[list[Shape]]:
        """For each path, the outlines of the classes that may take it."""
        carried = []
        for path in self.site.layout.paths:
            admits = path_admits(self.site, path)
            shapes = [
                vehicle_type.shape
                for vehicle_type in self.vehicle_types
                if vehicle_type and admits[vehicle_type.index]
            ]
            carried.append(list(dict.fromkeys(shapes)))
        return carried

    def make_world(self) -> World:
        site = self.site
        roads, junctions = make_network(site, self.ground)
        self.fitting.apply(roads)
        for junction in junctions:
            add_u_turn_conflicts(junction)
            for path in junction.paths:
                storage = site.approaches[site.movements[path.signal].approach].median_storage
                path.median = find_median(path, -1 if storage is None else int(storage))
            junction.has_median = any(path.median for path in junction.paths)
        world = World(roads, junctions, self.behavior)
        world.measured_from = site.warmup
        world.measured_to = site.warmup + site.duration
        return world


_latest: list[PreparedSite] = []


def prepare(site: Site) -> PreparedSite:
    """The site's kit. The latest two are kept, since runs come design by design or in pairs."""
    for prepared in _latest:
        if prepared.site is site or prepared.site == site:
            return prepared
    prepared = PreparedSite(site)
    _latest[:] = [*_latest[-1:], prepared]
    return prepared
