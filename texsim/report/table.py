"""The results table: plain text, within 80 columns."""

import textwrap
import unicodedata

from rich.cells import cell_len, set_cell_size

from texsim.measures.emissions import FUEL_UNITS
from texsim.measures.spread import PERCENTS
from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.report.incidents import close_call_columns, incident_sentences
from texsim.report.measure_labels import format_number, measure_label, unit_of, with_unit
from texsim.report.movement_table import Row, exceeds_storage, listed_groups, movement_rows
from texsim.report.places import crosswalk_names
from texsim.scenario.resolve.emissions import borrowed_rates
from texsim.scenario.site import Site, is_internal

WIDTH = 80
NAME_WIDTH = 16
_ROW = "{:>6}{:>7}{:>8}{:<9}{:>3}{:>5}{:>7}{:>6}{:>7}{:>6}"
PEAK_ROW = "{:>6}{:>15}{:>5}{:>6}"
_NOTHING = "-"
PHASE_COLUMNS = (
    ("", "Greens", "greens", 0),
    ("Mean", "green, s", "green", 1),
    ("Gap", "outs", "gap_outs", 0),
    ("Max", "outs", "max_outs", 0),
    ("Force", "offs", "force_offs", 0),
    ("", "Skips", "skips", 0),
    ("Arrivals", "on green, %", "arrivals_on_green", 0),
    ("Split", "failures", "split_failures", 1),
)
CONFLICT_COLUMNS = (
    ("Conflicts", "an hour", "conflicts", 1),
    ("Rear", "end", "conflicts_rear_end", 1),
    ("Lane", "change", "conflicts_lane_change", 1),
    ("", "Crossing", "conflicts_crossing", 1),
    ("SSAM's", "artefacts", "conflicts_artefact", 1),
    ("Mean", "TTC, s", "conflict_ttc", 2),
    ("Mean", "PET, s", "conflict_pet", 2),
)
EMISSION_COLUMNS = (
    ("CO2", "kg/h", "co2", 1),
    ("CO", "g/h", "co", 0),
    ("NOx", "g/h", "nox", 1),
    ("HC", "g/h", "hc", 1),
    ("PM2.5", "g/h", "pm25", 1),
)
CROSSWALK_COLUMNS = (
    ("Volume", "ped/h", "volume", 0),
    ("Mean", "delay, s", "delay", 1),
    ("Longest", "delay, s", "delay_max", 0),
    ("", "LOS", "los", 0),
)
"""The two lines of the heading, the measure, and its decimals."""


def results_table(site: Site, results: Summary, plus_minus: str = "±") -> str:
    """A row for each approach, each of its movements that had traffic, and the intersection."""
    runs, unit = results["runs"], OUTPUT_UNITS[site.units].length_name
    rule = "-" * WIDTH
    lines = [
        fitted(site.name, WIDTH),
        about_runs(site, results),
        "",
        " " * NAME_WIDTH + "Demand Volume  Control delay  LOS  v/c  Total Stops Queue    Bay",
        _line("", "veh/h", "veh/h", "s/veh", "", "", "", "delay", "/veh", f"{unit} ", unit),
        rule,
    ]
    rows, entries = movement_rows(site, results), listed_groups(site, results)
    pairs = [(row, entry) for row, (_, entry, _) in zip(rows, entries, strict=True)]
    *body, total = (_row(*pair, plus_minus) for pair in pairs)
    lines += [*body, rule, total, ""]
    spread = f"{plus_minus} is the 95% confidence interval. " if runs > 1 else ""
    lines.append(f"{spread}Queue is the 95th-percentile back of queue.")
    if any(map(exceeds_storage, rows)):
        lines.append("* marks a queue that is longer than its turn bay.")
    if inner := [each.name for k, each in enumerate(site.approaches) if is_internal(site, k)]:
        lines.append(f"{', '.join(inner)}: from the first junction on, and counted above as well.")
    if results["intersection"]["unfinished"]["mean"]:
        lines.append("> marks a lower bound: some vehicles had not left when the run stopped.")
    for sentence in incident_sentences(results, plus_minus):
        lines += textwrap.wrap(sentence, WIDTH)
    lines += _peak_lines(site, results, pairs)
    lines += _spread_lines(site, results, plus_minus)
    lines += _signal_lines(site, results)
    by_approach = {**results["approaches"], "Intersection": results["intersection"]}
    if site.conflicts:
        lines += _table("Approach", by_approach, CONFLICT_COLUMNS, NAME_WIDTH)
        if more := close_call_columns(results):
            lines += _table("Conflicts an hour", by_approach, more, NAME_WIDTH + 1)
    if site.emitters:
        fuel = ("Fuel", f"{FUEL_UNITS[site.units]}/h", "fuel", 1)
        lines += _table("Approach", by_approach, (fuel, *EMISSION_COLUMNS), NAME_WIDTH)
        note = borrowed_rates(site, results["scenario"]["emissions"]["classes"])
        lines += textwrap.wrap(printable(note), WIDTH)
    return "\n".join(line.rstrip() for line in lines).lstrip("\n")


def about_runs(site: Site, results: Summary) -> str:
    runs: int = results["runs"]
    return (
        f"{runs} run{'s' * (runs != 1)} of {_time(site.duration)} after {_time(site.warmup)} of "
        f"warm-up, seed {results['seed']}, {site.behavior.profile} profile"
    )


