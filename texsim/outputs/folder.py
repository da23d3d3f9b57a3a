"""The output folder. New results are put together aside, then take the old ones' place at once."""

import errno
import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from texsim.safekeeping import announce_backup, backup_name, needs_backup, remember

RESULTS, VEHICLES, YELLOW = "results.json", "vehicles.csv", "yellow.csv"
CRASHES, RED_ENTRIES = "crashes.csv", "red-entries.csv"
TRAJECTORIES, PEDESTRIANS = "trajectories.csv", "pedestrians.csv"
RUNS = "runs.csv"
TABLE, WORKBOOK = "movement-table.csv", "movement-table.xlsx"
REPORT, REPLAY = "report.html", "replay.txr"
ANIMATOR = "replay.html"
SIDE_BY_SIDE = "replay-side-by-side.html"
"""Written by `texsim view`. It goes when its replay does, or it would show an earlier run."""
EVENTS, DETECTORS = "events.csv", "detectors.csv"
MESSAGES, CAPTURE = "messages.jsonl", "messages.pcap"
SSAM, CONFLICTS, PET_CONFLICTS = "ssam.trj", "conflicts.csv", "pet-conflicts.csv"

OPENINGS = {
    RESULTS: rb'\s*\{\s*"format"\s*:\s*\d+\s*,\s*"version"',
    VEHICLES: rb"run,vehicle,class,approach,lane,movement,",
    # A spreadsheet saves these in its own way, so any beginning will do.
    **dict.fromkeys((TABLE, WORKBOOK), rb""),
    RUNS: rb"run,section,name,demand,volume,",
    YELLOW: rb"run,vehicle,approach,time_to_line,",
    CRASHES: rb"run,time,x,y,kind,cause,",
    RED_ENTRIES: rb"run,time,vehicle,class,driver,approach,",
    PEDESTRIANS: rb"time,pedestrian,crosswalk,x,y,",
    PET_CONFLICTS: rb"time,type,pet,x,y,angle,",
    REPORT: rb'(?s)<!doctype html>.*<meta name="generator" content="texsim report">',
    REPLAY: rb"\x89texsim replay\r\n",
    **dict.fromkeys(
        (ANIMATOR, SIDE_BY_SIDE),
        rb'(?s)<!doctype html>.*<meta name="generator" content="texsim animator">',
    ),
    EVENTS: rb"TimeStamp,DeviceId,EventId,Parameter\n2000-01-01 00:00:00\.000,1,",
    DETECTORS: rb"DeviceId,Phase,Parameter,Function\n(1,|$)",
    MESSAGES: rb'\{"time":0\.0,"type":"MAP","hex":"0012',
    CAPTURE: rb"(?s)\xd4\xc3\xb2\xa1.{42}\x02texsm",
    TRAJECTORIES: rb"time,vehicle,front_x,front_y,rear_x,rear_y,",
    # Version 1.04, unscaled, and starting at time 0 with no vehicles.
    SSAM: rb"(?s)\x00L\xb8\x1e\x85\x3f\x01.\x00\x00\x80\x3f.{16}\x02\x00{4}\x02",
    CONFLICTS: rb"time,type,ttc,pet,x,y,angle,",
}
"""How each file that texsim writes begins, edited or not. A user's own file of the same name stays
where it is."""
RUN_FILES = frozenset(
    {REPLAY, ANIMATOR, SIDE_BY_SIDE, EVENTS, DETECTORS, MESSAGES, CAPTURE, TRAJECTORIES}
    | {SSAM, CONFLICTS, PET_CONFLICTS, PEDESTRIANS}
)
"""Those that lie in a run's own folder."""

_RUN_FOLDER = re.compile(r"run-\d{3,}")
_DRAFT_FOLDER = re.compile(r"\.texsim-draft-[0-9a-f]{12}")
_ABANDONED_AFTER = 24 * 3600.0


def run_folder(run: int) -> str:
    return f"run-{run:03d}"


def open_new(path: Path) -> TextIO:
    """Open a text file in a draft; its bytes are the same on every system."""
    path.parent.mkdir(exist_ok=True)
    return path.open("x", encoding="utf-8", newline="")


