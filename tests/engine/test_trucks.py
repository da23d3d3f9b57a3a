"""Trucks track by their axles, swing wide, and stay on the pavement."""

import math
from itertools import pairwise

import pytest
import shapely
from engine.curbs import overruns, with_even_traffic
from engine.watch import faults
from pytest import approx

import texsim
from geopro.pavement import pavement
from geopro.swept.tracking import turning_radii
from replay.reader import Replay
from texsim.cli import main
from texsim.demand.arrivals import arrivals
from texsim.runs import simulate
from texsim.scenario.checks.corners import rig_of
from texsim.scenario.resolve.to_site import corners_of, resolve, warnings_of

GREEN_BOOK = {
    "p": (19, 23.8, 14.4),
    "su_30": (30, 41.8, 28.4),
    "city_bus": (40, 41.6, 24.5),
    "wb_40": (45.5, 39.9, 19.3),
    "wb_62": (69, 44.8, 7.4),
    "wb_67": (73.5, 44.8, 1.9),
}
"""Length, and the radii of the outer front wheel and the inside, in ft (AASHTO 2018)."""


def tee(radius, vehicle="WB-62", **more):
    """One truck turns right into a street of two lanes each way."""
    return {
        "run": {"warmup": 0, "duration": 45},
        "approaches": {
            "NB": {"lanes": ["LR"], "curb_radius": radius, "control": "yield", "length": 400},
            "EB": {"lanes": ["T", "TR"], "control": "none"},
            "WB": {"lanes": ["LT", "T"], "control": "none"},
        },
        "special_vehicles": [{"time": 0, "movement": "NBR", "vehicle_class": vehicle}],
    } | more


def loaded(keys, *settings):
    volumes = [f"approaches.{name}.volume={{}}" for name in keys["approaches"]]
    return texsim.load(keys, [*volumes, "approaches.WB.volume.L=0.001", *settings])


def seen(scenario, **outputs):
    """The first vehicle's units at each step."""
    steps = []

    def observe(_, bodies):
        steps.append([body for body in bodies if body.vehicle == 1])

    simulate(resolve(scenario), 1, 1, observe=observe, **outputs)
    return steps


@pytest.mark.parametrize("name", GREEN_BOOK)
def test_a_design_vehicles_turning_radii_are_the_green_books(name):
    vehicle = next(v for v in resolve(texsim.load("yield")).vehicle_classes if v.name == name)
    radii = turning_radii(rig_of(vehicle))
    assert (vehicle.length, radii.outer_front_wheel, radii.inside) == approx(
        GREEN_BOOK[name], abs=0.5
    )


@pytest.mark.parametrize("name", ["four-leg-signal", "roundabout", "slip-lanes"])
def test_no_body_is_a_foot_over_a_curb_in_a_ready_scenario(name):
    """benchmarks/curbs.py tries them all."""
    worst = overruns(with_even_traffic(resolve(texsim.load(name)), 100.0), every=5)
    assert len(worst) >= 8
    assert max(worst.values()) <= 1.0


def test_a_usual_roundabout_has_room_for_a_wb_67_and_only_trailers_use_its_apron():
    scenario = texsim.load("roundabout")
    site, corners = resolve(scenario), corners_of(scenario)
    centre, circle = site.layout.junctions[0].centre, site.layout.junctions[0].circle
    apron = shapely.Point(centre).buffer(circle.inner_radius - 0.5)
    classes = {each.name: each for each in site.vehicle_classes}
    for movement in site.movements[:4]:
        bus, truck = (corners.best_turn(movement, classes[n]) for n in ("city_bus", "wb_67"))
        assert bus.fits and truck.fits
        assert not apron.intersects(bus.area())
        assert not any(apron.intersects(shapely.Polygon(cab)) for cab, _ in truck.outlines())
        assert apron.intersects(truck.area()) == (movement.turn != "R")


@pytest.mark.parametrize(("change", "key"), [("apron=5", "apron"), ("diameter=100", "diameter")])
def test_the_size_of_roundabout_that_a_warning_names_does_do(change, key):
    settings = [f"approaches.{leg}.heavy=0" for leg in ("SB", "EB", "WB")]
    settings += ["approaches.NB.mix={WB-67=100}", "approaches.NB.volume={U=10}"]
    (warning,) = warnings_of(texsim.load("roundabout", [*settings, f"roundabout.{change}"]))
    size = warning.partition(f"roundabout.{key} = ")[2].split()[0]
    assert not warnings_of(texsim.load("roundabout", [*settings, f"roundabout.{key}={size}"]))


@pytest.mark.parametrize("name", ["roundabout", "slip-lanes"])
def test_nobody_waits_to_cross_on_an_apron(name):
    site = resolve(texsim.load(name))
    aprons = [shapely.Polygon(each.outline) for each in pavement(site.layout).outer_aprons]
    inside = shapely.union_all(aprons).buffer(-0.1)
    assert any(inside.intersects(shapely.LineString(each.ends)) for each in site.crosswalks)
    for crosswalk in site.crosswalks:
        beyond = shapely.affinity.scale(shapely.LineString(crosswalk.ends), 1.05, 1.05)
        assert not inside.intersects(beyond.boundary)


