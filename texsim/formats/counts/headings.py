"""What each column of a table holds, from the rows that head it.

A figure needs a direction and a turn, and may have a class. Each comes from the heading of the
figure's column, or else from a cell of its row. All the layouts in use are cases of that.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

from texsim.formats.counts import words
from texsim.formats.counts.words import Direction, Role, Sense
from texsim.readers.sheets import Row, squash

ROWS_ABOVE = 3
"""How far above the turns their directions may be."""
SAMPLE = 997
"""Rows that are enough to show what a column holds."""
_ABOUT_A_WIDE_ROW: tuple[Role, ...] = ("site", "date", "time", "end", "class")
_SUITS: dict[Role, Callable[[str], object]] = {
    "direction": words.direction_among,
    "exit": words.direction_among,
    "turn": lambda cell: words.turn_in(cell) or words.movement_in(cell),
    "class": words.is_class,
}

Turns = dict[int, str | Direction]
"""By column."""


@dataclass(frozen=True)
class Column:
    """A column of figures."""

    index: int
    label: str
    direction: Direction | None = None
    turn: str | Direction | None = None
    """Or the leg that it leaves by."""
    vehicles: str = ""
    """The class, if the heading has one."""


@dataclass(frozen=True)
class Heading:
    layout: str
    rows: tuple[Row, ...]
    roles: dict[Role, int]
    """The columns that say what a row is about."""
    columns: tuple[Column, ...]
    left_out: dict[int, str]
    """The labels of other columns."""
    sense: Sense | None
    """What it says of directions that do not speak for themselves."""

    @property
    def is_wide(self) -> bool:
        """Whether each movement has a column, and not a row."""
        return self.columns[0].direction is not None


def heading_at(row: Row, above: Sequence[Row], timed: bool = True) -> Heading | None:
    """None unless `row` heads a table, alone or with those just above it."""
    cells = {index: cell for index, cell in enumerate(row.cells) if cell}
    whole = _movements(row)
    turns = {n: found[0] for n, cell in cells.items() if (found := words.classed_turn_in(cell))}
    if {"L", "R"} <= set(turns.values()) and "T" not in turns.values():
        # Elsewhere, S is south.
        straight = {n: "T" for n, cell in cells.items() if squash(cell) in ("s", "st", "str")}
        turns = dict(sorted((turns | straight).items()))
    roles = _roles(cells)
    if len(whole) >= 2 and len(whole) > len(turns):
        found_heading = _heading("a column for each movement", [row], whole)
        return replace(found_heading, sense=_sense_above(whole, above))
    if len(turns) >= 2:
        if stacked := _stacked(row, turns, above[-ROWS_ABOVE:]):
            return stacked
        if "direction" in roles:
            columns = [Column(n, cells[n], None, turns[n], _class_of(cells[n])) for n in turns]
            return _heading("a row for each approach", [row], columns)
        if not timed and min(turns) == 1 and 0 not in cells:
            # The corner of a small table of directions by turns is often blank.
            return heading_at(Row(row.line, ("Direction", *row.cells[1:])), (), timed)
    if not roles.keys() & {"turn", "exit"}:
        return _classes_under_a_movement(row, above)
    if timed and not roles.keys() & {"time", "date", "end"}:
        return None
    if "count" in roles:
        columns = [Column(roles["count"], cells[roles["count"]])]
        columns += [
            Column(n, cell, vehicles=cell)
            for n, cell in cells.items()
            if "class" not in roles and n not in roles.values() and _counts_trucks(cell)
        ]
    else:
        columns = [
            Column(n, cell, vehicles=cell) for n, cell in cells.items() if words.kind_of(cell)
        ]
    return _heading("a row for each movement", [row], columns) if columns else None


def _movements(row: Row) -> list[Column]:
    found_columns = [
        Column(index, cell, *found)
        for index, cell in enumerate(row.cells)
        if cell and (found := words.movement_in(cell)) and not words.turn_in(cell)
    ]
    # Among longer headings, a lone "Nr" or "St" is a number or a street.
    short = [column for column in found_columns if len(squash(column.label)) == 2]
    return [column for column in found_columns if [column] != short]


def _class_of(turn_heading: str) -> str:
    found = words.classed_turn_in(turn_heading)
    return found[1] if found else ""


def _classes_under_a_movement(row: Row, above: Sequence[Row]) -> Heading | None:
    """For a block that counts one movement, which its title names."""
    for upper in reversed(above) if _has_classes(row) else ():
        if len(named := _movements(upper)) == 1:
            first = next(n for n, cell in enumerate(row.cells) if words.is_class(cell))
            one = Heading("a block for each movement", (upper,), {}, (), {}, None)
            span = [replace(named[0], index=n) for n in range(first, len(row.cells))]
            return with_classes(replace(one, columns=tuple(span)), row)
    return None


def _counts_trucks(label: str) -> bool:
    return words.is_class(label) and words.kind_of(label) == "heavy" and "%" not in label


def _sense_above(columns: Sequence[Column], above: Sequence[Row]) -> Sense | None:
    """Under "Northbound", NL heads north; under "Southbound", it comes from there."""
    for upper, column in product(above, columns):
        way = words.direction_in(upper.cell(column.index))
        if way and way.sense and column.direction:
            other: Sense = "leg" if way.sense == "travel" else "travel"
            return way.sense if way.point == column.direction.point else other
    return None


def with_strange_classes(heading: Heading, rows: Sequence[Row]) -> Heading:
    """Beside columns of known classes, any other column of counts may be a class too."""
    first = heading.columns[0]
    if first.turn or not first.vehicles:
        return heading
    more = [
        Column(index, label, vehicles=label)
        for index, label in heading.left_out.items()
        if index > first.index and words.may_be_traffic(label)
        if all((row.cell(index) or "0").isdigit() for row in rows)
    ]
    return replace(heading, columns=(*heading.columns, *more))


def with_heavy_counted(heading: Heading, rows: Sequence[Row]) -> Heading:
    """A column "Heavy" is a flag only if it holds words, or tells rows of one movement apart."""
    roles = dict(heading.roles)
    index = roles.pop("heavy", None)
    if index is None or "class" in roles:
        return heading
    label, values = heading.rows[-1].cell(index), {row.cell(index) or "0" for row in rows}
    about = [n for n in range(len(heading.rows[-1].cells)) if n != heading.columns[0].index]
    both = {tuple(row.cell(n) for n in about) for row in rows}
    either = {tuple(row.cell(n) for n in about if n != index) for row in rows}
    is_flag = values <= {"0", "1"} and len(both) > len(either)
    if is_flag or not _counts_trucks(label) or not all(map(str.isdigit, values)):
        return heading
    columns = (*heading.columns, Column(index, label, vehicles=label))
    return replace(heading, roles=roles, columns=columns)


def with_classes(heading: Heading, row: Row) -> Heading | None:
    """The heading with `row` added, if that divides each turn's column into classes."""
    if sum(words.kind_of(row.cell(column.index)) is not None for column in heading.columns) < 2:
        return None
    starts, columns = {column.index: column for column in heading.columns}, []
    british = any(squash(cell).startswith(("ogv", "lgv")) for cell in row.cells)
    current = None
    for index, cell in enumerate(row.cells):
        if index in starts or index in heading.left_out:
            current = starts.get(index)
        if current and cell and (words.kind_of(cell) or not _is_no_class(cell, row)):
            vehicles = "Pedal cycles" if british and squash(cell) == "pc" else cell
            columns += [replace(current, index=index, vehicles=vehicles)] * ("%" not in cell)
    if not columns:
        return None
    labels = _roles(dict(enumerate(row.cells[: columns[0].index])))
    roles = {role: n for role, n in labels.items() if role in _ABOUT_A_WIDE_ROW} | heading.roles
    return replace(heading, rows=(*heading.rows, row), columns=tuple(columns), roles=roles)


