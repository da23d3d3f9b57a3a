"""Pins the installed release: stores some of its files, and records its public surface.

    cd tests && RELEASE/bin/python -m release.pin

Run it once for each release, with the Python in which that release is installed, and commit the
folder that it makes here. The tests then hold all later work to it. A pinned folder never changes.

The scenarios are those in the folder's `inputs`, or else a copy of the previous release's. To cover
new keys, make that copy yourself first and add to it. Add new commands and flags to `OUTPUTS`.
"""

import contextlib
import hashlib
import json
import shutil
import sys
import tempfile
from pathlib import Path

from release import surface

import texsim
from replay import Replay

HERE = Path(__file__).parent
ONE_JOB = "--jobs 1 --runs 2"
BRIEF = "--set run.warmup=0 --set run.duration=3"
OUTPUTS = {
    "run-actuated": f"run actuated.toml {ONE_JOB} --events --ssam",
    "run-signs": f"run signs.toml {ONE_JOB} --trajectories",
    "run-interchange": "run interchange.toml --jobs 1 --runs 1",
    "run-pretimed": "run pretimed.toml --jobs 1 --runs 5 --tolerance 50% --max-runs 5",
    "run-radio": f"run actuated.toml --jobs 1 --runs 1 --messages --pcap {BRIEF}",
    "compare": f"compare pretimed.toml retimed.toml {ONE_JOB}",
    "sweep": f"sweep pretimed.toml {ONE_JOB} --vary signal.phases.2.green=15,25",
    "optimize": f"optimize pretimed.toml {ONE_JOB} --trials 5",
    "calibrate": f"calibrate pretimed.toml observed.csv {ONE_JOB} --trials 5 "
    "--vary behavior.saturation_flow=1600:2000",
    "sensitivity": f"sensitivity pretimed.toml {ONE_JOB} --samples 2 "
    "--vary approaches.EB.volume.T=300:500 --vary signal.phases.2.green=15:25",
    "fit": "fit headways.csv",
}
"""By its output folder, each command whose files are part of the surface."""
PRINTED = {
    "conflicts": "conflicts {out}/run-actuated/run-001/ssam.trj --json --ttc 5 --pet 10 "
    "--csv {out}/conflicts/list.csv",
}
"""The same for commands that print JSON, and have no output folder."""
STORED = (
    "run-actuated/results.json",
    "run-signs/results.json",
    "run-interchange/results.json",
    "run-actuated/run-001/replay.txr",
    "run-interchange/*.csv",
    "run-interchange/run-001/replay.txr",
    "run-radio/run-001/messages.jsonl",
    *(f"{study}/*.{kind}" for study in ("compare", "sweep") for kind in ("json", "csv")),
    *(f"{study}/study.json" for study in ("optimize", "calibrate", "sensitivity", "fit")),
)
MESSAGES_OF_A_TYPE = 3


def releases() -> list[Path]:
    """The pinned folders, oldest first."""
    folders = (each.parent for each in HERE.glob("*/surface.json"))
    return sorted(folders, key=lambda each: [int(part) for part in each.name.split(".")])


def write_outputs(inputs: Path, out: Path) -> None:
    with contextlib.chdir(inputs):
        for name, line in OUTPUTS.items():
            surface.command(*line.split(), "--out", out / name)
        for name, line in PRINTED.items():
            (out / name).mkdir()
            printed = surface.command(*(word.format(out=out) for word in line.split()))
            (out / name / "printed.json").write_text(printed, encoding="utf-8")


def replay_contents(path: Path, fields: dict[str, list[str]] | None = None) -> dict:
    """What a replay holds, with a digest of the frames by the `fields` that a release knew."""
    replay = Replay(path)
    frames = list(replay.frames())
    vehicles = [vehicle for frame in frames for vehicle in frame.vehicles]
    fields = fields or {
        "vehicle": [name for name in vehicles[0]._fields if name != "units"],
        "unit": list(vehicles[0].units[0]._fields),
    }

    def values(record: object, names: list[str]) -> list[float]:
        return [round(float(getattr(record, name)), 4) for name in names]

    rows = [
        [
            frame.time,
            values(each, fields["vehicle"]),
            [values(u, fields["unit"]) for u in each.units],
        ]
        for frame in frames
        for each in frame.vehicles
    ]
    return {
        "fields": fields,
        "frames": len(frames),
        "vehicles": len(vehicles),
        "digest": hashlib.sha256(json.dumps(rows).encode()).hexdigest(),
        "scene": replay.scene,
        "tracks": replay.tracks,
        "marks": replay.marks,
        "pedestrians": replay.pedestrians,
    }


def message_contents(path: Path) -> list:
    lines = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    values = [texsim.Message.decode(bytes.fromhex(line["hex"])).value for line in lines]
    return json.loads(json.dumps(values, default=bytes.hex))


def store(out: Path, stored: Path) -> None:
    """Beside a binary file goes what the release read from it, as NAME.read.json."""
    for source in (path for pattern in STORED for path in out.glob(pattern)):
        target = stored / source.relative_to(out)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
        if target.suffix == ".jsonl":
            keep_a_few_of_each_type(target)
        if read := {".txr": replay_contents, ".jsonl": message_contents}.get(target.suffix):
            text = json.dumps(read(target), separators=(",", ":"))
            target.with_suffix(".read.json").write_text(text + "\n")


def keep_a_few_of_each_type(path: Path) -> None:
    types, kept = [], []
    for line in path.read_bytes().splitlines(keepends=True):
        types.append(json.loads(line)["type"])
        if types.count(types[-1]) <= (1 if types[-1] == "MAP" else MESSAGES_OF_A_TYPE):
            kept.append(line)
    path.write_bytes(b"".join(kept))


def main() -> None:
    folder = HERE.resolve() / texsim.__version__
    if (folder / "surface.json").exists():
        sys.exit(f"{texsim.__version__} is already pinned, in {folder}.")
    if not (folder / "inputs").exists():
        shutil.copytree(releases()[-1] / "inputs", folder / "inputs")
    with tempfile.TemporaryDirectory() as temporary:
        out = Path(temporary)
        write_outputs(folder / "inputs", out)
        store(out, folder / "stored")
        record = {
            "library": surface.library(),
            "commands": surface.commands(),
            "ready scenarios": surface.ready_scenarios(),
            "scenario keys": surface.scenario_keys(),
            "output keys": surface.output_keys(out),
            "CSV columns": surface.csv_columns(out),
        }
    (folder / "surface.json").write_text(json.dumps(record, indent=2) + "\n")
    print(*(f"{len(entries):5} {name}" for name, entries in record.items()), sep="\n")


if __name__ == "__main__":
    main()
