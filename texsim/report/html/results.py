"""The headline figures and the tables of results."""

from collections.abc import Iterator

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
from texsim.scenario.site import Site, is_internal


def headline(site: Site, results: Summary) -> Markup:
    whole, unit = results["intersection"], OUTPUT_UNITS[site.units].length_name
    level: tuple[str, Content] = ("Level of service", grade(whole["los"]))
    if whole["los"] is None:
        levels = [entry["los"] for entry in results["approaches"].values() if entry["los"]]
        level = ("Level of service, worst approach", grade(max(levels, default=None)))
    figures: list[tuple[str, Content]] = [
        level,
        ("Control delay, s a vehicle", _control_delay(whole)),
        ("Vehicles served an hour", with_interval(whole["volume"])),
        (f"Longest 95th queue, {unit}", with_interval(whole["reach_95"])),
    ]
    return tag("dl.headline", [tag("div", tag("dt", k), tag("dd", v)) for k, v in figures])


def results_section(site: Site, results: Summary) -> Markup:
    unit = OUTPUT_UNITS[site.units].length_name
    headings = (
        *("", "Demand\nveh/h", "Served\nveh/h", "Control delay\ns/veh", "LOS"),
        *("Total delay\ns/veh", "Stops\nper veh", "95th queue\nveh", f"95th queue\n{unit}"),
    )
    notes = [
        "Control delay is the time lost against the same trip with no control and no other "
        "traffic, and gives the level of service (LOS) by the Highway Capacity Manual's limits. "
        "Total delay is the TEXAS Model's measure. Queues are those of the longest lane. ",
        "± is the 95% confidence interval of the mean. "
        if results["runs"] > 1
        else "One run gives no confidence interval. ",
    ]
    if results["intersection"]["unfinished"]["mean"]:
        notes.append("> marks a lower bound: some vehicles had not left when the run stopped. ")
    if inner := [each.name for k, each in enumerate(site.approaches) if is_internal(site, k)]:
        notes.append(f"{', '.join(inner)}: from the first junction on, and counted above as well.")
    rows = [_row(*each) for each in listed_groups(site, results)]
    return section("Results", table(headings, rows), tag("p.note", notes), _crosswalks(results))


def listed_groups(site: Site, results: Summary) -> Iterator[tuple[str, Summary, str]]:
    """The name, the results and the kind of each row of a table by approach and movement."""
    for index, approach in enumerate(site.approaches):
        yield approach.name, results["approaches"][approach.name], "approach"
        by_route = "routes" in results and not is_internal(site, index)
        entries = results["routes" if by_route else "movements"]
        for name in dict.fromkeys(each.name for each in site.movements if each.approach == index):
            entry = entries.get(name)
            if entry and (entry["demand"]["mean"] or entry["volume"]["mean"]):
                yield name, entry, "movement"
    yield "Intersection", results["intersection"], "total"


def _control_delay(entry: Summary) -> Content:
    return [">" if entry["unfinished"]["mean"] else "", with_interval(entry["control_delay"], 1)]


def _row(name: str, entry: Summary, kind: str) -> Markup:
    return row(
        name,
        number(entry["demand"]["mean"]),
        with_interval(entry["volume"]),
        _control_delay(entry),
        grade(entry["los"]),
        with_interval(entry["total_delay"], 1),
        number(entry["stops"]["mean"], 2),
        number(entry["queue_95"]["mean"], 1),
        with_interval(entry["reach_95"]),
        kind=kind,
    )


def _crosswalks(results: Summary) -> Markup | None:
    rows = [
        row(
            name,
            number(entry["volume"]["mean"]),
            with_interval(entry["delay"], 1),
            with_interval(entry["delay_max"]),
        )
        for name, entry in results["crosswalks"].items()
    ]
    headings = ("Crosswalk", "Pedestrians\nan hour", "Mean wait\ns", "Longest wait\ns")
    return table(headings, rows) if rows else None
