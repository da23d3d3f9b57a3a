import json
import math
import statistics
import struct
import subprocess
import sys

import pytest
from connected.air import FOOT, advance, listen, metres_from, values
from pytest import approx

import texsim
from texsim.cli import main

CENTRE = {"lat": 300_000_000, "long": -970_000_000}
SHORT = ["run.warmup=0", "run.duration=60"]


def bsms(*overrides, seconds=60, seed=1):
    run, heard = listen("two-phase", *overrides, seed=seed)
    advance(run, seconds)
    return [(time, data) for time, kind, data in heard if kind == "BSM"]


def cores(sent):
    return [value["coreData"] for _, value in values([(t, "BSM", data) for t, data in sent], "BSM")]


@pytest.fixture(scope="module")
def everything():
    return bsms()


def test_a_larger_share_equipped_includes_a_smaller(everything):
    few, many = (set(bsms(f"connected.equipped={share}")) for share in (25, 70))
    assert set() < few < many < set(everything)


def test_loss_drops_that_share_and_the_seed_decides_which(everything):
    kept = bsms("connected.loss=30")
    assert set(kept) < set(everything)
    assert len(kept) / len(everything) == approx(0.7, abs=0.02)
    assert kept == bsms("connected.loss=30")


def test_the_roadside_hears_only_those_in_range(everything):
    heard = set(bsms("connected.range=300"))
    for message, core in zip(everything[::7], cores(everything[::7]), strict=True):
        distance = math.hypot(*metres_from(CENTRE, core)) / FOOT
        assert (message in heard) == (distance < 300) or distance == approx(300, abs=0.1)


def test_latency_delays_a_message_and_not_its_time_stamp(everything):
    late = bsms("connected.latency=0.25")
    assert [(round(t + 0.25, 3), data) for t, data in everything if t < 59.75] == late


def test_position_errors_have_the_given_spread_and_drift(everything):
    pairs = zip(cores(everything[::5]), cores(bsms("connected.position_error=5")[::5]), strict=True)
    errors = [(true["id"], metres_from(true, told)) for true, told in pairs]
    spread = statistics.pstdev(part for _, error in errors for part in error)
    assert spread == approx(5 * FOOT, rel=0.3)
    track = [error for vehicle, error in errors if vehicle == "00000001"]
    assert statistics.median(map(math.dist, track, track[1:])) < 0.5 * spread


@pytest.mark.parametrize("case", [["eight-phase"], ["two-phase", "run.step=0.25"]])
def test_the_radio_does_not_change_the_traffic(case, tmp_path):
    radio = "connected={equipped=60, loss=20, latency=0.3, position_error=4, range=500}"
    for folder, more in (("off", []), ("on", [radio])):
        scenario = texsim.load(case[0], [*case[1:], *SHORT, *more])
        texsim.run(scenario, runs=1, jobs=1, out=tmp_path / folder, messages=bool(more))
    off, on = ((tmp_path / folder / "vehicles.csv").read_text() for folder in ("off", "on"))
    assert off == on


def test_the_log_and_the_capture_hold_the_same_messages_and_are_replaced(tmp_path):
    command = ["run", "two-phase", "--runs=1", "--jobs=1", f"--out={tmp_path}"]
    command += ["--set=run.warmup=0", "--set=run.duration=15"]
    assert main([*command, "--messages", "--pcap"]) == 0
    lines = (tmp_path / "run-001" / "messages.jsonl").read_text().splitlines()
    rows = [json.loads(line) for line in lines]
    assert (rows[0]["format"], rows[-1]["time"]) == (1, 15)
    capture = (tmp_path / "run-001" / "messages.pcap").read_bytes()[24:]
    for row in rows:
        seconds, micro, size, _ = struct.unpack_from("<IIII", capture)
        packet, capture = capture[16 : 16 + size], capture[16 + size :]
        assert seconds + micro / 1e6 == approx(946_684_800 + row["time"], abs=1e-3)
        assert sum(struct.unpack(">10H", packet[14:34])) % 0xFFFF == 0
        assert packet[42:].hex() == row["hex"]
    assert not capture
    assert main(command) == 0
    assert not list(tmp_path.rglob("messages.*"))


@pytest.mark.parametrize("setting", ["latitude=91", "start=tomorrow", "start=12:00:00", "loss=-1"])
def test_a_bad_setting_is_named(setting):
    with pytest.raises(texsim.ScenarioError, match=f"connected.{setting.split('=')[0]}: "):
        texsim.load("two-phase", [f"connected.{setting}"])


def test_a_run_without_a_radio_loads_none_of_it():
    script = f"""import sys, texsim
texsim.run(texsim.load("two-phase", {SHORT}), runs=1, jobs=1)
print([name for name in sys.modules if name.startswith(("texsim.connected", "pyproj"))])"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
