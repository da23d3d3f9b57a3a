"""One phase's timing, from the file's keys to the controller's."""

from dataclasses import fields

from texsim.control.plan import Phase
from texsim.problems import Key, listed
from texsim.scenario.findings import Findings
from texsim.scenario.keys import signal as keys

USUAL_MAX_GREEN = 30.0
ACTUATED_KEYS = tuple(k for k in keys.Phase.model_fields if k not in keys.FixedPhase.model_fields)


def max_green(table: keys.Phase) -> float:
    return table.max_green or table.green or max(USUAL_MAX_GREEN, table.min_green)


def with_maximums(signal: keys.Signal) -> dict[str, keys.Phase]:
    """The phases, with the defaults that follow from their other keys."""
    if signal.type == "pretimed":
        return signal.phases
    filled = {}
    for name, table in signal.phases.items():
        phase = timed(0, table, pretimed=False)
        limits = {"max_green": phase.green, "max_initial": phase.max_initial}
        filled[name] = table.model_copy(update=limits)
    return filled


def timed(number: int, table: keys.Phase, pretimed: bool) -> Phase:
    """The phase with its timing and no movements. Most settings have the name of their key."""
    settings = {field.name for field in fields(Phase)}
    unread = ACTUATED_KEYS if pretimed else ()
    given = {k: v for k, v in table if k in settings and k not in unread and v is not None}
    given["flasher_heeded"] = table.flasher_heeded / 100.0
    given |= {"protected": frozenset(), "permitted": frozenset()}
    given["green"] = (table.green or USUAL_MAX_GREEN) if pretimed else max_green(table)
    if not pretimed:
        given.setdefault("max_initial", given["green"])
    return Phase(number, **given)


def check_timing(key: Key, table: keys.Phase, pretimed: bool, found: Findings) -> None:
    changed = [k for k in ACTUATED_KEYS if getattr(table, k) != keys.Phase.model_fields[k].default]
    if pretimed and table.green is None:
        other = ', or give the signal type = "actuated"' if changed else ""
        remedy = f"Give the green time in seconds{other}."
        found.error((*key, "green"), "is missing.", remedy, [("signal", "type")])
    elif pretimed and changed:
        fault = f"a pretimed signal does not use {listed(changed)}."
        found.warn(key, fault, 'To use them, give the signal type = "actuated".')
    elif not pretimed and max_green(table) < table.min_green:
        fault = f"{max_green(table):g} s is below the minimum green, which always runs."
        found.warn((*key, "max_green"), fault, f"Give it {table.min_green:g} s or more.")
