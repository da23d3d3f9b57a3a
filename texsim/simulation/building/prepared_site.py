"""Everything about a site that is worked out once, however many runs there are."""

from texsim.engine.bodies.swept_paths import Shape
from texsim.engine.network import STOP
from texsim.engine.world import World
from texsim.scenario.site import Site
from texsim.simulation.building.fitting import Tuning
from texsim.simulation.building.fleet import class_shares, make_drivers, make_habits, make_models
from texsim.simulation.building.network import Ground, make_network, path_admits


class Kit:
    def __init__(self, site: Site) -> None:
        self.site = site
        self.habits = make_habits(site, site.step)
        self.drivers = make_drivers(site)
        self.models, shapes = make_models(site, class_shares(site))
        self.ground = Ground(site, shapes, self._carried())
        self.tuning = Tuning(site, self.habits)

    def _carried(self) -> list[list[Shape]]:
        """For each path, the outlines of the classes that may take it."""
        carried = []
        for path in self.site.layout.paths:
            admits = path_admits(self.site, path)
            shapes = [model.shape for model in self.models if model and admits[model.index]]
            carried.append(list(dict.fromkeys(shapes)))
        return carried

    def make_world(self) -> World:
        site = self.site
        roads, junctions = make_network(site, self.ground)
        for junction in junctions:
            junction.all_way = all(lane.control == STOP for lane in junction.lanes)
        self.tuning.apply(roads)
        world = World(roads, junctions, self.habits)
        world.measured_from = site.warmup
        world.measured_to = site.warmup + site.duration
        return world


_latest: list[Kit] = []


def kit_for(site: Site) -> Kit:
    """The site's kit. The latest two are kept, since runs come design by design or in pairs."""
    for kit in _latest:
        if kit.site is site or kit.site == site:
            return kit
    kit = Kit(site)
    _latest[:] = [*_latest[-1:], kit]
    return kit
