import tomllib
from datetime import time

import numpy as np
import openpyxl
import pytest
from pytest import approx
from small_studies import oak

import texsim
from texsim.cli import main
from texsim.demand.arrivals import arrivals
from texsim.scenario.resolve.to_site import resolve
from texsim.studies.field.distributions import FittedDistribution, Headways
from texsim.studies.field.headway_file import read_headways

HEADWAYS = [
    {"distribution": "constant"},
    {"distribution": "exponential"},
    {"distribution": "shifted_exponential", "minimum": 1.5},
    {"distribution": "erlang", "shape": 3},
    {"distribution": "gamma", "shape": 0.6},
    {"distribution": "lognormal", "sd": 4},
    {"distribution": "uniform", "sd": 2},
]


def times_of(headway, count=2000):
    stream = arrivals(resolve(texsim.load(oak(), {"approaches.NB.headway": headway})), 0, 1, 1)
    return np.array([next(stream).time for _ in range(count)])


@pytest.fixture
def read(tmp_path):
    def read(text, column=None, times=False):
        (tmp_path / "gaps.csv").write_text(text, encoding="utf-8-sig")
        return read_headways(tmp_path / "gaps.csv", column, times)

    return read


@pytest.mark.parametrize("decimals", [1, 9])
@pytest.mark.parametrize("headway", HEADWAYS, ids=lambda each: each["distribution"])
def test_each_distribution_is_recovered_from_its_own_arrivals(headway, decimals):
    study = texsim.fit(times_of(headway).round(decimals), times=True).to_dict()
    written = tomllib.loads("\n".join(study["lines"]))["headway"]
    assert written == {
        k: v if isinstance(v, str) else approx(v, rel=0.08) for k, v in headway.items()
    }
    assert study["volume"] == approx(650, rel=0.08)
    texsim.load(
        oak(), {"approaches.NB.headway": written, "approaches.NB.volume.T": study["volume"]}
    )


def test_a_long_exact_record_of_random_arrivals_shows_no_minimum_headway():
    headways = np.random.default_rng(1).exponential(0.5, 10_000)
    assert texsim.fit(headways).to_dict()["best"] == "exponential"


def test_the_chi_square_test_rejects_a_true_distribution_about_one_time_in_twenty():
    random, rejected = np.random.default_rng(1), 0
    for _ in range(300):
        observed = Headways(random.exponential(6.0, 300).round(1))
        fitted = FittedDistribution(
            "exponential", None, None, lambda x, h=observed.mean: -np.expm1(-x.clip(0) / h)
        )
        rejected += observed.chi_square(fitted)[2] < 0.05
    assert 6 <= rejected <= 27


def test_platoons_fit_nothing_and_the_command_says_so(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    gaps = np.tile([2.0] * 9 + [40.0], 30) + np.random.default_rng(1).uniform(0, 0.5, 300)
    (tmp_path / "gaps.txt").write_text("\n".join(f"{gap:.2f}" for gap in gaps))
    assert main(["fit", "gaps.txt"]) == 0
    assert "test rejects even that one" in " ".join(capsys.readouterr().out.split())
    assert len((tmp_path / "gaps-fit/distributions.csv").read_text().splitlines()) == 1 + 7
    assert "<svg" in (tmp_path / "gaps-fit/study.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "text",
    [
        "2.5\n10\n0.75\n",
        "2.5, 10, 0.75\n",
        "Oak Street, 4 May\n\nNo.,Time,HEADWAY (sec)\n"
        "1,0,\n2,2.5,2.5\n3,12.5,10\n,,\n4,13,.75\nTotal,,13\n",
        "# Oak Street\n#,time\n1,0\n2,2.5\n3,#N/A\n4,20\n5,30\n6,30.75\n",
        "Headway\n2,5\n10\n0,75\n",
        "vehicle;gap_ms\n1;2500\n2;10000\n3;750\n",
        "Arrival time\n100\n102.5\n112.5\n113.25\n",
        "timestamp\n2024-05-04 23:59:55\n2024-05-04 23:59:57.5\n"
        "2024-05-05T00:00:07.5\n0:00:08.25\n",
        "time\n12:59:55 PM\n12:59:57.5 PM\n1:00:07.5 PM\n1:00:08.25 pm\n",
    ],
)
def test_headways_read_alike_however_they_are_written(read, text):
    assert read(text) == [2.5, 10, 0.75]


def test_a_workbooks_times_keep_their_seconds(tmp_path):
    book = openpyxl.Workbook()
    for cell in ("Time", time(7, 0, 0), time(7, 0, 2, 500_000), time(7, 1, 0)):
        book.active.append([cell])
    book.save(tmp_path / "gaps.xlsx")
    assert read_headways(tmp_path / "gaps.xlsx", None, False) == [2.5, 57.5]


def test_a_column_is_chosen_by_heading_or_number(read):
    text = "NB,SB\n1.5,2.5\n3.5,4.5\n"
    assert read(text, "sb") == read(text, "2") == [2.5, 4.5]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("NB,SB\n1.5,2.5\n3.5,4.5\n", '--column with "NB" or "SB"'),
        ("2,5\n3,25\n", "decimal commas"),
        ("headway,frequency\n1,20\n2,35\n", "frequencies"),
        ("headway\n2\nabout 3\n", "line 3"),
        ("headway\n2\n-3\n", "line 3"),
        ("time\n5\n9\n7\n", "line 4"),
        ("1\n3\n7\n8\n12\n20\n", "--times"),
        ("no numbers\n", "no numbers"),
    ],
)
def test_an_unclear_file_is_refused(read, text, words):
    with pytest.raises(texsim.ScenarioError, match=f"gaps.csv: .*{words}"):
        read(text)


@pytest.mark.parametrize("headways", [[3.0] * 5, [3.0] * 30 + [float("nan")], [0.0] * 30])
def test_headways_that_cannot_be_fitted_are_refused(headways):
    with pytest.raises(texsim.ScenarioError):
        texsim.fit(headways)


def test_statistics_below_the_headways_are_not_headways(tmp_path):
    path = tmp_path / "gaps.csv"
    path.write_text("Vehicle,Headway\n1,3\n2,5\nMean,4\nStd Dev,1.4\nMax,5\nCount,2\n")
    assert read_headways(path, None, False) == [3, 5]
    path.write_text("Elapsed (s)\n" + "\n".join(map(str, range(3, 30, 3))))
    with pytest.raises(texsim.ScenarioError, match="only rise"):
        read_headways(path, None, False)