def test_a_truck_that_keeps_both_ends_on_the_path_cuts_the_corner():
    key = ("wb_62", "NBR")
    assert overruns(resolve(loaded(tee(30))))[key] <= 1.0
    assert overruns(resolve(loaded(tee(30), "behavior.tracking=path")))[key] > 5.0


def test_no_axle_slips_sideways_and_the_bumper_moves_at_the_vehicles_speed():
    steps = [units for units in seen(loaded(tee(30))) if units]
    for before, after in pairwise(steps):
        moved = math.dist(before[0][1:3], after[0][1:3])
        assert moved == approx(0.05 * (before[0].speed + after[0].speed), abs=0.02)
        for old, new, axle in zip(before, after, (23.5 / 28, 43.5 / 48), strict=True):
            ends = [(complex(*each[1:3]), complex(*each[3:5])) for each in (old, new)]
            heading = sum(front - rear for front, rear in ends)
            first, second = (front + axle * (rear - front) for front, rear in ends)
            assert abs(((second - first) * abs(heading) / heading).imag) <= 0.03 * moved + 1e-6


def test_the_driver_swings_less_at_a_larger_corner():
    widths = [max(s.width for s in resolve(loaded(tee(r))).swings.values()) for r in (30, 60, 200)]
    assert widths[0] > widths[1] > 5.0 > widths[2]


def test_the_drawing_the_run_and_the_replay_have_the_same_body(tmp_path):
    scenario = loaded(tee(30))
    with open(tmp_path / "replay", "wb") as file:
        steps = seen(scenario, replay=file)
    site = resolve(scenario)
    movement = next(each for each in site.movements if each.name == "NBR")
    truck = site.vehicle_classes[site.script.specials[0].vehicle_class]
    drawn = corners_of(scenario).best_turn(movement, truck).area().buffer(0.4)
    compared = 0
    for frame in Replay(tmp_path / "replay").frames():
        units = steps[round(frame.time / site.step) - 1] if frame.time else []
        if units and units[0].front_y > -40 and units[0].front_x < 120:
            for unit, (x, y, _) in zip(units, frame.vehicles[0].units, strict=True):
                axis = shapely.LineString([unit[1:3], unit[3:5]])
                assert drawn.contains(axis.buffer(unit.width / 2, cap_style="flat"))
                assert axis.centroid.distance(shapely.Point(x, y)) < 0.05
                compared += 1
    assert compared > 20


def test_the_radius_that_a_warning_names_does_do():
    (warning,) = warnings_of(loaded(tee(10, "WB-67")))
    assert "The southeast corner (NBR) is too tight for WB-67" in warning
    radius = int(warning.partition("approaches.NB.curb_radius = ")[2].split()[0])
    assert not warnings_of(loaded(tee(radius, "WB-67")))
    assert warnings_of(loaded(tee(radius - 5, "WB-67")))


def test_shorter_trucks_take_the_place_of_those_that_have_no_room(capsys):
    settings = ["approaches.NB.heavy=30", "approaches.NB.volume={R=600}"]
    site = resolve(texsim.load("all-way-stop", settings))
    coming = arrivals(site, [each.name for each in site.approaches].index("NB"), 1, 1)
    lengths = [site.vehicle_classes[next(coming).vehicle_class].length for _ in range(3000)]
    assert max(lengths) == 32
    assert lengths.count(32) / 3000 == approx(0.3, abs=0.03)
    assert main(["check", "yield"]) == 0
    assert (
        "(NBR) is too tight for trucks of 60 ft or more. approaches.NB.curb"
        in capsys.readouterr().out
    )


def test_a_turn_that_no_truck_can_make_is_a_warning_if_trucks_were_asked_for():
    settings = ["approaches.NB.curb_radius=25", "approaches.NB.heavy=10"]
    (warning,) = warnings_of(texsim.load("ramp-stops", settings))
    assert "too tight for any truck, so cars make up its volume" in warning
    assert warning.endswith("would do for the shortest trucks.")


def test_trucks_that_take_the_whole_street_touch_nobody():
    mix = "{ medium_car = 60, WB-67 = 15, WB-40 = 10, CITY-BUS = 15 }"
    settings = [f"approaches.{leg}.mix={mix}" for leg in ("NB", "SB", "EB", "WB")]
    site = resolve(texsim.load("all-way-stop", [*settings, "run.warmup=0", "run.duration=100"]))
    assert faults(site, every=20) == []


def test_plot_draws_the_swept_paths_and_says_which_turns_fit(tmp_path, capsys):
    out = tmp_path / "swept.svg"
    assert main(["plot", "yield", "--swept", "su30", "-o", str(out)]) == 0
    told = capsys.readouterr().out
    assert "SU-30, 30.0 ft long. Least turning radii: 41.5 ft" in told
    assert "NBL fits" in told
    assert all(words in out.read_text() for words in ("swept paths of SU-30", "From NB"))
    assert main(["plot", "yield", "--swept", "WB-65", "-o", str(out)]) != 0
    assert 'there is no vehicle class "WB-65". Did you mean "WB-6' in capsys.readouterr().err
