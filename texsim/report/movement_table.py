"""The table that goes into a report: level of service, delay, v/c and queue by movement.

The terminal, the pages, the CSV file and the workbook all show these rows.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypedDict

from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.scenario.site import Site, is_internal

Row = dict[str, Any]
"""`name`, `kind` ("approach", "movement" or "total"), `lower_bound`, and each column's key."""


class DesignTable(TypedDict):
    design: str
    rows: list[Row]
    warnings: list[str]


class Column(NamedTuple):
    key: str
    title: str
    unit: str = ""
    decimals: int = 0


class Line(NamedTuple):
    name: str
    kind: str
    rows: list[Row | None]
    """One for each design; None where it has no such traffic."""


def columns_of(tables: Sequence[DesignTable], units: str) -> list[Column]:
    """Those that some design has a value for."""
    length = OUTPUT_UNITS[units].length_name
    columns = (
        Column("demand", "Demand", "veh/h"),
        Column("los", "LOS"),
        Column("control_delay", "Delay", "s/veh", 1),
        Column("control_delay_ci95", "Delay ±", "s/veh", 1),
        Column("capacity", "Capacity", "veh/h"),
        Column("v_c", "v/c", "", 2),
        Column("back_of_queue_95", "95th queue", length),
        Column("storage", "Storage", length),
        Column("peak_los", "Peak LOS"),
        Column("peak_control_delay", "Peak delay", "s/veh", 1),
        Column("peak_v_c", "Peak v/c", "", 2),
    )
    rows = [row for table in tables for row in table["rows"]]
    return [each for each in columns if any(row[each.key] is not None for row in rows)]


def notes_on(columns: Sequence[Column]) -> list[str]:
    notes = {
        "control_delay": "Delay is control delay, and gives the level of service (LOS) by the "
        "Highway Capacity Manual's limits. A movement over capacity is F.",
        "control_delay_ci95": "± is the half-width of the 95% confidence interval of the mean.",
        "v_c": "Capacity and v/c are those of the movement's lane group.",
        "back_of_queue_95": "The queue is the 95th-percentile back of queue, and a turn's counts "
        "its overflow. An approach has the highest v/c and the longest queue of its movements.",
        "storage": "A turn's storage is the length of its bay.",
        "peak_control_delay": "Peak figures are those of the busiest quarter hour.",
    }
    return [notes[column.key] for column in columns if column.key in notes]


def listed_groups(site: Site, results: Summary) -> Iterator[tuple[str, Summary, str]]:
    """The name, the results and the kind of each row of a table by approach and movement."""
    for index, approach in enumerate(site.approaches):
        yield approach.name, results["approaches"][approach.name], "approach"
        # With several junctions, the outer approaches are listed by route.
        by_route = "routes" in results and not is_internal(site, index)
        entries = results["routes" if by_route else "movements"]
        for name in dict.fromkeys(each.name for each in site.movements if each.approach == index):
            entry = entries.get(name)
            if entry and (entry["demand"]["mean"] or entry["volume"]["mean"]):
                yield name, entry, "movement"
    yield "Intersection", results["intersection"], "total"


def movement_rows(site: Site, results: Summary) -> list[Row]:
    rows = [_row(*each) for each in listed_groups(site, results)]
    # A mean over the runs of the worst movement would exceed every row that it sums up.
    for row in (row for row in rows if row["kind"] != "movement"):
        row |= dict.fromkeys(_WORST)
    approach, whole = rows[0], rows[-1]
    for row in rows[:-1]:
        approach = row if row["kind"] == "approach" else approach
        for key in (key for key in _WORST if row[key] is not None):
            for summing in (approach, whole):
                summing[key] = max(row[key], summing[key] or 0.0)
    return rows


_WORST = ("v_c", "back_of_queue_95", "peak_v_c")
_MEANS = ("demand", "control_delay", "capacity", "storage", "peak_control_delay", *_WORST)


def _row(name: str, entry: Summary, kind: str) -> Row:
    return {
        "name": name,
        "kind": kind,
        "los": entry["los"],
        "peak_los": entry.get("peak_los"),
        "lower_bound": bool(entry["unfinished"]["mean"]),
        "control_delay_ci95": entry["control_delay"]["ci95"],
        **{key: entry[key]["mean"] if key in entry else None for key in _MEANS},
    }


def exceeds_storage(row: Row) -> bool:
    queue, storage = row["back_of_queue_95"], row["storage"]
    return storage is not None and queue is not None and round(queue) > round(storage)


def side_by_side(tables: Sequence[DesignTable]) -> list[Line]:
    """The rows of all designs. One that only a later design has goes after the row before it."""
    order: list[tuple[str, str]] = []
    for table in tables:
        place = 0
        for key in ((row["name"], row["kind"]) for row in table["rows"]):
            if key not in order:
                if key[1] == "approach":
                    later = (k for k in range(place, len(order)) if order[k][1] != "movement")
                    place = next(later, len(order))
                order.insert(place, key)
            place = order.index(key) + 1
    order.sort(key=lambda key: key[1] == "total")
    by_key = [{(row["name"], row["kind"]): row for row in table["rows"]} for table in tables]
    return [Line(*key, [rows.get(key) for rows in by_key]) for key in order]


def cell_text(row: Row | None, column: Column, nothing: str = "-") -> str:
    value = row[column.key] if row else None
    if row is None or value is None:
        return nothing
    if isinstance(value, str):
        return value
    bound = ">" * (row["lower_bound"] and column.key == "control_delay")
    return f"{bound}{value:.{column.decimals if value < 999.5 else 0}f}"
