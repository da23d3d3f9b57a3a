"""Whatever is damaged, each command that reads it gives a result or a plain refusal."""

import io
import random
import re
import tomllib
import zipfile
from pathlib import Path

import pytest
from formats.counted import MOVES, save, wide, workbook
from formats.mutations import ODD, mutated
from formats.networks import rows_of
from fuzzing import damaged, places, seeds

from texsim.cli import main
from texsim.problems import dotted
from texsim.scenario.io import ready_scenarios
from texsim.scenario.io.writing import to_toml

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
DAY = [["Time", *MOVES], *([f"{hour}:00", *range(hour, hour + 120, 10)] for hour in range(6, 20))]
READY = {name: tomllib.loads(ready_scenarios.find(name)) for name in ready_scenarios.names()}


@pytest.fixture
def outcomes(tmp_path, monkeypatch, capsys):
    """Gives the statuses of a command over the files that `damage` makes from each seed."""
    monkeypatch.chdir(tmp_path)

    def outcomes(command, count, damage):
        statuses = set()
        for seed in seeds(count):
            damage(seed)
            capsys.readouterr()
            statuses.add(status := main(command.split()))
            said = capsys.readouterr()
            assert status == 0 or re.match(r"[^\n]+: \S", said.err), seed
        return statuses

    return outcomes


def damage_scenario(seed):
    dice = random.Random(seed)
    Path("site.toml").write_text(to_toml(damaged(READY[dice.choice(sorted(READY))], dice)))


@pytest.mark.parametrize(
    "command",
    [
        "warrants day.csv site.toml",
        "import counts day.csv --into site.toml -o counted.toml",
        "export timing site.toml -o sheet.csv",
        "export sumo site.toml --no-build",
    ],
)
def test_a_damaged_scenario(outcomes, command):
    save(DAY, "day.csv")
    assert outcomes(command, 16, damage_scenario) == {0, 2}


def test_whatever_is_exported_to_synchro_can_be_read_again(outcomes):
    def damage(seed):
        if Path("out.csv").exists():
            assert main(["import", "utdf", "out.csv", "--node", "1", "--force"]) == 0, seed - 1
            Path("out.csv").unlink()
        damage_scenario(seed)

    assert outcomes("export utdf site.toml -o out.csv", 20, damage) == {0, 2}


def test_a_damaged_count_for_warrants(outcomes):
    def damage(seed):
        Path("day.csv").write_bytes(mutated(DAY, seed))

    assert outcomes("warrants day.csv two-way-stop --json", 25, damage) == {0, 2}


def test_a_damaged_network_to_retime(outcomes):
    rows = rows_of(Timeplans={"Control Type": 3})
    assert main(["import", "utdf", save(rows, "net.csv"), "--node", "1", "-o", "site.toml"]) == 0

    def damage(seed):
        Path("net.csv").write_bytes(mutated(rows, seed))

    assert outcomes("export utdf site.toml --into net.csv -o out.csv", 25, damage) == {0, 2}


def test_damaged_bases_and_alternatives(outcomes):
    def damage(seed):
        dice = random.Random(seed)
        base = READY[dice.choice(sorted(READY))]
        own = {key: value for key, value in base.items() if dice.random() < 0.5}
        without = [dotted(key) for *_, key in dice.sample(list(places(base)), dice.randrange(3))]
        files = {"base": base, "middle": {"base": "base.toml", "without": without} | own}
        files["site"] = {"base": "middle.toml", "demand": {"growth": 10}}
        name = dice.choice(sorted(files))
        for each, keys in (files | {name: damaged(files[name], dice)}).items():
            Path(f"{each}.toml").write_text(to_toml(keys))

    assert outcomes("check site.toml", 15, damage) == {0, 2}


def ods():
    def cell(value):
        return f'<table:table-cell office:value-type="string" office:string-value="{value}"/>'

    row = '<table:table-row table:number-rows-repeated="1">{}</table:table-row>'
    rows = "".join(row.format("".join(map(cell, each))) for each in wide())
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<table:table table:name="Count">{rows}</table:table>')
    return packed.getvalue()


def with_odd_xml(whole, dice):
    """Damage to the zip itself would seldom get past its checksums."""
    with zipfile.ZipFile(io.BytesIO(whole)) as old, zipfile.ZipFile("count", "w") as new:
        for name in old.namelist():
            parts = re.split(r'((?<==")[^"<>]*(?=")|(?<=>)[^<>]+)', old.read(name).decode())
            if re.search("content.xml|sheet2|workbook.xml$", name):
                parts[dice.randrange(1, len(parts), 2)] = dice.choice(ODD)
            new.writestr(name, "".join(parts))


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
def test_a_damaged_workbook(outcomes, kind):
    if kind == "xls":
        whole = (Path(__file__).parent / "counts/old-workbook.xls").read_bytes()
    else:
        whole = ods() if kind == "ods" else Path(workbook({"A": wide(number=int)})).read_bytes()

    def damage(seed):
        dice, data = random.Random(seed), bytearray(whole)
        if kind != "xls":
            return with_odd_xml(whole, dice)
        for _ in range(dice.choice((1, 4, 30))):
            data[dice.randrange(4, len(data))] = dice.choice((0, 255, dice.randrange(256)))
        return Path("count").write_bytes(data)

    assert outcomes("import counts count", 6, damage) <= {0, 2}
