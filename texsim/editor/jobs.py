"""Simulating in other processes, so that the plan keeps following the pointer."""

import asyncio
import os
import threading
from collections.abc import AsyncGenerator, Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

from texsim.studies.workers import Workers

News = dict[str, Any]
Tell = Callable[[Any], None]
"""Takes the fraction done, or news for the page. It raises once the page has stopped listening."""
Task = Callable[[Tell], News]

LAST_MOMENT = 2.0
"""s that a cancelled task has to end, when the server stops."""
HEARTBEAT = 0.25
"""s of silence after which the page is sent a line, to learn whether it is still there."""


class Queue:
    """One worker, which does its tasks in turn."""

    def __init__(self) -> None:
        self._turns = ThreadPoolExecutor(1)
        self._worker: Workers | None = None
        self._closed = False

    def warm_up(self) -> None:
        self._turns.submit(self._do, _load_libraries, lambda _: None, threading.Event())

    async def news_of(self, task: Task) -> AsyncGenerator[News, None]:
        """What the task tells, and last what it returns. Closing this cancels it."""
        loop, inbox = asyncio.get_running_loop(), asyncio.Queue[Any]()
        unwanted = threading.Event()

        def pass_on(news: Any) -> None:
            with suppress(RuntimeError):  # The server is stopping.
                loop.call_soon_threadsafe(inbox.put_nowait, news)

        turn = self._turns.submit(self._do, task, pass_on, unwanted)
        turn.add_done_callback(pass_on)
        shown = 0.0
        try:
            while True:
                try:
                    news = await asyncio.wait_for(inbox.get(), HEARTBEAT)
                except TimeoutError:
                    news = {}
                if news is turn:
                    yield turn.result() | {"done": True}
                    return
                if isinstance(news, dict):
                    yield news
                elif abs(news - shown) >= 0.01:
                    yield {"progress": (shown := news)}
        finally:
            unwanted.set()

    def _do(self, task: Task, tell: Tell, unwanted: threading.Event) -> News:
        if unwanted.is_set() or self._closed:
            return {}
        worker = self._worker = self._worker or Workers(1)

        def hear(news: Any) -> None:
            if unwanted.is_set():
                worker.cancel()
            else:
                tell(news)

        outcome = worker.do(task, hear)
        if isinstance(outcome, ChildProcessError):
            worker.close()
            self._worker = None
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def close(self) -> None:
        self._closed = True
        if worker := self._worker:
            # Given a moment, a study ends its own workers and clears up after them.
            worker.cancel()
            wait([self._turns.submit(int)], LAST_MOMENT)
            worker.close()
        self._turns.shutdown(cancel_futures=True)


class Jobs:
    """Live results have a worker of their own, so that they never wait for a study."""

    def __init__(self, cores: int | None) -> None:
        self.cores = cores
        self.live, self.studies = Queue(), Queue()
        self.live.warm_up()

    def close(self) -> None:
        self.live.close()
        self.studies.close()


def _load_libraries(_: Tell) -> News:
    from texsim.editor import tasks
    from texsim.scenario.io.reading import load

    if hasattr(os, "nice"):
        os.nice(5)  # The plan and the browser come first.
    tasks.live(load("yield", ["run.warmup=0", "run.duration=1"]), lambda _: None, runs=2)
    return {}
