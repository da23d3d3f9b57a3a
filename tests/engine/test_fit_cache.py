"""A fit serves every site that it is the same for, and no other."""

import pytest

import texsim
from texsim.scenario.resolve.to_site import resolve
from texsim.simulation.building import fit_cache
from texsim.simulation.building.prepared_site import PreparedSite

ONE_APPROACH = {f"approaches.{name}.volume": {} for name in ("SB", "EB", "WB")} | {"run.step": 0.5}


def fitted(changes):
    world = PreparedSite(resolve(texsim.load("benchmark", ONE_APPROACH | changes))).make_world()
    paths = world.junctions[0].paths
    roads = [(road.time_gap, road.start_delay) for road in world.roads]
    return roads, [(path.time_gap, path.yielding_time_gap) for path in paths]


@pytest.fixture
def fits(monkeypatch):
    monkeypatch.setattr(fit_cache, "_fits", {})
    return fit_cache._fits


def test_another_timing_needs_no_new_fit(fits):
    usual, count = fitted({}), len(fits)
    assert fitted({"signal.phases.2.green": 31}) == usual and len(fits) == count > 0


@pytest.mark.parametrize(
    "change",
    [
        {"approaches.NB.grade": -3},
        {"approaches.NB.speed_limit": 45},
        {"approaches.NB.mix": {"large_car": 100}, "approaches.NB.heavy": None},
        {"behavior.standstill_gap": 6},
        {"driver_classes.slow.aggressiveness": 0.6},
        {"vehicle_classes.medium_car.length": 19},
        {"approaches.NB.lane_width": 11},
    ],
)
def test_a_fit_does_not_depend_on_what_was_fitted_before(fits, change):
    usual, after = fitted({}), fitted(change)
    fits.clear()
    assert usual != after == fitted(change)
