import csv
import json
import statistics
from itertools import takewhile

import pytest
from pytest import approx
from small_studies import OAK, files, oak

import texsim
from texsim.cli import main
from texsim.demand.arrivals import arrivals
from texsim.demand.days import day_factor
from texsim.scenario.resolve.to_site import resolve
from texsim.studies import replicate


def test_runs_are_added_until_the_interval_is_narrow_enough():
    first = texsim.run(oak(), runs=5, jobs=1).to_dict()["intersection"]["control_delay"]
    share = round(0.6 * first["ci95"] / first["mean"], 3)
    results = texsim.run(oak(), runs=5, jobs=1, tolerance=share).to_dict()
    delay = results["intersection"]["control_delay"]
    assert 5 < results["runs"] < 100
    assert delay["ci95"] <= share * delay["mean"]
    assert results.pop("tolerance")["met"]
    assert results == texsim.run(oak(), runs=results["runs"], jobs=1).to_dict()


def test_a_tolerance_that_is_out_of_reach_is_a_warning():
    results = texsim.run(
        oak(), runs=1, jobs=1, tolerance="0.01 veh", measure="nb.queue_mean", max_runs=6
    ).to_dict()
    assert results["runs"] == 6
    assert results["tolerance"]["measure"] == "approaches.NB.queue_mean"
    assert results["tolerance"]["wanted"] == 0.01
    assert "tolerance was not met" in results["warnings"][-1]


@pytest.mark.parametrize("tolerance", [5, 0, "-5%", "100%", "2 ft", "nan", "", "5,5%"])
def test_a_tolerance_with_no_clear_meaning_is_refused(tolerance):
    with pytest.raises(texsim.ScenarioError, match=r'5% or 0\.05, or .* "2 s"'):
        texsim.run(oak(), tolerance=tolerance)


def test_days_have_the_mean_and_spread_that_were_asked_for():
    site = resolve(texsim.load(oak(), ["run.demand_variation=20"]))
    factors = [day_factor(site, 1, run) for run in range(4000)]
    assert statistics.mean(factors) == approx(1.0, abs=0.01)
    assert statistics.stdev(factors) == approx(0.2, abs=0.01)


def test_all_approaches_share_the_day():
    site = resolve(texsim.load(oak(), ["run.demand_variation=30", "behavior.counts=exact"]))
    for run in (1, 2, 3):
        for approach, volume in enumerate((650, 300)):
            times = (each.time for each in arrivals(site, approach, 1, run))
            count = sum(time > 30 for time in takewhile(lambda time: time <= 210, times))
            assert count == approx(day_factor(site, 1, run) * volume / 20, abs=1)


def test_the_command_gives_percentiles_of_the_runs_that_it_lists(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "oak.toml").write_text(OAK)
    options = "--runs 5 --jobs 1 --tolerance 90% --set run.demand_variation=15 --out out"
    assert main(["run", "oak.toml", *options.split()]) == 0
    results = json.loads((tmp_path / "out/results.json").read_text())
    rows = csv.DictReader((tmp_path / "out/runs.csv").read_text().splitlines())
    delays = [float(row["control_delay"]) for row in rows if row["name"] == "NB"]
    cuts = statistics.quantiles(delays, n=20, method="inclusive")
    expected = {"p5": cuts[0], "p50": cuts[9], "p85": cuts[16], "p95": cuts[18]}
    assert results["percentiles"]["approaches"]["NB"]["control_delay"] == approx(expected, abs=1e-3)
    assert "Tolerance met" in capsys.readouterr().out
    assert "Mean so far" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_an_interrupted_study_resumes_and_writes_the_same_files(tmp_path, monkeypatch):
    texsim.run(oak(), runs=5, jobs=1, out=tmp_path / "plain")
    start, made = replicate.Run, []

    def interrupted_once(site, seed, run, **settings):
        made.append(run)
        if made == [1, 2, 3]:
            raise KeyboardInterrupt
        return start(site, seed, run, **settings)

    monkeypatch.setattr(replicate, "Run", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        texsim.run(oak(), runs=5, jobs=1, tolerance=0.9, out=tmp_path / "out")
    texsim.run(oak(), runs=5, jobs=1, tolerance=0.9, out=tmp_path / "out")
    assert made == [1, 2, 3, 3, 4, 5]
    plain, resumed = files(tmp_path / "plain"), files(tmp_path / "out")
    for name in plain.keys() - {"results.json", "report.html"}:
        assert resumed[name] == plain[name]
