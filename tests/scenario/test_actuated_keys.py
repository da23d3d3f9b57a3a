import math

import pytest
from pytest import approx
from scenario.cases import SIGNAL, STOP, errors, road, site, warnings

from texsim.control.plan import all_phases
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolved

EIGHT, PEDS = "eight-phase", "pedestrians"


def zones(found):
    """For each phase, the lanes that call it."""
    called = {}
    for zone in found.zones:
        for link in found.signal.detectors[zone.detector].links:
            lane = f"{found.layout.roads[zone.road].leg}{zone.lane + 1}"
            called.setdefault(link.phase, set()).add(lane)
    return called


def test_each_phase_gets_zones_on_its_own_lanes():
    called = zones(site(EIGHT))
    assert (called[2], called[7], called[8]) == ({"EB2", "EB3"}, {"NB1"}, {"SB2", "SB3"})


def test_through_traffic_does_not_call_the_phase_that_its_right_turn_overlaps():
    assert zones(site(EIGHT, 'signal.phases.1.protected=["WBL", "NBR"]'))[1] == {"WB1"}


def test_a_pretimed_plan_becomes_actuated_with_its_greens_as_maximums():
    found = site(SIGNAL, "signal.type=actuated")
    assert [phase.green for phase in all_phases(found.signal)] == [25, 25]
    assert zones(found) == {2: {"EB1", "WB1"}, 4: {"NB1", "SB1"}}


def test_a_listed_detector_is_placed_in_the_files_units_and_locks_if_it_is_set_back():
    given = 'signal.detectors.1={ approach = "nb", setback = 30.48, length = 3.048, missed = 5 }'
    found = site(
        SIGNAL, "units=metric", "signal.type=actuated", "signal.stop_line_zones=true", given
    )
    zone, detector, line = found.zones[0], found.signal.detectors[0], road(found, "NB").lanes[0].end
    assert (line - zone.start, line - zone.end) == approx((110, 100))
    assert [(link.phase, link.lock) for link in detector.links] == [(4, "yellow")]
    assert detector.missed == 0.05


def test_the_resolved_scenario_shows_the_defaults_that_depend_on_other_keys():
    signal = resolved(load(EIGHT))["signal"]
    assert (signal["phases"]["4"]["max_green"], signal["stop_line_zones"]) == (30, True)


def test_a_crosswalk_runs_from_curb_to_curb_inside_the_stop_line():
    (crosswalk,) = site(STOP, "crosswalks.NB.volume=10").crosswalks
    # Its middle is 9 ft into curb returns of 25 ft, beside a street of 24 ft.
    flare = 25 - math.sqrt(25**2 - 9**2)
    (x0, y0), (x1, y1) = crosswalk.ends
    assert (x0, x1) == approx((-12 - flare, 12 + flare), abs=0.2)
    assert (y0, y1) == approx((-12 - 25 + 9,) * 2)


@pytest.mark.parametrize(
    ("source", "setting", "key", "words"),
    [
        (EIGHT, 'signal.detectors.1={ approach = "WB" }', "phases.3.recall", "nothing can call"),
        (EIGHT, "signal.type=pretimed", "phases.1.green", 'type = "actuated"'),
        (EIGHT, "signal.phases.4.min_gap=5", "phases.4.min_gap", "Use 2 s"),
        (EIGHT, "signal.phases.4.walk=7", "phases.4.ped_clearance", "no pedestrian clearance"),
        (EIGHT, "signal.overlaps.A.parents=[9]", "overlaps.A.parents", "phase 9"),
        (EIGHT, "signal.overlaps.AA.parents=[2]", "overlaps.AA", "letter"),
        (EIGHT, 'signal.overlaps.C={ parents = [2], protected = ["NBT"] }', "phases.2", "cross"),
        (EIGHT, "signal.preempts.1.dwell_phases=[2, 4]", "preempts.1.dwell_phases", "together"),
        ("coordinated", "signal.plans.1.cycle=90", "plans.1.splits", "add up to 80 s"),
        ("coordinated", "signal.phases.4.min_green=22", "plans.1.splits", "Give it 27.5 s"),
        ("coordinated", "signal.plans.2.coordinated=[2, 4]", "plans.2.coordinated", "2, 6"),
        ("coordinated", "signal.plans.1.splits.x=5", "plans.1.splits.x", "number"),
        ("coordinated", "signal.detectors.1.approach=WBL", "detectors.1.approach", '"WB"'),
        ("coordinated", "signal.detectors.1.lanes=[4]", "detectors.1.lanes", "no lane 4"),
        ("coordinated", "signal.detectors.1.setback=300", "detectors.1.setback", "no traffic"),
        ("coordinated", "signal.detectors.1.phases=[3]", "detectors.1.phases", "phase 3"),
        ("preemption", "signal.preempts.1.schedule.1.every=60", "schedule.1.every", "longer"),
        (PEDS, "crosswalks.NB.phase=4", "crosswalks.NB.phase", "NBT over the crosswalk"),
        (PEDS, "crosswalks.NB.phase=3", "crosswalks.NB.phase", "Use 2 or 4"),
        (PEDS, "crosswalks.north.volume=5", "crosswalks.north.leg", "no leg"),
        (PEDS, "crosswalks.NB.headway=gamma", "crosswalks.NB.headway.shape", "missing"),
        (EIGHT, "crosswalks.NB.phase=2", "crosswalks.NB.phase", "no walk"),
        (STOP, "crosswalks.NB.phase=2", "crosswalks.NB.phase", "no signal"),
    ],
)
def test_a_plan_that_cannot_work_is_refused_by_its_key(source, setting, key, words):
    assert any(key in line and words in line for line in errors(source, setting))


@pytest.mark.parametrize(
    ("source", "setting", "words"),
    [
        # 1 s + 66 ft/s / (2 x 10 ft/s²)
        (EIGHT, "signal.phases.2.yellow=4", "ITE formula for EBT. Use 4.3 s"),
        ("protected-permitted", "signal.rings=[[[2, 1], [3, 4]], [[5, 6], [7, 8]]]", "low trap"),
        (SIGNAL, "signal.phases.2.recall=min", "does not use recall"),
        (EIGHT, "signal.phases.2.max_green=10", "below the minimum"),
        (EIGHT, "signal.preempts.1.dwell_phases=[2]", "never runs"),
        (PEDS, "approaches.NB.median=30", "too short to walk"),
    ],
)
def test_a_doubtful_plan_gets_one_warning(source, setting, words):
    (warning,) = warnings(source, setting)
    assert words in warning
