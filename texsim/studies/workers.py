"""Doing independent tasks on several cores.

Workers are fresh interpreters that import only texsim. `multiprocessing` would either fork, which
is unsafe beside threads, or run the user's script again in each worker, which goes wrong when the
script has no main guard. The calling process works too, so a small job never waits for a worker
to start, and still gets done where none can.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import IO, Any, Generic, TypeVar

Result = TypeVar("Result")
Progress = Callable[[float], None]
"""Told now and then what fraction of the work is done."""


def usable_cores() -> int:
    """Those that this process may run on, within a container's quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        return min(cores or 1, -(-quota // period))
    return cores or 1


def do_all(
    tasks: Sequence[Callable[[Progress], Result]], jobs: int, progress: Progress | None = None
) -> list[Result]:
    """The tasks' results, in order, from at most `jobs` processes. Tasks must be picklable.

    The first failure is raised. However the call ends, no worker outlives it.
    """
    with closing(Crew(jobs)) as crew:
        return crew.do_all(tasks, progress)


class Crew:
    """Workers that last from one batch to the next, until it is closed or a batch fails."""

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._workers: list[subprocess.Popen[bytes]] = []
        self._threads: list[threading.Thread] = []
        self._inboxes: list[queue.SimpleQueue[_Batch[Any] | None]] = []

    def do_all(
        self, tasks: Sequence[Callable[[Progress], Result]], progress: Progress | None = None
    ) -> list[Result]:
        batch = _Batch(tasks, progress)
        try:
            with suppress(OSError):
                while len(self._workers) < min(self._jobs, len(tasks)) - 1:
                    self._hire()
            for inbox in self._inboxes:
                inbox.put(batch)
            return batch.work()
        finally:
            batch.pending.clear()

    def _hire(self) -> None:
        worker = _start_worker()
        self._workers.append(worker)
        inbox: queue.SimpleQueue[_Batch[Any] | None] = queue.SimpleQueue()
        self._inboxes.append(inbox)

        def attend() -> None:
            assert worker.stdout
            with suppress(Exception):
                pickle.load(worker.stdout)  # It takes no task until it has shown that it can start.
                while batch := inbox.get():
                    batch.feed(worker)

        thread = threading.Thread(target=attend, daemon=True)
        thread.start()
        self._threads.append(thread)

    def close(self) -> None:
        for worker in self._workers:
            worker.kill()
        for inbox in self._inboxes:
            inbox.put(None)
        for thread in self._threads:
            thread.join()
        for worker in self._workers:
            # Leaving the block closes the pipes and waits for the process.
            with suppress(OSError), worker:
                pass


class _Batch(Generic[Result]):
    """Hands out tasks. What becomes of them reaches the calling thread through `_news`."""

    def __init__(
        self, tasks: Sequence[Callable[[Progress], Result]], progress: Progress | None
    ) -> None:
        self.pending = deque(range(len(tasks)))
        self._tasks = tasks
        self._progress = progress
        self._news: queue.SimpleQueue[tuple[int, str, Any]] = queue.SimpleQueue()
        self._fractions = [0.0] * len(tasks)
        self._results: dict[int, Result] = {}

    def work(self) -> list[Result]:
        while (index := self._next()) is not None:
            self._do(index)
        while len(self._results) < len(self._tasks):
            # Windows cannot interrupt a wait that has no limit.
            with suppress(queue.Empty):
                self._note(*self._news.get(timeout=0.2))
        return [self._results[index] for index in range(len(self._tasks))]

    def feed(self, worker: "subprocess.Popen[bytes]") -> None:
        """Keep one worker busy. This runs in a thread of its own."""
        assert worker.stdin and worker.stdout
        index = None
        try:
            while (index := self._next()) is not None:
                _send(worker.stdin, self._tasks[index])
                kind = "progress"
                while kind == "progress":
                    kind, content = pickle.load(worker.stdout)
                    self._news.put((index, kind, content))
        except Exception as error:
            if index is not None:
                lost = isinstance(error, EOFError | OSError | pickle.UnpicklingError)
                message = "A worker ended early, perhaps for lack of memory. Try fewer jobs."
                self._news.put((index, "failed", ChildProcessError(message) if lost else error))

    def _next(self) -> int | None:
        try:
            return self.pending.popleft()
        except IndexError:
            return None

    def _do(self, index: int) -> None:
        def report(kind: str, content: object) -> None:
            self._note(index, kind, content)
            while not self._news.empty():
                self._note(*self._news.get())

        report("done", self._tasks[index](lambda fraction: report("progress", fraction)))

    def _note(self, index: int, kind: str, content: Any) -> None:
        if kind == "failed":
            raise content
        if kind == "done":
            self._results[index] = content
        self._fractions[index] = 1.0 if kind == "done" else content
        if self._progress:
            self._progress(sum(self._fractions) / len(self._fractions))


def _start_worker() -> "subprocess.Popen[bytes]":
    if not sys.executable or getattr(sys, "frozen", False):
        raise OSError("There is no interpreter to start.")
    environment = {
        **os.environ,
        "PYTHONPATH": os.pathsep.join(os.path.abspath(entry) for entry in sys.path),
        "OPENBLAS_NUM_THREADS": "1",
    }
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=environment,
        # Ctrl-C then reaches only the caller, which ends its workers.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def serve() -> None:
    """A worker's life: do each task that comes, until the caller has gone."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A stray print must not land among the replies.

    def reply(kind: str, content: object) -> None:
        try:
            _send(replies, (kind, content))
        except OSError:
            os._exit(1)

    reply("ready", None)
    while True:
        try:
            task = pickle.load(sys.stdin.buffer)
            reply("done", task(lambda fraction: reply("progress", fraction)))
        except EOFError:
            return
        except Exception as error:
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
            reply("failed", error)
            return


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()
