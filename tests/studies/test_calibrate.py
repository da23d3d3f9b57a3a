import json

import pytest
from pytest import approx
from small_studies import OAK, oak

import texsim
from texsim.cli import main
from texsim.studies.designs import Design
from texsim.studies.field.observed import read_observed

FLOW = "behavior.saturation_flow"
CLEAN = {
    ("movements", "NBT", "volume"): 1250,
    ("movements", "NBT", "control_delay"): 21.5,
    ("movements", "EBT", "volume"): 200,
    ("movements", "EBT", "control_delay"): 9,
}


@pytest.fixture(scope="module")
def measures():
    return Design.read(oak()).measures


@pytest.fixture
def read(measures, tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "field.csv").write_bytes(text.encode(encoding))
        return read_observed(tmp_path / "field.csv", measures, "us")

    return read


def test_the_errors_of_mathews_example():
    """T. V. Mathew, Transportation Systems Engineering, chapter 16."""
    errors = texsim.goodness_of_fit([0.20, 0.39, 0.71, 0.83], [0.23, 0.46, 0.67, 0.82])
    assert round(errors["rmse"], 3) == 0.043
    assert round(errors["theil_u"], 3) == 0.037


def test_the_other_errors_by_hand():
    errors = texsim.goodness_of_fit([150, 40, 6], [100, 50, 0])
    assert errors["me"] == approx(46 / 3)
    assert errors["mne"] == approx((0.5 - 0.2) / 2)
    assert errors["rmsne"] == approx(((0.25 + 0.04) / 2) ** 0.5)
    assert errors["geh"] == approx(20**0.5)


def test_a_hidden_saturation_flow_is_recovered_and_an_idle_key_is_called_so(tmp_path):
    volumes = {"NB": 1800, "SB": 0, "EB": 700, "WB": 0}
    busy = {f"approaches.{name}.volume.T": volume for name, volume in volumes.items()}
    busy |= {"run.warmup": 100, "run.duration": 500, "signal.phases.2.green": 70}
    field = texsim.run(texsim.load(oak(), busy | {FLOW: 1620}), runs=3, seed=9, jobs=1).to_dict()
    observed = {f"{k}.volume": field["approaches"][k]["volume"]["mean"] for k in ("NB", "EB")}
    vary = {FLOW: (1400, 2200), "behavior.slow_speed": (5, 15)}
    texsim.calibrate(oak(), observed, vary, overrides=busy, trials=12, runs=2, jobs=1, out=tmp_path)
    study = json.loads((tmp_path / "study.json").read_text())
    flow, idle = study["tables"]["parameters"]
    assert flow["value"] == approx(1620, rel=0.03)
    assert texsim.load(tmp_path / "scenario.toml").behavior.saturation_flow == flow["value"]
    before, after = study["tables"]["errors"]
    assert after["rmse"] < before["rmse"] / 3
    assert idle["value_ci95"] is None
    assert "do not settle behavior.slow_speed" in study["findings"][1]


def test_with_nothing_to_vary_the_errors_are_measured(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "oak.toml").write_text(OAK + '[behavior]\ncounts = "exact"')
    (tmp_path / "field.csv").write_text("movement,volume,weather\nNBT,2000,rain\nSBT,300,rain\n")
    assert main(["calibrate", "oak.toml", "field.csv", "--runs", "3", "--jobs", "1"]) == 0
    printed = capsys.readouterr().out
    assert "GEH is under 5 for 1 of 2 flows." in printed
    assert "Not read from the observations: weather." in printed
    assert not (tmp_path / "oak-calibrate/scenario.toml").exists()


@pytest.mark.parametrize(
    "text",
    [
        "movement,volume,delay\nNBT,1250,21.5\nEBT,200,9\n",
        "Oak Street, May\n\nMOVEMENT,Flow (vph),Avg. Delay [s/veh]\n"
        'nbt,"1,250",21.5 s\n,,\nEB T,200,9\n'
        "SBT,n/a,\nTotal,1450,30.5\n",
        "Approach;Turn;Volume;control_delay_s\nNorthbound;Thru;1 250;21,5\nEB;T;200;9,0\n",
        "movement,volume,delay\n,veh/h,(min)\nNBT,1250,21.5 s\nEBT,200,0.15\n",
        "approach,movement,volume,delay\nNB,NBT,1250,21.5\nEB,EBT,200,9\n",
        "\tNBT\tEastbound Through\nVolume\t1250\t200\nDelay, s\t21.5\t9\n",
        "measure,value\nmovements.NBT.volume,1250\nNBT.delay,21.5\nEBT.volume,200\n"
        "movements.EBT.control_delay,9\n",
        "movement,measure,observed\nNBT,volume,1250\nNBT,delay,21.5\nEBT,volume,200\nEBT,delay,9\n",
    ],
)
def test_observations_read_alike_however_they_are_laid_out(read, text):
    assert read(text, "utf-16").values == CLEAN


def test_a_queue_given_as_a_length_is_its_reach_in_the_scenarios_units(read):
    found = read("lane,Max queue (m),95th percentile queue\nNB1,30.48,4\nOverall,,6\n").values
    assert found == {
        ("lanes", "NB1", "reach_max"): approx(100),
        ("lanes", "NB1", "queue_95"): 4,
        ("intersection", "queue_95"): 6,
    }


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("movement,volume\nNBX,100\n", 'line 2: .* "NBX"'),
        ("movement,volume\nNBT,100\nNBT,120\n", "line 3: .* again"),
        ("movement,volume\nNBT,1.250\n", "thousands"),
        ("movement,volume\nNBT,1,250\n", "more cells"),
        ("movement,volume\nNBT,-3\n", "0 or more"),
        ("movement,volume (veh/15 min)\nNBT,100\n", "veh/h"),
        ("movement,queue\nNBT,4\n", "which queue"),
        ("NBT,100\n", "no observations"),
    ],
)
def test_an_unclear_observation_is_refused(read, text, words):
    with pytest.raises(texsim.ScenarioError, match=f"field.csv: .*{words}"):
        read(text)


def test_a_column_of_units_is_heeded(read):
    listed = read("movement,measure,value,unit\nEBT,max queue,340,ft\nEBT,delay,0.5,min")
    assert listed == read("movement,max queue (ft),delay\nEBT,340,30")
