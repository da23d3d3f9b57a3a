"""From a file to one site's count."""

import os
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from texsim.formats.counts import words
from texsim.formats.counts.choices import Choices
from texsim.formats.counts.classes import classes_of
from texsim.formats.counts.count import QUARTER, Count, Interval, Movement
from texsim.formats.counts.figures import Figures
from texsim.formats.counts.intervals import starts_of
from texsim.formats.counts.sites import site_in
from texsim.formats.counts.tally import Tally, What, Whens, tally_of
from texsim.formats.counts.total_columns import Comparison, compare_columns
from texsim.formats.counts.total_rows import compare_rows
from texsim.formats.counts.words import POINTS, Direction, Sense
from texsim.problems import listed, refusal
from texsim.readers.sheets import quoted

_APPROACHES = ("NB", "SB", "EB", "WB", "NE", "NW", "SE", "SW")


def read_count(path: str | os.PathLike[str], choices: Choices | None = None) -> Count:
    """Raises `ScenarioError` for a file that is no count, or that needs a choice."""
    source, choices = os.fspath(path), choices or Choices()
    (site, *other_names), parts = site_in(source, choices)
    tally, count = tally_of(source, parts), Count(source, site, other_names)
    comparison = _compare_totals(count, tally)
    _settle_turns_on_red(count, tally, comparison, choices)
    if not tally.figures:
        raise refusal(source, "counts no motor vehicles.", "Check its classes and movements.")
    count.reading["layout"] = tally.parts[0].table.heading.layout
    count.left_out = {label: total for label, total in tally.left_out.items() if total}
    sense = _sense(count, tally, choices.directions)
    movements = {what: _movement(what, sense, choices.directions) for what in tally.figures}
    _fill(count, tally, movements, starts_of(count, tally, choices), choices)
    _remark_on_rows_and_columns(count, tally)
    return count


def _compare_totals(count: Count, tally: Tally) -> Comparison:
    comparison = Comparison()
    for part in tally.parts:
        compare_columns(part, comparison)
    compare_rows(tally.parts, comparison)
    count.totals_checked, count.totals_differing = comparison.checked, comparison.differing
    if comparison.differences:
        count.cautions.append(
            f"The reading differs from {comparison.differing:,} of the sheet's own totals. The "
            f"first is at {comparison.differences[0]}. Check the sheet, and what was left out."
        )
    return comparison


def _settle_turns_on_red(count: Count, tally: Tally, totals: Comparison, choices: Choices) -> None:
    """They may be counted apart from the other right turns, or for a second time among them."""
    on_red = [what for what in tally.figures if what.turn == words.ON_RED]
    if not on_red:
        return
    if choices.on_red == "add" or not (choices.on_red or totals.omits_on_red):
        count.notes.append("Right turns on red are added to the other right turns.")
        return
    vehicles = round(sum(np.nansum(tally.figures.pop(what).values) for what in on_red))
    tally.left_out["Right turns on red"] = vehicles
    if vehicles and not choices.on_red:
        count.cautions.append(
            f"The sum of the columns differs from the sheet's own totals, which leave out "
            f"{vehicles:,} right turns on red. They are left out here too, as if the right turns "
            "already held them. If they were counted apart, give --turns-on-red add."
        )


def _remark_on_rows_and_columns(count: Count, tally: Tally) -> None:
    heading = tally.parts[0].table.heading
    if strange := [label for label in _strange_columns(tally) if label in count.left_out]:
        count.doubts.append(
            f"{quoted(strange[0])} is no known movement, and its {count.left_out[strange[0]]:,} "
            f'vehicles are left out. Give its turn with --label {quoted(strange[0])[:-1]}=...", '
            'or "Other" to leave it out.'
        )
    if tally.repeated:
        fate = "Each counts once." if heading.is_wide else "They are added; remove any copies."
        count.notes.append(f"Rows that repeat earlier ones: {len(tally.repeated):,}. {fate}")
    if tally.added:
        others = listed(map(quoted, heading.left_out.values()), "and")
        count.cautions.append(
            f"{len(tally.added):,} rows have the time, class and movement of an earlier row, and "
            f'are added to it. If a column tells sites apart, head it "Site"; those not read: '
            f"{others}."
        )
    tables = [part.table for part in tally.parts]
    if places := [table.sheet.place(row) for table in tables for row in table.unread]:
        count.notes.append(f"The table at {places[0]} has no turns, and is left out.")
    if places := [place for table in tables for place in table.passed_over]:
        count.cautions.append(
            f"Rows with figures but no time are left out: {len(places):,}, from {places[0]}."
        )


