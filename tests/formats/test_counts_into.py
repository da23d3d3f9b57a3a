"""Writing a count into a scenario."""

import re
import tomllib
from collections import Counter
from pathlib import Path

import pytest
from formats.counted import MOVES, PEAK, WAYS, long, save, stacked, wide

from texsim.cli import main
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve

KEYS = 'lanes = ["LTR"]\ncontrol = "stop"'
FORMS = {
    "headings": f"# About @\n[approaches.@]  # beside\n{KEYS}\nvolume = {{ T = 5 }}  # old\n\n",
    "no volumes": f"[approaches.@]\n{KEYS}  # signs\n\n# Next\n",
    "inline": '@ = { lanes = ["LTR"], control = "stop", volume = { T = 5 } }  # one line\n',
    "dotted": '@.lanes = ["LTR"]\n@.control = "stop"\n@.volume.T = 5  # dotted\n',
    "subtables": f"[approaches.@]\n{KEYS}\n[approaches.@.volume]\nT = 5 # own\nU = 0 # gone\n"
    "# Early\n[[approaches.@.periods]]\nstart = 600  # ten\nheavy = 9\n",
    "periods": f"[approaches.@]\n{KEYS}\nvolume = {{}}\nperiods = [\n  {{ start = 9 }}, # in\n]\n",
}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def scenario(form="headings", names=WAYS):
    top = '# Mine\nname = "No # comment"\nrun = { warmup = 120 }\n'
    top += "[approaches]\n" * (form in ("inline", "dotted"))
    Path("site.toml").write_text(top + "".join(FORMS[form].replace("@", way) for way in names))
    return Path("site.toml")


def into(rows, *flags):
    return main(["import", "counts", save(rows), "--into", "site.toml", *flags])


@pytest.mark.parametrize("form", FORMS)
def test_the_quarters_become_periods_and_every_comment_stays(form):
    path = scenario(form)
    before = path.read_text()
    assert into(wide()) == 0
    after, site = path.read_text(), resolve(load(path))
    assert not Counter(re.findall("#.*", before)) - Counter(re.findall("#.*", after))
    for approach in site.approaches:
        assert [period.start for period in approach.periods] == [0, 120, 1020, 1920, 2820]
        for index, hourly in approach.periods[0].volumes.items():
            number = MOVES.index(site.movements[index].name) + 1
            assert hourly == 24 * number
            rates = [period.volumes[index] for period in approach.periods[1:]]
            assert rates == [4 * weight * number for weight in (4, 6, 5, 9)]
    assert into(wide()) == 0
    assert path.read_text() == after


def test_trucks_are_written_and_line_ends_kept_in_another_file():
    path = scenario()
    path.write_bytes(before := path.read_bytes().replace(b"\n", b"\r\n"))
    assert into(stacked(), "-o", "new.toml") == 0
    written = Path("new.toml").read_bytes()
    assert path.read_bytes() == before
    assert written.count(b"\n") == written.count(b"\r\n")
    assert b"heavy = 8.3\r\n\r\n# About SB\r\n[approaches.SB]" in written
    assert tomllib.loads(written.decode())["approaches"]["NB"]["heavy"] == 8.3


def test_an_approach_of_another_name_is_matched_by_its_bearing():
    path = scenario(names=["Oak", "sb", "EB", "WB"])
    path.write_text(path.read_text().replace("# beside", "\nbearing = 20", 1))
    assert into(wide()) == 0
    approaches = tomllib.loads(path.read_text())["approaches"]
    assert [approaches[name]["volume"]["T"] for name in ("Oak", "sb")] == [PEAK["NBT"], PEAK["SBT"]]


def test_u_turns_with_no_lane_go_with_the_left_turns(capsys):
    path = scenario()
    assert into([[*row, "NBU" if row[0] == "Time" else 1] for row in wide()]) == 0
    assert tomllib.loads(path.read_text())["approaches"]["NB"]["volume"]["L"] == PEAK["NBL"] + 4
    assert "U-turns" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("rows", "lanes", "message"),
    [
        (wide(), "TR", "24 vehicles on NBL, but no NB lane allows it"),
        (long("site,time,class,dir,movement,count"), "LTR", "--directions"),
    ],
)
def test_nothing_is_written_if_traffic_would_be_lost_or_guessed(rows, lanes, message, capsys):
    path = scenario()
    path.write_text(before := path.read_text().replace("LTR", lanes, 1))
    assert into(rows) == 2
    assert message in capsys.readouterr().err
    assert path.read_text() == before


def test_a_copy_in_another_folder_still_finds_its_rate_file():
    assert main(["new", "--rates", "-o", "a/rates.csv"]) == main(["new", "-o", "a/site.toml"]) == 0
    with open("a/site.toml", "a", encoding="utf-8") as file:
        file.write('\n[emissions]\nrate_file = "rates.csv"\n')
    assert (
        main(["import", "counts", save(wide()), "--into", "a/site.toml", "-o", "b/new.toml"]) == 0
    )
    assert main(["check", "b/new.toml"]) == 0
