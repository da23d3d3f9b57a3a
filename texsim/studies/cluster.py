"""Runs on a Dask cluster. Dask gives a lost worker's runs to the others."""

import logging
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from texsim.extras import optional
from texsim.studies.run_cache import FinishedRun, build_id
from texsim.studies.workers import Progress

Task = Callable[[Progress], FinishedRun]

CONNECT_TIMEOUT = 10.0
IDLE_NOTICE = 15.0
"""s without a finished run, after which a cluster that has no workers is pointed out."""

_ONE_AT_A_TIME = threading.Lock()
"""The runs of a process share their prepared site, and threads would gain nothing."""


class Cluster:
    def __init__(self, address: str) -> None:
        self.address = address
        self._dask = optional("distributed", "cluster")
        try:
            if not isinstance(address, str) or not address.strip():
                raise ValueError("it is not an address")
            self._client = self._dask.Client(address, timeout=CONNECT_TIMEOUT, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise ConnectionError(
                f"cluster: no Dask scheduler answers at {address!r} ({error}). Give the address "
                "that 'dask scheduler' printed, such as tcp://127.0.0.1:8786."
            ) from None

    def close(self) -> None:
        # After the loss of its scheduler, Dask would log the traceback of its attempt to rejoin.
        log = logging.getLogger("distributed.client")
        was_disabled, log.disabled = log.disabled, True
        try:
            self._client.close()
        finally:
            log.disabled = was_disabled

    def do(self, tasks: Sequence[Task]) -> Iterator[tuple[int, FinishedRun]]:
        """Each task's position and result, as they finish."""
        batch = os.urandom(6).hex()
        waiting = {
            self._client.submit(_on_worker, task, build_id(), key=f"texsim-{batch}-{index}"): index
            for index, task in enumerate(tasks)
        }
        while waiting:
            for future in self._some_finished(list(waiting)):
                yield waiting.pop(future), self._result(future)

    def _some_finished(self, futures: list[Any]) -> list[Any]:
        began, told = time.monotonic(), False
        while not (finished := [each for each in futures if each.done()]):
            time.sleep(0.02)
            if not told and time.monotonic() - began > IDLE_NOTICE:
                told = True
                with suppress(OSError):
                    if not self._client.nthreads():
                        notice = f"Waiting for a worker. Start one: dask worker {self.address}"
                        print(notice, file=sys.stderr)
        return finished

    def _result(self, future: Any) -> FinishedRun:
        try:
            finished: FinishedRun = self._client.gather(future)
        except ChildProcessError:
            raise
        except Exception as error:
            raise ConnectionError(
                f"cluster: a run failed at {self.address} ({type(error).__name__}: {error}). See "
                "that the scheduler is up and that it and every worker have this texsim, then "
                "give the command again."
            ) from error
        return finished


def _on_worker(task: Task, expected: str) -> FinishedRun:
    if build_id() != expected:
        raise ChildProcessError(
            f"cluster: a worker has {build_id()}, but this is {expected}, so results could differ. "
            "Install the same on every worker, and restart them."
        )
    with _ONE_AT_A_TIME:
        return task(lambda _: None)
