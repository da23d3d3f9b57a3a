import json
import os
import select
import shutil
import subprocess
import threading
import time
import tracemalloc
from random import Random

import pytest
from live.units import PATIENCE, Command, Unit, free_socket, in_lock_step

import texsim
from texsim.cli import main
from texsim.cli.live import destinations
from texsim.connected.message import Message
from texsim.connected.ntcip import objects, snmp
from texsim.live import addresses
from texsim.live.pacing import PacedClock
from texsim.live.session import Session
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve

ASC = ".1.3.6.1.4.1.1206.4.2.1"


@pytest.fixture(scope="module")
def live():
    """A controller at rest in phases 2 and 6, and the socket that its messages go to."""
    with free_socket() as receiver:
        words = ["eight-phase", "--send", receiver.getsockname()[1], "--ntcip", 0, "--no-traffic"]
        with Command(*words, "--allow-writes") as command:
            command.wait_for("Running")
            yield command, receiver


def test_sockets_are_on_the_loopback_address_unless_one_is_named(live):
    command, receiver = live
    assert command.address("SRMs")[0] == command.address("NTCIP")[0] == "127.0.0.1"
    assert receiver.recvfrom(2048)[1][0] == "127.0.0.1"
    assert {address.host for address in destinations(None).values()} == {"127.0.0.1"}
    port, _ = addresses.towards(addresses.parse(str(receiver.getsockname()[1]), 1), "--send")
    with port:
        assert port.getsockname()[0] == "127.0.0.1"
    assert addresses.parse("cabinet-7.example:161", 1) == ("cabinet-7.example", 161)
    assert addresses.parse("[::1]:161", 1) == ("::1", 161)


@pytest.mark.skipif(not shutil.which("snmpwalk"), reason="Net-SNMP's tools are not installed")
def test_net_snmp_walks_the_agent_and_sets_a_time(live, tmp_path):
    host, port = live[0].address("NTCIP")

    def tool(name, version, *words):
        options = ["-v", version, "-c", "public", "-On", "-t", str(PATIENCE), f"{host}:{port}"]
        own = {"MIBS": "", "SNMP_PERSISTENT_DIR": str(tmp_path)}
        done = subprocess.run(
            [name, *options, *words], capture_output=True, text=True, env=os.environ | own
        )
        assert done.returncode == 0, done.stderr
        return dict(line.split(" = ") for line in done.stdout.splitlines() if "INTEGER" in line)

    walked = tool("snmpwalk", "1", ASC)
    assert len(walked) > 250
    assert walked[f"{ASC}.1.4.1.4.1"] == "INTEGER: 34"
    assert walked[f"{ASC}.1.2.1.8.2"] == "INTEGER: 43"
    tool("snmpset", "1", f"{ASC}.1.2.1.6.4", "i", "33")
    again = tool("snmpbulkwalk", "2c", ASC)
    assert again.keys() == walked.keys()
    assert again[f"{ASC}.1.2.1.6.4"] == "INTEGER: 33"


def test_an_srm_over_udp_is_answered_with_an_ssm(live):
    command, receiver = live

    def next_of(kind):
        for _ in range(10 * PATIENCE + 1000):
            message = Message.decode(receiver.recv(65535))
            assert message.type != "SRM"
            if message.type == kind:
                return message.value
        raise AssertionError(f"no {kind}")

    # What has piled up is read first, or the socket might have no room for the answer.
    while select.select([receiver], [], [], 0)[0]:
        receiver.recv(65535)
    place = next_of("MAP")["intersections"][0]
    lane = next(
        lane["laneID"]
        for lane in place["laneSet"]
        if {link.get("signalGroup") for link in lane.get("connectsTo", ())} == {2}
    )
    asked = {"id": place["id"], "requestID": 9, "requestType": 1, "inBoundLane": {"lane": lane}}
    value = {"second": 0, "requests": [{"request": asked}], "requestor": {"id": {"stationID": 5}}}
    receiver.sendto(Message("SRM", value).data, command.address("SRMs"))
    reply = next_of("SSM")["status"][0]["sigStatus"][0]
    assert (reply["requester"]["request"], reply["status"]) == (9, 4)


