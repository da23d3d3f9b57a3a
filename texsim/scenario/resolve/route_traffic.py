"""An approach's volumes at a site with several junctions, where they are given by route."""

from dataclasses import dataclass

from texsim.problems import Key, listed
from texsim.scenario.network.description import Network
from texsim.scenario.network.routes import Route
from texsim.scenario.network.turning import DIRECTIONS
from texsim.scenario.resolve.traffic import Demand


@dataclass(frozen=True)
class RouteDemand(Demand):
    """Reads volumes that are given by route: by its turns in order, or by its last exit."""

    routes: tuple[Route, ...]
    network: Network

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
            which = "second" if len(word) == 1 else "next"
            fault = f"{volume:g} veh/h go on to the {which} junction, but have no turn there."
            remedy = f"Give them as {listed(dict.fromkeys(begun))}. {remedy}"
        else:
            fault = f"{volume:g} veh/h have no such route."
            remedy = f"Use another, or add its turns to the lanes. {remedy}"
        lanes = [("approaches", name, "lanes") for name in self.turning.bearings]
        self.found.error(key, fault, remedy, [*DIRECTIONS, *lanes, *self.network.keys])
        return None
