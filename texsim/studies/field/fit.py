"""Which distribution observed headways follow, and the lines that put it in a scenario."""

import math
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from texsim.measures.statistics import DECIMALS
from texsim.problems import listed, refusal
from texsim.report.html.chart import round_step
from texsim.scenario.io.writing import inline
from texsim.studies.field.distributions import FittedDistribution, Headways, fit_all
from texsim.studies.field.headway_file import read_headways
from texsim.studies.settings import finish_study
from texsim.studies.study_results import StudyResults

COUNTS = (20, 1_000_000)
MEANS = (0.18, 3600.0)
"""s: those of the volumes that a scenario allows."""
LONGEST = 86400.0
SIGNIFICANCE = 0.05
RIVAL = 2.0
"""A BIC less than this above the best is no evidence against a distribution."""


def fit(
    headways: str | os.PathLike[str] | Iterable[float],
    *,
    column: str | int | None = None,
    times: bool = False,
    out: str | os.PathLike[str] | None = None,
) -> StudyResults:
    """Fit the seven distributions to headways in s, or to `times` of arrival: a file or numbers."""
    if isinstance(headways, str | os.PathLike):
        source, name = os.fspath(headways), Path(headways).name
        seconds = np.array(read_headways(source, None if column is None else str(column), times))
    else:
        source, name, seconds = "headways", "Headways", np.fromiter(headways, float)
        seconds = np.diff(seconds) if times else seconds
    if not COUNTS[0] <= len(seconds) <= COUNTS[1]:
        remedy = f"Give {COUNTS[0]} to {COUNTS[1]:,}; a few hundred tell distributions apart."
        raise refusal(source, f"there are {len(seconds):,} headways.", remedy)
    if not np.all((seconds >= 0.0) & (seconds <= LONGEST)):
        raise refusal(source, "some headways are negative or over a day.", "Give them in seconds.")
    if not MEANS[0] <= seconds.mean() <= MEANS[1]:
        fault = f"the mean headway is {seconds.mean():g} s."
        raise refusal(source, fault, "Give them in seconds, or add --times for times of arrival.")
    observed = Headways(seconds)
    fits = fit_all(observed)
    rows = [_row(observed, each, min(map(observed.bic, fits))) for each in fits]
    table = {"distribution": fits[0].name}
    volume = round(3600.0 / observed.mean, 1)
    line = inline(table | ({fits[0].key: _written(fits[0], volume)} if fits[0].key else {}))
    return finish_study(
        "fit",
        name,
        out,
        count=observed.count,
        mean=round(observed.mean, DECIMALS),
        sd=round(float(seconds.std(ddof=1)), DECIMALS),
        volume=volume,
        best=fits[0].name,
        findings=_findings(
            observed,
            rows,
            float(np.corrcoef(seconds[1:], seconds[:-1])[0, 1]) if np.ptp(seconds[1:-1]) else 0.0,
        ),
        lines=[
            f"# In the approach's table; its volumes add up to {volume:g} veh/h.",
            f"headway = {line}",
        ],
        tables={"distributions": rows, "bins": _bins(observed, fits, np.percentile(seconds, 99))},
    )


def _written(fitted: FittedDistribution, volume: float) -> float:
    assert fitted.value is not None
    if fitted.name == "uniform":
        # Rounded up, it could reach below zero, which a scenario refuses.
        return math.floor(1000.0 * min(fitted.value, 3600.0 / volume / math.sqrt(3.0))) / 1000.0
    return round(fitted.value, 3)


def _row(observed: Headways, fitted: FittedDistribution, least_bic: float) -> dict[str, Any]:
    statistic, freedom, chance = observed.chi_square(fitted) or (None, None, None)
    row = {
        "distribution": fitted.name,
        "parameter": fitted.key,
        "value": fitted.value,
        "bic": observed.bic(fitted) - least_bic,
        "ks": observed.distance(fitted),
        "chi_square": statistic,
        "freedom": freedom,
        "p_value": chance,
    }
    return {k: round(v, DECIMALS) if isinstance(v, float) else v for k, v in row.items()}


def _bins(
    observed: Headways, fits: list[FittedDistribution], longest: float
) -> list[dict[str, Any]]:
    """Classes of equal width, with the number observed and each distribution's."""
    grain, most = 2.0 * observed.half, min(30, max(8, round(math.sqrt(observed.count))))
    width = grain * math.ceil(round_step(longest, most) / grain - 1e-9)
    edges = width * np.arange(math.floor(longest / width) + 2) - observed.rounded_to / 2.0
    columns = {"from": edges[:-1], "to": edges[1:], "observed": observed.between(edges)}
    columns |= {each.name: observed.count * np.diff(each.cdf(edges)) for each in fits}
    rows = np.array(list(columns.values())).T.round(3).tolist()
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _findings(observed: Headways, rows: list[dict[str, Any]], correlation: float) -> list[str]:
    best, *others = rows
    findings = [
        f"The mean headway is {observed.mean:.3g} s. The best fit is {best['distribution']}."
    ]
    if (chance := best["p_value"]) is not None and chance < SIGNIFICANCE:
        findings.append(
            f"The chi-square test rejects even that one at the 5% level (p = {chance:.3f}). "
            "Platoons from a signal, or a flow that changed during the count, can cause this."
        )
    elif chance is not None:
        findings.append(f"The chi-square test does not reject it (p = {chance:.2f}).")
    if rivals := [row["distribution"] for row in others if row["bic"] < best["bic"] + RIVAL]:
        findings.append(f"About as good: {listed(rivals, 'and')}.")
    if best["distribution"] != "constant" and abs(correlation) > 3.0 / math.sqrt(observed.count):
        findings.append(
            f"Each headway is correlated with the next (r = {correlation:.2f}), but texsim draws "
            "them independently."
        )
    return findings
