import multiprocessing
import os
import subprocess
import sys
from contextlib import closing
from functools import partial

import psutil
import pytest
import worker_tasks

from texsim.studies.workers import WorkerPool, run_tasks


def in_two_processes(folder, ending, progress=None):
    return run_tasks([partial(worker_tasks.meet, folder, os.getpid(), ending)] * 2, 2, progress)


def start_script(folder, lines):
    """As the `texsim` command is started: the script lies elsewhere than the current folder."""
    script = folder / "elsewhere" / "study.py"
    script.parent.mkdir()
    script.write_text(
        f"import sys; sys.path[:] = {[os.path.abspath(each) for each in sys.path]!r}\n"
        "import functools, os, pathlib, worker_tasks as tasks\n"
        "from texsim.studies.workers import run_tasks\n"
        "os.mkdir('met')\n"
        "meet = functools.partial(tasks.meet, pathlib.Path('met'), os.getpid())\n" + lines
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(
        [sys.executable, script], cwd=folder, text=True, start_new_session=True, **pipes
    )


def test_a_worker_shares_the_tasks_and_progress_rises_to_one(tmp_path):
    fractions = []
    results = in_two_processes(tmp_path, worker_tasks.chatter, fractions.append)
    assert sorted(results) == [False, True]
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1.0


def test_a_workers_failure_is_raised_with_its_traceback(tmp_path):
    with pytest.raises(ZeroDivisionError, match="in the engine") as failure:
        in_two_processes(tmp_path, worker_tasks.fail)
    assert "worker_tasks.py" in str(failure.value.__cause__)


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


def test_the_work_is_done_in_order_where_no_worker_can_start(tmp_path):
    script = start_script(
        tmp_path,
        "sys.executable = 'missing'\n"
        "print(run_tasks([functools.partial(tasks.square, n) for n in range(4)], 3))",
    )
    assert script.communicate(timeout=120)[0] == "[0, 1, 4, 9]\n"


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    script = start_script(
        tmp_path, "print(sorted(run_tasks([functools.partial(meet, tasks.chatter)] * 2, 2)))"
    )
    printed, errors = script.communicate(timeout=120)
    assert printed.splitlines() == ["a stray line", "[False, True]"], errors


def test_a_users_file_named_like_one_of_pythons_is_not_imported(tmp_path):
    (tmp_path / "signal.py").write_text("print('imported')")
    script = start_script(
        tmp_path, "print(sorted(run_tasks([functools.partial(meet, tasks.where)] * 2, 2)))"
    )
    assert script.communicate(timeout=120) == ("[False, True]\n", "")


def test_workers_end_when_their_caller_is_killed(tmp_path):
    script = start_script(tmp_path, "run_tasks([functools.partial(meet, tasks.linger)] * 2, 2)")
    assert script.stdout.readline() == "both at work\n"
    children = psutil.Process(script.pid).children()
    script.kill()
    try:
        script.communicate(timeout=60)  # It returns when no process is left to hold the pipes.
    except subprocess.TimeoutExpired:
        for child in children:
            child.kill()
        raise
    assert children


@pytest.mark.skipif(os.name != "posix", reason="signals a process group, as a terminal does")
def test_ctrl_c_draws_no_traceback_from_a_worker_that_is_starting(tmp_path):
    script = start_script(
        tmp_path,
        "import signal; signal.signal(signal.SIGINT, lambda *_: None)\n"
        "task = functools.partial(tasks.press_ctrl_c, functools.partial(meet, tasks.where))\n"
        "print(sorted(run_tasks([task, task], 2)))",
    )
    assert script.communicate(timeout=120) == ("[False, True]\n", "")


def test_a_pool_grows_for_a_larger_batch(tmp_path):
    with closing(WorkerPool(2)) as pool:
        assert pool.run_tasks([partial(worker_tasks.square, 3)]) == [9]
        task = partial(worker_tasks.meet, tmp_path, os.getpid(), worker_tasks.where)
        assert sorted(pool.run_tasks([task, task])) == [False, True]
        assert pool.run_tasks([partial(worker_tasks.square, n) for n in range(3)]) == [0, 1, 4]


def test_the_work_is_done_within_a_users_own_pool(monkeypatch):
    monkeypatch.setitem(multiprocessing.current_process()._config, "daemon", True)
    assert run_tasks([partial(worker_tasks.square, n) for n in range(4)], 3) == [0, 1, 4, 9]
