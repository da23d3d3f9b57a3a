import csv
import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from small_studies import OAK, files, oak

import texsim
from texsim.cli import main
from texsim.studies import runner
from texsim.studies.compare import difference

QUICK = ["--runs", "2", "--jobs", "1"]
GREEN = "signal.phases.2.green"


@pytest.fixture(autouse=True)
def scenario_in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("oak.toml").write_text(OAK, encoding="utf-8")


def test_a_paired_difference_has_students_interval():
    # The differences are 1, 2 and 3, whose standard error is 1/√3; t is 4.303.
    change = difference([10, 50, 90, None], [11, 52, 93, 7])
    assert change["difference"] == 2
    assert change["difference_ci95"] == approx(4.303 / 3**0.5, abs=1e-3)
    assert change["percent"] == 4
    assert change["verdict"] == "unclear"


def test_equal_designs_differ_one_time_in_twenty():
    delays = np.random.default_rng(1).gamma(40, 0.5, (4000, 2, 10)).tolist()
    verdicts = [difference(*pair)["verdict"] for pair in delays]
    assert 1 - verdicts.count("unclear") / 4000 == approx(0.05, abs=0.01)


def test_designs_get_the_same_drivers_unless_they_are_independent():
    def against_itself(**options):
        study = texsim.compare([oak(), oak()], runs=2, jobs=1, **options).to_dict()
        return study["tables"]["verdicts"][1]

    assert against_itself()["verdict"] == "same"
    assert against_itself(independent=True)["difference"] != 0


def test_starving_the_main_street_is_plainly_worse(capsys):
    Path("=short.toml").write_text(OAK.replace("green = 20  #", "green = 6  #"))
    assert main(["compare", "oak.toml", "=short.toml", "--runs", "5", "--jobs", "1"]) == 0
    assert "=short.toml has higher control delay than oak.toml" in capsys.readouterr().out
    rows = list(csv.DictReader(Path("oak-compare/differences.csv").read_text().splitlines()))
    verdicts = {row["measure"]: row["verdict"] for row in rows}
    assert verdicts["movements.NBT.volume"] == "lower"
    assert verdicts["movements.NBT.control_delay"] == "higher"
    assert rows[0]["design"] == "'=short.toml"
    page = Path("oak-compare/study.html").read_text(encoding="utf-8")
    assert "<svg" in page
    assert "Oak &lt;b&gt;Street" in page
    assert "<b>" not in page


def test_each_case_of_a_sweep_is_what_run_gives(capsys):
    tied = "approaches.EB.volume.T,approaches.WB.volume.T"
    grid = ["--vary", f"{GREEN}=10:30:20", "--vary", f"{tied}=100, 400"]
    assert main(["sweep", "oak.toml", *grid, "--measure", "WB.delay", "--json", *QUICK]) == 0
    cases = json.loads(capsys.readouterr().out)["tables"]["cases"]
    assert [(row[GREEN], row[tied]) for row in cases] == [
        (10, 100),
        (10, 400),
        (30, 100),
        (30, 400),
    ]
    last = texsim.load(oak(), {GREEN: 30} | dict.fromkeys(tied.split(","), 400))
    delay = texsim.run(last, runs=2, jobs=1).to_dict()["approaches"]["WB"]["control_delay"]
    assert cases[-1]["approaches.WB.control_delay"] == delay["mean"]
    assert [path.name for path in Path().iterdir()] == ["oak.toml"]


def test_a_sweep_takes_words_and_lists():
    grid = ["--vary", "behavior.counts=random,exact", "--vary", 'approaches.NB.lanes=["T"],["TR"]']
    assert main(["sweep", "oak.toml", *grid, "--runs", "1", "--jobs", "1"]) == 0
    rows = list(csv.reader(Path("oak-sweep/cases.csv").read_text().splitlines()))
    assert rows[-1][:2] == ["exact", '["TR"]']


def test_workers_change_no_result():
    studies = [texsim.sweep(oak(), {GREEN: np.arange(10, 40, 10)}, runs=2, jobs=n) for n in (1, 2)]
    assert studies[0].to_dict() == studies[1].to_dict()


def test_an_interrupted_study_resumes_and_makes_damaged_runs_again(monkeypatch):
    def study(out):
        return texsim.sweep(oak(), {GREEN: [10, 20]}, runs=2, jobs=1, out=out).to_dict()

    whole, simulate, made = study(None), runner.simulate, []

    def interrupted_once(*arguments, **settings):
        made.append(arguments)
        if len(made) == 4:
            raise KeyboardInterrupt
        return simulate(*arguments, **settings)

    monkeypatch.setattr(runner, "simulate", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        study("out")
    kept = sorted(Path("out/kept-runs").iterdir())
    assert len(kept) == 3
    kept[0].write_bytes(kept[0].read_bytes()[:100])
    assert study("out") == whole
    assert len(made) == 4 + 2


def test_a_users_file_in_the_folder_is_not_replaced(capsys):
    Path("out").mkdir()
    Path("out/cases.csv").write_text("mine")
    assert main(["sweep", "oak.toml", "--vary", f"{GREEN}=10", "--out", "out", *QUICK]) == 2
    assert "cases.csv" in capsys.readouterr().err
    assert files(Path("out")) == {"cases.csv": b"mine"}


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("compare oak.toml absent.toml", "no such file"),
        ("compare oak.toml metric", "units"),
        ("compare oak.toml oak.toml --runs 1", "2 or more"),
        ("compare oak.toml oak.toml --measure NB.contrl_delay", '"NB.control_delay"'),
        ("sweep oak.toml --vary signal.phases.2.gren=10,20", '"green"'),
        (f"sweep oak.toml --vary {GREEN}=10,-5", "green = -5"),
        (f"sweep oak.toml --vary {GREEN}=2024-05-04", "not a number"),
        (f"sweep oak.toml --vary {GREEN}=10:20", "FIRST:LAST:STEP"),
        (f"sweep oak.toml --vary {GREEN}=1:1e9:1", "5,000"),
        (f"sweep oak.toml --vary {GREEN}=1:99:1 --vary run.warmup=1:99:1", "9,801 cases"),
        (f"sweep oak.toml --vary {GREEN}=10 --vary {GREEN}=20", "twice"),
        (f"sensitivity oak.toml --vary {GREEN}=20:10", "LOW:HIGH"),
        (f"sensitivity oak.toml --vary {GREEN}=10:20 --method sobol --samples 10", "powers of 2"),
        ("optimize all-way-stop", "no signal"),
        ("optimize oak.toml --objective dely", '"delay"'),
        ("optimize oak.toml --cycle 15", "20 s or more"),
        ("optimize oak.toml -o oak.toml", "own inputs"),
        ("run oak.toml --measure stops", "--tolerance"),
    ],
)
def test_bad_input_is_explained_before_anything_is_written(command, words, capsys):
    assert main(command.split()) == 2
    assert words in capsys.readouterr().err
    assert [path.name for path in Path().iterdir()] == ["oak.toml"]


def test_a_key_that_changes_nothing_has_no_best_value():
    vary = {"signal.phases.2.passage": [2, 4]}
    (finding,) = texsim.sweep(oak(), vary, runs=2, jobs=1).to_dict()["findings"]
    assert finding.startswith("signal.phases.2.passage changed no result")
    both = texsim.sweep(oak(), vary | {"signal.phases.2.green": [15, 30]}, runs=2, jobs=1)
    assert both.to_dict()["findings"][-1] == finding
