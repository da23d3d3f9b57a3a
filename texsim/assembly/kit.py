"""Everything about a site that is worked out once, however many runs there are."""

from texsim.assembly.discharge import Discharge, fit_discharge
from texsim.assembly.fleet import make_drivers, make_habits, make_models
from texsim.assembly.gaps import critical_gap
from texsim.assembly.network import Ground, make_network, path_admits
from texsim.engine.sweeps import Shape
from texsim.engine.world import World
from texsim.scenario.site import Site


class Kit:
    def __init__(self, site: Site) -> None:
        self.site = site
        self.habits = make_habits(site)
        self.drivers = make_drivers(site)
        self.models, shapes = make_models(site)
        self.ground = Ground(site, shapes, self._carried())
        fitted: dict[object, Discharge] = {}
        self.discharge: list[Discharge] = []
        for approach in site.approaches:
            period = max(approach.periods, key=lambda period: sum(period.volumes.values()))
            key = (period.mean_speed, period.speed_85, period.mix)
            if key not in fitted:
                fitted[key] = fit_discharge(site, period, self.habits)
            self.discharge.append(fitted[key])

    def _carried(self) -> list[list[Shape]]:
        """For each path, the outlines of the classes that may take it."""
        carried = []
        for path in self.site.layout.paths:
            admits = path_admits(self.site, path)
            shapes = [model.shape for model in self.models if model and admits[model.index]]
            carried.append(list(dict.fromkeys(shapes)))
        return carried

    def make_world(self) -> World:
        site, rules = self.site, self.site.rules
        roads, junctions = make_network(site, self.ground)
        for approach, discharge in zip(site.approaches, self.discharge, strict=True):
            road = roads[approach.road]
            road.time_gap, road.start_delay = discharge
            # The last to cross does so half a headway, on average, before the queue is cut off.
            road.yellow_used = rules.green_extension + 1800.0 / rules.saturation_flow
        if rules.gap_acceptance == "critical_gap":
            for junction in junctions:
                for path in junction.paths:
                    path.critical_gap = critical_gap(path, junction)
        world = World(roads, junctions, self.habits)
        world.measured_from = site.warmup
        world.measured_to = site.warmup + site.duration
        return world


_latest: list[Kit] = []


def kit_for(site: Site) -> Kit:
    """The site's kit. The latest is kept, since the runs of a study come one after another."""
    for kit in _latest:
        if kit.site is site or kit.site == site:
            return kit
    kit = Kit(site)
    _latest[:] = [kit]
    return kit
