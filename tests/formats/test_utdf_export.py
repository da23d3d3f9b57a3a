"""`export utdf` and `export timing`."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest
from formats.networks import rows_of
from pytest import approx
from scenario.cases import shared

import texsim
from texsim.cli import main
from texsim.control.plan import all_phases
from texsim.formats.utdf.convert import convert
from texsim.formats.utdf.from_lanes import directions_of
from texsim.formats.utdf.from_signal import CLOCK, timing_rows
from texsim.formats.utdf.retiming import with_new_timing
from texsim.formats.utdf.sections import read_utdf
from texsim.scenario.io import ready_scenarios
from texsim.scenario.lane_access import stretches
from texsim.scenario.peak import site_flows
from texsim.scenario.resolve.to_site import examine, resolve
from texsim.scenario.timing_table import green_in, measured_pattern

READY = (
    "four-leg-signal protected-permitted eight-phase coordinated pedestrians five-leg metric "
    "one-way-streets peak-periods two-way-stop all-way-stop skewed yield slip-lanes "
    "two-lane-roundabout skewed-roundabout"
)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def described(scenario):
    """Lanes, volumes and timing, with the legs named as Synchro names them."""
    site, ways = resolve(scenario), directions_of(examine(scenario).turning.bearings)
    roads, plan = site.layout.roads, site.signal
    names = [tuple(ways[roads[k].leg] for k in each.route) for each in site.movements]
    lanes = {
        (ways[approach.name], lane.number): (
            {ways[roads[p.target.road].leg] for p in site.layout.paths if p.source == lane},
            round(lane.end - stretches(lane)[-1][0]),
            control,
            bool(lane.branch),
        )
        for approach in site.approaches
        for lane, control in zip(roads[approach.road].lanes, approach.controls, strict=True)
    }
    lanes |= {ways[road.leg]: len(road.lanes) for road in roads if road.to_junction is None}
    volumes = {names[k]: round(v) for k, v in site_flows(site, 300, 3900).items()}
    if plan is None:
        circle = site.layout.junctions[0].circle
        return lanes, volumes, circle and (circle.diameter, circle.lanes, circle.lane_width)
    pattern, timing = measured_pattern(site, plan), {}
    for phase in all_phases(plan):
        heads = [phase, *(each for each in plan.overlaps if phase.number in each.parents)]
        timing[phase.number] = (
            {names[k] for head in heads for k in head.protected},
            {names[k] for head in heads for k in head.permitted},
            round(green_in(phase, pattern) + phase.leading_walk, 3),
            (phase.yellow, phase.red, phase.walk, phase.ped_clearance),
            (phase.min_green, phase.passage, phase.dual_entry) if plan.actuated else None,
        )
    rings = [[[phase.number for phase in group] for group in ring] for ring in plan.rings]
    return lanes, volumes, timing, rings, pattern.cycle, pattern.offset or 0


def imported(path, node=1):
    return texsim.load(convert(read_utdf(path), node).scenario)


@pytest.mark.parametrize("name", READY.split())
def test_an_export_imports_to_the_same_lanes_volumes_and_timing(name):
    assert main(["export", "utdf", name, "-o", "out.csv"]) == 0
    assert described(imported("out.csv")) == described(texsim.load(name))


def test_growth_site_trips_and_peaking_are_in_the_volumes():
    sets = ["demand.growth=10", "demand.phf=0.9", "approaches.EB.added.L=13"]
    assert main(["export", "utdf", "eight-phase", *(f"--set={each}" for each in sets)]) == 0
    lanes = read_utdf("eight-phase-utdf.csv").of("lanes", 1)
    assert (lanes.number("Volume", "EBL"), lanes.number("PHF", "EBL")) == (200, 0.9)


def network(encoding="utf-8", separator=",", ends="\r\n", **options):
    start = dict.fromkeys(("D1", "D2", "D4", "D5", "D6", "D8"), 0)
    rows = rows_of(Phases={"Start": start})
    rows += [["MaxGreen", 7, 11, 22]]  # Another node's.
    if separator == ";":
        rows = [[str(cell).replace(".", ",") for cell in row] for row in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ends, **options).writerows(rows)
    Path("net.csv").write_bytes(text.getvalue().encode(encoding))
    assert main(["import", "utdf", "net.csv", "--node", "1", "-o", "node.toml"]) == 0
    return text.getvalue()


@pytest.mark.parametrize(
    "saved",
    [
        {},
        {"encoding": "cp1252", "separator": ";"},
        {"encoding": "utf-16", "separator": "\t"},
        {"encoding": "utf-8-sig", "ends": "\n", "quoting": csv.QUOTE_ALL},
    ],
)
def test_new_timing_goes_into_its_node_and_nothing_else_changes(saved):
    before, command = network(**saved), ["export", "utdf", "node.toml", "--into", "net.csv"]
    assert main([*command, "-o", "same.csv"]) == 0
    assert Path("same.csv").read_bytes() == Path("net.csv").read_bytes()

    sets = ["signal.phases.4.green=27.5", "signal.phases.8.green=27.5", "signal.rings.1.1=[2, 1]"]
    assert main([*command, "-o", "new.csv", *(f"--set={each}" for each in sets)]) == 0
    assert described(imported("new.csv")) == described(texsim.load("node.toml", sets))
    after = Path("new.csv").read_bytes().decode(saved.get("encoding", "utf-8"))
    lines = zip(before.splitlines(True), after.splitlines(True), strict=True)
    changed = [new.strip('"')[:5] for old, new in lines if old != new]
    assert [each[:3] for each in changed] == ["Cyc", "BRP", "Max", "Sta"]
    # Phase 6 is the later of 2 and 6 to start, at the offset of 0; phase 2 leads it by 15 s.
    assert read_utdf("new.csv").of("phases", 1).number("Start", "D2") == 87.5 - 15


def test_other_phasing_is_not_put_into_a_node(capsys):
    network()
    assert main(["export", "utdf", "two-phase", "--into", "net.csv", "--node", "1"]) == 2
    assert "are not those of node 1" in capsys.readouterr().err
    assert main(["export", "utdf", "two-phase", "--into", "net.csv"]) == 2
    assert "Give --node" in capsys.readouterr().err


@pytest.mark.parametrize(("name", "node"), [("grand_ave", 1), ("grand_ave", 25), ("tempe", 16)])
def test_a_real_node_comes_back_unchanged(name, node):
    path = shared(f"data/utdf/{name}.csv")
    site = resolve(imported(path, node))
    assert with_new_timing(str(path), node, site, "it")[0] == path.read_bytes()


def test_the_times_in_the_cycle_are_those_that_synchro_wrote():
    path = shared("data/utdf/grand_ave.csv")
    site, theirs = resolve(imported(path)), read_utdf(path).of("phases", 1)
    ours = timing_rows(site, site.signal)[1]
    for record in CLOCK:
        assert ours[record] == approx({k: theirs.number(record, k) for k in ours[record]})


def test_the_timing_sheet_has_the_scenarios_times_and_its_name_stays_text():
    for ending in ("csv", "xlsx", "html"):
        assert (
            main(["export", "timing", "coordinated", "--set=name==1+<b>", "-o", f"t.{ending}"]) == 0
        )
    signal = texsim.load("coordinated").signal
    sheet = openpyxl.load_workbook("t.xlsx").active
    with open("t.csv", encoding="utf-8-sig") as file:
        text = list(csv.reader(file))
    assert (sheet["A1"].value, sheet["A1"].data_type, text[0]) == ("=1+<b>", "s", ["'=1+<b>"])
    assert "<b>" not in Path("t.html").read_text(encoding="utf-8")
    for table in (text, list(sheet.values)):
        rows = {row[0]: [cell for cell in row[1:] if cell] for row in table if row}
        numbers = list(map(str, rows["Phase"]))
        assert list(map(float, rows["Yellow"])) == [signal.phases[n].yellow for n in numbers]
        assert list(map(float, rows["Split, s"])) == [signal.plans[-1].splits[n] for n in numbers]
        assert float(rows["Cycle, s"][0]) == signal.plans[-1].cycle


def test_a_green_that_a_plan_replaces_is_not_on_the_sheet():
    plans = "--set=signal.plans=[{ greens = { 2 = 61, 4 = 17 } }]"
    assert main(["export", "timing", "two-phase", plans, "-o", "t.csv"]) == 0
    assert '"Green",61.0,17.0' in Path("t.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["texas-diamond", "preemption", "two-phase", "pedestrians"])
def test_every_kind_of_controller_has_a_sheet(name):
    assert main(["export", "timing", name]) == 0
    assert "Red clearance" in Path(f"{name}-timing.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("timing two-way-stop", "has no signal"),
        ("timing two-phase -o t.pdf", "End the name in"),
        ("utdf diamond", "several junctions"),
        ("utdf a.toml -o a.toml", "is the scenario itself"),
    ],
)
def test_what_cannot_be_exported_is_refused(command, words, capsys):
    Path("a.toml").write_text(ready_scenarios.find("two-phase"))
    assert main(["export", *command.split()]) == 2
    assert words in capsys.readouterr().err
    assert [path.name for path in Path().iterdir()] == ["a.toml"]
