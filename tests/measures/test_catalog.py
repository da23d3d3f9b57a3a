"""Every measure is declared once, and its label comes from there."""

import pytest

from texsim.measures import trips
from texsim.measures.catalog import declaration_of
from texsim.measures.measure import Measure
from texsim.report.measure_labels import unit_of
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.units import SECONDS
from texsim.studies.measure_names import find_measure, measures_of


def test_every_measure_of_a_run_is_declared():
    site = resolve(load("pedestrians", ["conflicts={}", "emissions={}"]))
    found = [each for each in measures_of(site) if not each[0].startswith("crash_")]
    assert {"phases", "crosswalks", "dilemma_zone"} <= {each[0] for each in found}
    assert [each for each in found if declaration_of(each[0], each[-1]) is None] == []


def test_one_entry_makes_a_measure_that_a_study_can_name(monkeypatch):
    added = Measure("free_time", SECONDS, lambda group: group.mean("free_time"))
    monkeypatch.setattr(trips, "TRIP_MEASURES", (*trips.TRIP_MEASURES, added))
    known = measures_of(resolve(load("two-phase")))
    assert find_measure("NBT.free_time", known) == ("movements", "NBT", "free_time")


@pytest.mark.parametrize(
    ("name", "us", "metric"),
    [
        ("movements.NBL.volume", "veh/h", "veh/h"),
        ("crosswalks.NB.volume", "ped/h", "ped/h"),
        ("lanes.NB1.reach_95", "ft", "m"),
        ("intersection.fuel", "gal/h", "L/h"),
        ("intersection.conflict_max_s", "mph", "km/h"),
        ("phases.2.greens", "", ""),
        ("crash_kinds.crossing", "", ""),
    ],
)
def test_a_label_has_the_declared_unit(name, us, metric):
    assert (unit_of(name, "us"), unit_of(name, "metric")) == (us, metric)
