import base64
import re
import webbrowser
from pathlib import Path

import pytest
from handmade_replay import driving_east, write_replay
from pytest import approx

from replay import Replay
from texsim.cli import main, view


@pytest.fixture(autouse=True)
def opened(tmp_path, monkeypatch):
    """Two output folders, and a browser that only notes what it is asked to open."""
    monkeypatch.chdir(tmp_path)
    for name, units in (("before", "us"), ("after", "metric")):
        Path(name, "run-001").mkdir(parents=True)
        write_replay(Path(name, "run-001", "replay.txr"), driving_east(), units=units)
    addresses = []
    browser = webbrowser.BaseBrowser("firefox")
    browser.open = lambda address: addresses.append(address) or True
    monkeypatch.setattr(webbrowser, "get", lambda: browser)
    return addresses


def replays_in(page):
    found = {}
    pattern = r'data-label="(.*?)">(.*?)</script>'
    for k, (label, data) in enumerate(re.findall(pattern, Path(page).read_text(encoding="utf-8"))):
        Path(f"{k}.txr").write_bytes(base64.b64decode(data))
        found[label] = Replay(f"{k}.txr")
    return found


def test_an_output_folder_opens_in_the_browser(opened):
    assert main(["view", "before"]) == 0
    page = Path("before/run-001/replay.html").absolute()
    assert opened == [page.as_uri()]
    assert replays_in(page)["Four-leg signal"].end == 60


def test_runs_of_one_scenario_are_labelled_by_folder_and_cut_to_the_times_asked(opened):
    arguments = ["before", "after/run-001/replay.txr", "--start", "0:22", "--end", "33"]
    assert main(["view", *arguments, "-o", "both.html"]) == 0
    spans = {label: (each.start, each.end) for label, each in replays_in("both.html").items()}
    assert spans == {f"{name}: Four-leg signal": (20, 34.5) for name in ("before", "after")}
    assert opened == []


def test_a_replay_too_long_for_a_page_says_where_it_stops(monkeypatch, capsys):
    monkeypatch.setattr(view, "MOST_BYTES", 1000)
    assert main(["view", "before"]) == 0
    assert "Use --start for the rest" in capsys.readouterr().err


def test_an_overlay_is_in_the_units_of_the_scenario():
    arc = "[[arcs]]\ncentre = [0, 0]\nradius = 30.48\nstart = 90\nsweep = 90"
    Path("site.toml").write_text(arc, encoding="utf-16")
    assert main(["view", "after", "--overlay", "site.toml", "-o", "page.html"]) == 0
    ((first, *_, last),) = replays_in("page.html")["Four-leg signal"].scene["lines"]
    assert first + last == approx([100, 0, 0, -100])


@pytest.mark.parametrize(
    ("arguments", "overlay", "message"),
    [
        ("nowhere.txr", "", "nowhere.txr: No such file"),
        (".", "", "has no replay"),
        ("site.toml", "name = 1", "site.toml: this is not a texsim replay"),
        ("before " * 5, "", "up to 4"),
        ("before --start 61", "", "not before the end"),
        ("before --end soon", "", "Write 750 or 12:30"),
        ("before -o site.toml", "mine", "will not replace it"),
        ("before --overlay site.toml", "[[lines]", "site.toml: "),
        ("before --overlay site.toml", "circles = []", "circles: is not a key"),
        ("before --overlay site.toml", "[lines]", "Head each with [[lines]]"),
        ("before --overlay site.toml", "lines = [{points = [[0, 0], 5]}]", "lines[1].points: 5"),
        ("before --overlay site.toml", "arcs = [{centre = [0, 0], radius = nan}]", "radius: nan"),
        ("before --overlay site.toml", "aerial = {image = 'a.png'}", "aerial.width: is missing"),
        ("before --overlay site.toml", "aerial = {image = 'a.png', width = 9}", "cannot read"),
        ("before --overlay site.toml", "aerial = {image = 'site.toml', width = 9}", "PNG or JPEG"),
    ],
)
def test_bad_input_is_refused(arguments, overlay, message, capsys, opened):
    Path("site.toml").write_text(overlay)
    assert main(["view", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert (opened, Path("site.toml").read_text()) == ([], overlay)
