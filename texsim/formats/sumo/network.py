"""A site's roads as SUMO's nodes, edges and connections, and who has the right of way on them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from xml.etree.ElementTree import Element

from geopro.layout import Path, Road
from texsim.control.indication import PERMITTED, RED
from texsim.formats.sumo.graph import (
    Connection,
    Edge,
    Node,
    connection_element,
    edge_element,
    node_element,
)
from texsim.formats.sumo.markup import element, identifiers
from texsim.formats.sumo.ring import Ring, node_name
from texsim.formats.sumo.roads import SlipLane, along_road, node_between, road_edges
from texsim.problems import listed
from texsim.scenario.site import Approach, Control, Site

_RANKS = {"none": 3, "signal": 2, "yield": 1, "stop": 0}
"""Edges' priorities. netconvert gives a stop sign only to an edge of priority 0."""
FIRST_RANK = 5
"""Of a ring, and of an exit that a slip lane joins."""


@dataclass(frozen=True)
class Link:
    """A path from a stop line."""

    path: Path
    connection: Connection
    movement: int
    control: Control
    on_red: bool
    waits_for: frozenset[tuple[int, int]] = frozenset()
    """Movements and their indications, during which it does not turn on red."""

    @property
    def node(self) -> str:
        return self.connection.before.target


