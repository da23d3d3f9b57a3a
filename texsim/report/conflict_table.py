"""The summary that `texsim conflicts` prints: plain text, within 80 columns."""

from collections.abc import Sequence
from statistics import fmean
from typing import get_args

from texsim.measures.units import OUTPUT_UNITS
from texsim.records import Conflict, ConflictType
from texsim.report.table import WIDTH, printable
from texsim.ssam.study import FileStudy

MEASURES = ("ttc", "pet", "max_s", "delta_s", "dr", "max_d", "max_delta_v")
_ROW = "{:<12}{:>10}{:>7}{:>7}{:>8}{:>8}{:>8}{:>8}{:>12}"


def conflict_table(study: FileStudy) -> str:
    survey, limits, (start, end) = study.survey, study.thresholds, study.period
    unit = OUTPUT_UNITS[study.file.dimensions.units].length_name
    speed, rate = f"{unit}/s", f"{unit}/s2"
    lines = [
        printable(study.file.source),
        f"Version {study.file.version}, {survey.vehicles:,} vehicles, "
        f"{survey.start:,g} to {survey.end:,g} s in steps of {survey.interval:.2g} s",
        f"Conflicts from {start:,g} to {end:,g} s, with TTC up to {limits.ttc:g} s and PET under "
        f"{limits.pet:g} s",
        "",
        _ROW.format("", "Conflicts", "TTC", "PET", "MaxS", "DeltaS", "DR", "MaxD", "MaxDeltaV"),
        _ROW.format("", "", "s", "s", speed, speed, rate, rate, speed),
        "-" * WIDTH,
        *(
            _row(kind.capitalize(), [each for each in study.conflicts if each.type == kind])
            for kind in get_args(ConflictType)
        ),
        "-" * WIDTH,
        _row("All", study.conflicts),
        "",
        "Measures are means.",
    ]
    if touching := sum(each.pet == 0.0 for each in study.conflicts):
        lines[-1] += f" In {touching:,} the vehicles' rectangles overlapped, so PET is 0."
    if artefacts := sum(each.artefact for each in study.conflicts):
        lines.append(f"Artefacts of SSAM's projection, marked in the list: {artefacts:,}.")
    if limits.pet_only:
        count = len(study.pet_conflicts)
        lines.append(
            f"Crossings with PET under {limits.pet_only:g} s, whatever their TTC: {count:,}."
        )
    return "\n".join(lines)


def _row(name: str, conflicts: Sequence[Conflict]) -> str:
    means = (
        f"{fmean(getattr(each, measure) for each in conflicts):.2f}" if conflicts else "-"
        for measure in MEASURES
    )
    return _ROW.format(name, f"{len(conflicts):,}", *means)
