"""On a real Dask scheduler and workers, which listen on loopback only."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from small_studies import files, oak

import texsim
from texsim.studies import cluster
from texsim.studies.designs import Design
from texsim.studies.measure_names import DELAY
from texsim.studies.runner import open_runner

distributed = pytest.importorskip("distributed", reason="needs the cluster extra")

LOOPBACK = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dask")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    with ExitStack() as stack:

        def start(arguments):
            command = [sys.executable, "-m", "dask", *arguments.split(), *LOOPBACK.split()]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, env=environment))
            stack.callback(process.kill)
            return process

        scheduler, address = start("scheduler --port 0 --scheduler-file at.json"), None
        while address is None:
            assert scheduler.poll() is None
            try:
                address = json.loads((folder / "at.json").read_text())["address"]
            except (OSError, ValueError):
                time.sleep(0.1)
        options = "--no-nanny --nthreads 1 --local-directory ."
        workers = [start(f"worker {address} {options}") for _ in range(2)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=300)
        yield SimpleNamespace(address=address, workers=workers)


def test_a_cluster_survives_a_lost_worker_and_gives_the_local_results(dask, tmp_path, monkeypatch):
    """One test, so that one cluster serves however the tests are shared among processes."""
    designs, shares = [Design.read(oak())], []

    def lose_a_worker(share):
        shares.append(share)
        dask.workers[0].kill()

    with open_runner(None, dask.address, None, lose_a_worker) as runner:
        runner.expected = 16
        remote = runner.samples(designs, 1, range(1, 17), [DELAY])
    with open_runner(1, None, None, None) as runner:
        assert remote == runner.samples(designs, 1, range(1, 17), [DELAY])
    assert shares[0] == 1 / 16
    assert dask.workers[0].wait() != 0

    texsim.run(oak(), runs=2, jobs=1, out=tmp_path / "here")
    texsim.run(oak(), runs=2, cluster=dask.address, out=tmp_path / "there")
    assert files(tmp_path / "here").items() <= files(tmp_path / "there").items()

    monkeypatch.setattr(cluster, "build_id", lambda: "texsim 0.0.1")
    with pytest.raises(ChildProcessError, match="Install the same on every worker"):
        texsim.run(oak(), runs=1, cluster=dask.address)


def test_an_address_with_no_scheduler_is_explained(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_TIMEOUT", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{silent.getsockname()[1]}", " "):
            with pytest.raises(ConnectionError, match="no Dask scheduler answers"):
                texsim.run(oak(), cluster=address)


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ImportError, match=r"\[cluster\]"):
        texsim.run(oak(), cluster="unused")