class Network:
    def __init__(self, site: Site, notes: list[str]) -> None:
        self.site, self.notes, self.roads = site, notes, site.layout.roads
        layout, circle = site.layout, site.layout.junctions[0].circle
        legs = list(dict.fromkeys(road.leg for road in self.roads))
        self._legs = dict(zip(legs, identifiers(legs), strict=True))
        slips = [path for path in layout.paths if path.source.branch]
        joining = {path.target.road: path for path in slips}
        names = identifiers(road.leg + _suffix(road) for road in self.roads)
        self._chains = chains = [
            road_edges(road, name, self._junctions(road), joining.get(index))
            for index, (road, name) in enumerate(zip(self.roads, names, strict=True))
        ]
        """By road."""
        self._slips = {
            path: SlipLane(
                path,
                chains[path.source.road],
                chains[path.target.road],
                f"{names[path.source.road]}.slip",
                lit=self._approach(path).controls[path.source.number - 1] == "signal",
            )
            for path in slips
        }
        self._ring = Ring(layout, circle, self._legs, chains) if circle else None
        self._edges = [edge for chain in chains for edge in chain]
        self._edges += [edge for slip in self._slips.values() for edge in slip.edges]
        self.links = [self._link(path) for path in self._linked_paths()]
        self.signalled = [
            replace(link, waits_for=self._waits_on_red(link))
            for link in self.links
            if link.control in self._in_the_signal(link)
        ]

    def _junctions(self, road: Road) -> tuple[str | None, str | None]:
        def name(index: int | None) -> str | None:
            if index is None:
                return None
            is_ring = self.site.layout.junctions[index].circle
            return node_name(self._legs[road.leg]) if is_ring else f"junction{index + 1}"

        return name(road.from_junction), name(road.to_junction)

    def _linked_paths(self) -> list[Path]:
        """A ring has connections of its own, in place of the paths round it."""
        paths = [path for path in self.site.layout.paths if not path.shifts_lane]
        if self._ring:
            return [path for path in paths if path.source.branch]
        # SUMO wants a way into every lane between two junctions, where texsim's drivers move over.
        for road, chain in zip(self.roads, self._chains, strict=True):
            for lane in road.lanes if road.to_junction is not None else ():
                fed = {path.target for path in paths if path.target.road == lane.road}
                if fed and lane in chain[0].lanes and lane not in fed:
                    nearest = min(
                        fed, key=lambda each: (abs(each.number - lane.number), each.number)
                    )
                    paths += [replace(p, target=lane) for p in paths if p.target == nearest]
        return paths

    def _link(self, path: Path) -> Link:
        source, target = path.source, path.target
        before, after = self._chains[source.road][-1], self._chains[target.road][0]
        connection = Connection(before, source, after, target)
        if slip := self._slips.get(path):
            connection = slip.connections[1]
        routes = [movement.route for movement in self.site.movements]
        approach = self._approach(path)
        control = approach.controls[source.number - 1]
        on_red = control == "signal" and path.turn in approach.turn_on_red[source.number - 1]
        return Link(path, connection, routes.index((source.road, target.road)), control, on_red)

    def _approach(self, path: Path) -> Approach:
        return next(each for each in self.site.approaches if each.road == path.source.road)

    def _controls(self, node: str) -> set[Control]:
        return {link.control for link in self.links if link.node == node}

    def _in_the_signal(self, link: Link) -> tuple[Control, ...]:
        """At a signal, only a state of the light can make SUMO's drivers stop."""
        return ("signal", "stop") if "signal" in self._controls(link.node) else ()

    def _waits_on_red(self, link: Link) -> frozenset[tuple[int, int]]:
        """In SUMO a turn on red and a turn that it meets may each wait for the other: if that is
        on red too, or is a permitted left turn. The shorter turn on red, or the left turn, goes."""
        if not link.on_red:
            return frozenset()
        paths, mine = self.site.layout.paths, link.path
        pairs = ([paths[index] for index in each.paths] for each in self.site.layout.conflicts)
        met = [path for pair in pairs if mine in pair for path in pair]
        waits = set()
        for other in self.links:
            if other.path in met and other.path.source.road != mine.source.road:
                if other.path.turn in ("U", "L"):
                    waits.add((other.movement, PERMITTED))
                if other.on_red and (other.path.length, other.movement) < (
                    mine.length,
                    link.movement,
                ):
                    waits.add((other.movement, RED))
        return frozenset(waits)

    def route(self, roads: tuple[int, ...]) -> list[Edge]:
        """The edges along some roads, by a slip lane where one joins them."""
        edges = list(self._chains[roads[0]])
        for source, target in pairwise(roads):
            paths = self._paths_between(source, target)
            if slip := next((self._slips[path] for path in paths if path in self._slips), None):
                fork = edges.index(slip.connections[0].before)
                edges = [*edges[: fork + 1], *slip.edges, *self._chains[target][1:]]
                continue
            if self._ring:
                edges += [self._ring.edges[k] for k in self._ring.places(source, target)]
            edges += self._chains[target]
        return edges

    def has_two_ways(self, roads: tuple[int, ...]) -> bool:
        """Whether a turn along them can be made both by a slip lane and at the junction."""
        return any(
            len({path in self._slips for path in self._paths_between(*pair)}) > 1
            for pair in pairwise(roads)
        )

    def _paths_between(self, source: int, target: int) -> list[Path]:
        paths = self.site.layout.paths
        return [path for path in paths if (path.source.road, path.target.road) == (source, target)]

    def nodes(self) -> Iterator[Element]:
        areas = enumerate(self.site.layout.junctions, 1)
        junctions = [Node(f"junction{k}", area.centre, area.outline) for k, area in areas]
        if self._ring:
            junctions = list(self._ring.nodes())
        kinds = {node.name: self._junction_type(node.name) for node in junctions}
        ends = (name for edge in self._edges for name in (edge.source, edge.target))
        others = [
            node_between(name, self._edges) for name in dict.fromkeys(ends) if name not in kinds
        ]
        kinds |= {name: self._junction_type(name) for name in self._slip_nodes()}
        for node in [*junctions, *others]:
            yield node_element(node, kinds.get(node.name), self.site.mirror)

    def _slip_nodes(self) -> list[str]:
        return [edge.target for slip in self._slips.values() for edge in slip.edges]

    def _junction_type(self, node: str) -> str:
        controls = self._controls(node)
        if "signal" in controls:
            on_red = any(link.on_red for link in self.links)
            return "traffic_light_right_on_red" if on_red else "traffic_light"
        if controls == {"stop"} and node not in self._slip_nodes():
            return "allway_stop"
        return "priority_stop" if "stop" in controls else "priority"

    def _favoured(self) -> set[int]:
        """The roads of the busiest street at each junction where no sign makes one the major.

        SUMO's own rule for such a junction, giving way to the right, locks up in heavy traffic.
        """
        favoured: set[int] = set()
        volumes = {a.road: sum(a.periods[0].volumes.values()) for a in self.site.approaches}
        for junction in range(len(self.site.layout.junctions)):
            if self._controls(f"junction{junction + 1}") in ({"none"}, {"yield"}):
                inbound = [n for n in volumes if self.roads[n].to_junction == junction]
                heading = self.roads[max(inbound, key=volumes.__getitem__)].heading
                street = [
                    n for n in inbound if abs(math.cos(self.roads[n].heading - heading)) > 0.8
                ]
                names = listed((self.roads[n].leg for n in street), "and")
                self.notes.append(f"SUMO needs a major street, so {names} get the right of way.")
                favoured.update(street)
        return favoured

    def _ranks(self) -> dict[Edge, int]:
        favoured, ranks = self._favoured(), dict[Edge, int]()
        for index, (road, chain) in enumerate(zip(self.roads, self._chains, strict=True)):
            controls = {link.control for link in self.links if link.connection.before == chain[-1]}
            if len(controls) > 1 and "signal" not in controls:
                self.notes.append(f"The lanes of {road.leg} all take its least strict control.")
            rank = max((_RANKS[control] for control in controls), default=1) + (index in favoured)
            ranks |= dict.fromkeys(chain, rank)
        for link in self.links:
            if slip := self._slips.get(link.path):
                ranks |= dict.fromkeys(slip.edges, _RANKS[link.control])
                ranks |= dict.fromkeys(self._chains[link.path.target.road], FIRST_RANK)
        return ranks | dict.fromkeys(self._ring.edges if self._ring else (), FIRST_RANK)

    def edges(self) -> Iterator[Element]:
        for edge, rank in self._ranks().items():
            yield edge_element(edge, rank, self.site.mirror)
        if self._ring:
            yield self._ring.element()

    def connections(self) -> Iterator[Element]:
        own_feed = [path.target for path in self._slips]
        found = [each for chain in self._chains for each in along_road(chain, own_feed)]
        found += [each for slip in self._slips.values() for each in slip.connections]
        found += [link.connection for link in self.links]
        found += self._ring.connections() if self._ring else ()
        signalled = {link.connection for link in self.signalled}
        lights = {link.node for link in self.signalled}
        for each in dict.fromkeys(found):
            yield connection_element(each, each.before.target in lights and each not in signalled)
        leading_on = {each.before for each in found}
        for road, chain in zip(self.roads, self._chains, strict=True):
            if road.to_junction is not None and chain[-1] not in leading_on:
                yield element("connection", {"from": chain[-1].name})


def _suffix(road: Road) -> str:
    return "_out" if road.to_junction is None else "_in" if road.from_junction is None else ""
