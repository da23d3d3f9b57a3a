"""Doing independent tasks on several cores, with loky.

loky's workers are fresh interpreters that never import the user's script, so it needs no main
guard. The calling process works too, so a small job never waits for a worker to start, and still
gets done where none can.
"""

import itertools
import os
import queue
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Result = TypeVar("Result")
Progress = Callable[[float], None]
"""Told now and then what fraction of the work is done."""

MOST_WORKERS = 60 if sys.platform == "win32" else 256
"""Windows can wait on no more processes at once."""
POLL_INTERVAL = 0.2
"""s between reports of progress once the caller has no task left. Windows cannot interrupt a wait
that has no limit."""
WORKER_LOST = "A worker ended early, perhaps for lack of memory. Try fewer jobs."


class Cancelled(Exception):
    """The caller no longer wants the task."""


def usable_cores() -> int:
    """Those that this process may run on, within a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        return min(cores or 1, -(-quota // period))
    return cores or 1


def run_tasks(
    tasks: Sequence[Callable[[Progress], Result]], jobs: int, progress: Progress | None = None
) -> list[Result]:
    """The tasks' results, in order, from at most `jobs` processes. Tasks must be picklable.

    The first failure is raised. However the call ends, no worker outlives it.
    """
    with closing(WorkerPool(jobs)) as pool:
        return pool.run_tasks(tasks, progress)


class WorkerPool:
    """Workers that last from one batch to the next. Close it after a batch fails."""

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._workers: Workers | None = None

    def run_tasks(
        self, tasks: Sequence[Callable[[Progress], Result]], progress: Progress | None = None
    ) -> list[Result]:
        pending = deque(range(len(tasks)))
        outcomes: queue.SimpleQueue[tuple[int, Result | Exception]] = queue.SimpleQueue()
        results: dict[int, Result] = {}
        fractions = [0.0] * len(tasks)

        def collect(wait: float = 0.0) -> None:
            """Failures are raised, and progress is told, in the calling thread alone."""
            while True:
                try:
                    index, outcome = outcomes.get(timeout=wait)
                except queue.Empty:
                    break
                if isinstance(outcome, Exception):
                    raise outcome
                results[index], wait = outcome, 0.0
            if progress:
                parts = (1.0 if k in results else part for k, part in enumerate(fractions))
                progress(sum(parts) / len(tasks))

        def report(fraction: float) -> None:
            fractions[index] = fraction
            collect()

        def feed(workers: Workers) -> None:
            for index in _drain(pending) if workers.have_started() else ():
                note_progress = partial(fractions.__setitem__, index)
                outcomes.put((index, workers.do(tasks[index], note_progress)))

        try:
            wanted = min(self._jobs - 1, len(tasks) - 1, MOST_WORKERS)
            if workers := self._at_least(wanted):
                for _ in range(wanted):
                    threading.Thread(target=feed, args=(workers,), daemon=True).start()
            for index in _drain(pending):
                results[index] = tasks[index](report)
                collect()
            while len(results) < len(tasks):
                collect(POLL_INTERVAL)
        finally:
            pending.clear()
        return [results[index] for index in range(len(tasks))]

    def _at_least(self, count: int) -> "Workers | None":
        if count > (self._workers.count if self._workers else 0):
            self.close()
            # A frozen program would start itself again. Some systems have no semaphores, and
            # multiprocessing asserts that its own daemons start no processes.
            if sys.executable and not getattr(sys, "frozen", False):
                with suppress(OSError, ImportError, NotImplementedError, AssertionError):
                    self._workers = Workers(count)
        return self._workers

    def close(self) -> None:
        if workers := self._workers:
            self._workers = None
            workers.close()


def _drain(pending: deque[int]) -> Iterator[int]:
    """Several threads may draw on the same deque."""
    with suppress(IndexError):
        while True:
            yield pending.popleft()


class Workers:
    """loky's processes, and a pipe that brings their progress and tells them if the caller dies."""

    def __init__(self, count: int) -> None:
        # Imported here, so that a single job does not pay for them.
        from multiprocessing import Pipe, resource_tracker

        import loky

        self.count = count
        self._tickets = itertools.count()
        self._listeners: dict[int, Progress] = {}
        """By its ticket, who is told of a task's progress."""
        self._ours, self._theirs = Pipe()
        environment = {
            "PYTHONPATH": os.pathsep.join(os.path.abspath(entry) for entry in sys.path),
            "OPENBLAS_NUM_THREADS": "1",
        }
        with _ignoring_the_current_folder():
            self._executor = loky.ProcessPoolExecutor(
                count, initializer=_start_worker, initargs=(self._theirs,), env=environment
            )
            if os.name == "posix":
                resource_tracker.ensure_running()  # Were it started below, it would unblock Ctrl-C.
            try:
                with _blocking_ctrl_c():
                    self._first_answer = self._executor.submit(int)
            except BaseException:
                self.close()
                raise
        threading.Thread(target=self._read_progress, args=(self._ours,), daemon=True).start()

    def have_started(self) -> bool:
        """Waits for them. They get no task until they have shown that they can start."""
        return self._first_answer.exception() is None

    def do(self, task: Callable[[Progress], Result], progress: Progress) -> Result | Exception:
        """Waits for the task. Its progress is told from another thread."""
        from loky import BrokenProcessPool

        ticket = next(self._tickets)
        self._listeners[ticket] = progress
        try:
            result: Result = self._executor.submit(_do_in_worker, task, ticket).result()
        except BrokenProcessPool:
            return ChildProcessError(WORKER_LOST)
        except Exception as error:
            return error
        finally:
            del self._listeners[ticket]
        return result

    def _read_progress(self, pipe: "Connection[Any, Any]") -> None:
        with pipe, suppress(EOFError, OSError):
            while True:
                ticket, fraction = pipe.recv()
                if listener := self._listeners.get(ticket):
                    listener(fraction)

    def cancel(self) -> None:
        """With one worker: its task fails with `Cancelled` when it next tells its progress."""
        for ticket in list(self._listeners):
            with suppress(OSError):
                self._ours.send(ticket)

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)
        self._theirs.close()


@contextmanager
def _ignoring_the_current_folder() -> Iterator[None]:
    """An interpreter started here does not take a user's signal.py, say, for Python's own."""
    was_set = "PYTHONSAFEPATH" in os.environ
    os.environ.setdefault("PYTHONSAFEPATH", "1")
    try:
        yield
    finally:
        if not was_set:
            os.environ.pop("PYTHONSAFEPATH", None)


@contextmanager
def _blocking_ctrl_c() -> Iterator[None]:
    """Workers inherit the block, so Ctrl-C draws no traceback from one that is still starting."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


_pipe_to_caller: "Connection[Any, Any]"
"""Set in each worker."""
_cancelled: set[int] = set()
"""In a worker, the tickets of the tasks that the caller no longer wants."""


def _start_worker(pipe: "Connection[Any, Any]") -> None:
    global _pipe_to_caller
    _pipe_to_caller = pipe
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The caller takes Ctrl-C, and ends its workers.
    os.dup2(2, 1)  # A stray print must not land in the output of --json.

    def end_with_the_caller() -> None:
        # loky's workers would wait for ever on a killed caller.
        with suppress(EOFError, OSError):
            while True:
                _cancelled.add(pipe.recv())
        os._exit(1)

    threading.Thread(target=end_with_the_caller, daemon=True).start()


def _do_in_worker(task: Callable[[Progress], Result], ticket: int) -> Result:
    def tell(fraction: float) -> None:
        if ticket in _cancelled:
            raise Cancelled
        _pipe_to_caller.send((ticket, fraction))

    return task(tell)
