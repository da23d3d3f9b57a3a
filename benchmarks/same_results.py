"""Whether this texsim gives the same results as another install, and which is the quicker.

    python benchmarks/same_results.py OTHER_PYTHON [NAME ...] [--cache FOLDER] [--data FOLDER]

OTHER_PYTHON is the interpreter of the other install, as in old/.venv/bin/python. Both make one
run of every ready scenario, and of the 20 TEXAS examples if they are in --data. Each side reads
its own ready scenarios and imports the examples itself. Names, or patterns such as 'exam_*',
limit the comparison: `two-way-stop diamond exam_05`.

results.json and vehicles.csv must be equal, but for the version stamp. The seconds are the CPU
time of the whole `texsim run` command. With --cache, the other install's outputs and seconds are
kept in that folder and used again; --fill only fills it. Exits with 1 if anything differs.
"""

import argparse
import compileall
import csv
import fnmatch
import hashlib
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

import texsim

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "texas"
COMPARED = ("results.json", "vehicles.csv")
SECONDS = "cpu_seconds.txt"
SHOWN = 6
"""Differences printed for each file."""
ABSENT = "(absent)"

COMMAND = "import sys; from texsim.cli import program; sys.exit(program())"
DESCRIBE = """
import hashlib, importlib.resources, json, pathlib, texsim, geopro, numpy
digest = hashlib.sha256(numpy.__version__.encode())
for package in (texsim, geopro):
    for path in sorted(pathlib.Path(package.__file__).parent.rglob("*")):
        if path.suffix in (".py", ".toml", ".csv", ".so", ".pyd"):
            digest.update(path.read_bytes())
print(json.dumps({"version": texsim.__version__, "digest": digest.hexdigest()}))
"""


class Failure(Exception):
    """A command of either install did not succeed."""


class Install(NamedTuple):
    python: str
    environment: dict[str, str]

    def execute(self, code: str, *arguments: object, folder: Path) -> str:
        command = [self.python, "-c", code, *map(str, arguments)]
        done = subprocess.run(
            command, cwd=folder, env=self.environment, capture_output=True, text=True
        )
        if done.returncode:
            raise Failure(f"{self.python} failed: {done.stderr.strip()[-600:]}")
        return done.stdout

    def simulate(self, name: str, example: Path | None, seed: int, out: Path) -> None:
        """Put the compared files and the CPU seconds in `out`, which appears only when whole."""
        out.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=out.parent) as temporary:
            folder = Path(temporary)
            if example:
                name = f"{name}.toml"
                files = (example / "gdvdata", example / "simdata")
                self.execute(COMMAND, "import", "texas", *files, "-o", name, folder=folder)
            options = ("--runs", 1, "--jobs", 1, "--seed", seed, "--out", "all")
            before = children_cpu_seconds()
            self.execute(COMMAND, "run", name, *options, folder=folder)
            seconds = children_cpu_seconds() - before
            (folder / "kept").mkdir()
            (folder / "kept" / SECONDS).write_text(f"{seconds:.3f}\n")
            for file in COMPARED:
                shutil.move(folder / "all" / file, folder / "kept")
            try:
                (folder / "kept").rename(out)
            except OSError:
                if not out.is_dir():  # Otherwise another comparison has just cached the same.
                    raise


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def json_differences(theirs: Any, ours: Any, key: str = "") -> Iterator[str]:
    if isinstance(theirs, list) and isinstance(ours, list):
        theirs, ours = dict(enumerate(theirs, 1)), dict(enumerate(ours, 1))
    if isinstance(theirs, dict) and isinstance(ours, dict):
        for name in theirs | ours:
            inner = f"{key}.{name}" if key else name
            if inner != "version":
                yield from json_differences(theirs.get(name, ABSENT), ours.get(name, ABSENT), inner)
        if theirs.keys() == ours.keys() and list(theirs) != list(ours):
            yield f"{key or 'the top level'}: the keys are in another order"
    elif repr(theirs) != repr(ours):
        yield f"{key}: {theirs!s:.60} -> {ours!s:.60}"


def csv_differences(theirs: str, ours: str) -> Iterator[str]:
    old_rows, new_rows = (list(csv.reader(text.splitlines())) for text in (theirs, ours))
    if len(old_rows) != len(new_rows):
        yield f"{len(old_rows)} lines -> {len(new_rows)}"
    for line, (old, new) in enumerate(zip(old_rows, new_rows, strict=False), 1):
        if old != new:
            cells = zip_longest(old_rows[0], old, new, fillvalue=ABSENT)
            changes = ", ".join(f"{column} {a} -> {b}" for column, a, b in cells if a != b)
            yield f"line {line}: {changes:.160}"


