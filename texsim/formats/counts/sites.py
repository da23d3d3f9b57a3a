"""From a file to the rows of one of its intersections."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, groupby, islice

from texsim.formats.counts import words
from texsim.formats.counts.across import with_times_down
from texsim.formats.counts.choices import Choices
from texsim.formats.counts.clock import NOON, unwound
from texsim.formats.counts.headings import Heading, heading_at
from texsim.formats.counts.labels import has_arms, relabelled
from texsim.formats.counts.tables import Table, tables_in
from texsim.problems import ScenarioError, listed, refusal
from texsim.readers.sheets import Row, Sheet, quoted, read_sheets

MOST_LISTED = 20
_SKIPPED = ("", "-", "skip")
_PLACE_OR_DAY = (
    r"(?i)[&@/]| (at|and) |^(site|int\w*|loc\w*) ?#?\d|day|\d[-.]\d+[-.]\d"
    r"|\b(mon|tues?|wed|thu(rs?)?|fri|sat|sun|am|pm|before|after)\b"
)
"""The name of a sheet that is another count, and no class."""


@dataclass(eq=False)
class Part:
    """The rows of one table that belong to one site."""

    table: Table
    positions: list[range] = field(default_factory=list)
    """Among the table's rows."""
    rows: list[Row] = field(default_factory=list)
    dates: list[str] = field(default_factory=list)
    minutes: list[int] = field(default_factory=list)
    """One of each for each row."""
    unwound: bool = False
    """Whether the order of the rows, or a title, changed any time."""
    sheet_is_class: bool = False


def site_in(source: str, choices: Choices) -> tuple[list[str], list[Part]]:
    """The site's names, and its rows of each table. Raises `ScenarioError` unless there is one."""
    sites, wanted = _sites(_tables(source, choices), choices), choices.site
    names = {name: [name, *_other_names(parts[0])] for name, parts in sites.items()}
    matches = list(sites) if wanted is None else _matching(wanted, names)
    if len(matches) == 1:
        return names[matches[0]], sites[matches[0]]
    every = [part for parts in sites.values() for part in parts]
    if wanted and len(sites) == 1:
        # Sheets that are taken for the classes of one site can still be read singly.
        sheets = {part: f"{next(iter(sites))} {part.table.sheet.name}".strip() for part in every}
        if len(one := _matching(wanted, {name: [name] for name in sheets.values()})) == 1:
            return one, [part for part in every if sheets[part] == one[0]]
    shown = [
        quoted(name) + "".join(f" ({quoted(other)[1:-1]})" for other in names[name][1:2])
        for name in islice(matches or sites, MOST_LISTED)
    ]
    shown += ["others"] * (len(matches or sites) > MOST_LISTED)
    fault = f"has {len(matches):,} sites." if matches else f"has no site {quoted(wanted or '')}."
    remedy = f"Choose with --site: {listed(shown)}."
    if matches and len({part.table.sheet.name for part in every}) > 1:
        remedy += " If the sheets are classes at one site, name each with --class."
    raise refusal(source, fault, remedy)


def site_names(source: str, choices: Choices) -> list[str]:
    """Those that `choices.site` may name. Raises `ScenarioError` for a file that is no count."""
    return list(_sites(_tables(source, choices), choices))


def _matching(wanted: str, names: dict[str, list[str]]) -> list[str]:
    word = wanted.strip().casefold()
    own = [site for site in names if site.casefold() == word]
    whole = [site for site in names if word in map(str.casefold, names[site])]
    # Part of a name will do, but 1 is no part of 12.
    part = [s for s in names if any(word in n.casefold() and not n.isdigit() for n in names[s])]
    return own or whole or part


def _other_names(part: Part) -> list[str]:
    """A file often has one column for a site's number, and another for its name."""
    labels = part.table.heading.left_out
    columns = [
        n for n in labels if words.role_of(labels[n]) == "site" or labels[n].casefold() == "name"
    ]
    return sorted(
        filter(None, map(part.rows[0].cell, columns)),
        key=lambda name: not re.search(r"[^\W\d]", name),
    )


def _tables(source: str, choices: Choices) -> list[Table]:
    sheets = [with_times_down(s) for s in relabelled(source, read_sheets(source), choices.labels)]
    given = _given_heading(choices.columns) if choices.columns else None

    def found(timed: bool) -> list[Table]:
        every = [table for sheet in sheets for table in tables_in(source, sheet, given, timed)]
        tables = [table for table in every if table.rows]
        for table in tables[:1]:
            table.passed_over += [at for lost in every if not lost.rows for at in lost.passed_over]
        return tables

    # A summary with no times is read only when there is nothing finer.
    tables = found(timed=True) or found(timed=False)
    if not tables:
        raise _unrecognised(source, sheets, given)
    return tables


