"""What a node takes from its neighbours, and the HCM's routine inputs."""

import pytest
from formats.counted import save
from formats.networks import converted, phases, row, rows_of

from texsim.control.factory import make_controller
from texsim.control.indication import PROTECTED
from texsim.formats.utdf.convert import convert
from texsim.formats.utdf.sections import read_utdf
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve

_ = ""


def test_the_routine_inputs_are_carried_over():
    lanes = {
        "CBD": {"NBT": 1},
        "ParkingManeuvers": {"EBT": 20, "WBT": 0},
        "BusStops": {"EBT": 12, "WBT": 0},
        "Lost Time Adjust": {"EBT": -2},
        "HeavyVehicles": {"EBL": 0, "EBT": 4, "EBR": 30},
        "IdealFlow": {"EBL": 1600},
    }
    scenario, _ = converted(Lanes=lanes)
    east, west = (scenario["approaches"][name] for name in ("EB", "WB"))
    assert scenario["behavior"]["area"] == "cbd"
    assert (east["parking"], east["bus_stops"], west["parking"]) == (20, 12, 0)
    assert "bus_stops" not in west
    assert "parking" not in scenario["approaches"]["NB"]
    assert (east["startup_lost_time"], east["green_extension"]) == (1, 3)
    assert east["heavy_by_turn"] == {"L": 0, "T": 4, "R": 30}
    assert east["lanes"][0]["saturation_flow"] == 1600


def test_storage_lanes_that_do_not_reach_the_stop_line_get_a_note():
    assert "EBL has 2 storage lanes but 1" in converted(Lanes={"StLanes": {"EBL": 2}})[1]


def with_phase_9(column, **timing):
    times = {"BRP": 311, "MinGreen": 5, "MaxGreen": 26, "Yellow": 3, "AllRed": 1} | timing
    return converted(
        Lanes={"Phase1": {column: 9}},
        Timeplans={"Control Type": 1},
        Phases={record: {"D9": value} for record, value in times.items()},
    )[0]


def test_the_crosswalks_of_a_pedestrian_phase_share_its_calls():
    walks = with_phase_9("PED", Walk=7, DontWalk=19, PedCalls=10)["crosswalks"]
    assert [walk["volume"] for walk in walks.values()] == [2.5] * 4


def test_a_hold_phase_that_never_runs_is_not_recalled():
    assert "recall" not in with_phase_9("HOLD", ActGreen=0)["signal"]["phases"]["9"]


def test_an_offset_to_the_end_of_red_starts_the_cross_street_then():
    site = resolve(load(converted(Timeplans={"Referenced To": 2, "Offset": 30})[0]))
    north = [movement.name for movement in site.movements].index("NBT")
    controller = make_controller(site.signal, len(site.movements))
    shown = []
    for tick in (189_900, 190_000):
        controller.advance(tick)
        shown.append(controller.indications[north] == PROTECTED)
    assert shown == [False, True]


@pytest.mark.parametrize(("cycle", "sends"), [(80, True), (160, True), (90, False)])
def test_a_neighbour_that_keeps_time_sends_platoons(cycle, sends):
    # Node 4, to the west, is a copy of node 1 whose eastbound traffic leads to node 1.
    theirs = rows_of(
        Lanes={"Dest Node": row(6, 7, 1, 1, 8, 6, 7, 1, 8, 8, 6, 7)},
        Timeplans={"Cycle Length": cycle},
        Phases={"Start": phases(_, 70), "Yield": phases(_, (70 + 35) % cycle)},
        Network=None,
        Nodes=None,
        Links=None,
    )
    rows = rows_of() + [[each[0], 4, *each[2:]] if each[1:2] == [1] else each for each in theirs]
    conversion = convert(read_utdf(save(rows, "two.csv")), 1)
    assert not conversion.problems
    # 600 go through, and 30 and 25 turn in.
    platoon = {"distance": 900, "cycle": cycle, "green": 35, "offset": 70, "share": 92}
    assert conversion.scenario["approaches"]["EB"].get("upstream") == (platoon if sends else None)
    assert "upstream" not in conversion.scenario["approaches"]["WB"]


def test_a_right_turn_lane_with_no_phase_goes_with_the_through_traffic():
    scenario, notes = converted(Lanes={"Lanes": {"EBR": 1}, "Shared": {"EBT": 0}})
    assert "EBR" in scenario["signal"]["phases"]["2"]["permitted"]
    assert "EBR has no phase" in notes
