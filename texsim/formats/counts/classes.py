"""Which of a count's classes add up to its traffic, and which of them are heavy."""

from collections import defaultdict
from itertools import combinations

import numpy as np

from texsim.formats.counts import words
from texsim.formats.counts.count import Count
from texsim.formats.counts.tally import Tally
from texsim.problems import listed, refusal
from texsim.readers.sheets import quoted


def classes_of(count: Count, tally: Tally, chosen: tuple[str, ...]) -> tuple[set[str], set[str]]:
    """The classes to add, with no vehicle in two of them, and those of the heavy vehicles."""
    sizes: dict[str, float] = defaultdict(float)
    for what, series in tally.figures.items():
        sizes[what.vehicles] += float(np.nansum(series.values))
    used = _chosen(count, list(sizes), chosen) if chosen else _used(count, tally, sizes)
    within_total = any(_kind(name) == "all" for name in used)
    heavy = {name for name in sizes if _kind(name) == "heavy" and (within_total or name in used)}
    if heavy >= set(used) and not chosen:
        count.cautions.append(
            f"The only class named is {listed(map(quoted, used), 'and')}. The figures are read as "
            "all the traffic, with an unknown share of heavy vehicles; if they are heavy vehicles "
            "alone, say so with --class."
        )
        heavy = set()
    elif not chosen and all(words.is_bank(name) and "bank" in name.casefold() for name in used):
        count.cautions.append('The count has only shifted banks; is "Unshifted" missing?')
    if len(sizes) > 1 or words.kind_of(used[0]):
        count.by_class = {name: sizes[name] for name in sizes if name and name in used}
    return set(used), heavy


def _kind(name: str) -> words.Kind | None:
    return words.kind_of(name) if name else "all"


def _chosen(count: Count, present: list[str], chosen: tuple[str, ...]) -> list[str]:
    known = {" - ".join(words.groups_printed(name)).casefold(): name for name in present}
    known |= {name.casefold(): name for name in present}
    if unknown := [name for name in chosen if name.casefold() not in known]:
        remedy = f"Its motor vehicles are {listed(map(quoted, filter(None, present)), 'and')}."
        raise refusal(count.source, f"has no class {quoted(unknown[0])}.", remedy)
    return [known[name.casefold()] for name in chosen]


def _used(count: Count, tally: Tally, sizes: dict[str, float]) -> list[str]:
    totals = [name for name in sizes if _kind(name) == "all"]
    if not totals and len(sizes) > 2:
        # Whatever it is called, a class that equals all the others together is their total.
        totals = [n for n in sizes if not _kind(n) and 2 * sizes[n] == sum(sizes.values()) > 0][:1]
    unknown = [name for name in sizes if _kind(name) in (None, "all") and not words.is_bank(name)]
    if len(unknown) == len(sizes) and len(set(sizes.values())) == 1:
        return unknown[:1]  # Copies of one sheet.
    parts = [name for name in sizes if name not in totals]
    shares = all(_kind(name) == "heavy" for name in parts)
    listed_apart = sum(sizes[name] for name in parts) + sum(_not_motor(tally))
    if totals and (shares or listed_apart < sizes[totals[0]] / 2):
        # Two sheets of all the traffic are two copies of it.
        used = totals[:1] if len({sizes[name] for name in totals}) == 1 else totals
        if apart := [
            name
            for name in parts
            if not words.is_within(name, totals[0]) and _kind(name) != "light"
        ]:
            count.doubts.append(
                f"{quoted(apart[0])} is taken to be part of {quoted(totals[0])}. Settle it with "
                "--class for each one to add."
            )
    else:
        used = parts
        if totals:
            _compare(count, tally, totals[0], parts)
    strange = [name for name in used if _kind(name) in (None, "all") and not words.is_bank(name)]
    if strange and len(used) > 1:
        count.doubts.append(
            f"{quoted(strange[0])} is no known class, and is added to the others. Settle it with "
            f"--class for each one to count, of {listed(map(quoted, used[:12]), 'and')}."
        )
    elif banks := [name for name in used[1:] if words.is_bank(name)]:
        bank = quoted((words.groups_printed(banks[0]) or banks)[0])[:-1]
        count.notes.append(
            f'{bank}" is added, but the file does not say what it counts. Say so with '
            f'--label {bank}=Trucks", or Bicycles.'
        )
    return used


def _not_motor(tally: Tally) -> list[int]:
    return [size for name, size in tally.left_out.items() if words.kind_of(name) == "other"]


def _compare(count: Count, tally: Tally, total: str, parts: list[str]) -> None:
    """Over the times that the total covers. It may also hold bicycles or pedestrians."""
    own = [series for what, series in tally.figures.items() if what.vehicles == total]
    whens = np.unique(np.concatenate([series.whens for series in own]))
    theirs = sum(np.nansum(series.values) for series in own)
    ours = sum(
        np.nansum(series.values[np.isin(series.whens, whens)])
        for what, series in tally.figures.items()
        if what.vehicles in parts
    )
    others = _not_motor(tally)[:8]
    extras = (sum(some) for n in range(len(others) + 1) for some in combinations(others, n))
    count.totals_checked += 1
    if all(abs(ours + extra - theirs) > 0.5 for extra in extras):
        count.totals_differing += 1
        count.cautions.append(
            f"The classes add up to {ours:,.0f} vehicles, but the sheet's own total, "
            f"{quoted(total or 'Count')}, is {theirs:,.0f}. The classes are used; "
            "--class chooses others."
        )