def printable(text: str) -> str:
    """A user's text without the control characters that a terminal would act on."""
    return "".join(" " if unicodedata.category(each) == "Cc" else each for each in text)


def _spread_lines(site: Site, results: Summary, plus_minus: str) -> list[str]:
    lines = []
    if (outcome := results.get("tolerance")) and outcome["met"]:
        name = outcome["measure"]
        wanted = with_unit(format_number(outcome["wanted"]), unit_of(name, site.units))
        lines.append(
            fitted(f"Tolerance met: {measure_label(name)} to {plus_minus} {wanted}.", WIDTH)
        )
    if site.demand_variation or outcome:
        spread = results["percentiles"]
        places = {**spread["approaches"], "Intersection": spread["intersection"]}
        heading = "".join(f"{percent}th".rjust(8) for percent in PERCENTS)
        lines += ["", "Percentiles of control delay over the runs, s/veh"]
        lines += [" " * NAME_WIDTH + heading, "-" * (NAME_WIDTH + len(heading))]
        for place, own in places.items():
            cells = (_number(value, 1).rjust(8) for value in own["control_delay"].values())
            lines.append(fitted(place, NAME_WIDTH) + "".join(cells))
    return lines


def _signal_lines(site: Site, results: Summary) -> list[str]:
    lines = []
    if site.signal is not None and site.signal.actuated:
        lines += _table("Phase", results["phases"], PHASE_COLUMNS, len("Phase"))
    if site.crosswalks:
        walks = {
            words.removesuffix(" crosswalk") if len(words) > NAME_WIDTH else words: results[
                "crosswalks"
            ][k]
            for k, words in crosswalk_names(site).items()
        }
        lines += _table("Pedestrians", walks, CROSSWALK_COLUMNS, NAME_WIDTH)
    return lines


def _table(
    title: str, entries: Summary, columns: tuple[tuple[str, str, str, int], ...], name_width: int
) -> list[str]:
    widths = [max(len(upper), len(lower), 5) + 2 for upper, lower, _, _ in columns]

    def line(name: str, cells: list[str]) -> str:
        return fitted(name, name_width) + "".join(map(str.rjust, cells, widths))

    def cell(entry: Summary, measure: str, places: int) -> str:
        if measure == "los":
            return str(entry.get("los") or _NOTHING)
        return _number(entry[measure]["mean"], places)

    rows = [
        line(name, [cell(entry, measure, places) for _, _, measure, places in columns])
        for name, entry in entries.items()
    ]
    heading = [line("", [each[0] for each in columns]), line(title, [each[1] for each in columns])]
    return ["", *heading, "-" * min(WIDTH, name_width + sum(widths)), *rows]


def _row(row: Row, entry: Summary, plus_minus: str) -> str:
    def mean(measure: str, decimals: int) -> str:
        return _number(entry[measure]["mean"], decimals)

    interval = entry["control_delay"]["ci95"]
    return _line(
        _indented(row),
        mean("demand", 0),
        mean("volume", 0),
        (">" if entry["unfinished"]["mean"] else "") + mean("control_delay", 1),
        "" if interval is None else f" {plus_minus} {_number(interval, 1)}",
        (entry["los"] or _NOTHING) + " ",
        _ratio(row["v_c"]),
        mean("total_delay", 1),
        mean("stops", 2),
        _number(row["back_of_queue_95"], 0) + ("*" if exceeds_storage(row) else " "),
        "" if row["storage"] is None else _number(row["storage"], 0),
    )


def _indented(row: Row) -> str:
    name: str = row["name"]
    return f"  {name}" if row["kind"] == "movement" else name


def _ratio(v_c: float | None) -> str:
    return _number(v_c, 2) if v_c is None or v_c < 9.995 else ">10"


def _peak_lines(site: Site, results: Summary, pairs: list[tuple[Row, Summary]]) -> list[str]:
    if "peak_quarter" not in results:
        return []
    start = (results["peak_quarter"]["start"] - site.warmup) / 60
    heading = PEAK_ROW.format("Demand", "Control delay", "LOS", "v/c")
    lines = ["", f"Peak quarter hour, minutes {start:g} to {start + 15:g}"]
    lines += [" " * NAME_WIDTH + heading, "-" * (NAME_WIDTH + len(heading))]
    for row, entry in pairs:
        cells = PEAK_ROW.format(
            _number(entry["peak_demand"]["mean"], 0),
            _number(row["peak_control_delay"], 1),
            (row["peak_los"] or _NOTHING) + " ",
            _ratio(row["peak_v_c"]),
        )
        lines.append(fitted(_indented(row), NAME_WIDTH) + cells)
    return lines


def _line(name: str, *cells: str) -> str:
    return fitted(name, NAME_WIDTH) + _ROW.format(*cells)


def _number(value: float | None, decimals: int) -> str:
    """Large values drop their decimals, which mean nothing and would not fit."""
    if value is None:
        return _NOTHING
    return f"{value:.{decimals if value < 10 ** (4 - decimals) / 10 else 0}f}"


def fitted(text: str, width: int) -> str:
    """Cut from the middle, since the end of a movement's name is what tells it from the next."""
    text = printable(text)
    if cell_len(text) > width:
        text = set_cell_size(text, width - 3 - cell_len(text[-4:])) + "..." + text[-4:]
    return set_cell_size(text, width)


def _time(seconds: float) -> str:
    return f"{seconds / 60:g} min" if seconds and seconds % 60 == 0 else f"{seconds:g} s"
