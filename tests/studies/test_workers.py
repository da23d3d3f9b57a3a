import os
import subprocess
import sys
from functools import partial

import pytest
import worker_tasks

from texsim.studies.workers import do_all


def in_two_processes(folder, ending, progress=None):
    return do_all([partial(worker_tasks.meet, folder, os.getpid(), ending)] * 2, 2, progress)


def test_a_worker_shares_the_tasks_and_progress_rises_to_one(tmp_path):
    fractions = []
    results = in_two_processes(tmp_path, worker_tasks.chatter, fractions.append)
    assert sorted(results) == [False, True]
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1.0


def test_a_workers_failure_is_raised_with_its_traceback(tmp_path):
    with pytest.raises(ZeroDivisionError, match="in the engine") as failure:
        in_two_processes(tmp_path, worker_tasks.fail)
    assert "worker_tasks.py" in failure.value.__notes__[0]


def test_a_worker_that_dies_is_an_error_and_not_a_hang(tmp_path):
    with pytest.raises(ChildProcessError, match="fewer jobs"):
        in_two_processes(tmp_path, worker_tasks.die)


@pytest.mark.skipif(os.name != "posix", reason="asks the system whether a process exists")
def test_no_worker_outlives_an_interruption(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        in_two_processes(tmp_path, worker_tasks.interrupt)
    [worker] = {int(path.name) for path in tmp_path.iterdir()} - {os.getpid()}
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


def test_the_work_is_done_in_order_where_no_worker_can_start(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert do_all([partial(worker_tasks.square, n) for n in range(4)], 3) == [0, 1, 4, 9]


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    script = tmp_path / "study.py"
    script.write_text(
        f"import sys; sys.path[:] = {sys.path!r}\n"
        "import functools, os, pathlib, worker_tasks as tasks\n"
        "from texsim.studies.workers import do_all\n"
        "os.mkdir('met')\n"
        "task = functools.partial(tasks.meet, pathlib.Path('met'), os.getpid(), tasks.chatter)\n"
        "print(sorted(do_all([task, task], 2)))\n"
    )
    done = subprocess.run(
        [sys.executable, script], cwd=tmp_path, capture_output=True, text=True, timeout=120
    )
    assert done.stdout.splitlines() == ["a stray line", "[False, True]"], done.stderr