def differences(theirs: Path, ours: Path) -> Iterator[str]:
    for file in COMPARED:
        old, new = ((folder / file).read_text(encoding="utf-8") for folder in (theirs, ours))
        if file.endswith(".json"):
            found = list(json_differences(json.loads(old), json.loads(new)))
        else:
            found = list(csv_differences(old, new))
        yield from (f"{file}: {each}" for each in found[:SHOWN])
        if found[SHOWN:]:
            yield f"{file}: and {len(found) - SHOWN:,} more"


def cases(other: Install, data: Path, folder: Path) -> dict[str, Path | None]:
    """The other install's ready scenarios, then each TEXAS example with its folder."""
    listing = other.execute(COMMAND, "new", "--list", folder=folder).split("\n\n")[0]
    ready = dict.fromkeys(line.split()[0] for line in listing.splitlines())
    examples = {each.parent.name: each.parent for each in sorted(data.glob("*/gdvdata"))}
    if not examples:
        print(f"There are no TEXAS examples in {data}; --data names their folder.")
    return ready | examples


def cache_name(name: str, example: Path | None, seed: int) -> str:
    if example:
        inputs = b"".join((example / file).read_bytes() for file in ("gdvdata", "simdata"))
        name += f"-{hashlib.sha256(inputs).hexdigest()[:8]}"
    return f"{name}-seed-{seed}"


def compare(args: argparse.Namespace, scratch: Path) -> int:
    # A PYTHONPATH that leads to this checkout would have the other install compare it with itself.
    plain = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    other = Install(os.path.abspath(shutil.which(args.python) or args.python), plain)
    this = Install(sys.executable, plain | {"PYTHONPATH": str(Path(texsim.__file__).parents[1])})
    # pip compiled the other's source to bytecode. A checkout without any would pay in every run.
    for package in ("texsim", "geopro", "replay"):
        compileall.compile_dir(Path(texsim.__file__).parents[1] / package, quiet=2)
    build = json.loads(other.execute(DESCRIBE, folder=scratch))
    cache = (args.cache or scratch).resolve() / f"{build['version']}-{build['digest'][:12]}"

    known = cases(other, args.data.resolve(), scratch)
    if unknown := [each for each in args.names if not fnmatch.filter(known, each)]:
        raise Failure(f"No scenario is named {unknown[0]}. Choose from: {', '.join(known)}")
    names = dict.fromkeys(n for each in args.names or ["*"] for n in fnmatch.filter(known, each))

    print(f"{'CPU seconds':22}{'other':>8}{'this':>8}")
    differing, their_total, our_total = [], 0.0, 0.0
    for name in names:
        theirs, ours = cache / cache_name(name, known[name], args.seed), scratch / name
        try:
            if not theirs.is_dir():
                other.simulate(name, known[name], args.seed, theirs)
            their_seconds = float((theirs / SECONDS).read_text())
            if args.fill:
                print(f"{name:22}{their_seconds:8.2f}", flush=True)
                continue
            this.simulate(name, known[name], args.seed, ours)
        except Failure as failure:
            print(f"{name:38}  FAILED\n    {failure}", flush=True)
            differing.append(name)
            continue
        our_seconds = float((ours / SECONDS).read_text())
        their_total, our_total = their_total + their_seconds, our_total + our_seconds
        found = list(differences(theirs, ours))
        row = f"{name:22}{their_seconds:8.2f}{our_seconds:8.2f}  {'DIFFERS' if found else 'same'}"
        print(row, *found, sep="\n    ", flush=True)
        if found:
            differing.append(name)
    if their_total:
        ratio = f"this takes {our_total / their_total:.2f} times as long"
        print(f"{'all':22}{their_total:8.2f}{our_total:8.2f}  {ratio}")
        print(f"{len(names) - len(differing)} of {len(names)} are the same.")
    if differing:
        print("Not the same:", *differing)
    return 1 if differing else 0


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("python", metavar="OTHER_PYTHON")
    parser.add_argument("names", metavar="NAME", nargs="*")
    parser.add_argument("--cache", type=Path, metavar="FOLDER")
    parser.add_argument("--data", type=Path, metavar="FOLDER", default=DATA)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--fill", action="store_true", help="only fill the cache")
    args = parser.parse_intermixed_args()
    if args.fill and not args.cache:
        parser.error("--fill needs --cache FOLDER.")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            return compare(args, Path(scratch))
        except (Failure, OSError) as failure:
            parser.error(str(failure))


if __name__ == "__main__":
    sys.exit(main())
