"""Exports every ready scenario, and exits with 1 if netconvert or SUMO warns as it loads one.

python benchmarks/sumo_exports.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import texsim
from texsim.formats.sumo.export import BUILD, RUN, export, find_program
from texsim.scenario.io import ready_scenarios
from texsim.scenario.resolve.to_site import resolve

STEPS = {"netconvert": ["-c", BUILD], "sumo": ["-c", RUN, "--end", "1"]}


def complaints(name: str) -> str:
    said = ""
    with tempfile.TemporaryDirectory() as folder:
        for file, text in export(resolve(texsim.load(name))).files.items():
            Path(folder, file).write_text(text, encoding="utf-8")
        for program, options in STEPS.items():
            command = [find_program(program) or program, *options]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            said += done.stderr + (f"{program} failed.\n" if done.returncode else "")
    return said


def main() -> int:
    names = ready_scenarios.names()
    faulty = {name: said for name in names if (said := complaints(name))}
    for name, said in faulty.items():
        print(f"{name}:\n{said}")
    print(f"SUMO loads {len(names) - len(faulty)} of {len(names)} scenarios without a warning.")
    return bool(faulty)


if __name__ == "__main__":
    sys.exit(main())