def write_new(path: Path, content: str | bytes) -> None:
    """Write a file in a draft."""
    path.parent.mkdir(exist_ok=True)
    with path.open("xb") as file:
        file.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def staged_folder(folder: Path, expected: list[Path]) -> Iterator[Path]:
    """Yield an empty folder whose files replace the results in `folder` if the block succeeds.

    The `expected` files, relative to the folder, are checked at once, so that an OSError comes
    before the work rather than after it.
    """
    missing = [each for each in (folder, *folder.parents) if not os.path.lexists(each)]
    workspace = folder / f".texsim-draft-{os.urandom(6).hex()}"
    try:
        _prepare(folder, workspace)
        _check_replaceable(folder, expected)
        yield workspace / "new"
        _publish(folder, workspace)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EFBIG):
            raise _refusal(error, folder, "Free some space, or choose another folder.") from None
        raise
    finally:
        # After a failed attempt to put them back, the earlier results are still in "old".
        shutil.rmtree(workspace / "new", ignore_errors=True)
        for emptied in (workspace / "old", workspace, *missing):
            with suppress(OSError):
                emptied.rmdir()


def _prepare(folder: Path, workspace: Path) -> None:
    try:
        (workspace / "new").mkdir(parents=True)
        (workspace / "old").mkdir()
    except OSError as error:
        raise _refusal(error, folder, "Choose an output folder that can be written to.") from None
    for entry in folder.iterdir():
        # A killed process leaves its draft. A recent one may belong to a run still going.
        with suppress(OSError):
            age = time.time() - entry.stat().st_mtime
            if _DRAFT_FOLDER.fullmatch(entry.name) and age > _ABANDONED_AFTER:
                shutil.rmtree(entry)


def _check_replaceable(folder: Path, names: list[Path]) -> None:
    for target in (folder / name for name in names):
        if os.path.lexists(target.parent) and not target.parent.is_dir():
            obstacle = target.parent
        elif os.path.lexists(target) and not _is_a_result(target):
            obstacle = target
        elif target.parent.is_dir() and not os.access(target.parent, os.W_OK):
            message = "Permission denied. Choose an output folder that can be written to."
            raise PermissionError(errno.EACCES, message, str(target.parent))
        else:
            continue
        message = "texsim did not write this and will not replace it. Move it, or choose another "
        raise FileExistsError(errno.EEXIST, message + "output folder.", str(obstacle))


def _is_a_result(path: Path) -> bool:
    if path.name not in OPENINGS or not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            opening = file.read(200).removeprefix(b"\xef\xbb\xbf")
    except OSError as error:
        raise _refusal(error, path, "Close any program that has it open.") from None
    return re.match(OPENINGS[path.name], opening) is not None


def _earlier_files(folder: Path) -> list[Path]:
    """What texsim wrote here before, results.json first."""
    candidates = [folder / name for name in OPENINGS if name not in RUN_FILES]
    for entry in sorted(folder.iterdir()):
        if _RUN_FOLDER.fullmatch(entry.name):
            candidates += [entry / name for name in sorted(RUN_FILES)]
    return [path for path in candidates if _is_a_result(path)]


def _publish(folder: Path, workspace: Path) -> None:
    """results.json goes out first and comes in last, so it never stands by another run's files."""
    draft = workspace / "new"
    names = [path.relative_to(draft) for path in sorted(draft.rglob("*")) if path.is_file()]
    names.sort(key=lambda name: name == Path(RESULTS))
    _check_replaceable(folder, names)
    earlier = _earlier_files(folder)
    edited = (path for path in earlier if needs_backup(path, draft / path.relative_to(folder)))
    backups = {path: backup_name(path) for path in edited}
    moves = [
        (path, backups.get(path, workspace / "old" / f"{n}-{path.name}"))
        for n, path in enumerate(earlier)
    ]
    _move_all(moves + [(draft / name, folder / name) for name in names])
    for path, backup in backups.items():
        announce_backup(path, backup)
    remember(folder / name for name in names)
    shutil.rmtree(workspace / "old", ignore_errors=True)
    for parent in {path.parent for path in earlier} - {folder}:
        with suppress(OSError):
            parent.rmdir()


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Make every move, or none: on Windows a file that is open in a spreadsheet will not go."""
    begun: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            begun.append((source, target))
            target.parent.mkdir(exist_ok=True)
            source.replace(target)
    except BaseException as error:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        if isinstance(error, PermissionError):
            raise _refusal(error, begun[-1][0], "Close any program that has it open.") from None
        raise


def _refusal(error: OSError, path: Path, remedy: str) -> OSError:
    return OSError(error.errno, f"{error.strerror}. {remedy}", str(path))
