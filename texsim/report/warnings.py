"""What an engineer should know about a result that the table does not show.

There is at most one warning of each kind, and the gravest come first.
"""

from collections.abc import Iterator, Mapping

from texsim.measures.summary import Summary
from texsim.problems import listed
from texsim.report.places import bay_names
from texsim.scenario.site import Site

BAY_TROUBLE_SHARE = 0.02
"""Of the measured period; a bay that is blocked for less is not mentioned."""
LONG_ENTRY_DELAY = 5.0
MANY_WAITING = 10.0
"""Random arrivals bunch, so a few vehicles wait briefly outside even a clear lane."""


def warnings_about(site: Site, summary: Summary) -> list[str]:
    return [
        *_demand(summary),
        *_crashes(summary),
        *waiting_outside(summary),
        *bay_troubles(site, summary),
        *_gave_up(summary),
    ]


def _demand(summary: Summary) -> Iterator[str]:
    whole = summary["intersection"]
    if whole["control_delay"]["mean"] is None:
        yield "No vehicle arrived in the measured period. Raise the volumes or run.duration."
    if overloaded := [name for name, entry in summary["movements"].items() if entry["overloaded"]]:
        yield (
            f"Demand exceeds capacity on {', '.join(overloaded)}. The backlog keeps growing, so "
            "delays and queues depend on run.duration."
        )
    if unfinished := whole["unfinished"]["mean"]:
        yield (
            f"{_per_run(unfinished, 'vehicles')} had still not left when the run stopped. Control "
            "and entry delay count their wait until then, so the true delays are longer."
        )


def waiting_outside(summary: Summary) -> Iterator[str]:
    waits = {
        name: delay
        for name, approach in summary["approaches"].items()
        if (delay := approach["entry_delay"]["mean"] or 0.0) >= LONG_ENTRY_DELAY
        or approach["waiting_max"]["mean"] >= MANY_WAITING
    }
    if names := sorted(waits, key=waits.__getitem__, reverse=True):
        yield (
            f"The queue on {listed(names, 'and')} reaches beyond the street that was modelled. "
            f"Control delay includes the wait there, {waits[names[0]]:,.0f} s a vehicle on "
            f"{names[0]}. Raise approaches.{names[0]}.length to see the whole queue."
        )


def bay_troubles(site: Site, summary: Summary) -> Iterator[str]:
    def shares(measure: str) -> dict[str, float]:
        found: dict[str, float] = {}
        for lane, bay in bay_names(site).items():
            share = summary["lanes"][lane][measure]["mean"] / site.duration
            if share >= max(BAY_TROUBLE_SHARE, found.get(bay, 0.0)):
                found[bay] = share
        return found

    if full := shares("spillback_time"):
        yield f"Turning traffic overflows {_of_the_time(full)}."
    if blocked := shares("starved_time"):
        yield f"The queue in the next lane blocks {_of_the_time(blocked)}."


def _of_the_time(shares: Mapping[str, float]) -> str:
    first, *others = sorted(shares, key=shares.__getitem__, reverse=True)
    rest = (f"the {name} for {shares[name]:.0%}" for name in others)
    return listed([f"the {first} for {shares[first]:.0%} of the time", *rest], "and")


def _crashes(summary: Summary) -> Iterator[str]:
    if crashes := summary["intersection"]["crashes"]["mean"]:
        yield f"There were {_per_run(crashes, 'crashes')}, warm-up included."


def _gave_up(summary: Summary) -> Iterator[str]:
    if gave_up := summary["intersection"]["gave_up"]["mean"]:
        drivers = _per_run(gave_up, "drivers")
        yield f"{drivers} were blocked or could not make their turn, and took another exit."


def _per_run(mean: float, things: str) -> str:
    return f"{mean:{',.0f' if mean >= 10 else '.2g' if mean < 1 else '.1f'}} {things} a run"
