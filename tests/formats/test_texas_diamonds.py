"""The original's eight diamond interchanges, against its own reading of them."""

from dataclasses import replace

import pytest
from formats.projects import needs_examples, site_of
from formats.test_texas_examples import project, reference
from pytest import approx

from texsim.control.plan import all_phases
from texsim.formats.texas.convert import convert

pytestmark = needs_examples

LEGS = ("NBX", "WB", "NB", "SBX", "EB", "SB")


@pytest.mark.parametrize("number", range(11, 19))
def test_diamonds_convert_whole_with_their_traffic_to_each_destination(number, tmp_path):
    conversion = convert(project(number))
    assert (conversion.notes, conversion.problems) == ((), ())
    site, decoded = site_of(conversion, tmp_path), reference(number, "decoded")["gdvdata"]
    periods = {approach.name: approach.periods[0] for approach in site.approaches}
    for name, leg in zip(LEGS, decoded["legs"], strict=True):
        if traffic := leg.get("traffic"):
            found = [0.0] * 6
            for index, volume in periods[name].volumes.items():
                found[LEGS.index(site.layout.roads[site.movements[index].route[-1]].leg)] += volume
            shares = traffic["destination_pct_by_leg"]
            assert found == approx([traffic["volume_veh_h"] * each / 100 for each in shares])
    assert site.behavior.hesitation == 1.0


def test_the_compact_diamond_has_the_originals_paths_and_conflicts(tmp_path):
    layout = site_of(convert(project(11)), tmp_path).layout
    assert (len(layout.paths), len(layout.conflicts)) == (20, 34)


def test_the_free_u_turn_takes_its_share_of_those_who_turn_round(tmp_path):
    site = site_of(convert(project(18)), tmp_path)
    northbound = next(each for each in site.approaches if each.name == "NB")
    volumes = {site.movements[k].name: v for k, v in northbound.periods[0].volumes.items()}
    assert (volumes["NBU"], volumes["NBLL"]) == approx((600 * 0.25 * 0.8, 600 * 0.25 * 0.2))
    assert northbound.periods[0].lane_shares == approx((0, 0.32, 0.35, 0.33))


@pytest.mark.parametrize(("number", "figure"), [(14, 3), (15, 4), (16, 6), (17, 7)])
def test_the_diamond_controller_keeps_its_timing_and_its_ten_detectors(number, figure, tmp_path):
    plan = site_of(convert(project(number)), tmp_path).signal
    given = reference(number, "decoded")["simdata"]["texas_diamond"]["special_intervals_s"]
    assert (plan.sequence.figure, plan.sequence.detectors) == (figure, tuple(range(1, 11)))
    assert (
        plan.sequence.clearance_35 == given["fig3_clearance_35" if figure == 3 else "clearance_35"]
    )
    assert plan.sequence.advance_26 == given["advance_26"]
    assert [phase.green for phase in all_phases(plan)] == [40, 15, 10, 17, 15, 16]
    assert not plan.clear_arrows


def test_detectors_stay_in_their_lanes_beside_a_free_u_turns_bay():
    actuated, free = project(15), project(18)
    controls = free.simdata.lane_control
    both = replace(free, simdata=replace(actuated.simdata, lane_control=controls))
    conversion = convert(both)
    assert conversion.problems == ()
    assert conversion.scenario["signal"]["detectors"]["9"]["lanes"] == [2, 3, 4]