def _given_heading(names: tuple[str, ...]) -> Heading:
    row = Row(0, tuple("" if name.casefold() in _SKIPPED else name for name in names))
    remedy = (
        "Name each column: time, date, site, class, a movement such as NBL, or skip. With a row "
        "for each movement, use direction or leg, then turn or exit, and count."
    )
    readers = (words.role_of, words.movement_in, words.classed_turn_in, words.kind_of)
    for name in filter(None, row.cells):
        if not any(reader(name) for reader in readers):
            raise refusal("--columns", f"{quoted(name)} is no known heading.", remedy)
    if heading := heading_at(row, [], timed=False):
        return heading
    raise refusal("--columns", "does not say which movements are counted.", remedy)


def _unrecognised(source: str, sheets: list[Sheet], given: Heading | None) -> ScenarioError:
    if any(row.cells[0].casefold() == "[lanes]" for row in sheets[0].rows):
        return refusal(source, "is a UTDF network.", "Read it with `texsim import utdf`.")
    if given:
        return refusal(source, "has no figures in those columns.", "Check --columns.")
    if any(map(has_arms, sheets)):
        remedy = "Give each arm its leg, as in --label A=north --label B=east."
        return refusal(source, "names its arms, but does not say where they lie.", remedy)
    return refusal(
        source,
        "has no rows of figures under headings that name movements.",
        'Say what the columns are, as in --columns "time,NBL,NBT,NBR,skip,SBL" or '
        '--columns "date,time,direction,turn,count".',
    )


def _sites(tables: list[Table], choices: Choices) -> dict[str, list[Part]]:
    sites: dict[str, list[Part]] = defaultdict(list)
    for table in tables:
        for name, part in _parts_of(table).items():
            sites[name].append(part)
    chosen = {name.casefold() for name in choices.classes}
    for name, parts in list(sites.items()):
        for part in parts:
            sheet = part.table.sheet.name
            known = words.kind_of(sheet) or words.is_class(sheet) or sheet.casefold() in chosen
            part.sheet_is_class = bool(known)
        if not _sheets_overlap(parts):
            continue
        apart = any(re.search(_PLACE_OR_DAY, part.table.sheet.name) for part in parts)
        if chosen & {part.table.sheet.name.casefold() for part in parts} or (name and not apart):
            for part in parts:  # Their titles all name the same site.
                part.sheet_is_class = True
            continue
        del sites[name]
        for part in parts:
            sites[f"{name} {part.table.sheet.name}".strip()].append(part)
    return sites


def _sheets_overlap(parts: list[Part]) -> bool:
    """Whether sheets cover the same times and movements, and are not known to be classes."""
    if len({part.table.sheet.name for part in parts}) == 1:
        return False
    times: dict[str, set[object]] = defaultdict(set)
    for part in parts:
        table = part.table
        if not part.sheet_is_class and not re.search("(?i)peak|summary", table.sheet.name):
            kind = table.title if words.is_class(table.title) else ""
            ways = frozenset(column.direction for column in table.heading.columns)
            way = len(ways) == 1 and table.heading.is_wide and (ways, table.heading.columns[0].turn)
            whens = zip(part.dates, part.minutes, strict=True)
            times[table.sheet.name].update((kind, way, when) for when in whens)
    return any(one & other for one, other in combinations(times.values(), 2))


def _sites_and_dates(table: Table) -> Iterator[tuple[str, str]]:
    """Of each row. A site or a date that is written once holds for the rows below it."""
    column = table.heading.roles.get("site")
    first = "" if column is None else next(filter(None, (r.cell(column) for r in table.rows)), "")
    site, date = first or table.site, table.date
    for row, own in zip(table.rows, table.dates, strict=True):
        site, date = (first and row.cell(column)) or site, own or date
        yield site, date


def _parts_of(table: Table) -> dict[str, Part]:
    parts: dict[str, Part] = defaultdict(lambda: Part(table))
    end = 0
    for (site, date), run in groupby(_sites_and_dates(table)):
        start, end = end, end + len(list(run))
        stamps = table.stamps[start:end]
        if table.heading.is_wide and "class" not in table.heading.roles:
            minutes = unwound(stamps)
        else:
            # With many rows to a time, each time counts once in the order.
            times = list(dict.fromkeys(stamps))
            known = dict(zip(times, unwound(times), strict=True))
            minutes = [known[stamp] for stamp in stamps]
        if table.afternoon and all(each.either_half for each in stamps) and max(minutes) < NOON:
            minutes = [minute + NOON for minute in minutes]
        part = parts[site]
        part.positions.append(range(start, end))
        part.rows += table.rows[start:end]
        part.dates += [date] * (end - start)
        part.minutes += minutes
        part.unwound |= minutes != [stamp.minute for stamp in stamps]
    return parts