def test_a_live_run_takes_its_time_and_is_the_same_run(capsys, tmp_path):
    settings = ["run.warmup=0", "run.duration=20"]
    words = ["live", "two-way-stop", *(f"--set={each}" for each in settings), "--speed", "50"]
    with free_socket() as receiver:
        words += ["--send", str(receiver.getsockname()[1]), "--out", str(tmp_path), "--messages"]
        began = time.monotonic()
        assert main(words) == 0
        assert time.monotonic() - began >= 20 / 50
        first = json.loads((tmp_path / "run-001" / "messages.jsonl").read_text().splitlines()[0])
        assert receiver.recv(65535).hex() == first["hex"]
    expected = texsim.run(texsim.load("two-way-stop", settings), runs=1).to_dict()
    assert json.loads((tmp_path / "results.json").read_text())["movements"] == expected["movements"]


def test_falling_behind_is_reported_but_not_at_every_step():
    said = []
    clock = PacedClock(1.0, said.append)
    clock.real_start -= 1000
    for _ in range(50):
        clock.run(clock.timeout(100))
    assert 1 <= len(said) < 10 and "behind the clock" in said[0]
    assert clock.worst_lag > 999


def test_a_flood_neither_stops_the_run_nor_is_kept():
    run = Run(resolve(texsim.load("eight-phase")), 1, 1, clock=PacedClock(10.0, lambda _: None))
    run.open = False
    rng, stop = Random(1), threading.Event()
    sound = snmp.encode(snmp.Packet(0, b"public", "set", 1, [((*objects.VEH_CALL, 1), 0)]))
    packets = [rng.randbytes(rng.choice([0, 5, 1400, 9000])) for _ in range(20)]
    packets += [sound, sound[:-3], b"\x00\x1d" + rng.randbytes(40)] * 5
    with Session(run, print) as session, free_socket() as sender:
        anywhere = addresses.parse("0", 0)
        ports = [session.listen(anywhere)]
        ports.append(session.serve_controller(anywhere, b"public", True))

        def flood():
            for _ in range(1000):  # At most 70,000 datagrams.
                for packet in packets:
                    for port in ports:
                        sender.sendto(packet, port)
                if stop.wait(0.002):
                    return

        thread = threading.Thread(target=flood)
        session.start()
        thread.start()
        try:
            run.advance_to(30)
            tracemalloc.start()
            run.advance_to(130)
            kept, _ = tracemalloc.get_traced_memory()
        finally:
            tracemalloc.stop()
            stop.set()
            thread.join()
        assert session.steered
    assert kept < 1_000_000


def test_a_request_to_end_clears_the_calls(tmp_path):
    if os.name == "nt":
        pytest.skip("Windows ends a process without telling it")
    unit, called = Unit("pedestrians"), threading.Event()

    def watch(_, answer):
        if any(unit.agent.table.controls.values()):
            called.set()
        return answer

    words = ["pedestrians", "--no-radio", "--speed", 20, "--timeout", PATIENCE, "--out", tmp_path]
    words += ["--set=signal.detectors.9={approach='NB',phases=[4],fails_at=0}"]
    with in_lock_step(unit, watch) as port, Command(*words, "--controller", port) as command:
        command.wait_for("Running")
        assert called.wait(PATIENCE)
        command.process.terminate()
        assert command.process.wait(PATIENCE) == 143
    assert not any(unit.agent.table.controls.values())
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ("two-phase --speed 0", "from 0.01 to 1,000"),
        ("two-phase --speed nan", "from 0.01 to 1,000"),
        ("two-phase --ntcip 70000", "HOST:PORT"),
        ("two-phase --send 0", "from 1 to 65535"),
        ("two-phase --controller cabinet", "HOST:PORT"),
        ("two-phase --no-radio --allow-writes", "go with --ntcip"),
        ("two-phase --no-radio --events", "Add --out"),
        ("yield --no-radio --ntcip 0", "Add a [signal]"),
        ("two-phase --no-radio --ntcip {taken}", "Give a free port"),
    ],
)
def test_bad_input_is_explained(capsys, words, remedy):
    with free_socket() as taken:
        assert main(["live", *words.format(taken=taken.getsockname()[1]).split()]) == 2
    assert remedy in capsys.readouterr().err
