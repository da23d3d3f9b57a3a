import csv
import json
import re
from html.parser import HTMLParser

import pytest
from handmade import WARMUP, record, services, small_site, summary_of, trip
from pytest import approx

import texsim
from replay import Replay
from texsim.cli import main
from texsim.report.html.delays import Delays
from texsim.report.html.findings import findings
from texsim.report.html.time_space import trajectories
from texsim.scenario.resolve.to_site import resolve

NASTY = "<b>A&B</b>"
SCENARIO = f"""
name = "{NASTY} \\u0007 Street"
run = {{ warmup = 20, duration = 240, step = 0.5 }}
approaches.NB = {{ lanes = [{{ turns = "L", bay = 60 }}, "T"], volume = {{ L = 700, T = 150 }} }}
approaches.SB = {{ lanes = ["T"], length = 400, volume = {{ T = 300 }} }}
approaches."{NASTY}" = {{ bearing = 90, lanes = ["R"], control = "stop", volume = {{ R = 200 }} }}

[signal]
rings = [[[1, 2]]]
phases.1 = {{ protected = ["NBL"], green = 6, yellow = 4, red = 1 }}
phases.2 = {{ protected = ["NBT", "SBT"], green = 24, yellow = 4, red = 1 }}
"""


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.rows, self.words = [], [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")

    def handle_data(self, data):
        self.words.append(data)
        if self.tags[-1:] in (["td"], ["th"], ["span"]) and self.rows:
            self.rows[-1][-1] += data


def reported(folder, scenario, *options):
    assert main(["run", str(scenario), "--jobs=1", "--out", str(folder), *options]) == 0
    return Page(folder / "report.html")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    (folder / "oak.toml").write_text(SCENARIO)
    reported(folder, folder / "oak.toml", "--runs=2")
    return folder


def test_the_table_has_the_figures_of_results_json(folder):
    entry = json.loads((folder / "results.json").read_text())["movements"]["SBT"]
    cells = next(row for row in Page(folder / "report.html").rows if row[0] == "SBT")
    delay = entry["control_delay"]
    assert cells[3:5] == [f"{delay['mean']:.1f} ± {delay['ci95']:,.1f}", entry["los"]]


def test_names_stay_text(folder):
    page = Page(folder / "report.html")
    assert "b" not in page.tags
    assert NASTY in page.words
    assert "\a" not in "".join(page.words)


def test_an_overloaded_short_bay_is_a_finding(folder):
    words = " ".join(Page(folder / "report.html").words)
    assert int(re.search(r"overflows the NB left-turn bay for (\d+)%", words)[1]) > 30
    longest = re.search(r"longest 95th-percentile queue is ([\d,]+) ft", words)[1]
    assert f"Longest 95th queue, ft {longest} " in words
    assert "More traffic comes for NBL" in words


def test_time_space_lines_cross_the_stop_line_when_their_vehicles_did(folder):
    site = resolve(texsim.load(folder / "oak.toml"))
    frames = list(Replay(folder / "run-001" / "replay.txr").frames(0, 120))
    lines = [points for _, points in trajectories(site, site.approaches[1].road, frames)]
    with (folder / "vehicles.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if (row["run"], row["approach"]) == ("1", "SB")]
    times = [time for row in rows if (time := float(row["stop_line"] or 999)) < 120]
    assert len(times) > 3
    assert [line[-1][0] - 0.25 for line in lines if line[-1][1] < 0] == approx(times, abs=0.3)


def test_a_new_run_takes_away_the_page_that_showed_the_old_one(tmp_path):
    short = ["--runs=1", "--set=run.duration=1", "--set=run.warmup=0"]
    reported(tmp_path, "yield", *short)
    assert main(["view", str(tmp_path), "-o", str(tmp_path / "run-001" / "replay.html")]) == 0
    reported(tmp_path, "yield", *short)
    assert [path.name for path in (tmp_path / "run-001").iterdir()] == ["replay.txr"]


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        ("texas-diamond", "Max outs"),
        ("pedestrians", "Crosswalk"),
        ("metric", "Longest 95th queue, m"),
    ],
)
def test_other_kinds_of_site_are_reported(tmp_path, scenario, expected):
    short = ["--runs=1", "--set=run={warmup=0, duration=20, step=0.5}"]
    assert expected in reported(tmp_path, scenario, *short).words


def test_findings_name_the_worst_movement_and_the_longest_queue():
    trips = (trip(delay=10), trip(delay=70, movement=0))
    results = summary_of(record(*trips, services=services(EB2=[180.0])))
    assert findings(small_site(), results) == [
        "The average driver loses 40 s, which is level of service D.",
        "EBL waits longest, at 70 s a vehicle (level E).",
        "The longest 95th-percentile queue is 180 ft, on EBT.",
    ]


def test_the_delay_charts_leave_out_the_warm_up(tmp_path):
    rows = [f"EB,{WARMUP - 1},500", *(f"EB,{WARMUP + k},{k + 0.5}" for k in range(100))]
    (tmp_path / "vehicles.csv").write_text("\n".join(["approach,arrived,control_delay", *rows]))
    delays = Delays(small_site(), tmp_path / "vehicles.csv")
    assert (delays.percentile(50), delays.percentile(95)) == (50, 95)
    assert delays.slices["EB"][0] == [100, 5000]
