"""One made-up count, written in each layout independently of the reader."""

import csv
import io
from pathlib import Path

import openpyxl
import pytest

from texsim.formats.counts.choices import Choices
from texsim.formats.counts.peak import chosen
from texsim.formats.counts.reading import read_count
from texsim.formats.counts.summary import as_json

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")

WAYS = {"NB": "Northbound", "SB": "Southbound", "EB": "Eastbound", "WB": "Westbound"}
LEGS = {"NB": "S", "SB": "N", "EB": "W", "WB": "E"}
TURNS = {"L": "Left", "T": "Thru", "R": "Right"}
MOVES = [way + turn for way in WAYS for turn in TURNS]
# Minutes, and a weight for each. An hour across the gap would outweigh the true peak.
WEIGHTS = {690: 3, 705: 3, 720: 4, 735: 6, 750: 5, 765: 9, 960: 9, 975: 4, 990: 3, 1005: 3}
PEAK = {move: 24 * number for number, move in enumerate(MOVES, 1)}
"""From 12:00, whose weights add up to 24."""


def volume(minute, move):
    return WEIGHTS[minute] * (MOVES.index(move) + 1)


def clock(minute):
    return "{:02}:{:02}".format(*divmod(minute, 60))


def twelve(minute, half=True):
    text = f"{(minute // 60 - 1) % 12 + 1}:{minute % 60:02}"
    return f"{text} {'AM' if minute < 720 else 'PM'}" if half else text


def wide(time=clock, name=str, number=str):
    rows = [[time(at), *(number(volume(at, move)) for move in MOVES)] for at in WEIGHTS]
    return [["Time", *map(name, MOVES)], *rows]


def stacked(classes=("Lights", "Mediums"), ways=WAYS):
    """The second class has one vehicle in every cell, and any others but "Totals" have 50."""
    rows = [["Study Name", "Elm & 3rd"], ["Start Date", "5/22/2024"], ["Start Time", "11:30 AM"]]
    for index, title in enumerate(classes):
        rows += [[], [title], ["", *(cell for way in ways.values() for cell in (way, "", ""))]]
        rows += [["", *("West St", "", "") * 4], ["Start Time", *[*TURNS.values()] * 4]]
        for at in WEIGHTS:
            kind = 3 if title == "Totals" else min(index, 2)
            cells = ([volume(at, m) - 1, 1, 50, volume(at, m) + 50][kind] for m in MOVES)
            rows.append([twelve(at), *cells])
    return rows


def camera():
    rows = [["Intersection", "", "Elm"], ["", "Right", "Through", "Left"], ["Northbound", 7, 8, 9]]
    rows += [["", *(c for way in (*WAYS.values(), "Unassigned") for c in (way, "", "", "", ""))]]
    rows += [["", *("R", "", "T", "L", "U") * 5]]
    for at in WEIGHTS:
        ours = [volume(at, way + t) if t in "LTR" else "" for way in WAYS for t in "R-TLU"]
        rows.append([clock(at), *ours, 900, "", 900, 900])
    columns = zip(*(row[1:] for row in rows[-len(WEIGHTS) :]), strict=True)
    return [*rows, ["Total", *(sum(filter(None, column)) or "" for column in columns)]]


def long(heading="site,timestamp,class,entry_leg,movement,count", ways=LEGS):
    """By the minute, with each quarter's traffic in two of them and no rows of zeros."""
    rows = [heading.split(",")]
    for at in WEIGHTS:
        for move in MOVES:
            way, turn = ways[move[:2]], TURNS[move[2]].lower()
            for minute, kind, count in ((0, "Lights", volume(at, move) - 1), (13, "Bus", 1)):
                rows.append(
                    ["Elm", f"2024-05-22 {clock(at + minute)}:00-04", kind, way, turn, count]
                )
        rows.append(["Elm", f"2024-05-22 {clock(at)}:00-04", "Pedestrians", "N", "cw", 70])
        rows.append(["Elm", f"2024-05-22 {clock(at)}:00-04", "Bicycle", "N", "thru", 30])
    return rows


def text_of(rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue()


def save(rows, name="count.csv", separator=",", encoding="utf-8"):
    Path(name).write_bytes(text_of(rows, separator).encode(encoding))
    return name


def workbook(sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("count.xlsx")
    return "count.xlsx"


def is_right(document):
    peak = document["peak"]
    assert {name: count for name, count in peak["movements"].items() if count} == PEAK, peak
    assert (peak["start"][-5:], peak["phf"]) == ("12:00", round(24 / 36, 3))
    assert (document["total"], document["intervals"]) == (78 * sum(WEIGHTS.values()), 10)
    assert not document["warnings"], document["warnings"]
    return True


def read(path, hour=None, date=None, **choices):
    count = read_count(path, Choices(**choices))
    return as_json(count, chosen(count, hour, date))
