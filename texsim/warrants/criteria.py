"""Each test of volumes, and the hours of a day that pass it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from texsim.formats.counts.count import Count
from texsim.formats.counts.peak import Hour, whole_hours
from texsim.warrants import thresholds
from texsim.warrants.streets import Streets

COUNT_ERROR = 0.05
"""A result that changes with this much more or less traffic is borderline. One day's count is
seldom nearer than that to the average day."""


class HourVolumes(NamedTuple):
    start: int
    """The minute of the day."""
    major: float
    minor: dict[str, float]
    """By approach, with the right turns that count for a signal."""
    all_minor: float
    """Every vehicle of every minor approach."""


class Point(NamedTuple):
    """One hour under one criterion."""

    start: int
    approach: str
    """Empty where the minor approaches are added."""
    major: float
    minor: float
    major_needed: float
    minor_needed: float
    curved: bool

    def passes(self, benefit: int = 0) -> bool:
        """`benefit` is 1 to give the hour the benefit of the doubt, and -1 to deny it."""
        if self.curved:
            return self.minor + benefit * thresholds.CURVE_ERROR >= self.minor_needed
        scale = 1 + benefit * COUNT_ERROR
        return self.major * scale >= self.major_needed and self.minor * scale >= self.minor_needed

    @property
    def borderline(self) -> bool:
        return self.passes(1) != self.passes(-1)


@dataclass(frozen=True)
class Criterion:
    title: str
    needs: str
    """Its thresholds, in words."""
    hours_needed: int
    point: Callable[[HourVolumes], Point]
    figure: str = ""
    """Of the MUTCD, if the threshold is a curve."""

    def hours_met(self, hours: list[HourVolumes], benefit: int = 0) -> list[Point]:
        """As many as there can be with no overlap; those of the hourly table, if they will do."""
        passing = [hour for hour in hours if self.point(hour).passes(benefit)]
        tabled = [hour for hour in apart(hours) if hour in passing]
        most = apart(passing)
        return [self.point(hour) for hour in (tabled if len(tabled) == len(most) else most)]


def apart(hours: list[HourVolumes]) -> list[HourVolumes]:
    """Always taking the earliest hour that does not overlap gives the most."""
    taken: list[HourVolumes] = []
    for hour in hours:
        if not taken or hour.start >= taken[-1].start + 60:
            taken.append(hour)
    return taken


def hours_of(day: Count, streets: Streets) -> list[HourVolumes]:
    """Every run of intervals that makes an hour, in order. They overlap."""
    return [_volumes(hour, streets) for hour in whole_hours(day)]


def _volumes(hour: Hour, streets: Streets) -> HourVolumes:
    def of(name: str, right_turns: int = 100) -> float:
        return sum(
            volume * (right_turns / 100 if turn[0] == streets.mirror.letters("R") else 1)
            for interval in hour.intervals
            for (approach, turn), volume in interval.volumes.items()
            if approach == streets.counted_as.get(name)
        )

    # Whole vehicles, so that the figures that are shown are those that are tested.
    return HourVolumes(
        hour.start,
        round(sum(map(of, streets.major))),
        {name: round(of(name, percent)) for name, percent in streets.right_turns.items()},
        round(sum(map(of, streets.right_turns))),
    )


def criteria_of(streets: Streets) -> dict[str, Criterion]:
    alone, combined = streets.percent, thresholds.COMBINED[streets.percent]
    return {
        "1A": _eight_hours(streets, "A", alone),
        "1B": _eight_hours(streets, "B", alone),
        "1A_combined": _eight_hours(streets, "A", combined),
        "1B_combined": _eight_hours(streets, "B", combined),
        "2": _above_a_curve(streets, "2", 4, thresholds.FOUR_HOUR_FIGURES[alone]),
        "3B": _above_a_curve(streets, "3B", 1, thresholds.PEAK_HOUR_FIGURES[alone]),
        "all_way_stop": _all_way_stop(streets.all_way_percent),
    }


def _critical(
    streets: Streets, needs: Callable[[thresholds.Lanes, float], tuple[float, float]], curved: bool
) -> Callable[[HourVolumes], Point]:
    """Each minor approach is tested against its own lanes, and the nearest to passing is taken."""

    def point(hour: HourVolumes) -> Point:
        points = (
            Point(
                hour.start,
                name,
                hour.major,
                hour.minor[name],
                *needs((streets.major_lanes, lanes), hour.major),
                curved,
            )
            for name, lanes in streets.minor_lanes.items()
        )
        if curved:
            return max(points, key=lambda each: each.minor - each.minor_needed)
        return max(points, key=lambda each: each.minor / each.minor_needed)

    return point


def _eight_hours(streets: Streets, condition: str, percent: int) -> Criterion:
    def needs(lanes: thresholds.Lanes, _: float) -> tuple[float, float]:
        return thresholds.eight_hour_volumes(condition, lanes, percent)

    volumes = {name: needs((streets.major_lanes, n), 0) for name, n in streets.minor_lanes.items()}
    major, minor = next(iter(volumes.values()))
    words = f"minor {minor}"
    if len(set(volumes.values())) > 1:
        words = " or ".join(f"{name} {each[1]}" for name, each in volumes.items())
    return Criterion(
        f"1{condition} {percent}%",
        f"Major {major}, {words}",
        8,
        _critical(streets, needs, curved=False),
    )


def _above_a_curve(streets: Streets, name: str, hours: int, figure: str) -> Criterion:
    def needs(lanes: thresholds.Lanes, major: float) -> tuple[float, float]:
        return 0, round(thresholds.CURVES[figure][lanes].minor(major))

    return Criterion(
        f"{name} {streets.percent}%",
        f"Figure {figure}",
        hours,
        _critical(streets, needs, curved=True),
        figure,
    )


def _all_way_stop(percent: int) -> Criterion:
    major, minor = (volume * percent // 100 for volume in thresholds.ALL_WAY_STOP_VOLUMES)

    def point(hour: HourVolumes) -> Point:
        return Point(hour.start, "", hour.major, hour.all_minor, major, minor, curved=False)

    return Criterion(f"All-way {percent}%", f"Major {major}, minor together {minor}", 8, point)
