"""Routes through a diamond interchange, and the volumes that take them."""

from collections import Counter
from dataclasses import dataclass, replace

from geopro.layout import Turn
from texsim.problems import Key, listed
from texsim.scenario.keys import Scenario
from texsim.scenario.network.turning import DIRECTIONS, TurningMovement
from texsim.scenario.resolve.diamond.legs import is_internal
from texsim.scenario.resolve.traffic import Demand
from texsim.scenario.site import Movement, Period


@dataclass(frozen=True)
class Route:
    """From an outer approach to an outer exit."""

    movement: int
    """Index into `Site.movements`, where those through both junctions follow the ways."""
    name: str
    approach: str
    exit: str
    letters: str
    """The turn at each junction, or "U" for a free U-turn."""
    ways: tuple[int, ...]

    @property
    def turn(self) -> Turn:
        """What it comes to in all, which decides the side on which drivers enter."""
        if self.letters in ("U", "LL"):
            return "U"
        first = self.letters.replace("T", "")[:1]
        return "L" if first == "L" else "R" if first == "R" else "T"


def routes_of(scenario: Scenario, ways: tuple[TurningMovement, ...]) -> tuple[Route, ...]:
    """Every route that the lanes allow, whether or not it has traffic."""
    routes: list[Route] = []
    movement = len(ways)
    for index, way in enumerate(ways):
        if is_internal(scenario, way.approach):
            continue
        if not is_internal(scenario, way.exit):
            routes.append(Route(index, way.name, way.approach, way.exit, way.turn, (index,)))
            continue
        for second, onward in enumerate(ways):
            if onward.approach == way.exit:
                letters = "U" if way.turn == "U" else way.turn + onward.turn
                name, both = way.approach + letters, (index, second)
                routes.append(Route(movement, name, way.approach, onward.exit, letters, both))
                movement += 1
    uses = Counter(route.name for route in routes)
    return tuple(
        replace(route, name=f"{route.approach}-{route.exit}") if uses[route.name] > 1 else route
        for route in routes
    )


def periods_by_way(
    periods: dict[str, tuple[Period, ...]], routes: tuple[Route, ...]
) -> dict[int, list[Period]]:
    """For each way that has traffic, the periods that send it some."""
    parts = {route.movement: route.ways for route in routes}
    using: dict[int, list[Period]] = {}
    for period in (period for each in periods.values() for period in each):
        for way in {way for movement in period.volumes for way in parts.get(movement, (movement,))}:
            using.setdefault(way, []).append(period)
    return using


def through_both(routes: tuple[Route, ...], turns: tuple[Movement, ...]) -> tuple[Movement, ...]:
    """A movement for each route that passes two stop lines, made from the turns at each."""
    movements = []
    for route in (route for route in routes if len(route.ways) == 2):
        first, second = (turns[way] for way in route.ways)
        roads, unfit = (*first.route, second.route[1]), first.unfit | second.unfit
        movements.append(Movement(route.name, first.approach, route.turn, roads, unfit))
    return tuple(movements)


@dataclass(frozen=True)
class RouteDemand(Demand):
    """Reads volumes that are given by route: by its turns in order, or by its last exit."""

    routes: tuple[Route, ...]

    def _volumes(self, given: dict[str, float], key: Key) -> dict[int, float]:
        volumes: dict[int, float] = {}
        for word, volume in given.items():
            route = self._route(word, volume, (*key, word))
            if route is None or not volume:
                continue
            if route.movement in volumes:
                fault = f"the traffic of {route.name} is given twice, by its turns and by its exit."
                self.found.error((*key, word), fault, "Keep one.", DIRECTIONS)
            volumes[route.movement] = volume
        return dict(sorted(volumes.items()))

    def _route(self, word: str, volume: float, key: Key) -> Route | None:
        own = [route for route in self.routes if route.approach == self.name]
        by_exit = [route for route in own if route.exit.casefold() == word.casefold()]
        # Those bound for the far frontage road take the free U-turn, where there is one.
        fitting = [route for route in own if route.letters == word.upper()]
        fitting = fitting or sorted(by_exit, key=lambda route: route.letters != "U")[:1]
        if len(fitting) == 1:
            return fitting[0]
        if not volume and (set(word.upper()) <= set("ULTR") or self.turning.leg_named(word)):
            return None
        begun = [route.letters for route in own if route.letters.startswith(word.upper())]
        choices = listed((f"{route.letters} (to leg {route.exit})" for route in own), "and")
        remedy = f"From {self.name} the routes are {choices}."
        if fitting:
            exits = listed((route.exit for route in fitting), "and")
            fault, remedy = f"{word} fits more than one exit: legs {exits}.", "Name the exits."
        elif begun and word:
            fault = f"{volume:g} veh/h go on to the second junction, but have no turn there."
            remedy = f"Give them as {listed(dict.fromkeys(begun))}. {remedy}"
        else:
            fault = f"{volume:g} veh/h have no such route."
            remedy = f"Use another, or add its turns to the lanes. {remedy}"
        lanes = [("approaches", name, "lanes") for name in self.turning.bearings]
        self.found.error(key, fault, remedy, [*DIRECTIONS, *lanes, ("diamond",)])
        return None
