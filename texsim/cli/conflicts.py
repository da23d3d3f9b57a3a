"""`texsim conflicts`: find the conflicts in a .trj file by SSAM's definitions, and map them."""

import argparse
import json
import math
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from texsim.cli import BAD_INPUT
from texsim.cli.options import image_path
from texsim.problems import listed
from texsim.records import THRESHOLD_LIMITS, Thresholds
from texsim.safekeeping import write_output

if TYPE_CHECKING:
    from texsim.ssam.study import FileStudy

MEANINGS = {
    "ttc": ("SECONDS", "the longest time to collision that is a conflict"),
    "pet": ("SECONDS", "the post-encroachment time must be shorter than this"),
    "rear_end_angle": ("DEGREES", "where lanes do not decide, a smaller angle is a rear end"),
    "crossing_angle": ("DEGREES", "where lanes do not decide, a larger angle is a crossing"),
    "pet_only": ("SECONDS", "also list crossings with a PET under this, whatever their TTC"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.trj", help="trajectories in version 1.04 or 3.0")
    for name, (unit, meaning) in MEANINGS.items():
        (low, high), default = THRESHOLD_LIMITS[name], getattr(Thresholds(), name)
        parser.add_argument(
            f"--{name.replace('_', '-')}",
            type=_number(low, high),
            default=default,
            metavar=unit,
            help=f"{meaning} ({low:g} to {high:g}; default {f'{default:g}' if default else 'off'})",
        )
    for name, default, meaning in (
        ("start", -math.inf, "leave out conflicts before this time, such as those of warm-up"),
        ("end", math.inf, "leave out conflicts from this time on"),
    ):
        parser.add_argument(
            f"--{name}", type=_number(0, 1e7), default=default, metavar="SECONDS", help=meaning
        )
    parser.add_argument(
        "--ignore-bounds",
        action="store_true",
        help="take in vehicles outside the bounds in the file's header, which SSAM drops",
    )
    parser.add_argument(
        "--csv", type=Path, metavar="FILE", help="the list (default FILE-conflicts.csv)"
    )
    parser.add_argument(
        "--map",
        type=image_path,
        metavar="FILE",
        help="the map, ending in .svg or .png (default FILE-conflicts.svg)",
    )
    parser.add_argument(
        "--json",
        action="store_true",
        help="print every conflict in place of the summary, and write only the files named",
    )


def execute(args: argparse.Namespace) -> int:
    from texsim.outputs.conflicts import conflict_rows, pet_conflict_rows
    from texsim.report.conflict_table import conflict_table
    from texsim.ssam.reading import TrajectoryFile
    from texsim.ssam.study import study_file

    stem = f"{Path(args.file).stem}-conflicts"
    table = args.csv or (None if args.json else Path(f"{stem}.csv"))
    drawing = args.map or (None if args.json else Path(f"{stem}.svg"))
    by_pet = table.with_name(f"{table.stem}-pet.csv") if table and args.pet_only else None
    outputs = [each for each in (table, by_pet, drawing) if each]
    if fault := _clash(args, outputs):
        print(fault, file=sys.stderr)
        return BAD_INPUT
    thresholds = Thresholds(**{name: getattr(args, name) for name in MEANINGS})
    file = TrajectoryFile(args.file)
    study = study_file(file, thresholds, (args.start, args.end), not args.ignore_bounds)
    print(_as_json(study) if args.json else conflict_table(study), flush=True)
    for warning in study.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    if table:
        write_output(table, "".join(conflict_rows(study.conflicts)))
    if by_pet:
        write_output(by_pet, "".join(pet_conflict_rows(study.pet_conflicts)))
    if drawing:
        write_output(drawing, _drawn(study, drawing.suffix.lower()))
    if outputs:
        print(f"Wrote {listed(outputs, 'and')}", file=sys.stderr)
    return 0


def _clash(args: argparse.Namespace, outputs: list[Path]) -> str | None:
    if args.rear_end_angle > args.crossing_angle:
        return "--rear-end-angle is larger than --crossing-angle. Make it the smaller of the two."
    if args.start >= args.end:
        return "--start is not before --end. Give an earlier start or a later end."
    names = [os.path.normcase(os.path.realpath(each)) for each in (args.file, *outputs)]
    if len(set(names)) < len(names):
        return "One file would replace another. Give FILE.trj, --csv and --map different names."
    return None


def _as_json(study: "FileStudy") -> str:
    from texsim import __version__
    from texsim.outputs.conflicts import FORMAT, conflict_entry

    document = {
        "format": FORMAT,
        "version": __version__,
        "file": study.file.source,
        "units": study.file.dimensions.units,
        "thresholds": {name: getattr(study.thresholds, name) for name in MEANINGS},
        "start": study.period[0],
        "end": study.period[1],
        "vehicles": study.survey.vehicles,
        "warnings": study.warnings,
        "conflicts": [conflict_entry(each) for each in study.conflicts],
        "pet_conflicts": [each._asdict() for each in study.pet_conflicts],
    }
    return json.dumps(document, indent=2, allow_nan=False)


def _drawn(study: "FileStudy", suffix: str) -> str | bytes:
    from geopro.drawing.png import to_png
    from geopro.drawing.svg import to_svg
    from texsim.report.conflict_map import conflict_map

    sheet = conflict_map(study, f"Conflicts in {Path(study.file.source).name}")
    return to_png(sheet) if suffix == ".png" else to_svg(sheet)


def _number(low: float, high: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            if low <= float(text) <= high:
                return float(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(
            f"{text!r} is not allowed. Give a number from {low:,.10g} to {high:,.10g}."
        )

    return parse
