"""From a file to one site's count, by quarter hour, with an account of how it was read."""

import datetime
import math
import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from texsim.formats.counts import words
from texsim.formats.counts.clock import DAY, Order, date_of, order_of
from texsim.formats.counts.sites import site_in
from texsim.formats.counts.tally import Tally, What, When, tally_of
from texsim.formats.counts.words import Direction, Sense
from texsim.problems import listed, refusal
from texsim.readers.sheets import quoted

QUARTER = 15
"""Minutes."""
_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_BY_EIGHTHS = ("T", "R1", "R", "R2", "U", "L2", "L", "L1")
"""A turn, by how many points of the compass it goes clockwise."""
_APPROACHES = ("NB", "SB", "EB", "WB", "NE", "NW", "SE", "SW")

Mark = Literal["start", "end"]
Movement = tuple[str, str]
"""The direction of travel and the turn."""


@dataclass(frozen=True)
class Choices:
    """What the user has settled. None leaves it to the file."""

    site: str | None = None
    directions: Sense | None = None
    times: Mark | None = None
    dates: Order | None = None
    classes: tuple[str, ...] = ()


@dataclass
class Quarter:
    volumes: dict[Movement, float] = field(default_factory=lambda: defaultdict(float))
    heavy: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    """By approach."""
    missing: set[Movement] = field(default_factory=set)


