"""A user's own rates."""

import json
import re
from pathlib import Path

import pytest
from scenario.cases import errors, site, warnings

import texsim
from texsim.cli import main
from texsim.readers.emission_rates import BUILT_IN, built_in_rates, read_rates
from texsim.scenario.io import ready_scenarios as library

TEXT = BUILT_IN.read_text(encoding="utf-8")
OWN = "emissions.rate_file=rates.csv"
CARS = ("NB.heavy=0", "SB.heavy=0")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, encoding="utf-8"):
    Path("rates.csv").write_bytes(text.encode(encoding))
    return "rates.csv"


def test_an_edited_copy_beside_the_scenario_is_used_and_kept_in_the_results():
    assert main(["new", "--rates", "-o", "study/mine.csv"]) == 0
    assert main(["new", "--rates", "-o", "study/mine.csv"]) == 2
    file = Path("study/mine.csv")
    file.write_text(re.sub(r"(?m)^(\w+,\d+),[\d.]+", r"\1,0", file.read_text()))
    Path("study/a.toml").write_text(library.find("yield") + '[emissions]\nrate_file = "mine.csv"')
    scenario = texsim.load("study/a.toml", ["run.warmup=0", "run.duration=60"])
    first = texsim.run(scenario, runs=1, out="out").to_dict()
    assert first["intersection"]["energy"]["mean"] == 0 < first["intersection"]["fuel"]["mean"]
    assert "The rates are from mine.csv." in Path("out/report.html").read_text(encoding="utf-8")
    file.unlink()
    assert texsim.run("out/results.json", runs=1).to_dict() == first
    # One that is named by an override lies in the current folder, and takes the other's place.
    saved(TEXT)
    again = texsim.load("out/results.json", [OWN]).emissions
    assert again.source == "rates.csv" and again.rates["passenger_car"].energy[0] == 52306
    assert json.loads(Path("out/results.json").read_text())["scenario"]["emissions"]["classes"]


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        TEXT.replace("class,mode,", "Vehicle class,Op. mode,").replace(
            "pm25_g_per_h", "PM2.5 (g/h)"
        ),
        re.sub(r",(\d\d)(\d{3}),", r',"\1,\2",', TEXT).replace("passenger_car", "Passenger car"),
        "\n".join([*TEXT.splitlines()[:4], *reversed(TEXT.splitlines()[4:]), "", "Checked"]),
    ],
    ids=["decimal commas", "other headings", "thousands", "other order"],
)
def test_a_table_reads_the_same_however_it_is_saved(text):
    assert read_rates(saved(text, "utf-16")) == built_in_rates()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("class,mode", "kind,mode", 'no row of headings with "class" and "mode"'),
        ("co2_g_per_h", "co2_kg_per_h", 'line 4: "co2_kg_per_h" is not in g an hour'),
        ("nox_g_per_h", "hc", "line 4: there are two columns of hc"),
        ("passenger_car,0,", "pasenger_car,0,", 'line 5: .* Did you mean "passenger_car"'),
        ("passenger_car,0,", "passenger_car,26,", 'line 5: "26" is not an operating mode'),
        ("passenger_car,0,", "passenger_car,1,", "line 6: .* has mode 1 already, on line 5"),
        ("passenger_car,0,", "# passenger_car,0,", "passenger_car has no row for mode 0"),
        (",52306,", ",,", "line 5: there is no rate of energy"),
        (",52306,", ",-5,", 'line 5: energy is "-5"'),
        (",52306,", ",nan,", 'line 5: energy is "nan"'),
        (",52306,", ",52,306,", "line 5: there are more cells than headings"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(old, new, words):
    saved(TEXT.replace(old, new, 1))
    (error,) = errors("yield", OWN)
    assert re.match(f"yield: emissions.rate_file: rates.csv: .*{words}", error)


def test_numbers_that_could_be_read_in_two_ways_are_refused():
    rows = (f"passenger_car;{line.split(',')[1]};3.760" for line in TEXT.splitlines()[4:27])
    saved("\n".join(["class;mode;co2", *rows]))
    assert "could be 3.76 or 3760" in errors("yield", OWN)[0]


def test_a_special_vehicle_needs_rates_like_any_other():
    saved(re.sub(r"(?m)^single_unit.*\n", "", TEXT))
    bus = "special_vehicles=[{time=0, movement='EBT', vehicle_class='bus'}]"
    assert (
        "no single_unit_truck, which is the class of bus"
        in errors("road-users", OWN, bus, *CARS)[0]
    )


def test_a_class_or_a_quantity_without_rates_is_never_taken_for_zero():
    saved(re.sub(r"(?m)^semitrailer_short.*\n", "", TEXT))
    assert "no semitrailer_short_haul, which is the class of gas_semi" in errors("yield", OWN)[0]
    moved = [f"emissions.classes.gas_semi{each}=semitrailer_long_haul" for each in ("", "_loaded")]
    assert site("yield", OWN, *moved).emitters
    saved(re.sub(r"(?m)^(single_unit.*,).*", r"\1", TEXT))
    assert "no results for pm25" in warnings("yield", OWN)[0]
    found = texsim.run(texsim.load("yield", [OWN, "run.duration=10", "run.warmup=0"]), runs=1)
    assert all(each["pm25"]["mean"] is None for each in found.to_dict()["movements"].values())


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        (OWN, "rates.csv: there is no such file"),
        ("emissions.rate_file=3", "is not text"),
        ("emissions.rate_set=i710", "there is no rate_file"),
        ("emissions.classes.larg_car=none", 'Did you mean "large_car"'),
        ("emissions.classes.large_car=bus", "is not one of the choices"),
        ("emissions.rates.passenger_car.co2=[1, 2]", "has 2 rates, not 23"),
        ("emissions.rates.car={}", "is not a MOVES class"),
    ],
)
def test_bad_keys_are_refused(setting, words):
    (error,) = errors("yield", setting)
    assert words in error
