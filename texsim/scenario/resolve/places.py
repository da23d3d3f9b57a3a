"""The places that messages, incidents and stops name, and positions within them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from texsim.problems import Key, suggest
from texsim.scenario.findings import Findings
from texsim.scenario.keys.safety import Where
from texsim.scenario.script import LaneLocation
from texsim.scenario.site import Site
from texsim.scenario.units import LENGTH


def index_of(name: str, names: Sequence[str], key: Key, kind: str, found: Findings) -> int | None:
    """Where a name stands in a list, whatever its case. Empty entries are not on offer."""
    for index, each in enumerate(names):
        if each and each.casefold() == name.strip().casefold():
            return index
    found.error(key, f'there is no {kind} "{name}".', suggest(name, [n for n in names if n]))
    return None


@dataclass(frozen=True)
class Places:
    site: Site
    found: Findings

    def spot(
        self,
        table: Where,
        key: Key,
        lanes: Sequence[int],
        stretch: tuple[float, float] | None,
        lanes_key: str = "lanes",
    ) -> LaneLocation | None:
        """`lanes` count from 1, and `stretch` is in the file's units."""
        spot = self._named(table, key)
        if spot is None:
            return None
        road = self.site.layout.roads[spot.road]
        if lanes and max(lanes) > len(road.lanes):
            remedy = f"Count from 1 at the median to {len(road.lanes)}."
            self.found.error((*key, lanes_key), f"there is no lane {max(lanes)} there.", remedy)
            return None
        spot = replace(spot, lanes=tuple(lane - 1 for lane in lanes))
        if stretch is None:
            return spot
        feet = [LENGTH.to_inside(end, self.found.system) for end in stretch]
        self.position(spot, table, min(feet), (*key, "stretch"))
        start, end = sorted(self._station(spot, table, each) for each in feet)
        return replace(spot, start=start, end=end)

    def position(self, spot: LaneLocation, table: Where, feet: float, key: Key) -> float:
        """A position as the file measures it, as the engine does."""
        length = self._length(spot)
        if feet > length + 0.5:
            fault = f"lies beyond the place, which is {self.found.show(LENGTH, length)} long."
            self.found.error(key, fault, "Give a smaller number.")
        return self._station(spot, table, feet)

    def _station(self, spot: LaneLocation, table: Where, feet: float) -> float:
        lanes = self.site.layout.roads[spot.road].lanes
        if table.approach:
            return min(lane.end for lane in lanes) - feet
        return feet if table.movement else max(lane.start for lane in lanes) + feet

    def _length(self, spot: LaneLocation) -> float:
        layout = self.site.layout
        if spot.movement < 0:
            return max(lane.end - lane.start for lane in layout.roads[spot.road].lanes)
        route = self.site.movements[spot.movement].route
        return max(p.length for p in layout.paths if (p.source.road, p.target.road) == route)

    def _named(self, table: Where, key: Key) -> LaneLocation | None:
        site = self.site
        given = [word for word in Where.model_fields if getattr(table, word)]
        if len(given) != 1:
            fault = "names more than one place." if given else "names no place."
            self.found.error(key, fault, "Give one of approach, exit and movement.")
            return None
        word, roads = given[0], site.layout.roads
        names = {
            "approach": [road.leg if road.to_junction is not None else "" for road in roads],
            "exit": [road.leg if road.to_junction is None else "" for road in roads],
            "movement": [move.name if len(move.route) == 2 else "" for move in site.movements],
        }[word]
        index = index_of(getattr(table, word), names, (*key, word), word, self.found)
        if index is None:
            return None
        return (
            LaneLocation(site.movements[index].route[0], index)
            if table.movement
            else LaneLocation(index)
        )
