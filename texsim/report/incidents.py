"""Entries on red and crashes, in the sentences that the table and the report share."""

from collections.abc import Iterator

from texsim.measures.statistics import Estimate
from texsim.measures.summary import Summary

WORDS = {
    "rear_end": "Rear-end",
    "side_swipe": "Side-swipe",
    "run_red": "Running a red",
    "run_stop": "Running a stop sign",
    "misjudge_gap": "A misjudged gap",
    "blind_spot": "A blind spot",
    "ignore_obstruction": "A hidden vehicle",
    "commanded": "A message or script",
    "secondary": "An earlier crash",
    "late_entry": "A late entry on red",
    "fail_to_yield": "Failing to yield",
}
CLOSE_CALL_COLUMNS = (
    ("Crossing,", "by PET", "conflicts_pet_only", 1),
    ("Entering", "on red", "conflicts_red_entry", 1),
    ("With", "pedestrians", "conflicts_pedestrian", 1),
    ("With", "cyclists", "conflicts_bicycle", 1),
)
"""Two lines of heading, the measure, and its decimals."""


def close_call_columns(results: Summary) -> tuple[tuple[str, str, str, int], ...]:
    return tuple(each for each in CLOSE_CALL_COLUMNS if each[2] in results["intersection"])


def exact_interval(count: Estimate) -> str:
    """A count or rate of crashes, with its Poisson interval."""
    mean = count["mean"] or 0.0
    if "low" not in count:
        return _count(mean)
    return f"{_count(mean)} ({_count(count['low'], mean)} to {_count(count['high'], mean)})"


def prediction_sentence(results: Summary) -> str:
    """Empty for a kind of site that has no formula."""
    if not (formula := results.get("crash_prediction")):
        return ""
    return (
        "The Highway Safety Manual's formula, which is no simulation, gives "
        f"{formula['crash_rate']:.2f} for such a site ({formula['site_type']}, AADT "
        f"{formula['aadt_major']:,} and {formula['aadt_minor']:,}), or "
        f"{formula['crashes_a_year']:.1f} crashes a year."
        + ("" if formula["within_range"] else " Those volumes are beyond its range.")
    )


def crash_label(name: str) -> str:
    """For a kind of crash, or a cause."""
    return WORDS.get(name, name.capitalize())


def incident_sentences(results: Summary, plus_minus: str = "±") -> Iterator[str]:
    """Nothing is said of what did not happen."""
    whole = results["intersection"]

    def with_interval(name: str) -> str:
        mean, interval = whole[name]["mean"], whole[name]["ci95"]
        return _count(mean) + (f" {plus_minus} {_count(interval, mean)}" if interval else "")

    if entries := whole["red_entries"]["mean"]:
        late = entries - whole["red_entries_0_1"]["mean"]
        yield (
            f"Entries on red come to {with_interval('red_entries')} an hour, "
            f"{_count(late) if late > 1e-9 else 'none'} of them over 1 s into it."
        )
    if whole["crashes"]["mean"]:
        major = whole["major_crashes"]["mean"]
        causes = {name: each["mean"] for name, each in results["crash_causes"].items()}
        commonest = sorted(filter(causes.get, causes), key=causes.__getitem__, reverse=True)
        why = ", ".join(f"{crash_label(name).lower()} {_count(causes[name])}" for name in commonest)
        yield (
            f"There are {exact_interval(whole['crashes'])} crashes a run, warm-up included, and "
            f"{_count(major) if major else 'none'} are major. By cause: {why}."
            + (" Delays and queues include the hold-ups behind the wrecks." if major else "")
        )
        yield (
            f"That is {exact_interval(whole['crash_rate'])} per million entering vehicles. "
            + prediction_sentence(results)
        )


def _count(value: float, like: float | None = None) -> str:
    """A rare event is not rounded to nothing; an interval has the decimals of what it is `like`."""
    size = value if like is None else like
    decimals = 0 if size >= 100 else 1 if size >= 1 else 3 if 0 < size < 0.01 else 2
    return f"{value:,.{decimals}f}"