@dataclass
class Count:
    source: str
    site: str
    quarters: dict[int, Quarter] = field(default_factory=dict)
    """By their start, in order: minutes, with DAY for each day of the date's ordinal if dated."""
    movements: list[Movement] = field(default_factory=list)
    by_class: dict[str, float] = field(default_factory=dict)
    knows_heavy: bool = False
    left_out: dict[str, int] = field(default_factory=dict)
    reading: dict[str, str | int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    """Signs that the file is not as it was meant to be."""
    doubts: list[str] = field(default_factory=list)
    """Guesses that change the volumes, each with the flag that settles it."""


def read_count(path: str | os.PathLike[str], choices: Choices | None = None) -> Count:
    """Raises `ScenarioError` for a file that is no count, or that needs a choice."""
    source, choices = os.fspath(path), choices or Choices()
    site, parts = site_in(source, choices.site)
    tally, count = tally_of(source, parts), Count(source, site)
    whats = {what for figures in tally.figures.values() for what in figures}
    if not whats:
        raise refusal(source, "counts no motor vehicles.", "Check its classes and movements.")
    count.reading["layout"] = tally.tables[0].heading.layout
    count.left_out = {label: total for label, total in tally.left_out.items() if total}
    sense = _sense(count, tally, whats, choices.directions)
    movements = {what: _movement(what, sense, choices.directions) for what in whats}
    _fill(count, tally, movements, _starts(count, tally, choices), choices)
    if any(what.turn == words.ON_RED for what in whats):
        count.notes.append("Right turns on red are added to the other right turns.")
    if strange := [label for label in _strange_columns(tally) if label in count.left_out]:
        count.doubts.append(
            f"{quoted(strange[0])} is no known movement, and its {count.left_out[strange[0]]:,} "
            'vehicles are left out. Head the column with its turn, or with "Other" to leave it out.'
        )
    if all(stamp.either_half and minute < 7 * 60 for (_, minute), stamp in tally.stamps.items()):
        count.notes.append("The times have no AM or PM, and are read as early morning.")
    if tally.repeated:
        long = not tally.tables[0].heading.columns[0].direction
        fate = "They are added; remove any that are copies." if long else "Each counts once."
        count.notes.append(f"Rows that repeat earlier ones: {tally.repeated:,}. {fate}")
    if tally.added:
        others = listed(map(quoted, tally.tables[0].heading.left_out.values()), "and")
        count.cautions.append(
            f"{tally.added:,} rows have the time, class and movement of an earlier row, and are "
            f'added to it. If a column tells sites apart, head it "Site"; those not read: {others}.'
        )
    if places := [table.sheet.place(row) for table in tally.tables for row in table.passed_over]:
        count.cautions.append(
            f"Rows with figures but no time are left out: {len(places):,}, from {places[0]}."
        )
    return count


def _strange_columns(tally: Tally) -> Iterator[str]:
    """The labels of unread columns that stand among the movements, or that name a direction."""
    for heading in (table.heading for table in tally.tables):
        first, last = heading.columns[0].index, heading.columns[-1].index
        for index, label in heading.left_out.items():
            if (first < index < last or words.direction_among(label)) and words.may_be_traffic(
                label
            ):
                yield label


def _sense(count: Count, tally: Tally, whats: set[What], chosen: Sense | None) -> Sense:
    """How to read the directions that do not speak for themselves."""
    stated = {what.direction.sense for what in whats}
    bare = sorted(what.direction.point for what in whats if not what.direction.sense)
    sense = chosen or (tally.tables[0].heading.sense if bare else None)
    if not sense and stated & {"travel", "leg"}:
        sense = "travel" if "travel" in stated else "leg"
    if not sense:
        count.doubts.append(
            f'"{bare[0]}" may be the leg that traffic enters by, or its direction of travel; '
            "it is read as the leg. Settle it with --directions leg or --directions travel."
        )
    count.reading["directions"] = sense = sense or "leg"
    return sense


def _movement(what: What, sense: Sense, forced: Sense | None) -> Movement:
    def is_leg(direction: Direction) -> bool:
        return (forced or direction.sense or sense) == "leg"

    heading = (_POINTS.index(what.direction.point) + 4 * is_leg(what.direction)) % 8
    turn = what.turn
    if isinstance(turn, Direction):
        # Traffic that leaves by the north leg is heading north, so an exit has one meaning.
        turn = _BY_EIGHTHS[(_POINTS.index(turn.point) - heading) % 8]
    return _POINTS[heading].ljust(2, "B"), "R" if turn == words.ON_RED else turn


def _starts(count: Count, tally: Tally, choices: Choices) -> dict[When, int]:
    """The start of each interval, counted as `Count.quarters` is."""
    written = sorted({date for date, _ in tally.figures} - {""})
    order, doubtful = (choices.dates, False) if choices.dates else order_of(written)
    days = {"": 0}
    for text in written:
        if (date := date_of(text, order)) is None:
            remedy = "Put it right, or give the order with --dates mdy or --dates dmy."
            raise refusal(count.source, f"{quoted(text)} is not a date.", remedy)
        days[text] = date.toordinal()
    if doubtful:
        first, other = (date_of(written[0], order), "dmy" if order == "mdy" else "mdy")
        count.notes.append(f"{written[0]} is read as {first:%d %B %Y}; --dates {other} swaps it.")
    times = {when: days[when[0]] * DAY + when[1] for when in tally.figures}
    minutes = math.gcd(*(b - a for a, b in pairwise(sorted(times.values())))) or QUARTER
    if QUARTER % minutes:
        fault = f"its intervals are {minutes:,} minutes apart, and do not make quarter hours."
        raise refusal(count.source, fault, "Export it in intervals of 1, 5 or 15 minutes.")
    roles, clock = tally.tables[0].heading.roles, {minute for _, minute in times}
    last = any(stamp.minute == DAY for stamp in tally.stamps.values()) and 0 not in clock
    ranges = any(stamp.span for stamp in tally.stamps.values())
    ends = ("end" in roles and "time" not in roles) or last
    mark = "start" if ranges else choices.times or ("end" if ends else "start")
    count.reading |= {"minutes": minutes, "times": mark}
    if tally.unwound:
        count.notes.append(
            "The order of the rows, or a title, shows where noon or midnight passes."
        )
    if any(stamp.utc for stamp in tally.stamps.values()):
        count.notes.append("The times are in UTC, and are not changed to local time.")
    return {when: time - minutes * (mark == "end") for when, time in times.items()}


def _classes(count: Count, tally: Tally, present: list[str], chosen: tuple[str, ...]) -> set[str]:
    """Those that add up to the traffic, with no vehicle in two of them."""
    if chosen:
        known = {name.casefold(): name for name in present}
        if unknown := [name for name in chosen if name.casefold() not in known]:
            remedy = f"Its motor vehicles are {listed(map(quoted, filter(None, present)), 'and')}."
            raise refusal(count.source, f"has no class {quoted(unknown[0])}.", remedy)
        return {known[name.casefold()] for name in chosen}
    kinds = {name: words.kind_of(name) if name else "all" for name in present}
    totals = [name for name in present if kinds[name] == "all"]
    parts = [name for name in present if kinds[name] != "all"]
    used = totals if totals and all(kinds[name] == "heavy" for name in parts) else parts
    apart = [name for name in parts if used is totals and not words.is_within(name, totals[0])]
    if apart:
        count.doubts.append(
            f"{quoted(apart[0])} is taken to be part of {quoted(totals[0])}. Settle it with "
            "--class for each one to add."
        )
    strange = [name for name in used if kinds[name] in (None, "all")]
    if strange and len(used) > 1:
        count.doubts.append(
            f"{quoted(strange[0])} is no known class, and is added to the others. Settle it with "
            f"--class for each one to count, of {listed(map(quoted, used[:12]), 'and')}."
        )
    return set(used)


def _fill(
    count: Count,
    tally: Tally,
    movements: dict[What, Movement],
    starts: dict[When, int],
    choices: Choices,
) -> None:
    present = list(dict.fromkeys(w.vehicles for each in tally.figures.values() for w in each))
    used = _classes(count, tally, present, choices.classes)
    within_total = any(not name or words.kind_of(name) == "all" for name in used)
    heavy = {n for n in present if words.kind_of(n) == "heavy" and (within_total or n in used)}
    minutes = int(count.reading["minutes"])
    shift = min(starts.values()) % minutes
    quarters: dict[int, Quarter] = defaultdict(Quarter)
    reported: dict[int, set[int]] = defaultdict(set)
    by_class: dict[str, float] = defaultdict(float)
    covered: dict[str, set[int]] = defaultdict(set)
    for when, figures in tally.figures.items():
        start = starts[when] - (starts[when] - shift) % QUARTER
        quarter = quarters[start]
        if not figures or any(value is not None for value in figures.values()):
            reported[start].add(starts[when])
        for what, value in figures.items():
            if what.vehicles in heavy:
                quarter.heavy[movements[what][0]] += value or 0
            if what.vehicles in used:
                covered[what.vehicles].add(start)
                if value is None:
                    quarter.missing.add(movements[what])
                else:
                    quarter.volumes[movements[what]] += value
                    by_class[what.vehicles] += value
    # A table with a row for each movement leaves out its zeros, so a lacking row is no gap.
    wide = bool(tally.tables[0].heading.columns[0].direction)
    needed = QUARTER // minutes if wide else 1
    count.quarters = {at: quarters[at] for at in sorted(quarters) if len(reported[at]) >= needed}
    if partial := len(quarters) - len(count.quarters):
        count.notes.append(f"Quarter hours that are incomplete, and left out: {partial:,}.")
    if wide and (short := [name for name in covered if len(covered[name]) < len(quarters)]):
        count.cautions.append(
            f"{quoted(short[0])} lacks some quarter hours; is the file cut short?"
        )
    seen = {movement for quarter in quarters.values() for movement in quarter.volumes}
    count.movements = sorted(seen, key=_order)
    if never := sorted({m for quarter in quarters.values() for m in quarter.missing} - seen):
        count.notes.append(f"Never reported: {listed(map(''.join, never), 'and')}.")
    classed = len(present) > 1 or words.kind_of(present[0])
    count.by_class = {name: total for name, total in by_class.items() if name and classed}
    count.knows_heavy = bool(heavy)


def _order(movement: Movement) -> tuple[int, int]:
    return _APPROACHES.index(movement[0]), words.TURNS.index(movement[1])


def date_at(start: int) -> datetime.date | None:
    """Of a key of `Count.quarters`; None in a count with no dates."""
    return datetime.date.fromordinal(start // DAY) if start // DAY > 366 else None
