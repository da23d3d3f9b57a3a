"""Collecting a scenario's errors and warnings, without those that merely follow from others."""

from collections.abc import Iterable, Mapping, Sequence

from texsim.problems import MOST_PROBLEMS, Key, Problem, suggest
from texsim.scenario.units import Dimension, System

ANY = "*"
"""In a key, stands for every name or position."""
TOTAL_TOLERANCE = 1.0
"""Percentages may miss 100 by this much, as 33, 33 and 33 do."""


def overlap(one: Key, other: Key) -> bool:
    """Whether one key is, or lies inside, the other."""
    return all(a == b or ANY in (a, b) for a, b in zip(one, other, strict=False))


class Findings:
    """What the checks have found so far, and the units to say it in."""

    def __init__(self, system: System, unreadable: Iterable[Key] = ()) -> None:
        self.system = system
        self.unreadable = tuple(unreadable)
        """Keys whose values were refused, and have been replaced so that checking can go on."""
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self._doubtful = set(self.unreadable)

    def doubts(self, basis: Iterable[Key]) -> bool:
        """Whether any of these keys is already known to be wrong."""
        return any(overlap(key, wrong) for key in basis for wrong in self._doubtful)

    def error(self, key: Key, fault: str, remedy: str, basis: Iterable[Key] = ()) -> None:
        """Record an error, unless a key that it was deduced from (its `basis`) is wrong."""
        if len(self.errors) > 2 * MOST_PROBLEMS:
            return
        if not self.doubts(basis) and not any(overlap(key, bad) for bad in self.unreadable):
            self.errors.append(Problem(key, fault, remedy))
            self._doubtful.add(key)

    def warn(self, key: Key, fault: str, remedy: str) -> None:
        self.warnings.append(Problem(key, fault, remedy))

    def show(self, dimension: Dimension, value: float) -> str:
        """A value in feet and seconds, in the file's units."""
        return dimension.show(value, self.system)

    def fractions(self, key: Key, percents: Sequence[float]) -> tuple[float, ...]:
        """Percentages that must add up to 100, as fractions that add up to 1."""
        total = sum(percents)
        if abs(total - 100.0) > TOTAL_TOLERANCE:
            self.error(key, f"the shares add up to {total:g}%.", "Make them add up to 100.")
        return tuple(percent / total if total else 0.0 for percent in percents)

    def shares(
        self, key: Key, given: Mapping[str, float], names: Sequence[str], table: str
    ) -> tuple[float, ...]:
        """Percentages by class name, as a fraction for each of the `names` that `table` defines."""
        unknown = [name for name in given if name not in names]
        for name in unknown:
            fault = "there is no class of that name."
            self.error((*key, name), fault, suggest(name, names), [(table, name)])
        ordered = [given.get(name, 0.0) for name in (*names, *unknown)]
        return self.fractions(key, ordered)[: len(names)]
