"""Putting words that the reader knows in place of a file's own: the user's, and those of arms."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from texsim.formats.counts import words
from texsim.problems import refusal
from texsim.readers.sheets import Row, Sheet, quoted

KEY_ROWS = 60
"""How far down a sheet its key to the arms is looked for."""
_ARM = r"(?:(?:arm|leg|approach) ?)?([a-h1-8])"
_ARM_TO_ARM = re.compile(
    rf"(?i)(?:(?:movement|from):? )?{_ARM} ?(?:to|-*>|-|\N{{RIGHTWARDS ARROW}}) ?{_ARM}\b(.*)"
)
_ONE_ARM = re.compile(rf"(?i)(?:(from|to):? )?{_ARM}(?: ?[-:=(] ?(.+)| (.+))?")


def relabelled(source: str, sheets: list[Sheet], labels: Sequence[tuple[str, str]]) -> list[Sheet]:
    """Raises `ScenarioError` for a label that is not in the file."""
    arms = dict(chain.from_iterable(_key_to_arms(sheet.rows[:KEY_ROWS]) for sheet in sheets))
    for old, new in labels:
        if (arm := re.fullmatch(_ARM, old.casefold())) and (leg := words.direction_in(new)):
            arms[arm[1]] = words.POINTS[
                (words.POINTS.index(leg.point) + 4 * (leg.sense == "travel")) % 8
            ]
            continue
        changed = [_with_label(sheet, old.casefold(), new) for sheet in sheets]
        if changed == sheets:
            remedy = (
                'Give the whole text of a cell. For a number, give its column too: "Turn:1=Left".'
            )
            raise refusal(source, f"has no label {quoted(old)}.", remedy)
        sheets = changed
    return [_with_arms(sheet, arms) for sheet in sheets] if len(arms) > 1 else sheets


def has_arms(sheet: Sheet) -> bool:
    """Whether it has movements such as "A to B"."""
    return any(
        sum(bool(_ARM_TO_ARM.fullmatch(c)) for c in row.cells) > 1 for row in sheet.rows[:KEY_ROWS]
    )


def _changed(sheet: Sheet, change: Callable[[int, str], str]) -> Sheet:
    rows = (
        Row(row.line, tuple(map(change, range(len(row.cells)), row.cells))) for row in sheet.rows
    )
    return Sheet(sheet.name, tuple(rows))


def _with_label(sheet: Sheet, old: str, new: str) -> Sheet:
    """`old` is a cell, the name of a sheet, or a heading and a cell under it: "Turn:1"."""
    heading, _, value = (part.strip() for part in old.rpartition(":"))
    top = (row.cells for row in sheet.rows[:KEY_ROWS])
    under = {n for cells in top for n, c in enumerate(cells) if heading and c.casefold() == heading}

    def change(index: int, cell: str) -> str:
        text = cell.casefold()
        # A bare number would also match the figures.
        matches = (text == old and not old.isdigit()) or (index in under and text == value)
        return new if matches or words.groups_printed(text) == [old] else cell

    return Sheet(new if sheet.name.casefold() == old else sheet.name, _changed(sheet, change).rows)


def _key_to_arms(rows: Sequence[Row]) -> Iterator[tuple[str, str]]:
    """Each arm and its leg, from "Arm A: High St (N)" in one cell or in several."""
    for row in rows:
        cells = [cell for cell in row.cells if cell]
        for at, cell in enumerate(cells):
            found = _ONE_ARM.fullmatch(cell.rstrip(":"))
            if not found or found[1] == "to" or _ARM_TO_ARM.fullmatch(cell):
                continue
            named = cell.casefold().startswith(("arm", "leg", "approach", "from"))
            if found[3] or (found[4] and named):
                about = [found[3] or found[4]]
            else:
                beside = named or (at == 0 and len(cells) <= 3 and not cell.isdigit())
                about = cells[at + 1 : at + 3] if beside else []
            if leg := next(filter(None, map(_leg_in, about)), None):
                yield found[2].casefold(), leg


def _leg_in(text: str) -> str | None:
    """The compass point that ends the name of an arm, as in "High St (N)" or "High St North"."""
    last = re.split(r"[(,]| - ", text)[-1]
    way = words.direction_in(last) or words.direction_among(text)
    way = way or words.direction_in(last.rpartition(" ")[2])
    if way is None:
        return None
    return words.POINTS[(words.POINTS.index(way.point) + 4 * (way.sense == "travel")) % 8]


def _with_arms(sheet: Sheet, arms: dict[str, str]) -> Sheet:
    """A bare letter or number is an arm only under a heading such as "From" or "To"."""
    of_legs = {
        index
        for row in sheet.rows[:KEY_ROWS]
        if any(words.role_of(cell) in ("time", "date") for cell in row.cells)
        for index, cell in enumerate(row.cells)
        if words.role_of(cell) in ("direction", "exit") or cell.casefold() == "to"
    }

    def change(index: int, cell: str) -> str:
        if cell.isdigit() and index not in of_legs:
            return cell
        if pair := _ARM_TO_ARM.fullmatch(cell):
            entry, leaves = arms.get(pair[1].casefold()), arms.get(pair[2].casefold())
            vehicles = pair[3] if words.is_class(pair[3]) else ""
            return f"{entry} to {leaves}{vehicles}" if entry and leaves else cell
        one = _ONE_ARM.fullmatch(cell)
        if not one or not (leg := arms.get(one[2].casefold())):
            return cell
        rest = one[3] or one[4] or ""
        turn = rest if words.classed_turn_in(rest) else ""
        if one.start(2) == 0 and not (turn or index in of_legs or (one[3] and _leg_in(rest))):
            return cell
        return f"To {leg}" if (one[1] or "").casefold() == "to" else f"{leg} leg {turn}".strip()

    return _changed(sheet, change)
