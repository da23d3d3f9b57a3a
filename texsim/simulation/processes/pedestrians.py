"""The process of a crosswalk: people arrive, press the button and wait for the walk."""

import math
from collections.abc import Iterable

import simpy

from texsim.control.indication import TICKS_PER_SECOND, WALK
from texsim.control.plan import all_phases
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.intersection.crosswalks import Crosswalk, Pedestrian
from texsim.engine.intersection.set_back_crosswalks import lanes_crossed_early
from texsim.engine.network import median_width
from texsim.engine.world import World
from texsim.records import Crossing
from texsim.scenario.site import Site
from texsim.simulation.processes.signal import Process, SignalProcess

NARROWEST_REFUGE = 6.0
"""ft of median on which people will wait: the MUTCD's least."""


def _refuge(site: Site, world: World, index: int, crosswalk: Crosswalk) -> float | None:
    given = site.crosswalks[index]
    roads = [world.roads[k] for k, road in enumerate(site.layout.roads) if road.leg == given.name]
    if len(roads) != 2 or not given.drivers_yield or median_width(*roads) < NARROWEST_REFUGE:
        return None
    area, (x, y) = crosswalk.area, given.ends[0]
    places = []
    for line in (road.lanes[0].line for road in roads):
        # Where the crosswalk's axis meets the centreline of the lane beside the median.
        aside = (line.y - y) * line.cos - (line.x - x) * line.sin
        places.append(aside / (area.sin * line.cos - area.cos * line.sin))
    middle = 0.5 * sum(places)
    return middle if 0.0 < middle < crosswalk.length else None


class PedestrianProcess:
    def __init__(
        self,
        site: Site,
        index: int,
        world: World,
        clock: simpy.Environment,
        signal: SignalProcess | None,
    ) -> None:
        self.index = index
        self.given = given = site.crosswalks[index]
        self.world = world
        self.clock = clock
        self.signal = signal
        self.has_button = site.signal is not None and site.signal.actuated
        first, second = given.ends
        self.crosswalk = Crosswalk(world.junctions[given.junction], *first, *second, given.width)
        self.crosswalk.lanes_before_line = lanes_crossed_early(self.crosswalk)
        world.crosswalks.append(self.crosswalk)
        self.arrived: list[tuple[float, Pedestrian]] = []
        self.at_curb: list[Pedestrian] = []
        """Those who wait for the walk."""
        self.released: dict[Pedestrian, float] = {}
        self.refuge = _refuge(site, world, index, self.crosswalk) if signal else None
        """ft along the crosswalk to the middle of a median on which people can wait."""
        self._on_median: list[Pedestrian] = []
        """Those who wait there for the next walk, or will."""
        self._median_waits: dict[Pedestrian, float] = {}
        self._is_walk = False
        self._safe_until = 0.0
        phases = all_phases(site.signal) if site.signal else []
        self._time_to_cross = sum(
            each.walk + each.ped_clearance + each.yellow + each.red
            for each in phases
            if each.number == given.phase
        )
        if signal is not None:
            signal.listeners.append(self._release)

    def arrivals(self, people: Iterable[tuple[float, bool]]) -> Process:
        clock, signal = self.clock, self.signal
        for time, forward in people:
            tick = math.ceil(time * TICKS_PER_SECOND)
            yield clock.timeout(tick - clock.now)
            if signal is not None:
                signal.catch_up()
            self.world.pedestrians += 1
            person = Pedestrian(self.world.pedestrians, forward, self.given.walking_speed)
            self.arrived.append((tick / TICKS_PER_SECOND, person))
            self.at_curb.append(person)
            self._release(tick / TICKS_PER_SECOND)
            if self.at_curb and signal is not None and self.has_button:
                signal.press(self.given.phase)

    def _release(self, time: float) -> None:
        was_walk = self._is_walk
        self._is_walk = (
            self.signal is None or self.signal.controller.walks[self.given.phase] == WALK
        )
        if self._is_walk and (not was_walk or self.signal is None):
            self._safe_until = time + self._time_to_cross if self.signal else math.inf
            for person in self._on_median:
                person.stops_at = FAR
                self._median_waits[person] = max(0.0, time - person.reached_median)
            self._on_median.clear()
        elif was_walk and not self._is_walk and self._on_median and self.has_button:
            self.clock.process(self._press_on_median())
        if self._is_walk:
            for person in self.at_curb:
                self.released[person] = time
                across = time + self.crosswalk.length / person.speed
                if self.refuge is not None and across > self._safe_until:
                    person.stops_at = self.refuge
                    self._on_median.append(person)
                if self.given.drivers_yield:
                    self.crosswalk.waiting.append(person)
                else:
                    person.started = time
            self.at_curb.clear()

    def _press_on_median(self) -> Process:
        yield self.clock.timeout(0)
        if self.signal is not None:
            self.signal.press(self.given.phase)

    def go_dark(self) -> None:
        """The pedestrian signal goes out, so people cross as they do where there is none."""
        self.signal = None
        self._release(self.clock.now / TICKS_PER_SECOND)

    def has_waited_since(self, time: float) -> bool:
        """Whether anyone who had arrived by then has yet to leave the curb, or the median."""
        waiting = (
            came
            for came, person in self.arrived
            if math.isnan(person.started) or person.stops_at < FAR
        )
        return any(came <= time for came in waiting)

    def crossings(self, end: float, now: float) -> list[Crossing]:
        """Of those who had arrived by `end`. A wait on the median counts as a later start."""
        return [
            Crossing(
                self.index, came, self._start(person, now) + self._median_waits.get(person, 0.0)
            )
            for came, person in self.arrived
            if came <= end
        ]

    def _start(self, person: Pedestrian, now: float) -> float:
        # The engine dates a start from the beginning of the step in which it falls.
        return now if math.isnan(person.started) else max(self.released[person], person.started)
