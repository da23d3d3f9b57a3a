"""A finished study: study.json, and the tables, page and scenario that follow from it."""

import copy
import errno
import json
import os
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from texsim.outputs.folder import TABLE, WORKBOOK
from texsim.outputs.tables import text_cell
from texsim.readers.text import read_text
from texsim.report.frames import study_frame
from texsim.report.notebook import study_html
from texsim.report.spreadsheets import table_csv, table_xlsx
from texsim.report.study.tables import Row, StudyDocument, as_text, study_summary
from texsim.safekeeping import remove_output, write_output

FORMAT = 1
"""Rises when a key is removed or changes its meaning."""
DOCUMENT, PAGE, SCENARIO = "study.json", "study.html", "scenario.toml"
TABLES = {
    "compare": ("verdicts", "differences"),
    "evaluate": ("ranking",),
    "sweep": ("cases",),
    "optimize": ("plans", "timing", "search"),
    "calibrate": ("parameters", "errors", "observations"),
    "sensitivity": ("indices", "cases"),
    "fit": ("distributions", "bins"),
}
WRITE_A_SCENARIO = ("optimize", "calibrate")
SET_SIDE_BY_SIDE = ("compare", "evaluate")


class StudyResults:
    """What a study returns. Printing it gives what its command shows."""

    def __init__(self, contents: StudyDocument) -> None:
        self._contents = contents

    def to_dict(self) -> dict[str, Any]:
        """The contents of study.json, as a copy that the caller may change."""
        return copy.deepcopy(self._contents)

    def to_frame(self, table: str | None = None) -> Any:
        """A pandas data frame of one of its tables, by default the first."""
        return study_frame(self._contents, table)

    def _repr_html_(self) -> str:
        return study_html(self._contents)

    def save(self, out: str | os.PathLike[str]) -> None:
        """Write the study's files in a folder, in place of those of an earlier study."""
        from texsim.report.study.page import study_page

        folder, contents = Path(out), self._contents
        files: dict[str, str | bytes] = {DOCUMENT: as_json(contents), PAGE: study_page(contents)}
        files |= {f"{name}.csv": _as_csv(rows) for name, rows in contents["tables"].items() if rows}
        files |= _scenarios_of(contents)
        if designs := contents.get("side_by_side"):
            about, units = f"texsim {study_summary(contents)}", contents["units"]
            files[TABLE] = table_csv(designs, units)
            files[WORKBOOK] = table_xlsx(contents["name"], about, designs, units)
        earlier = check_folder(folder, contents["study"], _scenarios_of(contents))
        # study.json goes first, since it is what marks the rest as texsim's own.
        for name, text in files.items():
            write_output(
                folder / name, text.encode(errors="replace") if isinstance(text, str) else text
            )
        for name in earlier - files.keys():
            remove_output(folder / name)

    def __str__(self) -> str:
        return as_text(self._contents)

    def __repr__(self) -> str:
        return f"<StudyResults of {self._contents['study']}: {self._contents['name']!r}>"


def as_json(contents: StudyDocument) -> str:
    return json.dumps(contents, indent=2, allow_nan=False) + "\n"


def _as_csv(rows: list[Row]) -> str:
    def cell(value: object) -> str:
        if value is None or isinstance(value, str):
            return text_cell(value or "")
        return json.dumps(value)

    lines = [list(rows[0]), *(list(row.values()) for row in rows)]
    return "".join(",".join(map(cell, line)) + "\n" for line in lines)


def _scenarios_of(contents: StudyDocument) -> dict[str, str]:
    """The text of each scenario file that the study writes, by its name."""
    one = {SCENARIO: contents["scenario_file"]} if contents.get("scenario_file") else {}
    return one | dict(contents.get("scenario_files", {}))


def check_folder(folder: Path, study: str, scenarios: Iterable[str] = ()) -> set[str]:
    """The files of an earlier study there. Raises OSError if the user's own are in the way."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        message = f"{error.strerror}. Choose an output folder that can be written to."
        raise OSError(error.errno, message, str(folder)) from None
    earlier: set[str] = set()
    with suppress(ValueError, LookupError, TypeError, RecursionError):
        contents = json.loads(read_text(folder / DOCUMENT))
        if contents["format"] and contents["version"]:
            earlier = _files_of(contents["study"]) - {SCENARIO, TABLE, WORKBOOK}
        if "side_by_side" in contents:
            earlier |= {TABLE, WORKBOOK}
        # Once it has been edited, a scenario is the user's.
        there = {path.name for path in folder.glob("*.toml")}
        for name, text in _scenarios_of(contents).items():
            earlier |= {name} if name in there and read_text(folder / name) == text else set()
    # A run in the same folder writes a table of the same name.
    for name in sorted({*_files_of(study), *scenarios} - earlier):
        if name in (TABLE, WORKBOOK) and (folder / name).is_file():
            continue
        if os.path.lexists(folder / name):
            message = (
                "texsim did not write this as it stands, and will not replace it. Move it, or "
                "choose another output folder."
            )
            raise FileExistsError(errno.EEXIST, message, str(folder / name))
    return earlier


def _files_of(study: str) -> set[str]:
    scenario = [SCENARIO] if study in WRITE_A_SCENARIO else []
    table = [TABLE, WORKBOOK] if study in SET_SIDE_BY_SIDE else []
    return {DOCUMENT, PAGE, *scenario, *table, *(f"{name}.csv" for name in TABLES[study])}
