"""Finished runs on disk, so that an interrupted study resumes where it stopped."""

import hashlib
import io
import json
import uuid
import zipfile
import zlib
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

import geopro
import texsim
from texsim.files import write_whole
from texsim.measures.one_run import RunMeasures

FOLDER = "kept-runs"
UNKEPT = "unkept-"
_MEASURES = "measures.json"


class FinishedRun(NamedTuple):
    measures: RunMeasures
    files: dict[str, bytes]
    """The run's part of the output folder, by relative name; empty for most studies."""


@cache
def build_id() -> str:
    """Names this texsim. Two checkouts can share a version and still simulate differently."""
    digest = hashlib.sha256()
    for package in (texsim, geopro):
        home = Path(str(package.__file__)).parent
        # The ready scenarios lie inside the package only once it is installed.
        sources = (path for path in home.rglob("*.py") if path.parent.name != "intersections")
        for name in sorted(path.relative_to(home).as_posix() for path in sources):
            digest.update((home / name).read_bytes().replace(b"\r\n", b"\n"))
    return f"texsim {texsim.__version__} ({digest.hexdigest()[:12]}), NumPy {np.__version__}"


def cache_key(what: object, seed: int, run: int) -> str:
    """Differs whenever anything does that could change a run. `what` holds the scenario."""
    text = json.dumps([build_id(), what, seed, run], default=repr)
    return hashlib.sha256(text.encode()).hexdigest()[:40]


def unkept_key() -> str:
    """For a run with the user's own code, which may have changed in ways that nobody can see."""
    return f"{UNKEPT}{uuid.uuid4().hex}"


def save_run(path: Path, finished: FinishedRun) -> None:
    values, vehicles = finished.measures.values, finished.measures.vehicles
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_MEASURES, json.dumps([path.stem, list(values.items()), vehicles]))
        for name, content in finished.files.items():
            archive.writestr(name, content)
    write_whole(path, packed.getvalue())


def load_run(path: Path) -> FinishedRun | None:
    """None if the run was not kept, or its file is damaged or renamed; it is then made again."""
    try:
        with zipfile.ZipFile(path) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        stem, values, vehicles = json.loads(files.pop(_MEASURES))
        measures = RunMeasures({tuple(place): each for place, each in values}, vehicles)
    except (OSError, ValueError, TypeError, KeyError, EOFError, RuntimeError):
        return None
    except (zipfile.BadZipFile, zlib.error):
        return None
    strays = any(Path(name).anchor or ".." in Path(name).parts for name in files)
    return FinishedRun(measures, files) if stem == path.stem and not strays else None