def _is_no_class(cell: str, row: Row) -> bool:
    """Classes come again under each turn, so a heading that ends the row alone is none."""
    return words.is_sum(cell) or (
        cell == row.cells[-1]
        and row.cells.count(cell) == 1
        and len(set(row.cells)) < len(row.cells) - 1
    )


def with_roles_by_content(heading: Heading, rows: Sequence[Row]) -> Heading:
    """Where headings leave it open, a role goes to the column whose cells suit it best.

    So the compass point beats the street's name, and the name of a class beats its code.
    """
    roles, left_out = dict(heading.roles), dict(heading.left_out)
    sample = rows[:: len(rows) // SAMPLE + 1]
    for role, suits in _SUITS.items():
        if (role not in roles and role != "class") or (role == "class" and "heavy" in roles):
            continue
        others = [n for n in left_out if role == "class" or words.role_of(left_out[n]) == role]
        scores = {
            n: sum(bool(suits(row.cell(n))) for row in sample)
            for n in ([roles[role]] if role in roles else []) + others
        }
        best = max(scores, key=scores.__getitem__, default=None)
        if best is None or best == roles.get(role) or scores[best] < len(sample) / 5:
            continue
        if role in roles:
            left_out[roles[role]] = heading.rows[-1].cell(roles[role])
        roles[role] = best
        label = left_out.pop(best)
        if role == "direction":
            heading = replace(heading, sense=words.sense_of(label))
    return replace(heading, roles=roles, left_out=left_out)


def _roles(cells: dict[int, str]) -> dict[Role, int]:
    roles: dict[Role, int] = {}
    # "Approach street" beside "Approach" is not the direction: the plainest heading wins.
    # But "Period" or "Interval" may be a label, where another column is the time itself.
    vague = ("period", "interval", "bin")
    for index, cell in sorted(cells.items(), key=lambda c: (c[1].casefold() in vague, len(c[1]))):
        if role := words.role_of(cell):
            roles.setdefault(role, index)
    named = {role: cells[index].casefold() for role, index in roles.items()}
    if named.get("end") == "to" and named.get("direction") == "from":
        # "From" and "To" are legs beside a time, and otherwise the times themselves.
        if "time" in roles:
            roles["exit"] = roles.pop("end")
        else:
            roles["time"] = roles.pop("direction")
            roles |= _roles({n: cell for n, cell in cells.items() if n != roles["time"]})
    return roles


def _heading(layout: str, rows: list[Row], columns: list[Column]) -> Heading:
    taken = {column.index for column in columns}
    others = {
        index: cell
        for row in rows
        for index, cell in enumerate(row.cells)
        if cell and index not in taken
    }
    roles = _roles(others)
    if columns[0].direction:
        roles = {role: n for role, n in roles.items() if role in _ABOUT_A_WIDE_ROW}
    if columns[0].turn:
        roles.pop("heavy", None)  # Beside the turns it is a count of trucks, and no flag.
        if roles.get("class", 0) > columns[0].index and words.kind_of(others[roles["class"]]):
            del roles["class"]
    roles.pop("count", None)
    left_out = {index: cell for index, cell in others.items() if index not in roles.values()}
    sense = words.sense_of(others[roles["direction"]]) if "direction" in roles else None
    return Heading(layout, tuple(rows), roles, tuple(columns), left_out, sense)


def _stacked(row: Row, turns: Turns, above: Sequence[Row]) -> Heading | None:
    def directness(upper: Row) -> tuple[int, int]:
        """A row of plain directions beats one of street names that happen to hold some."""
        ways = [words.direction_among(cell) for cell in upper.cells if cell]
        plain = [way for cell in upper.cells if (way := words.direction_in(cell))]
        return len(plain) + sum(map(bool, ways)), sum(way.sense is not None for way in plain)

    upper = max(above, key=directness, default=None)
    if upper is None or not directness(upper)[0]:
        return None
    classes = next((each for each in above[above.index(upper) + 1 :] if _has_classes(each)), None)
    vehicles = _carried(classes, turns) if classes else dict.fromkeys(turns, "")
    columns, left_out = [], {}
    for index, label in _labels(upper, turns, {n: _class_of(row.cells[n]) for n in turns}).items():
        if way := words.direction_among(label):
            name, own = f"{label} {row.cells[index]}", _class_of(row.cells[index])
            columns.append(Column(index, name, way, turns[index], own or vehicles[index]))
        else:
            left_out[index] = label or row.cells[index]
    if not columns:
        return None
    rows = [*above[above.index(upper) :], row]
    found = _heading("directions above turns", rows, columns)
    sense = words.sense_of(" ".join(upper.cells[: min(turns)]))
    # The heading of a column of totals may be merged over all the rows, and stand in the first.
    sums = {
        n: " ".join(filter(None, (each.cell(n) for each in (*above, row))))
        for each in (*above, row)
        for n, cell in enumerate(each.cells)
        if n > max(turns) and words.is_sum(cell) and n not in found.roles.values()
    }
    return replace(found, left_out=found.left_out | left_out | sums, sense=sense)


def _has_classes(row: Row) -> bool:
    return len({cell for cell in row.cells if words.is_class(cell)}) >= 2


def _carried(upper: Row, turns: Turns) -> dict[int, str]:
    """For each turn, the nearest label above it or to the left."""
    labels, label = {}, ""
    for index in range(max(turns) + 1):
        label = upper.cell(index) or label
        if index in turns:
            labels[index] = label
    return labels


def _labels(upper: Row, turns: Turns, classes: dict[int, str]) -> dict[int, str]:
    """For each turn, the label of its group: at the group's start, or else centred over it."""
    labels = _carried(upper, turns)
    repeats = Counter((labels[index], turn, classes[index]) for index, turn in turns.items())
    if words.direction_among(labels[min(turns)]) and max(repeats.values()) == 1:
        return labels
    # At a T the turns alone do not show where a group ends, but the order that all share does.
    for order in ("LTR", "RTL", ""):
        if centred := _centred(upper, _groups({n: str(turns[n]) for n in turns}, order)):
            return centred
    return labels


def _groups(turns: dict[int, str], order: str) -> list[list[int]]:
    """The columns, split wherever a turn comes again or out of `order`."""
    groups: list[list[int]] = []
    seen: list[str] = []
    for index, turn in turns.items():
        later = order.partition(turn)[2]
        if not groups or turn in seen or any(each in later for each in seen):
            groups.append([])
            seen = []
        groups[-1].append(index)
        seen.append(turn)
    return groups


def _centred(upper: Row, groups: list[list[int]]) -> dict[int, str] | None:
    """None unless each group has one label above it."""
    labels: dict[int, str] = {}
    for group in groups:
        over = set(upper.cells[group[0] : group[-1] + 1]) - {""}
        if len(over) != 1:
            return None
        labels |= dict.fromkeys(group, over.pop())
    return labels
