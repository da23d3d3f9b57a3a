"""A list of conflicts as CSV and as JSON, with the same names in both."""

from collections.abc import Iterable, Iterator

from texsim.records import Conflict, Party, PetConflict

FORMAT = 1
"""Of the JSON. Rises when a key is removed or changes its meaning."""
COLUMNS = (
    *Conflict._fields[:-3],
    *(f"{role}_{name}" for role in ("first", "second") for name in Party._fields),
    "artefact",
)


def conflict_entry(conflict: Conflict) -> dict[str, object]:
    cells = (*conflict[:-3], *conflict.first, *conflict.second, int(conflict.artefact))
    return dict(zip(COLUMNS, cells, strict=True))


def conflict_rows(conflicts: Iterable[Conflict]) -> Iterator[str]:
    yield ",".join(COLUMNS) + "\n"
    for conflict in conflicts:
        yield ",".join(map(str, conflict_entry(conflict).values())) + "\n"


def pet_conflict_rows(conflicts: Iterable[PetConflict]) -> Iterator[str]:
    yield ",".join(PetConflict._fields) + "\n"
    for conflict in conflicts:
        yield ",".join(map(str, conflict)) + "\n"
