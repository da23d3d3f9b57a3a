"""A base, growth, added trips and the peak hour factor."""

import json

import pytest
from pytest import approx
from scenario.cases import SIGNAL, STOP, errors, site, warnings

from texsim.scenario.io.reading import load
from texsim.scenario.io.writing import to_toml
from texsim.scenario.peak import peak_quarter, site_flows
from texsim.scenario.resolve.to_site import resolve, resolved


def flows(built, start=300, end=3900):
    return {built.movements[k].name: v for k, v in site_flows(built, start, end).items()}


@pytest.fixture
def write(tmp_path):
    def written(name, text):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text if isinstance(text, str) else to_toml(text), encoding="utf-8")
        return path

    written("existing.toml", SIGNAL | {"name": "Existing"})
    return written


def test_an_alternative_changes_only_what_it_gives(write):
    write("future/a.toml", 'base = "../existing.toml"\napproaches.nb.volume.l = 75')
    path = write("b.toml", 'base = "future/a.toml"\napproaches.SB.lanes.1.width = 11')
    changes = ["approaches.NB.volume.L=75", "approaches.SB.lanes.1.width=11", "name=b"]
    assert load(path) == load(SIGNAL, changes)


def test_results_need_no_base(write):
    path = write("b.toml", 'base = "existing.toml"\n[demand]\ngrowth = 10\nphf = 0.9')
    scenario = load(path)
    stored = write("results.json", json.dumps({"scenario": resolved(scenario)}))
    path.with_name("existing.toml").unlink()
    assert resolve(load(stored)) == resolve(scenario)


def test_keys_of_the_base_can_be_left_out_and_rivals_are_set_aside(write):
    write("mixed.toml", 'base = "existing.toml"\napproaches.NB.mix = { medium_car = 100 }')
    signs = "".join(f'approaches.{name}.control = "stop"\n' for name in SIGNAL["approaches"])
    text = f'base = "mixed.toml"\nwithout = ["signal"]\n{signs}approaches.NB.heavy = 9'
    assert load(write("b.toml", text)) == load(STOP, ["name=b", "approaches.NB.heavy=9"])


def test_the_base_can_be_a_ready_scenario_or_be_set(write):
    path = write("b.toml", 'base = "existing.toml"\nname = "B"')
    assert load(path, ["base=two-phase"]) == load("two-phase", ["name=B"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('base = "b.toml"', "go round in a circle"),
        ('base = "back.toml"', "go round in a circle"),
        ('base = "gone.toml"', "gone.toml: there is no such file"),
        ('base = "existing"', "Did you mean"),
        ("base = 3", "is not the name of a file"),
        ('base = "existing.toml"\nunits = "metric"', "not converted"),
        ('base = "existing.toml"\nwithout = ["signals"]', '"signals" is not in the base'),
        ('base = "existing.toml"\napproaches.NB.lanes.4.bay = 90', "with no entry 4"),
        ('base = "counted.toml"\napproaches.NB.volume.T = 9', "the base's periods replace it"),
    ],
)
def test_a_bad_base_is_refused_in_one_line(write, text, words):
    write("back.toml", 'base = "b.toml"')
    periods = "approaches.NB.periods = [{ start = 300, volume = { T = 50 } }]"
    write("counted.toml", f'base = "existing.toml"\n{periods}')
    (line,) = errors(write("b.toml", text))
    assert words in line


def test_growth_raises_the_periods_but_not_the_added_trips():
    before, after = site("peak-periods"), site("peak-periods", "demand.growth=10", "EB.added.l=30")
    wanted = {name: 1.1 * flow for name, flow in flows(before, 2100, 3000).items()}
    assert flows(after, 2100, 3000) == approx(wanted | {"EBL": 1.1 * 72 + 30})


def test_pass_by_trips_leave_a_movement_and_trips_need_a_lane():
    assert flows(site(STOP, "EB.added={ T = -25, R = 25 }"))["EBT"] == 175
    assert "has fewer" in warnings(STOP, "EB.added.T=-250")[0]
    assert "approaches.EB.added.U" in errors(STOP, "EB.added.U=5")[0]


@pytest.mark.parametrize(("source", "peak"), [(STOP, 1200), ("peak-periods", 2100)])
def test_the_peak_quarter_flows_at_the_volume_over_the_factor(source, peak):
    hourly, peaked = flows(site(source)), site(source, "demand.phf=0.8")
    assert peak_quarter(peaked) == peak
    assert flows(peaked) == approx(hourly)
    assert flows(peaked, peak, peak + 900) == approx({k: v / 0.8 for k, v in hourly.items()})


def test_a_quarter_hour_run_is_all_peak():
    assert flows(site(STOP, "demand.phf=0.8", "run.duration=900"), 300, 1200)["NBT"] == 250


def test_a_minimum_headway_must_fit_the_peak():
    headway = 'NB.headway={ distribution = "shifted_exponential", minimum = 12 }'
    site(STOP, headway)
    (line,) = errors(STOP, headway, "demand.phf=0.7")
    assert "too long" in line
