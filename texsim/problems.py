"""What is wrong with a scenario, said so that an engineer can put it right."""

import difflib
import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

Key = tuple[str | int, ...]
"""The way to a value: names of tables and keys, and positions in lists counted from 0."""

MOST_PROBLEMS = 50
"""Errors that are reported at once. Checking stops soon after that many."""
LONGEST_WORD = 200
"""Characters of a name that are shown, or compared with the names that it might be."""
MOST_OF_A_KIND = 20
"""Warnings that differ only in names and numbers."""


@dataclass(frozen=True)
class Problem:
    key: Key
    fault: str
    remedy: str

    def describe(self, source: str = "") -> str:
        key = dotted(self.key)
        key = key if len(key) <= LONGEST_WORD else f"{key[:LONGEST_WORD]}..."
        place = "".join(f"{part}: " for part in (source, key) if part)
        return f"{place}{self.fault} {self.remedy}".rstrip()


class ScenarioWarning(UserWarning):
    """Input that is allowed, but may not be meant."""


class ScenarioError(ValueError):
    """Everything that stops a scenario from running, one problem to a line."""

    def __init__(self, source: str, problems: Iterable[Problem]) -> None:
        self.source = source
        self.problems = tuple(dict.fromkeys(problems))
        if len(self.problems) > MOST_PROBLEMS:
            more = Problem((), "there are more errors.", "Put these right, and try again.")
            self.problems = (*self.problems[:MOST_PROBLEMS], more)
        # Pickle rebuilds an exception from its arguments.
        super().__init__(source, self.problems)

    def __str__(self) -> str:
        return "\n".join(dict.fromkeys(each.describe(self.source) for each in self.problems))


def _by_kind(problems: Iterable[Problem]) -> list[list[Problem]]:
    kinds: dict[tuple[str, ...], list[Problem]] = {}
    for problem in dict.fromkeys(problems):
        # Names and numbers are all that differ between two of a kind.
        words = (word for word in problem.fault.split() if re.fullmatch(r"[a-z]+[,.]?", word))
        kinds.setdefault((*map(str, problem.key[:1]), *list(words)[:4]), []).append(problem)
    return list(kinds.values())


def grouped(problems: Iterable[Problem]) -> list[str]:
    """The first of each kind in full, followed by where the others are."""
    lines = []
    for first, *others in _by_kind(problems):
        lead = "`texsim check` lists" if len(others) < MOST_OF_A_KIND else "There are"
        lines.append(first.describe() + f" {lead} {len(others):,} more like this." * bool(others))
    return lines


def itemised(problems: Sequence[Problem]) -> list[str]:
    """Each in full, but for the kinds that have too many to read, which come last and grouped."""
    many = [each for kind in _by_kind(problems) if len(kind) > MOST_OF_A_KIND for each in kind]
    left_out = set(many)
    few = dict.fromkeys(each.describe() for each in problems if each not in left_out)
    return [*few, *grouped(many)]


def refusal(source: str, fault: str, remedy: str) -> ScenarioError:
    """The error for one problem with a file as a whole."""
    return ScenarioError(source, [Problem((), fault, remedy)])


def dotted(key: Key) -> str:
    """A key as `--set` takes it. Positions count from 1, as lanes do: approaches.NB.lanes.1."""
    return ".".join(str(part + 1) if isinstance(part, int) else toml_key(part) for part in key)


def toml_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else json.dumps(name, ensure_ascii=False)


def listed(words: Iterable[object], conjunction: str = "or") -> str:
    *others, last = [str(word) for word in words] or ["none"]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is probably a slip for."""
    folded = {choice.casefold(): choice for choice in choices}
    word = word[:LONGEST_WORD].casefold()
    close = difflib.get_close_matches(word, folded, n=1, cutoff=0.7)
    close = close or [each for each in folded if len(word) > 2 and word in each]
    close = close or difflib.get_close_matches(word, folded, n=1)
    return folded[close[0]] if close else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for a word that is not among `choices`."""
    choices = list(choices)
    guess = nearest(word, choices)
    return f'Did you mean "{guess}"?' if guess else f"Use {listed(choices)}."
