"""How many runs a measure needs, as in FHWA's Traffic Analysis Toolbox III, appendix B."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from texsim.measures.one_run import RunMeasures
from texsim.measures.statistics import DECIMALS, estimate
from texsim.problems import refusal
from texsim.report.measure_labels import format_number, measure_label, unit_of, with_unit
from texsim.scenario.site import Site
from texsim.studies.measure_names import Measure, find_measure, measure_value, measures_of

LEAST_RUNS = 5
"""Fewer can agree by chance, and stop the study with an interval that is too narrow."""


@dataclass(frozen=True)
class Tolerance:
    measure: Measure
    amount: float
    """The widest half-width of the 95% interval: a share of the mean, or in the measure's unit."""
    relative: bool
    most_runs: int

    @classmethod
    def read(cls, given: float | str, site: Site, measure: str, most_runs: int) -> "Tolerance":
        """From "5%", 0.05, or an amount with the measure's unit, such as "1.5 s"."""
        chosen = find_measure(measure, measures_of(site))
        unit = unit_of(".".join(chosen), site.units)
        if parts := re.fullmatch(r"\s*±?\s*(\d*\.?\d+(?:e-?\d+)?)\s*(.*?)\s*", str(given)):
            amount, written = float(parts[1]), parts[2].casefold()
            share = {"%": amount / 100.0, "": amount}.get(written)
            if share is not None and 0.0 < share < 1.0:
                return cls(chosen, share, True, most_runs)
            if share is None and written == unit and 0.0 < amount < math.inf:
                return cls(chosen, amount, False, most_runs)
        absolute = f', or an amount with its unit, as in "2 {unit}"' * (unit not in ("", "%"))
        remedy = f"Give a share of the mean, as in 5% or 0.05{absolute}."
        raise refusal("tolerance", f"{str(given)[:40]!r} is not allowed.", remedy)

    def _widths(self, runs: Sequence[RunMeasures]) -> tuple[float | None, float]:
        """The half-width that these runs give, and the one that is wanted."""
        found = estimate(measure_value(self.measure, run) for run in runs)
        return found["ci95"], self.amount * (abs(found["mean"] or 0.0) if self.relative else 1.0)

    def needed(self, runs: Sequence[RunMeasures]) -> int | None:
        """N = (t s / e)², by what these runs show; None if they show nothing."""
        width, wanted = self._widths(runs)
        if width is not None and width <= wanted:
            return len(runs)
        return math.ceil(len(runs) * min(width / wanted, 1e4) ** 2) if width and wanted else None

    def next_count(self, runs: Sequence[RunMeasures]) -> int:
        """How many runs to have before looking again. The estimate of N is rough, so the number
        at most doubles; it never depends on how many workers there are."""
        needed = self.needed(runs) or self.most_runs
        return max(len(runs), min(needed, 2 * len(runs), self.most_runs))

    def outcome(self, runs: Sequence[RunMeasures]) -> dict[str, Any]:
        width, wanted = self._widths(runs)
        values = [measure_value(self.measure, run) for run in runs]
        return {
            "measure": ".".join(self.measure),
            "wanted": round(wanted, DECIMALS),
            "ci95": width,
            "met": self.needed(runs) == len(runs),
            "runs_needed": self.needed(runs),
            "values": [None if each is None else round(each, DECIMALS) for each in values],
        }


def shortfall(outcome: dict[str, Any], units: str) -> list[str]:
    """The warning, if the tolerance was not met."""
    name, runs = outcome["measure"], len(outcome["values"])
    if outcome["met"]:
        return []
    if outcome["runs_needed"] is None:
        return [
            f"The tolerance was not met: {runs} runs gave no interval for {measure_label(name)}."
        ]
    width = with_unit(format_number(outcome["ci95"]), unit_of(name, units))
    return [
        f"The tolerance was not met: after {runs} runs {measure_label(name)} is known to within "
        f"{width}, not {format_number(outcome['wanted'])}. It needs about "
        f"{outcome['runs_needed']:,} runs; raise --max-runs, or the tolerance."
    ]
