"""Seeded damage to the rows of a file, for checking that a reader never crashes."""

import random

from formats.counted import text_of

ODD = (
    *("", "*", "-1", "0", "1", "2", "3", "7", "99", "206", "0.001", "1e308", "nan", "9" * 400),
    *("24:00", "13:99", "1/1/1", "99999999", "31.02.2024", "45000.5", "0.3333333", "²", "٣"),
    *("Total", "NB", "NBL", "U", "Left", "Time", "Site", "Class", "Peds", "Trucks", "From", "To"),
    *("[Lanes]", "[Phases]", "RECORDNAME", "D0", "D99", '"', "\n", "\x1b[0m", "İ"),
)


def mutated(rows, seed):
    """The bytes of a CSV file with a few cells, rows or columns changed, and perhaps cut short."""
    dice, rows = random.Random(seed), [list(row) or [""] for row in rows]
    for _ in range(dice.choice((1, 1, 2, 3, 8))):
        row, other, kind = dice.choice(rows), dice.choice(rows), dice.random()
        column = dice.randrange(len(row))
        if kind < 0.5:
            row[column] = dice.choice(ODD)
        elif kind < 0.7:
            row[column] = dice.choice(other)
        elif kind < 0.8:
            rows.insert(dice.randrange(len(rows)), list(row))
        elif kind < 0.9:
            rows.remove(row)
        else:
            rows = [each[:column] + each[column + 1 :] or [""] for each in rows]
    data = text_of(rows).encode()
    return data[: dice.randrange(len(data))] if dice.random() < 0.15 else data
