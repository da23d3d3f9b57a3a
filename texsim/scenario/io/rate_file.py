"""Taking in the table of emission rates that a scenario names."""

import os
from typing import Any

from texsim.problems import Problem, ScenarioError
from texsim.readers.emission_rates import read_rates


def take_in_rate_file(data: dict[str, Any], folder: str) -> list[Problem]:
    """Put what a scenario's `emissions.rate_file` holds in its place, so that the scenario stands
    alone. Keys of the wrong kind are left for the models to refuse."""
    table = data.get("emissions")
    if not isinstance(table, dict) or not isinstance(table.get("rate_file"), str):
        return []
    name, chosen = table.pop("rate_file"), table.pop("rate_set", None)
    chosen = None if chosen is None else str(chosen)
    try:
        rates = read_rates(os.path.join(folder, os.path.expanduser(name)), chosen)
    except ScenarioError as error:
        key = ("emissions", "rate_file")
        return [Problem(key, f"{error.source}: {p.fault}", p.remedy) for p in error.problems]
    # A name that came with earlier rates does not describe these.
    if table.pop("rates", None) is not None or "source" not in table:
        table["source"] = os.path.basename(name) + (f", set {chosen[:100]}" if chosen else "")
    table["rates"] = rates
    return []
