"""Choosing one intersection among those of a file."""

from collections import defaultdict
from itertools import combinations, islice

from texsim.formats.counts import words
from texsim.formats.counts.tables import Table, tables_in
from texsim.formats.counts.tally import Entry, entries_of
from texsim.problems import listed, refusal
from texsim.readers.sheets import quoted, read_sheets

Parts = list[tuple[Table, list[Entry]]]
MOST_LISTED = 20


def site_in(source: str, wanted: str | None) -> tuple[str, Parts]:
    """The site's name, and its rows of each table. Raises `ScenarioError` unless there is one."""
    sheets = read_sheets(source)
    tables = [table for sheet in sheets for table in tables_in(source, sheet)]
    if not tables:
        if any(row.cells[0].casefold() == "[lanes]" for row in sheets[0].rows):
            raise refusal(source, "is a UTDF network.", "Read it with `texsim import utdf`.")
        raise refusal(
            source,
            "has no rows of times and figures under headings that name movements.",
            'Head the columns "Time, NBL, NBT, ...", or with directions in a row above the turns, '
            'or "Time, Direction, Movement, Count".',
        )
    sites = _sites(tables)
    if wanted is None:
        matches = list(sites)
    else:
        word = wanted.strip().casefold()
        matches = [name for name in sites if name.casefold() == word]
        # Part of a name will do, but 1 is no part of 12.
        matches = matches or [n for n in sites if word in n.casefold() and not n.isdigit()]
    if len(matches) == 1:
        return matches[0], sites[matches[0]]
    names = [quoted(name) for name in islice(matches or sites, MOST_LISTED)]
    names += ["others"] * (len(matches or sites) > MOST_LISTED)
    fault = f"has {len(matches):,} sites." if matches else f"has no site {quoted(wanted or '')}."
    raise refusal(source, fault, f"Choose with --site: {listed(names)}.")


def _sites(tables: list[Table]) -> dict[str, Parts]:
    sites: dict[str, Parts] = defaultdict(list)
    for table in tables:
        by_site = defaultdict(list)
        for entry in entries_of(table):
            by_site[entry.site].append(entry)
        for name, entries in by_site.items():
            sites[name].append((table, entries))
    for name, parts in list(sites.items()):
        if _sheets_overlap(parts):
            del sites[name]
            for part in parts:
                sites[f"{name} {part[0].sheet.name}".strip()].append(part)
    return sites


def _sheets_overlap(parts: Parts) -> bool:
    """Sheets that cover the same times are sites, unless they are classes or directions."""
    times: dict[str, set[object]] = defaultdict(set)
    for table, entries in parts:
        if not words.kind_of(table.sheet.name) and not words.is_sum(table.sheet.name):
            kind = table.title if words.kind_of(table.title) else ""
            way = words.direction_among(table.sheet.name) and table.heading.columns[0].direction
            times[table.sheet.name].update((kind, way, entry.when) for entry in entries)
    return any(one & other for one, other in combinations(times.values(), 2))
