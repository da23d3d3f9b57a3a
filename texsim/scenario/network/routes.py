"""Routes across a site, from an outer approach to an outer exit, and the volumes that take them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from geopro.layout import Turn
from geopro.mirror import Mirror
from texsim.scenario.network.description import Network
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.site import Movement, Period


@dataclass(frozen=True)
class Route:
    """From an outer approach to an outer exit."""

    movement: int
    """Index into `Site.movements`, where those that pass several stop lines come last."""
    name: str
    approach: str
    exit: str
    letters: str
    """The turn at each junction, "U" if it begins with a U-turn, or what the builder calls it."""
    parts: tuple[int, ...]
    """The turns that it is made of, as indices into `Site.movements`."""

    @property
    def turn(self) -> Turn:
        """What it comes to in all, which decides the side on which drivers enter."""
        if self.letters in ("U", "LL"):
            return "U"
        first = self.letters.replace("T", "")[:1]
        return "L" if first == "L" else "R" if first == "R" else "T"


def routes_of(
    network: Network, movements: tuple[TurningMovement, ...], mirror: Mirror
) -> tuple[Route, ...]:
    """Every route that the lanes allow, whether or not it has traffic."""
    routes: list[Route] = []
    next_index = len(movements)
    for index, first in enumerate(movements):
        if network.is_internal(first.approach):
            continue
        for chain in _continued((index,), network, movements):
            if len(chain) == 1:
                routes.append(
                    Route(index, first.name, first.approach, first.exit, first.turn, chain)
                )
                continue
            letters = "U" if first.turn == "U" else "".join(movements[k].turn for k in chain)
            last = movements[chain[-1]]
            letters = network.route_letters.get((first.approach, last.exit), letters)
            name = first.approach + mirror.letters(letters)
            routes.append(Route(next_index, name, first.approach, last.exit, letters, chain))
            next_index += 1
    uses = Counter(route.name for route in routes)
    return tuple(
        replace(route, name=f"{route.approach}-{route.exit}") if uses[route.name] > 1 else route
        for route in routes
    )


def _continued(
    chain: tuple[int, ...], network: Network, movements: tuple[TurningMovement, ...]
) -> Iterator[tuple[int, ...]]:
    """Every chain of turns that begins so and leaves the site. None uses a road twice."""
    road = movements[chain[-1]].exit
    if not network.is_internal(road):
        yield chain
    elif all(movements[k].approach != road for k in chain):
        for index, onward in enumerate(movements):
            if onward.approach == road:
                yield from _continued((*chain, index), network, movements)


def through_movements(
    routes: tuple[Route, ...], turns: tuple[Movement, ...]
) -> tuple[Movement, ...]:
    """A movement for each route that passes several stop lines, made from the turns at each."""
    whole = []
    for route in (route for route in routes if len(route.parts) > 1):
        parts = [turns[k] for k in route.parts]
        roads = (parts[0].route[0], *(part.route[1] for part in parts))
        unfit = frozenset[int]().union(*(part.unfit for part in parts))
        whole.append(Movement(route.name, parts[0].approach, route.turn, roads, unfit))
    return tuple(whole)


def periods_by_turn(
    periods: dict[str, tuple[Period, ...]], routes: tuple[Route, ...]
) -> dict[int, list[Period]]:
    """For each turn at a stop line that has traffic, the periods that send it some."""
    parts = {route.movement: route.parts for route in routes}
    using: dict[int, list[Period]] = {}
    for period in (period for each in periods.values() for period in each):
        for turn in {turn for index in period.volumes for turn in parts.get(index, (index,))}:
            using.setdefault(turn, []).append(period)
    return using
