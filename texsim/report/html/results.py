"""The headline figures and the tables of results."""

from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.report.html.markup import (
    Content,
    Markup,
    grade,
    number,
    row,
    section,
    table,
    tag,
    with_interval,
)
from texsim.report.movement_table import Row, exceeds_storage, listed_groups, movement_rows
from texsim.report.places import crosswalk_names
from texsim.scenario.site import Site, is_internal


def headline(site: Site, results: Summary) -> Markup:
    whole, unit = results["intersection"], OUTPUT_UNITS[site.units].length_name
    level: tuple[str, Content] = ("Level of service", grade(whole["los"]))
    if whole["los"] is None:
        levels = [entry["los"] for entry in results["approaches"].values() if entry["los"]]
        level = ("Level of service, worst approach", grade(max(levels, default=None)))
    total = movement_rows(site, results)[-1]
    figures: list[tuple[str, Content]] = [
        level,
        ("Control delay, s a vehicle", _control_delay(whole)),
        ("Highest v/c", number(total["v_c"], 2)),
        ("Vehicles served an hour", with_interval(whole["volume"])),
        (f"Longest 95th queue, {unit}", number(total["back_of_queue_95"])),
    ]
    return tag("dl.headline", [tag("div", tag("dt", k), tag("dd", v)) for k, v in figures])


def results_section(site: Site, results: Summary) -> Markup:
    unit = OUTPUT_UNITS[site.units].length_name
    headings = (
        *("", "Demand\nveh/h", "Served\nveh/h", "Control delay\ns/veh", "LOS"),
        *("Capacity\nveh/h", "v/c", f"95th queue\n{unit}", f"Storage\n{unit}"),
        *("Total delay\ns/veh", "Stops\nper veh"),
    )
    notes = [
        "Control delay is the time lost against the same trip with no control and no other "
        "traffic, and gives the level of service (LOS) by the Highway Capacity Manual's limits. "
        "Capacity and v/c are those of the lane group. The queue is the 95th-percentile back of "
        "queue, in red where it is longer than the turn bay. Total delay is the TEXAS Model's "
        "measure. ",
        "± is the 95% confidence interval of the mean. "
        if results["runs"] > 1
        else "One run gives no confidence interval. ",
    ]
    if results["intersection"]["unfinished"]["mean"]:
        notes.append("> marks a lower bound: some vehicles had not left when the run stopped. ")
    if inner := [each.name for k, each in enumerate(site.approaches) if is_internal(site, k)]:
        notes.append(f"{', '.join(inner)}: from the first junction on, and counted above as well.")
    entries = (entry for _, entry, _ in listed_groups(site, results))
    pairs = list(zip(movement_rows(site, results), entries, strict=True))
    return section(
        "Results",
        table(headings, [_row(*pair) for pair in pairs]),
        tag("p.note", notes),
        _peak(site, results, pairs),
        _crosswalks(site, results),
    )


def _control_delay(entry: Summary) -> Content:
    return [">" if entry["unfinished"]["mean"] else "", with_interval(entry["control_delay"], 1)]


def _row(own: Row, entry: Summary) -> Markup:
    queue = number(own["back_of_queue_95"])
    return row(
        own["name"],
        number(entry["demand"]["mean"]),
        with_interval(entry["volume"]),
        _control_delay(entry),
        grade(entry["los"]),
        "" if own["capacity"] is None else number(own["capacity"]),
        number(own["v_c"], 2),
        tag("span.over", queue) if exceeds_storage(own) else queue,
        "" if own["storage"] is None else number(own["storage"]),
        with_interval(entry["total_delay"], 1),
        number(entry["stops"]["mean"], 2),
        kind=own["kind"],
    )


def _peak(site: Site, results: Summary, pairs: list[tuple[Row, Summary]]) -> Content:
    if "peak_quarter" not in results:
        return None
    start = (results["peak_quarter"]["start"] - site.warmup) / 60
    rows = [
        row(
            own["name"],
            number(entry["peak_demand"]["mean"]),
            with_interval(entry["peak_control_delay"], 1),
            grade(own["peak_los"]),
            number(own["peak_v_c"], 2),
            kind=own["kind"],
        )
        for own, entry in pairs
    ]
    headings = ("", "Demand\nveh/h", "Control delay\ns/veh", "LOS", "v/c")
    title = f"Peak quarter hour, minutes {start:g} to {start + 15:g}"
    return [tag("h3", title), table(headings, rows)]


def _crosswalks(site: Site, results: Summary) -> Markup | None:
    names = crosswalk_names(site)
    rows = [
        row(
            names[name][:1].upper() + names[name][1:],
            number(entry["volume"]["mean"]),
            with_interval(entry["delay"], 1),
            with_interval(entry["delay_max"]),
            grade(entry.get("los")),
        )
        for name, entry in results["crosswalks"].items()
    ]
    headings = ("Crosswalk", "Pedestrians\nan hour", "Mean wait\ns", "Longest wait\ns", "LOS")
    return table(headings, rows) if rows else None