def _strange_columns(tally: Tally) -> Iterator[str]:
    """The labels of unread columns that stand among the movements, or that name a direction."""
    for heading in (part.table.heading for part in tally.parts):
        first, last = heading.columns[0].index, heading.columns[-1].index
        for index, label in heading.left_out.items():
            among = first < index < last or words.direction_among(label)
            if among and words.may_be_traffic(label):
                yield label


def _sense(count: Count, tally: Tally, chosen: Sense | None) -> Sense:
    """How to read the directions that do not speak for themselves."""
    stated = {what.direction.sense for what in tally.figures}
    bare = sorted(what.direction.point for what in tally.figures if not what.direction.sense)
    sense = chosen or (tally.parts[0].table.heading.sense if bare else None)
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
    is_leg = (forced or what.direction.sense or sense) == "leg"
    heading = (POINTS.index(what.direction.point) + 4 * is_leg) % 8
    turn = words.turn_towards(heading, what.turn) if isinstance(what.turn, Direction) else what.turn
    return POINTS[heading].ljust(2, "B"), "R" if turn == words.ON_RED else turn


def _fill(
    count: Count, tally: Tally, movements: dict[What, Movement], starts: Whens, choices: Choices
) -> None:
    """Add the figures into the count's intervals."""
    used, heavy = classes_of(count, tally, choices.classes)
    count.knows_heavy = bool(heavy)
    minutes = int(count.reading["minutes"])
    late = (starts - starts.min() % minutes) % QUARTER if count.step == QUARTER else 0
    keys, bins = np.unique(starts - late, return_inverse=True)

    def zeros() -> Figures:
        return np.zeros(len(keys))

    volumes: dict[Movement, Figures] = defaultdict(zeros)
    trucks: dict[str, Figures] = defaultdict(zeros)
    lacking: dict[Movement, Figures] = defaultdict(zeros)
    covered: dict[str, Figures] = defaultdict(zeros)
    given, blank = np.zeros(len(starts), bool), np.ones(len(starts), bool)
    for what, series in tally.figures.items():
        rows, missing = np.searchsorted(tally.whens, series.whens), np.isnan(series.values)
        given[rows[~missing]], blank[rows] = True, False
        sums = np.bincount(bins[rows], np.nan_to_num(series.values), len(keys))
        if what.vehicles in heavy:
            trucks[movements[what][0]] += sums
        if what.vehicles in used:
            covered[what.vehicles][bins[rows]] = 1
            lacking[movements[what]][bins[rows[missing]]] = 1
            if not missing.all():
                volumes[movements[what]] += sums
    # A table with a row for each movement leaves out its zeros, so a lacking row is no gap.
    wide = tally.parts[0].table.heading.is_wide
    _, distinct = np.unique(starts[given | blank], return_index=True)
    reported = np.bincount(bins[given | blank][distinct], minlength=len(keys))
    whole = np.flatnonzero(reported >= (count.step // minutes if wide else 1))
    count.movements = sorted(volumes, key=_order)
    for at in whole.tolist():
        count.intervals[int(keys[at])] = Interval(
            {movement: each.item(at) for movement, each in volumes.items()},
            {approach: each.item(at) for approach, each in trucks.items()},
            tuple(movement for movement, each in lacking.items() if each.item(at)),
        )
    if partial := len(keys) - len(whole):
        count.notes.append(f"Intervals that are incomplete, and left out: {partial:,}.")
    if wide and (short := [name for name in covered if not covered[name].all()]):
        count.cautions.append(f"{quoted(short[0])} lacks some intervals; is the file cut short?")
    if never := sorted(lacking.keys() - volumes.keys()):
        count.notes.append(f"Never reported: {listed(map(''.join, never), 'and')}.")


def _order(movement: Movement) -> tuple[int, int]:
    return _APPROACHES.index(movement[0]), words.TURNS.index(movement[1])
