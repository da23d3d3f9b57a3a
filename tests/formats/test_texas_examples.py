"""The original's twenty example projects, against its own reading and geometry of them."""

import json
import re
from dataclasses import asdict, replace

import numpy as np
import pytest
from formats.projects import EXAMPLES, greens, lane_pairs, needs_examples, site_of
from pytest import approx

from texsim.demand.arrivals import arrivals
from texsim.formats.texas.convert import convert
from texsim.formats.texas.differences import corner
from texsim.formats.texas.project import read_project
from texsim.scenario.profiles import TEXAS

pytestmark = needs_examples

LEGS = ("SB", "WB", "NB", "EB")
CONVERTIBLE = (*range(1, 11), 19, 20)
DEFAULT_SEEDS = (42081, 13747, 290, 77043, 50123, 33145)
RENAMED = {
    "IR": "rightward",
    "IL": "leftward",
    "IR_speed_limit": "rightward_speed_limit",
    "IL_speed_limit": "leftward_speed_limit",
    "destination_pct_by_leg": "destinations",
    "lambda": "ghr_lambda",
    "mu": "ghr_mu",
    "alpha": "ghr_alpha",
    "options_1_to_12": "options",
    "user_driver_mix": "driver_mix",
    "user_vehicle_classes": "vehicles",
    "user_driver_classes": "drivers",
    "parameters": "run",
}
DERIVED = ("derived_layout", "role")
"""Keys of decoded.json that are worked out, not read."""


def project(number, gdvdata="gdvdata"):
    folder = EXAMPLES / f"exam_{number:02}"
    return read_project(folder / gdvdata, folder / "simdata")


def reference(number, name):
    return json.loads((EXAMPLES / f"exam_{number:02}" / f"{name}.json").read_text())


def assert_holds(ours, theirs, where=""):
    """Every value in `theirs` is in `ours`, under the same name less its unit."""
    if isinstance(theirs, dict) and where.endswith((".green", ".lane_control")):
        assert {".".join(lane): code for lane, code in ours.items()} == theirs, where
    elif isinstance(theirs, dict):
        for key in theirs.keys() - DERIVED:
            name = re.sub(r"_(ft|s|pct|mph|deg|min|veh_h|ped_h|raw)$", "", key)
            mine = ours[key] if key in ours else ours[RENAMED.get(name, name)]
            assert_holds(mine, theirs[key], f"{where}.{key}")
    elif isinstance(theirs, list):
        assert len(ours) == len(theirs), where
        for one, other in zip(ours, theirs, strict=True):
            assert_holds(one, other, where)
    elif isinstance(ours, dict):
        assert ours["number"] == theirs, where  # A detector connection, given by number alone.
    else:
        assert ours == theirs or (theirs is None and ours == ()), where


@pytest.mark.parametrize("number", range(1, 21))
def test_the_reader_finds_what_the_original_echoes(number):
    read = asdict(project(number))
    gdvdata, simdata = read["gdvdata"], read["simdata"]
    # decoded.json nests a few things less deeply.
    gdvdata |= gdvdata["classes"]
    for leg, seed in zip(gdvdata["legs"], DEFAULT_SEEDS, strict=False):
        if traffic := leg["traffic"]:
            traffic |= traffic["stream"] | {"seed": leg["seed"] or seed}
            traffic["varying_periods"] = leg["varying_periods"]
    simdata |= simdata["signal"]
    simdata["run"] |= simdata["behaviour"]
    for phase in simdata["phases"]:
        phase |= phase["timing"] | {
            "green": phase["green"],
            "green_s": phase["timing"].get("green"),
        }
    assert_holds(read, reference(number, "decoded"))


@pytest.mark.parametrize("number", [1, 8, 19])
def test_the_nominal_stop_lines_are_the_originals(number):
    gdvdata = project(number).gdvdata
    expected = reference(number, "decoded")["gdvdata"]["derived_layout"]
    for k, leg in enumerate(gdvdata.legs):
        previous = gdvdata.legs[k - 1]
        points = (
            expected["inbound_stop_line_xy_ft"][str(leg.leg)],
            expected["outbound_start_xy_ft"][str(previous.leg)],
        )
        along = [np.abs(point).max() for point in points]
        assert corner(leg, previous, gdvdata.curb_return_radii[k]) == approx(along)


