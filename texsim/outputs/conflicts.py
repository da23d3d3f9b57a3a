"""A list of conflicts as CSV and as JSON, with the same names in both."""

from collections.abc import Iterable, Iterator

from texsim.records import Conflict, Party

FORMAT = 1
"""Of the JSON. Rises when a key is removed or changes its meaning."""
COLUMNS = (
    *Conflict._fields[:-2],
    *(f"{role}_{name}" for role in ("first", "second") for name in Party._fields),
)


def conflict_entry(conflict: Conflict) -> dict[str, object]:
    return dict(zip(COLUMNS, (*conflict[:-2], *conflict.first, *conflict.second), strict=True))


def conflict_rows(conflicts: Iterable[Conflict]) -> Iterator[str]:
    yield ",".join(COLUMNS) + "\n"
    for conflict in conflicts:
        yield ",".join(map(str, conflict_entry(conflict).values())) + "\n"
