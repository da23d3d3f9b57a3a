"""Real Synchro exports, against the worked answers and their own times of phases."""

import json
from functools import cache

import pytest
from formats.counted import DATA, needs_data
from pytest import approx

from texsim.control.factory import make_controller
from texsim.formats.utdf.convert import convert
from texsim.formats.utdf.node import read_node
from texsim.formats.utdf.sections import read_utdf
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve

pytestmark = needs_data
FILES = {"bullhead.csv": 8, "grand_ave.csv": 20, "chattanooga.csv": 6}
"""With the number of their signals."""


@cache
def network(name):
    return read_utdf(DATA / "utdf" / name)


@cache
def converted(name, number):
    return convert(network(name), number)


def answers(name):
    listed = json.loads((DATA / "utdf" / "expected.json").read_text())[name]
    assert len(network(name).sections["timeplans"]) == listed["timing_plans"]
    return [(int(number), node) for number, node in listed["nodes"].items()]


@pytest.mark.parametrize("name", FILES)
def test_every_signal_becomes_a_scenario_with_all_its_traffic(name):
    assert len(network(name).sections["lanes"]) == FILES[name]
    for number in network(name).sections["lanes"]:
        conversion = converted(name, number)
        assert not conversion.problems
        approaches = conversion.scenario["approaches"].values()
        rates = [v for a in approaches for p in a.get("periods", ()) for v in p["volume"].values()]
        total = sum(group.volume for group in read_node(network(name), number).groups)
        assert sum(rates) / 4 == approx(total, abs=0.5)


@pytest.mark.parametrize("name", FILES)
def test_nodes_are_read_as_listed(name):
    for number, wanted in answers(name):
        node = read_node(network(name), number)
        plan = ("Control Type", "Cycle Length", "Offset", "Referenced To", "Reference Phase")
        assert [node.plan.number(record) for record in plan] == list(wanted.values())[:5]
        assert list(map(str, node.phases)) == list(wanted["phases"])
        for key, listed in wanted["phases"].items():
            for field, value in list(listed.items())[:15]:
                assert getattr(node.phases[int(key)], field) == (value or 0)
        assert [group.name for group in node.groups] == list(wanted["movements"])
        for group, listed in zip(node.groups, wanted["movements"].values(), strict=True):
            found = [group.volume, group.lanes, group.shared, group.storage, group.storage_lanes]
            found += [list(group.protected), list(group.permitted), group.phf, group.heavy]
            found += [
                node.lanes.whole(row, group.name) for row in ("Allow RTOR", "Right Channeled")
            ]
            assert [v or 0 for v in found] == [v or 0 for v in list(listed.values())[:11]]


@pytest.mark.parametrize("name", FILES)
def test_scenarios_have_the_listed_lanes_rings_splits_and_detectors(name):
    for number, wanted in answers(name):
        scenario = load(converted(name, number).scenario)
        signal = scenario.signal
        for way, listed in wanted["approaches"].items():
            approach = scenario.approaches[way]
            assert ["+".join(lane.turns) for lane in approach.lanes] == listed[
                "lanes_left_to_right"
            ]
            assert approach.speed_limit == listed["speed_mph"]
            assert listed["length_ft"] <= approach.length <= max(listed["length_ft"], 540)
        for movement, listed in wanted["movements"].items():
            approach = scenario.approaches[movement[:2]]
            assert approach.volume[movement[2]] == listed["volume"]
            own = [n for n, lane in enumerate(approach.lanes, 1) if movement[2] in lane.turns]
            if listed["lanes"]:
                assert listed["storage_ft"] in [approach.lanes[n - 1].bay for n in own]
            if listed["lanes"] and wanted["control_type"]:
                zones = [d for d in signal.detectors.values() if d.approach == movement[:2]]
                reach = {d.setback + d.length for d in zones if set(d.lanes) <= set(own)}
                assert {sum(pair) for pair in listed["detectors_pos_len_ft"]} <= reach
        for barrier, rings in enumerate(wanted["sequence"].values()):
            found = {f"ring{n}": list(ring[barrier]) for n, ring in enumerate(signal.rings, 1)}
            assert {ring: order for ring, order in found.items() if order} == rings
        for key, listed in wanted["phases"].items():
            phase = signal.phases[key]
            fixed = phase.green and phase.green + phase.yellow + phase.red
            split = listed["split_from_start_end"] or listed["max_plus_clearance"]
            assert (fixed or signal.plans[0].splits[key]) == approx(split, abs=0.11)


@pytest.mark.parametrize("name", ["bullhead.csv", "grand_ave.csv"])
def test_under_full_demand_each_green_starts_when_synchro_says(name):
    """`Start` is never read by the import, so it checks the rings, splits and offset together."""
    for number in network(name).sections["timeplans"]:
        node = read_node(network(name), number)
        if node.control_type not in (0, 3):
            continue
        recall = {f"signal.phases.{n}.recall": "max" for n in node.phases if node.control_type}
        site = resolve(load(converted(name, number).scenario, recall))
        controller = make_controller(site.signal, len(site.movements))
        controller.advance(700_000)
        cycle, table = node.plan.number("Cycle Length"), network(name).of("phases", number)
        for green in controller.greens[-8:]:
            late = green.start / 1000 - table.number("Start", f"D{green.phase}")
            assert (late + 1) % cycle == approx(1, abs=0.11), (number, green.phase)
