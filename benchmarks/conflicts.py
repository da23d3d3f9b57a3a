"""The CPU time and memory that `texsim conflicts` takes for an hour of a scenario.

    python benchmarks/conflicts.py [SCENARIO]

Exits with 1 if either is over its target. It needs Linux or macOS, to learn the peak memory.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

MOST_SECONDS = 20.0
MOST_MEGABYTES = 500.0


def cost_of(folder: str, *arguments: str, status: int = 0) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of one texsim command."""
    with tempfile.TemporaryFile("w+") as output:
        command = [sys.executable, "-m", "texsim", *arguments]
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
        _, ending, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(ending)
        if process.returncode != status:
            output.seek(0)
            sys.exit(output.read())
    unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scenario", nargs="?", default="benchmark", help="default: benchmark")
    name = parser.parse_args().scenario
    run = ("run", os.path.abspath(name) if os.path.isfile(name) else name, "--runs=1", "--out=.")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "run-001", "ssam.trj")
        costs = {
            "run": cost_of(folder, *run),
            "run --conflicts": cost_of(folder, *run, "--conflicts"),
            "run --ssam": cost_of(folder, *run, "--ssam"),
            "conflicts": cost_of(folder, "conflicts", str(file)),
        }
        size = file.stat().st_size
        os.truncate(file, size - 1)
        costs["conflicts, refusing it cut short"] = cost_of(
            folder, "conflicts", str(file), status=2
        )
    print(f"ssam.trj has {size / 1e6:.0f} MB")
    for command, (seconds, megabytes) in costs.items():
        print(f"{seconds:6.1f} s {megabytes:5.0f} MB  texsim {command}")
    seconds, megabytes = costs["conflicts"]
    met = seconds <= MOST_SECONDS and megabytes <= MOST_MEGABYTES
    print(f"At most {MOST_SECONDS:g} s and {MOST_MEGABYTES:g} MB: {'met' if met else 'MISSED'}")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
