"""Level of service, by the Highway Capacity Manual's limits on control delay."""

import math
from bisect import bisect_left
from collections.abc import Mapping

from texsim.measures.groups import Group
from texsim.measures.statistics import Estimate
from texsim.scenario.site import Site

SIGNAL_LIMITS = (10.0, 20.0, 35.0, 55.0, 80.0)
SIGN_LIMITS = (10.0, 15.0, 25.0, 35.0, 50.0)
"""The most control delay, in s a vehicle, that earns A to E."""
SIGNS = frozenset({"stop", "yield"})

ORDINARY_BACKLOG_VEHICLES = 5.0
ORDINARY_BACKLOG_SHARE = 0.03
ORDINARY_BACKLOG_TIME = 60.0
"""A backlog that grows by less than any of these (the last in s of demand) may be chance."""
STANDARD_ERRORS = 1.0
"""Nor does a mean growth count that is within this many standard errors of none."""


def level_of_service(
    site: Site, group: Group, control_delay: float | None, *, overloaded: bool
) -> str | None:
    """A to F, or None where the manual defines no level."""
    # The manual grades approaches and intersections by delay alone.
    if overloaded and group.section in ("movements", "routes", "lanes"):
        return "F"
    limits = _limits(site, group)
    if limits is None or control_delay is None:
        return None
    return "ABCDEF"[bisect_left(limits, control_delay)]


def is_overloaded(
    measures: Mapping[str, Estimate], duration: float, cycle: float, runs: int
) -> bool:
    """Whether demand clearly went unserved.

    A queue comes and goes with the signal, so growth of up to one `cycle` (s) proves nothing.
    """
    if (measures["unfinished"]["mean"] or 0.0) >= 1.0:
        return True
    growth = measures["backlog_growth"]
    rate = (measures["demand"]["mean"] or 0.0) / 3600.0
    ordinary = max(
        ORDINARY_BACKLOG_VEHICLES,
        ORDINARY_BACKLOG_SHARE * rate * duration,
        rate * max(ORDINARY_BACKLOG_TIME, cycle),
        # Student's interval of two or three runs is so wide that it would hide any overload.
        STANDARD_ERRORS * (growth["sd"] or 0.0) / math.sqrt(runs),
    )
    return (growth["mean"] or 0.0) > ordinary


def is_over_capacity(measures: Mapping[str, Estimate], name: str) -> bool:
    """Whether a v/c is above 1, as the table rounds it."""
    return round(measures[name]["mean"] or 0.0, 2) > 1.0


def _limits(site: Site, group: Group) -> tuple[float, ...] | None:
    own = {site.approaches[approach].controls[lane] for approach, lane in group.lanes}
    everywhere = {control for approach in site.approaches for control in approach.controls}
    if own <= SIGNS:
        return SIGN_LIMITS
    if "signal" in everywhere:
        return SIGNAL_LIMITS
    if everywhere == {"none"}:
        return SIGN_LIMITS
    # What remains is a two-way stop or yield, and a group that has a lane with priority.
    if group.section == "intersection":
        return None
    if own & SIGNS:
        return SIGN_LIMITS
    gives_way = any(site.movements[index].turn in ("U", "L") for index in group.movements)
    return SIGN_LIMITS if gives_way and group.section != "approaches" else None
