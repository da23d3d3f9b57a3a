"""Tasks for the tests of workers, in a module that a worker can import."""

import os
import signal
import time


def meet(folder, caller, ending, progress):
    """Wait until two processes have come, so that one task is sure to be a worker's."""
    (folder / str(os.getpid())).touch()
    for _ in range(6000):
        progress(0.5)
        if len(list(folder.iterdir())) > 1:
            return ending(os.getpid() != caller, progress)
        time.sleep(0.01)
    raise TimeoutError("no worker came")


def chatter(in_worker, _):
    print("a stray line", flush=True)
    return in_worker


def fail(in_worker, _):
    if in_worker:
        raise ZeroDivisionError("in the engine")


def die(in_worker, _):
    if in_worker:
        os._exit(9)


def interrupt(in_worker, _):
    if not in_worker:
        raise KeyboardInterrupt
    time.sleep(600)


def square(number, _):
    return number * number


def where(in_worker, _):
    return in_worker


def linger(in_worker, _):
    if not in_worker:
        print("both at work", flush=True)
    time.sleep(600)


def press_ctrl_c(task, progress):
    """Signal this process's whole group at each report of the task's progress."""
    return task(lambda _: os.killpg(0, signal.SIGINT))
