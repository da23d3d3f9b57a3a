"""Writes a small UTDF file, independently of the reader."""

from copy import deepcopy

from formats.counted import save

from texsim.formats.utdf.convert import convert
from texsim.formats.utdf.sections import read_utdf

COLUMNS = [way + turn for way in ("NB", "SB", "EB", "WB") for turn in "LTR"]


def row(*values):
    return dict(zip(COLUMNS, values, strict=True))


def phases(*values):
    return {f"D{number}": value for number, value in enumerate(values, 1)}


_ = ""
NODE = {
    "Network": {"Metric": 0, "HV": 0.05, "PHF": 1, "growth": 1},
    # Node 1, with its neighbours to the south, north, west and east.
    "Nodes": {1: (0, 0, 0), 2: (1, -100, -600), 3: (1, 0, 600), 4: (1, -900, 0), 5: (1, 900, 0)},
    "Links": {
        "Up ID": {"NB": 2, "SB": 3, "EB": 4, "WB": 5},
        "Name": {"NB": "Café St", "EB": "Main"},
        "Distance": {"NB": 608, "SB": "*600", "EB": 900, "WB": 900},
        "Speed": {"NB": 30, "SB": 30, "EB": 40, "WB": 40},
    },
    "Lanes": {
        "Dest Node": row(4, 3, 5, 5, 2, 4, 3, 5, 2, 2, 4, 3),
        "Lanes": row(0, 1, 0, 0, 1, 0, 1, 2, 0, 1, 2, 0),
        "Shared": row(_, 3, _, _, 3, _, 0, 2, _, 0, 2, _),
        "Storage": {"EBL": 150, "WBL": 120},
        "Phase1": row(_, 8, _, _, 4, _, 5, 2, _, 1, 6, _),
        "PermPhase1": {"NBL": 8, "SBL": 4},
        "Volume": row(20, 100, 30, 25, 90, 35, 60, 600, 40, 50, 500, 45),
        "IdealFlow": row(*[1800] * 12),
    },
    "Timeplans": {"Control Type": 0, "Cycle Length": 80, "Offset": 0, "Reference Phase": 206},
    "Phases": {
        "BRP": phases(111, 112, 211, 212, 121, 122, 221, 222),
        "MinGreen": phases(5, 10, _, 8, 5, 10, 0, 8),
        "MaxGreen": phases(10, 35, _, 20, 10, 35, 0, 20),
        "VehExt": phases(2, 3, _, 2.5, 2, 3, 3, 2.5),
        "Yellow": phases(4, 4, _, 3.5, 4, 4, 4, 3.5),
        "AllRed": phases(1, 1, _, 1.5, 1, 1, 0, 1.5),
    },
}


def rows_of(**changes):
    """Each change is to one section: None drops it, and its records are merged."""
    sections, rows = deepcopy(NODE), []
    for name, records in sections.items():
        if changes.get(name, {}) is None:
            continue
        for record, value in changes.get(name, {}).items():
            records[record] = records.get(record, {}) | value if isinstance(value, dict) else value
        rows += [[f"[{name}]"], [f"{name} Data"]]
        if name == "Network":
            rows += [["RECORDNAME", "DATA"], *map(list, records.items())]
        elif name == "Nodes":
            rows += [["INTID", "TYPE", "X", "Y"], *([n, *each] for n, each in records.items())]
        elif name == "Timeplans":
            rows += [["RECORDNAME", "INTID", "DATA"], *([k, 1, v] for k, v in records.items())]
        else:
            columns = list(dict.fromkeys(key for each in records.values() for key in each))
            rows += [["RECORDNAME", "INTID", *columns]]
            rows += [[k, 1, *(v.get(c, "") for c in columns)] for k, v in records.items()]
        rows.append([])
    return rows


def converted(**changes):
    conversion = convert(read_utdf(save(rows_of(**changes), "net.csv")), 1)
    assert not conversion.problems, conversion.problems
    return conversion.scenario, " ".join(conversion.notes)
