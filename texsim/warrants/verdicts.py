"""Whether each warrant is met, and why."""

from collections.abc import Callable
from typing import Any

from texsim.problems import listed, refusal
from texsim.warrants import thresholds
from texsim.warrants.criteria import HourVolumes, apart, criteria_of
from texsim.warrants.streets import Judgments, Streets

Verdict = dict[str, Any]


class Verdicts:
    def __init__(self, streets: Streets, hours: list[HourVolumes], judgments: Judgments) -> None:
        self.streets, self.hours, self.judgments = streets, hours, judgments
        self.criteria = criteria_of(streets)

    def all(self) -> dict[str, Verdict]:
        return {
            "1": self._eight_hours(),
            "2": self._four_hours(),
            "3": self._peak_hour(),
            "all_way_stop": self._all_way_stop(),
        }

    def _count(self, name: str, benefit: int = 0) -> int:
        return len(self.criteria[name].hours_met(self.hours, benefit))

    def _holds(self, name: str, benefit: int = 0) -> bool:
        return self._count(name, benefit) >= self.criteria[name].hours_needed

    def _verdict(
        self, title: str, names: list[str], is_met: Callable[[int], bool], reason: str
    ) -> Verdict:
        met, needed = is_met(0), self.criteria[names[0]].hours_needed
        counted = len(apart(self.hours))
        if too_short := not met and counted < needed:
            reason = f"The count has {_hours(counted)}, and the warrant needs {needed}. {reason}"
        return {
            "title": title,
            "met": met,
            "result": "met" if met else "too few hours" if too_short else "not met",
            "borderline": is_met(1) != is_met(-1),
            "reason": reason,
            "criteria": names,
        }

    def _eight_hours(self) -> Verdict:
        names = ["1A", "1B", "1A_combined", "1B_combined"]

        def grounds(benefit: int) -> list[str]:
            a, b, *combined = (self._holds(name, benefit) for name in names)
            return ["A"] * a + ["B"] * b or ["combination"] * all(combined)

        a, b, both_a, both_b = map(self._count, names)
        reason = f"Condition A holds for {_hours(a)} and B for {b}; either needs 8."
        if max(a, b) < 8:
            percent = thresholds.COMBINED[self.streets.percent]
            reason += f" At {percent}%, A holds for {both_a} and B for {both_b}; both need 8."
        if grounds(0) == ["combination"]:
            reason += " It is met by the combination only, which applies once other remedies fail."
        verdict = self._verdict("Warrant 1, eight hours", names, lambda n: bool(grounds(n)), reason)
        return verdict | {"by": grounds(0)}

    def _four_hours(self) -> Verdict:
        figure, hours = self.criteria["2"].figure, _hours(self._count("2"))
        reason = f"Traffic is above the curve of Figure {figure} for {hours}; it needs 4."
        return self._verdict("Warrant 2, four hours", ["2"], lambda n: self._holds("2", n), reason)

    def _peak_hour(self) -> Verdict:
        figure, part_a = self.criteria["3B"].figure, self._stopped_delay()
        reason = (
            f"Part B: traffic is above the curve of Figure {figure} for "
            f"{_hours(self._count('3B'))}; it needs 1. Part A: {part_a['reason']}"
        )
        by = ["A"] * bool(part_a["met"]) + ["B"] * self._holds("3B")
        if by:
            reason += " This warrant is only for unusual sites, such as a factory's gate."
        verdict = self._verdict(
            "Warrant 3, peak hour", ["3B"], lambda n: "A" in by or self._holds("3B", n), reason
        )
        return verdict | {"by": by, "part_a": part_a}

    def _stopped_delay(self) -> Verdict:
        """Part A of warrant 3. Its `met` is None while it waits for a measured delay."""
        lanes, given = self.streets.minor_lanes, self.judgments.stopped_delay
        names = [name for name in lanes if not given or name.casefold() == given[0].casefold()]
        if given and not names:
            fault = f"{given[0]} is no minor approach."
            raise refusal("--stopped-delay", fault, f"Name {listed(lanes)}.")
        entering = thresholds.ENTERING_VOLUME[4 if len(lanes) + len(self.streets.major) > 3 else 3]
        candidates = [
            (hour.minor[name], name)
            for name in names
            # A measured delay belongs to the approach's busiest hour.
            for hour in ([max(self.hours, key=lambda h: h.minor[name])] if given else self.hours)
            if hour.minor[name] >= thresholds.DELAYED_VOLUME[lanes[name]]
            and hour.major + hour.all_minor >= entering
        ]
        if not candidates:
            return {"met": False, "reason": "the volumes are too low, whatever the delay."}
        volume, name = max(candidates)
        needed = thresholds.STOPPED_DELAY[lanes[name]]
        if given:
            reason = f"{name} has {given[1]:g} vehicle-hours of stopped delay; it needs {needed:g}."
            return {"met": given[1] >= needed, "reason": reason}
        return {
            "met": None,
            "reason": f"the volumes suffice, but it needs a measured stopped delay of {needed:g} "
            f"vehicle-hours, which is {3600 * needed / volume:.0f} s a vehicle on {name} in its "
            "busiest hour.",
        }

    def _all_way_stop(self) -> Verdict:
        name, point = "all_way_stop", self.criteria["all_way_stop"].point(self.hours[0])
        reason = (
            f"Traffic reaches {point.major_needed:g} veh/h on the major street and "
            f"{point.minor_needed:g} on the minor for {_hours(self._count(name))}; it needs 8."
        )
        limits = thresholds.ALL_WAY_STOP_CRASHES[4 if self.streets.legs > 3 else 3]
        by = ["volumes"] * self._holds(name)
        for crashes, limit, months in zip(self.judgments.crashes, limits, (12, 36), strict=True):
            if crashes is not None:
                reason += f" Correctable crashes in {months} months: {crashes}; it needs {limit}."
                by += ["crashes"] * (crashes >= limit and "crashes" not in by)
        if self.judgments.crashes == (None, None):
            reason += " Crashes were not tested."
        verdict = self._verdict(
            "All-way stop", [name], lambda n: "crashes" in by or self._holds(name, n), reason
        )
        return verdict | {"by": by}


def _hours(count: int) -> str:
    return f"{count} hour{'s' * (count != 1)}"
