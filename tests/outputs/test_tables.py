import csv
import io
import json
from dataclasses import replace

import pytest
from handmade import EBL, END, never_entered, record, small_site, summary_of, trip

from texsim.outputs import tables
from texsim.outputs.results_json import as_json
from texsim.records import Body, YellowChoice


def read(text):
    rows = list(csv.DictReader(io.StringIO(text, newline="")))
    assert all(None not in row and None not in row.values() for row in rows), "ragged rows"
    return rows


def vehicles(*trips, site=None):
    rows = tables.vehicle_rows(site or small_site(), record(*trips))
    return read(tables.VEHICLES_HEADER + "".join(rows))


def cells(row, names):
    return [row[name] for name in names.split()]


def test_a_finished_trip_has_its_names_times_and_delays():
    [row] = vehicles(trip(100, delay=7, outside=2, lane=1, intended=EBL, queue_delay=5.0, stops=1))
    assert cells(row, "run vehicle class approach lane") == ["1", "1", "car", "EB", "2"]
    assert cells(row, "movement intended driver") == ["EBT", "EBL", "average"]
    numbers = "arrived entered stop_line exited total_delay control_delay queue_delay stops"
    assert [float(cell) for cell in cells(row, numbers)] == [100, 102, 129, 139, 7, 9, 5, 1]


def test_times_stop_with_the_measured_period_but_control_delay_goes_on():
    inside, outside = vehicles(trip(END - 30, delay=5), never_entered(END - 100))
    names = "entered stop_line exited total_delay control_delay unfinished"
    assert cells(inside, names) == ["2070.000", "2095.000", "", "", "5.000", "0"]
    assert cells(outside, names) == ["", "", "", "", "1000.000", "1"]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" @SUM(A1)", "' @SUM(A1)"),
        ("-van", "'-van"),
        ('53" trailer, long\nhaul', '53" trailer, long\nhaul'),
    ],
)
def test_a_name_stays_text(name, cell):
    site = small_site()
    site = replace(site, vehicle_classes=(replace(site.vehicle_classes[0], name=name),))
    assert vehicles(trip(), site=site)[0]["class"] == cell


@pytest.mark.parametrize(("units", "speed"), [("us", "30.00"), ("metric", "48.28")])
def test_a_choice_at_yellow_gives_speed_as_a_speedometer_does(units, speed):
    run = record(yellows=[YellowChoice(60.0, 9, 1, 4.25, 44.0, True, False)])
    [row] = read(tables.YELLOW_HEADER + "".join(tables.yellow_rows(small_site(units=units), run)))
    names = "vehicle approach time_to_line speed decision ran_red"
    assert cells(row, names) == ["9", "NB", "4.250", speed, "go", "0"]


def test_metric_trajectories_are_in_metres_and_seconds():
    file = io.StringIO()
    observe = tables.TrajectoryWriter(small_site(units="metric"), file)
    observe(0.1 * 3, [Body(7, 100.0, -1e-9, 90.0, -10.0, 5.0, 50.0, -10.0)])
    assert file.getvalue().splitlines()[1] == "0.3,7,30.480,0.000,27.432,-3.048,1.524,15.240,-3.048"


def test_json_is_strict_ascii_and_reads_back_unchanged():
    results = {"name": 'Peña {\n "mean": 1,', **summary_of(record(never_entered(1000)))}
    text = as_json(results)
    assert json.loads(text.encode("ascii"), parse_constant=pytest.fail) == results
    assert '"volume": {"mean": 0.0, "sd": null, "ci95": null}' in text
