"""Entries on red and crashes, in the sentences that the table and the report share."""

from collections.abc import Iterator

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
}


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
            f"There are {with_interval('crashes')} crashes a run, warm-up included, and "
            f"{_count(major) if major else 'none'} are major. By cause: {why}."
            + (" Delays and queues include the hold-ups behind the wrecks." if major else "")
        )


def _count(value: float, like: float | None = None) -> str:
    """A rare event is not rounded to nothing; an interval has the decimals of what it is `like`."""
    size = value if like is None else like
    return f"{value:,.{1 if size >= 1 else 2 if size >= 0.01 else 3}f}"
