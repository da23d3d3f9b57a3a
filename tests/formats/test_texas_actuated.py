"""The original's actuated controllers, put into a small project after it has been read."""

from dataclasses import fields, replace

import pytest
from formats.projects import pretimed, site_of

from texsim.control.plan import Link, all_phases
from texsim.formats.texas import controllers as old
from texsim.formats.texas.convert import convert
from texsim.formats.texas.project import read_project
from texsim.problems import ScenarioError

NORTH_SOUTH, EAST_WEST = (
    {(leg, lane): "C" for leg in legs for lane in "12"} for legs in ("13", "24")
)
LOOP = old.Detector(1, "2", 1, 2, -100.0, 6.0, "PR", 0.0, 0.0)


@pytest.fixture
def imported(tmp_path):
    def load(control, phases, detectors, notes=0, **more):
        project = read_project(*pretimed().write(tmp_path))
        run = replace(project.simdata.run, control=control)
        signal = old.Signal(tuple(phases), detectors=tuple(detectors), **more)
        conversion = convert(
            replace(project, simdata=replace(project.simdata, run=run, signal=signal))
        )
        assert (len(conversion.notes), conversion.problems) == (notes, ())
        return site_of(conversion, tmp_path)

    return load


def nema(number, green, connections=(), **given):
    blank = {field.name: 0 for field in fields(old.NemaTiming)} | {"pedestrians": None}
    timing = blank | {"min_green": 6, "passage": 3, "max1": 25, "yellow": 4} | given
    for field in fields(old.NemaTiming):
        if "Flag" in str(field.type):
            timing[field.name] = bool(timing[field.name])
    return old.Phase(number, 0, old.NemaTiming(**timing), green, detectors=connections)


def test_a_semi_actuated_controller_is_a_recalled_main_street_and_a_locking_side_street(imported):
    side = old.ActuatedTiming(4, 2.5, 3.5, 1, 20, True, False, True, False)
    connections = (old.Connection(1, "C&E"), old.Connection(-2, "C&E"))
    phases = [
        old.Phase(1, 0, old.MainStreetTiming(30, 4, 1), NORTH_SOUTH, (2,)),
        old.Phase(2, 0, side, EAST_WEST, (1,), "AND", connections),
    ]
    site = imported(
        "SEMI-ACT", phases, [LOOP, replace(LOOP, number=2, leg="4", lanes=1, type="PU")]
    )
    main, side = all_phases(site.signal)
    assert (main.min_green, main.recall, main.red_revert) == (30, "min", 0)
    assert (side.min_green, side.passage, side.green) == (6.5, 2.5, 20)
    assert (side.detector_logic, side.may_rest) == ("and", False)
    first, second = site.signal.detectors
    assert first.links == (Link(2, lock="yellow"),)
    assert (second.kind, second.links) == ("pulse", (Link(2, negated=True),))
    line = site.layout.roads[site.zones[0].road].lanes[0].end
    places = [(zone.detector, zone.lane, line - zone.end) for zone in site.zones]
    assert places == [
        (0, 0, pytest.approx(100)),
        (0, 1, pytest.approx(100)),
        (1, 0, pytest.approx(100)),
    ]


def test_a_nema_controller_keeps_its_overlaps_pedestrians_and_second_maximum(imported):
    walkers = {"walk": 7, "ped_clearance": 12, "pedestrians": old.Pedestrians("NEGEXP", 50, 0)}
    phases = [
        nema(1, NORTH_SOUTH, max_recall=True, max2=40, max2_from=10, **walkers),
        nema(2, EAST_WEST, (old.Connection(1, "CAL"),), added_initial=2),
    ]
    overlap = old.Overlap("A", (1,), {("1", "2"): "R"})
    detector = replace(LOOP, delay=5.0)
    site = imported("NEMA", phases, [detector], rings=(((1,), (2,)),), overlaps=(overlap,))
    plan, (first, second) = site.signal, all_phases(site.signal)
    assert (plan.carry_green, plan.clear_arrows) == (False, False)
    assert (first.recall, first.max_green_2, first.walk) == ("max", 40, 7)
    assert second.added_initial == 0, "volume-density is off"
    assert [(pattern.start, pattern.max_2) for pattern in plan.patterns] == [(600, {1})]
    assert plan.overlaps[0].parents == (1,)
    assert (plan.detectors[0].delay, plan.detectors[0].links) == (5, (Link(2, extends=False),))
    assert [(c.phase, c.volume, c.drivers_yield) for c in site.crosswalks] == [(1, 50, False)]


@pytest.mark.parametrize(("lanes", "added"), [(1, 3.0), (2, 1.5)])
def test_added_initial_green_is_shared_among_the_lanes_and_says_so(lanes, added, imported):
    density = {"volume_density": True, "added_initial": 3, "max_initial": 20, "min_gap": 3}
    phases = [
        nema(1, NORTH_SOUTH, max_recall=True),
        nema(2, EAST_WEST, (old.Connection(1, "C&E"),), **density),
    ]
    detectors = [replace(LOOP, lanes=lanes)]
    site = imported("NEMA", phases, detectors, notes=lanes - 1, rings=(((1,), (2,)),))
    assert [phase.added_initial for phase in all_phases(site.signal)] == [0, added]


def test_a_project_timed_by_outside_hardware_is_refused(imported):
    with pytest.raises(ScenarioError, match="HARDWARE"):
        imported("HARDWARE", [nema(1, NORTH_SOUTH), nema(2, EAST_WEST)], [])
