"""What an engineer should know about a result that the table does not show."""

from collections.abc import Iterator

from texsim.measures.summary import Summary
from texsim.scenario.site import Site

BAY_TROUBLE_SHARE = 0.02
"""Of the measured period; a bay that is blocked for less is not mentioned."""
LONG_ENTRY_DELAY = 5.0
MANY_WAITING = 10.0
"""Random arrivals bunch, so a few vehicles wait briefly outside even a clear lane."""


def warnings_about(site: Site, summary: Summary) -> list[str]:
    return [
        *_demand(summary),
        *_waiting_outside(summary),
        *_bays(site, summary),
        *_incidents(summary),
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


def _waiting_outside(summary: Summary) -> Iterator[str]:
    for name, approach in summary["approaches"].items():
        delay, most = approach["entry_delay"]["mean"] or 0.0, approach["waiting_max"]["mean"]
        if delay >= LONG_ENTRY_DELAY or most >= MANY_WAITING:
            yield (
                f"{name} traffic had to wait outside the approach, up to {most:,.0f} for one lane "
                f"and {delay:,.0f} s a vehicle. Control delay includes the wait, but the queues do "
                f"not. Raise approaches.{name}.length to see the whole queue."
            )


def _bays(site: Site, summary: Summary) -> Iterator[str]:
    for name, lane in summary["lanes"].items():
        if (share := lane["spillback_time"]["mean"] / site.duration) >= BAY_TROUBLE_SHARE:
            yield f"Bay {name} overflowed into the next lane for {share:.0%} of the time."
        if (share := lane["starved_time"]["mean"] / site.duration) >= BAY_TROUBLE_SHARE:
            yield f"The queue beside bay {name} kept its traffic out for {share:.0%} of the time."


def _incidents(summary: Summary) -> Iterator[str]:
    whole = summary["intersection"]
    if gave_up := whole["gave_up"]["mean"]:
        drivers = _per_run(gave_up, "drivers")
        yield f"{drivers} were blocked or could not make their turn, and took another exit."
    if crashes := whole["crashes"]["mean"]:
        yield f"There were {_per_run(crashes, 'crashes')}, warm-up included."


def _per_run(mean: float, things: str) -> str:
    return f"{mean:{',.0f' if mean >= 10 else '.2g' if mean < 1 else '.1f'}} {things} a run"
