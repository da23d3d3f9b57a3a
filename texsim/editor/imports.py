"""Files that are dropped on the page: a Synchro export, a count, a TEXAS project or a scenario."""

import re
import tempfile
from base64 import b64decode
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from texsim.editor.changes.keys import spelling
from texsim.editor.changes.phasing import usual_left_turns
from texsim.editor.design import Design, Keys
from texsim.editor.folder import Folder
from texsim.editor.starter import GUESSED, for_count
from texsim.formats.conversion import Conversion
from texsim.formats.counts.choices import Choices
from texsim.formats.counts.count import date_at
from texsim.formats.counts.into import written_into
from texsim.formats.counts.peak import chosen, moment, whole_hours
from texsim.formats.counts.reading import read_count
from texsim.formats.counts.sites import site_names
from texsim.formats.counts.summary import as_json
from texsim.formats.texas.convert import convert as convert_texas
from texsim.formats.texas.project import read_project
from texsim.formats.utdf.convert import convert as convert_utdf
from texsim.formats.utdf.listing import list_nodes
from texsim.formats.utdf.sections import read_utdf
from texsim.problems import ScenarioError, refusal
from texsim.readers.text import read_text
from texsim.readers.toml import parse_toml
from texsim.scenario.io.bases import BASE_KEYS
from texsim.scenario.io.overrides import plain
from texsim.scenario.io.writing import to_toml

Answer = dict[str, Any]

_READING = ("directions", "times", "dates", "on_red")
"""How to read a count, where its file leaves it open."""


def imported(
    folder: Folder, files: list[dict[str, str]], choices: dict[str, Any], into: Design | None
) -> Answer:
    """The kind of file, what there is to choose, and the scenario that `choices` give or why there
    is none. A count goes `into` a design if there is one."""
    answer: Answer = {}
    with _on_disk(folder, files) as paths:
        try:
            _convert(folder, paths, choices, into, answer)
        except ScenarioError as error:
            answer["fault"] = str(error).replace(str(paths[0].parent / "_")[:-1], "")
    return answer


@contextmanager
def _on_disk(folder: Folder, files: list[dict[str, str]]) -> Iterator[list[Path]]:
    """The readers take files, and name them in their messages."""
    with tempfile.TemporaryDirectory(dir=folder.own("scratch")) as place:
        paths = []
        for file in files:
            name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", file["name"]).strip(". ")[-100:]
            paths.append(Path(place, name or "file"))
            paths[-1].write_bytes(b64decode(file["contents"]))
        yield paths


def _convert(
    folder: Folder, paths: list[Path], choices: dict[str, Any], into: Design | None, answer: Answer
) -> None:
    marks = {
        mark: p for p in paths for mark in (b"$DATAGDV", b"$DATASIM") if mark in p.read_bytes()[:40]
    }
    if marks or len(paths) > 1:
        answer["kind"] = "texas"
        if len(marks) < 2:
            fault = "A TEXAS project is two files, and any other import is one."
            raise refusal("", fault, "Choose its gdvdata and simdata together.")
        answer |= _of(convert_texas(read_project(marks[b"$DATAGDV"], marks[b"$DATASIM"])))
    elif paths[0].suffix.lower() == ".toml":
        answer |= {"kind": "scenario", "text": read_text(paths[0]), "notes": []}
    else:
        try:
            network = read_utdf(paths[0])
        except ScenarioError:
            answer["kind"] = "count"
            _count(folder, paths[0], choices, into, answer)
            return
        nodes = list_nodes(network)
        node = choices.get("node", next((n for n in nodes if "problem" not in n), nodes[0])["node"])
        answer |= {"kind": "utdf", "nodes": nodes, "node": node}
        answer |= _of(convert_utdf(network, node, units=choices.get("units")))


def _of(conversion: Conversion) -> Answer:
    return {"text": conversion.text, "notes": conversion.notes}


def _count(
    folder: Folder, path: Path, choices: dict[str, Any], into: Design | None, answer: Answer
) -> None:
    reading = Choices(**{name: choices[name] for name in _READING if name in choices})
    sites = site_names(str(path), reading)
    site = choices.get("site", sites[0] if len(sites) > 1 else None)
    answer |= {"sites": sites, "site": site}
    count = read_count(path, replace(reading, site=site))
    hours = {each.start: each for each in whole_hours(count)}
    hour = hours.get(choices.get("hour", -1)) or chosen(count)
    answer["count"] = as_json(count, hour, date_at(hour.start))
    answer["hour"] = hour.start
    answer["hours"] = [
        {
            "start": start,
            "words": moment(start) if count.timed else "Untimed",
            "volume": each.volume,
        }
        for start, each in hours.items()
    ]
    notes = [*answer["count"]["notes"], *answer["count"]["warnings"]]
    if into is None:
        keys, guesses = for_count(count, hour, path.stem), [GUESSED]
    else:
        into.resolution_or_refusal()
        keys, guesses = plain(into.keys), []
    # Only the approaches change, so the files that the scenario names need not be at hand.
    draft = path.with_name("the scenario" + "_" * (path.name == "the scenario"))
    draft.write_text(to_toml(keys | dict.fromkeys(("emissions", *BASE_KEYS))), encoding="utf-8")
    text, remarks = written_into(str(draft), count, hour, str(draft))
    counted: Keys = parse_toml(text)["approaches"]
    keys["approaches"] = {name: counted[spelling(counted, name)] for name in keys["approaches"]}
    heading = f"The hour{f' from {moment(hour.start)}' * count.timed} of the count {path.name}."
    if into is None:
        started = Design(folder, None, to_toml(keys))
        for name, kind in usual_left_turns(started, afresh=True).items():
            keys["approaches"][name]["left_turn"] = kind
    answer["text"] = into.with_keys(keys).text if into else to_toml(keys, heading)
    answer["notes"] = [*guesses, *remarks, *notes]
