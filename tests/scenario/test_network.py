"""Sites that no builder makes yet: everything after the builder works for any junctions."""

from dataclasses import replace
from itertools import pairwise

import pytest
import shapely
from pytest import approx

import geopro
from geopro.pavement import pavement
from texsim.measures.one_run import measure_run
from texsim.runs import simulate
from texsim.scenario.keys import Scenario
from texsim.scenario.network.description import Junction, Link, Network
from texsim.scenario.resolve import to_site
from texsim.scenario.summary import summary


def road(bearing, lanes, control="none", **volume):
    return {"bearing": bearing, "lanes": lanes, "control": control, "volume": volume}


CORRIDOR = (
    {
        "west": road(90, ["TR"], TTT=300, TR=60),
        "east": road(270, ["LT"], TTT=240),
        "first": road(0, ["LR"], "stop", RTT=60),
        "second": road(0, ["LR"], "stop", LT=60),
        "third": road(0, ["LR"], "stop", R=60),
        "e1": road(90, ["TR"]),
        "e2": road(90, ["TR"]),
        "w1": road(270, ["LT"]),
        "w2": road(270, ["LT"]),
    },
    Network(
        (
            Junction(("west", "first"), (-400.0, 0.0)),
            Junction(("second",)),
            Junction(("east", "third"), (400.0, 0.0)),
        ),
        (Link((0, 1), "e1", "w1"), Link((1, 2), "e2", "w2")),
    ),
)
"""Three T junctions along one street."""

RING = (
    {
        "south": road(0, ["R"], "yield", RR=120, RLR=120, RLLR=120, RLLLR=60),
        "east": road(270, ["R"], "yield", RLR=120),
        "north": road(180, ["R"], "yield", RLR=120),
        "west": road(90, ["R"], "yield", RLR=120),
        **{f"ring{k}": road((45 - 90 * k) % 360, ["LR"]) for k in range(4)},
    },
    Network(
        (
            Junction(("south",), (0.0, -200.0)),
            Junction(("east",), (200.0, 0.0)),
            Junction(("north",), (0.0, 200.0)),
            Junction(("west",), (-200.0, 0.0)),
        ),
        tuple(Link((k, (k + 1) % 4), f"ring{k}") for k in range(4)),
    ),
)
"""Four junctions joined counter-clockwise by one-way roads."""


@pytest.fixture
def build(monkeypatch):
    def built(approaches, network):
        monkeypatch.setattr(to_site, "expand_site", lambda scenario, _: (scenario, network))
        tables = {name: table | {"through_angle": 20} for name, table in approaches.items()}
        run = {"warmup": 60, "duration": 600, "step": 0.5}
        return to_site.resolve(Scenario.model_validate({"approaches": tables, "run": run}))

    return built


def legs_of(site, name):
    route = [each for each in site.movements if each.name == name][-1].route
    return [site.layout.roads[index].leg for index in route]


def test_a_route_crosses_three_junctions(build):
    site = build(*CORRIDOR)
    assert legs_of(site, "westTTT") == ["west", "e1", "e2", "east"]
    assert legs_of(site, "eastTTL") == ["east", "w2", "w1", "first"]
    assert "5 legs at 3 junctions" in summary(site)


def test_a_ring_has_a_route_to_every_leg_and_none_goes_round_twice(build):
    site = build(*RING)
    own = [each for each in site.movements if site.approaches[each.approach].name == "south"]
    trips = [legs_of(site, each.name) for each in own if len(each.route) > 2]
    assert sorted(trips, key=len) == [
        ["south", "ring0", "east"],
        ["south", "ring0", "ring1", "north"],
        ["south", "ring0", "ring1", "ring2", "west"],
        ["south", "ring0", "ring1", "ring2", "ring3", "south"],
    ]


def test_a_builder_can_name_routes_by_the_turn_that_they_come_to(build):
    approaches, network = RING
    letters = {("south", "north"): "T", ("south", "west"): "L"}
    south = road(0, ["R"], "yield", T=100, L=50)
    site = build(approaches | {"south": south}, replace(network, route_letters=letters))
    volumes = site.approaches[0].periods[0].volumes
    found = {(site.movements[k].name, site.movements[k].turn): v for k, v in volumes.items()}
    assert found == {("southT", "T"): 100, ("southL", "L"): 50}
    assert legs_of(site, "southL")[-1] == "west"


@pytest.mark.parametrize("case", [CORRIDOR, RING], ids=["corridor", "ring"])
def test_each_internal_road_is_measured_from_its_start_to_the_exit(build, case):
    site = build(*case)
    record = simulate(site, 1, 1)
    assert not record.crashes
    assert all(trip.exited > 0 for trip in record.trips)
    longest = max(record.trips, key=lambda trip: len(site.movements[trip.movement].route))
    route = site.movements[longest.movement].route
    parts = [part for part in record.internal_trips if part.vehicle == longest.vehicle]
    assert len(route) >= 4
    assert [site.movements[part.movement].route for part in parts] == list(pairwise(route))[1:]
    for earlier, later in pairwise([longest, *parts]):
        assert earlier.entered < later.entered < later.exited == longest.exited
        assert earlier.distance > later.distance > 0

    values = measure_run(site, record).values
    for name in (link.forward for link in case[1].links):
        index = next(each.road for each in site.approaches if each.name == name)
        through = [m.name for m in site.movements if index in m.route[1:-1]]
        volume = sum(values["routes", each]["volume"] for each in through)
        assert values["approaches", name]["volume"] == approx(volume)


def test_the_middle_of_a_ring_is_an_island(build):
    paved, middle = pavement(build(*RING).layout), shapely.Point(0.0, 0.0)
    assert any(shapely.Polygon(area.outline).contains(middle) for area in paved.islands)
    assert not any(shapely.Polygon(a.outline, a.holes).contains(middle) for a in paved.surface)


def test_a_plan_has_a_panel_for_each_junction(build, tmp_path):
    geopro.draw(build(*RING).layout, tmp_path / "ring.svg")
    drawing = (tmp_path / "ring.svg").read_text()
    assert all(f"junction {number}" in drawing for number in (1, 2, 3, 4))