@pytest.mark.parametrize("number", CONVERTIBLE)
def test_examples_convert_whole_with_their_traffic_and_controls(number, tmp_path):
    conversion = convert(project(number))
    assert conversion.problems == ()
    assert ["added initial" in note for note in conversion.notes] == [True] * (number == 20)
    site = site_of(conversion, tmp_path)
    decoded = reference(number, "decoded")
    pulls_out = decoded["simdata"]["parameters"]["left_turn_pull_out"]
    assert site.behavior == replace(TEXAS, pull_out=pulls_out)
    assert (site.warmup, site.duration, site.step) == (300, 900, 0.5)
    words = {"UN": "none", "YI": "yield", "ST": "stop", "SI": "signal", "RT": "signal"}
    for approach, leg in zip(site.approaches, decoded["gdvdata"]["legs"], strict=True):
        (period,), traffic = approach.periods, leg["traffic"]
        volumes = [0.0] * 4
        for index, volume in period.volumes.items():
            volumes[LEGS.index(site.layout.roads[site.movements[index].route[-1]].leg)] = volume
        wanted = np.array(traffic["destination_pct_by_leg"]) * traffic["volume_veh_h"] / 100
        assert volumes == approx(wanted)
        assert np.array(period.mix[:12]) * 100 == approx(traffic["stored_mix_pct"])
        name = {"CONSTAN": "constant", "SNEGEXP": "shifted_exponential"}[traffic["distribution"]]
        assert (period.distribution, period.parameter) == (name, traffic["parameter"])
        lanes = decoded["simdata"]["lane_control"].items()
        codes = [code for lane, code in lanes if lane.startswith(f"{leg['leg']}.")]
        assert approach.controls == tuple(words[code] for code in codes)
        assert approach.turn_on_red == tuple({"R"} if code == "RT" else set() for code in codes)


@pytest.mark.parametrize("number", [1, 5, 8])
def test_the_paths_are_the_originals(number, tmp_path):
    paths = lane_pairs(site_of(convert(project(number)), tmp_path))
    expected = {
        (LEGS[p["inbound_leg"] - 1], p["inbound_lane"], LEGS[p["outbound_leg"] - 1], lane): length
        for p in reference(number, "geometry")["paths"]
        for lane, length in [(p["outbound_lane"], p["length_ft"])]
    }
    # The original rounds its lengths to whole feet.
    assert {key: path.length for key, path in paths.items()} == approx(expected, abs=0.5)


def test_lefts_are_protected_on_an_arrow_and_permitted_on_a_circular_green(tmp_path):
    east_west = ({"EBT", "EBR", "WBT", "WBR"}, {"EBL", "WBL"})
    north_south, lefts = {"NBT", "NBR", "SBT", "SBR"}, {"NBL", "SBL"}
    assert greens(site_of(convert(project(8, "gdvdata_light")), tmp_path)) == [
        (*east_west, (30, 3, 0)),
        (north_south, set(), (20, 3, 0)),
        (lefts, set(), (11, 3, 0)),
    ]
    site = site_of(convert(project(9)), tmp_path)
    assert greens(site)[1] == (north_south, lefts, (22, 3, 0))
    assert site.signal.carry_green


def test_desired_speeds_average_what_the_original_reports(tmp_path):
    site = site_of(convert(project(1)), tmp_path)
    stream = arrivals(site, 0, 1, 0)
    mean = np.mean([next(stream).desired_speed for _ in range(10_000)]) * 3600 / 5280
    straight = reference(1, "original")["legs"]["leg_1"]["movements"]["straight"]
    assert mean == approx(straight["avg_desired_speed_mph"]["mean"], abs=0.1)
