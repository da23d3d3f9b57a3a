"""What a signal does by the clock: timing plans and pre-emption."""

from collections.abc import Mapping
from typing import TypeVar

from texsim.control.plan import Pattern, Preempt
from texsim.problems import Key
from texsim.scenario.findings import Findings
from texsim.scenario.keys import signal as keys
from texsim.scenario.keys.numbering import MAX_PHASE
from texsim.scenario.keys.timing import Preempt as PreemptKeys
from texsim.scenario.site import Preemption

PLANS: Key = ("signal", "plans")
PREEMPTS: Key = ("signal", "preempts")
INPUTS = {"kind", "schedule", "approaches", "notice"}
"""The keys of a pre-empt that say who calls it."""
MAX_NUMBER = 255
"""Of a detector or pre-empt: the event log's parameter is one byte."""
MAX_PRESENCE = 120.0
TIME_TO_PASS = 60.0
"""Both are s. The second is allowed beyond a caller's notice."""

Entry = TypeVar("Entry")


def by_number(
    table: Mapping[str, Entry], key: Key, thing: str, found: Findings, highest: int = MAX_NUMBER
) -> dict[int, Entry]:
    """The entries whose names are proper numbers, in order."""
    numbers = {str(number): number for number in range(1, highest + 1)}
    for name in table:
        if name not in numbers:
            fault = f"a {thing} is named by its number."
            found.error((*key, name), fault, f"Use one from 1 to {highest}.")
    return {number: table[name] for name, number in numbers.items() if name in table}


def patterns_of(signal: keys.Signal, found: Findings) -> tuple[Pattern, ...]:
    return tuple(
        Pattern(
            start=plan.start,
            greens=by_number(plan.greens, (*PLANS, index, "greens"), "phase", found, MAX_PHASE),
            max_2=frozenset(plan.max_2),
            cycle=plan.cycle or 0.0,
            splits=by_number(plan.splits, (*PLANS, index, "splits"), "phase", found, MAX_PHASE),
            coordinated=plan.coordinated,
            offset=plan.offset,
            reference=plan.reference,
            floating=plan.force_offs == "floating",
            inhibit_max=plan.inhibit_max,
        )
        for index, plan in enumerate(signal.plans)
    )


def preempts_of(signal: keys.Signal, found: Findings) -> tuple[Preempt, ...]:
    return tuple(
        Preempt(
            number,
            rail=table.kind == "rail",
            max_presence=_max_presence(table),
            **table.model_dump(exclude={*INPUTS, "max_presence"}),
        )
        for number, table in by_number(signal.preempts, PREEMPTS, "pre-empt", found).items()
    )


def _max_presence(table: PreemptKeys) -> float | None:
    """A schedule ends by itself, but a vehicle that calls may be stuck."""
    if table.max_presence is not None or not table.approaches:
        return table.max_presence
    scheduled = (request.duration for request in table.schedule)
    return max(MAX_PRESENCE, table.delay + table.notice + TIME_TO_PASS, *scheduled)


def preemptions_of(signal: keys.Signal, by_radio: bool, found: Findings) -> tuple[Preemption, ...]:
    """With `by_radio`, a request for priority may call a pre-empt too."""
    preemptions = []
    for number, table in by_number(signal.preempts, PREEMPTS, "pre-empt", found).items():
        key = (*PREEMPTS, str(number), "schedule")
        if not table.schedule and not table.approaches and not by_radio:
            remedy = "Give it times, as in schedule = [{ start = 900, duration = 60 }]."
            found.warn(key, "is empty, so the pre-empt never runs.", remedy)
        if table.max_presence is not None and table.max_presence <= table.delay:
            fault = "ends within the pre-empt's delay, so the pre-empt never runs."
            found.warn((*key[:-1], "max_presence"), fault, "Lengthen it, or shorten the delay.")
        for index, request in enumerate(table.schedule):
            if request.every is not None and request.every <= request.duration:
                fault = f"{request.every:g} s leaves no time between requests."
                found.error((*key, index, "every"), fault, "Make it longer than the duration.")
            if request.duration <= table.delay:
                fault = "the input ends within the pre-empt's delay, so nothing happens."
                found.warn((*key, index, "duration"), fault, "Lengthen it, or shorten the delay.")
            preemptions.append(Preemption(number, request.start, request.duration, request.every))
    return tuple(preemptions)
