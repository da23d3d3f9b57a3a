"""Prints the oldest release of each dependency that pyproject.toml allows, for pip."""

import re
import tomllib
from pathlib import Path

EXTRAS = ("cluster", "live", "pandas", "sensitivity", "sumo")
"""Those that users install. The tools for tests and lint stay at their newest."""

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))[
    "project"
]
extras = project["optional-dependencies"]
for requirement in project["dependencies"] + [each for name in EXTRAS for each in extras[name]]:
    bounded = re.fullmatch(r"([\w.-]+)>=([\w.]+)(,<[\w.]+)?", requirement)
    if not bounded:
        raise SystemExit(f"pyproject.toml: write {requirement!r} as NAME>=OLDEST,<NEXT_MAJOR.")
    print(f"{bounded[1]}=={bounded[2]}")
