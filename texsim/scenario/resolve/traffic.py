"""An approach's traffic, period by period, with the defaults filled in."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from texsim.problems import Key, listed
from texsim.scenario.findings import Findings
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.lanes import MAX_LANES, TURNS
from texsim.scenario.keys.traffic import Headway, Traffic
from texsim.scenario.network.turning import DIRECTIONS, VERBS, Turning, TurningMovement
from texsim.scenario.resolve.fleet import Fleet
from texsim.scenario.site import Period
from texsim.scenario.units import SPEED, System

HEAVY = 2.0
SPEED_SPREAD = 5.0
"""mph from the mean desired speed to the 85th percentile."""
OUTER_LANE_TURNERS = 80.0
PARAMETERS = {
    "shifted_exponential": "minimum",
    "erlang": "shape",
    "gamma": "shape",
    "lognormal": "sd",
    "uniform": "sd",
}
"""The key that each distribution needs."""


def traffic_defaults(approach: Approach, system: System) -> dict[str, Any]:
    """The approach's own traffic keys in the file's units, with defaults for those left out."""
    given = _given(approach)
    mean = given.get("mean_speed", approach.speed_limit)
    defaults = {
        "volume": {},
        "heavy": HEAVY,
        "headway": Headway(),
        "mean_speed": mean,
        "speed_85": round(mean + SPEED.from_us(SPEED_SPREAD, system), 9),
        "median_lane_lefts": OUTER_LANE_TURNERS,
        "curb_lane_rights": OUTER_LANE_TURNERS,
    }
    return _overlaid(defaults, given)


def _given(table: Traffic) -> dict[str, Any]:
    return {
        key: value for key in Traffic.model_fields if (value := getattr(table, key)) is not None
    }


def _overlaid(base: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """`heavy` and `mix` say the same thing, so giving one sets the other aside."""
    replaced = ("heavy", "mix") if "heavy" in given or "mix" in given else ()
    return {key: value for key, value in base.items() if key not in replaced} | given


@dataclass(frozen=True)
class Demand:
    """Reads the traffic of the approach called `name`."""

    name: str
    approach: Approach
    turning: Turning
    movements: tuple[TurningMovement, ...]
    """In the order of `Site.movements`."""
    fleet: Fleet
    found: Findings
    growth: float
    """What volumes are multiplied by."""

    @property
    def key(self) -> Key:
        return ("approaches", self.name)

    def periods(self, warmup: float, run_end: float) -> tuple[Period, ...]:
        changes = self.approach.periods
        self._check_quarters([change.start for change in changes], warmup, run_end)
        from_the_start = bool(changes) and changes[0].start == 0
        all_given = from_the_start and all(change.volume is not None for change in changes)
        if self.approach.lanes and self.approach.volume is None and not all_given:
            self.found.error(
                (*self.key, "volume"),
                "is missing.",
                "Give vehicles per hour by turn, such as volume = { L = 50, T = 400 }.",
                [(*self.key, "periods")],
            )
        own = traffic_defaults(self.approach, self.found.system)
        periods = [self._period(0.0, own, dict.fromkeys(Traffic.model_fields, self.key))]
        for index, change in enumerate(changes):
            key: Key = (*self.key, "periods", index)
            if index and change.start <= changes[index - 1].start:
                self.found.error(
                    (*key, "start"),
                    f"{change.start:g} s is not after the start of the period before it.",
                    "List the periods in order of time.",
                    [(*self.key, "periods", index - 1, "start")],
                )
            elif change.start >= run_end and (not index or changes[index - 1].start < run_end):
                self.found.warn(
                    (*key, "start"),
                    f"the measured period ends at {run_end:g} s, before this traffic begins.",
                    "Lengthen run.duration to measure it.",
                )
            given = _given(change)
            values = _overlaid(own, given)
            if "speed_85" not in given:
                values["speed_85"] += values["mean_speed"] - own["mean_speed"]
            places = {name: key if name in given else self.key for name in Traffic.model_fields}
            periods.append(self._period(change.start, values, places))
        return tuple(periods[1:] if from_the_start else periods)

    def _check_quarters(self, starts: list[float], warmup: float, run_end: float) -> None:
        """An import lays the hour's four quarters after the warm-up as it was then."""
        quarters = [later - start for start, later in pairwise(starts)] == [900.0] * 3
        if quarters and run_end - warmup == 3600.0 and starts[0] != warmup:
            self.found.warn(
                (*self.key, "periods"),
                f"the four quarter hours start at {starts[0]:g} s, but the measured hour at "
                f"{warmup:g} s.",
                "Move their starts by the difference, or import the count again.",
            )

    def _period(self, start: float, values: dict[str, Any], places: dict[str, Key]) -> Period:
        """`places` gives the table that each value was taken from."""
        keys = {name: (*place, name) for name, place in places.items()}
        volumes = self._grown(self._volumes(values["volume"], keys["volume"]))
        mean, fast = (
            SPEED.to_inside(values[name], self.found.system) for name in ("mean_speed", "speed_85")
        )
        if fast < mean:
            self.found.error(
                keys["speed_85"],
                f"{self.found.show(SPEED, fast)} is below the mean speed of "
                f"{self.found.show(SPEED, mean)}.",
                "Raise it, or lower mean_speed, which is the speed limit unless given.",
                [keys["mean_speed"], keys["speed_85"], (*self.key, "speed_limit")],
            )
        period = Period(
            start=start,
            volumes=volumes,
            distribution=values["headway"].distribution,
            parameter=headway_parameter(
                values["headway"], sum(volumes.values()), keys["headway"], self.found
            ),
            mean_speed=mean,
            speed_85=fast,
            mix=self._mix(values, keys),
            lane_shares=self._lane_shares(values.get("lane_shares"), keys["lane_shares"]),
            median_lane_lefts=values["median_lane_lefts"] / 100.0,
            curb_lane_rights=values["curb_lane_rights"] / 100.0,
        )
        return self._with_own_mixes(period, values.get("heavy_by_turn", {}), keys["heavy_by_turn"])

    def _with_own_mixes(self, period: Period, heavy: dict[str, float], key: Key) -> Period:
        mixes: dict[int, tuple[float, ...]] = {}
        for word, percent in heavy.items():
            # A turn is named as in `volume`, whose complaints would be of traffic.
            named = replace(self, found=Findings(self.found.system))._volumes({word: 1.0}, key)
            if not named:
                fault = f"is not a movement that the lanes of {self.name} allow."
                self.found.error((*key, word), fault, "Name it as volume does.", DIRECTIONS)
            mixes |= dict.fromkeys(named, self.fleet.mix_of(percent, (*key, word), self.found))
        if not mixes.keys() & period.volumes.keys():
            return period
        mixes = {index: mixes.get(index, period.mix) for index in period.volumes}
        total = sum(period.volumes.values())
        average = tuple(
            sum(volume * mixes[index][kind] for index, volume in period.volumes.items()) / total
            for kind in range(len(period.mix))
        )
        return replace(period, mix=average, own_mixes=mixes)

    def _grown(self, volumes: dict[int, float]) -> dict[int, float]:
        """With the growth, and then the added trips."""
        key: Key = (*self.key, "added")
        grown = {index: volume * self.growth for index, volume in volumes.items()}
        for index, trips in self._volumes(self.approach.added or {}, key).items():
            grown[index] = grown.get(index, 0.0) + trips
            if grown[index] < -1e-6:
                fault = f"takes {-trips:g} veh/h from a movement that at times has fewer."
                self.found.warn(key, fault, "It is then left empty; check the pass-by trips.")
        return {index: volume for index, volume in sorted(grown.items()) if volume > 0.0}

    def _volumes(self, given: dict[str, float], key: Key) -> dict[int, float]:
        by_exit = {
            movement.exit: k
            for k, movement in enumerate(self.movements)
            if movement.approach == self.name
        }
        volumes: dict[int, float] = {}
        for word, volume in given.items():
            leg = self._destination(word, volume, (*key, word))
            if leg is None or not volume:
                continue
            if leg not in by_exit:
                self._no_lane(word, leg, volume, (*key, word))
            elif by_exit[leg] in volumes:
                fault = f"the traffic to leg {leg} is given twice, by letter and by name."
                self.found.error((*key, word), fault, "Keep one.", DIRECTIONS)
            else:
                volumes[by_exit[leg]] = volume
        return dict(sorted(volumes.items()))

    def _destination(self, word: str, volume: float, key: Key) -> str | None:
        choices = self.turning.choices(self.name)
        if word not in TURNS:
            leg = self.turning.leg_named(word)
            if leg is None:
                fault = "is neither a turn letter nor the name of a leg."
                self.found.error(key, fault, f"Use U, L, T or R. {choices}", [("approaches", word)])
            return leg
        legs = [leg for leg, turn in self.turning.letters[self.name].items() if turn == word]
        legs = legs or [leg for leg, t in self.turning.possible[self.name].items() if t == word][:1]
        if len(legs) == 1:
            return legs[0]
        if volume and legs:
            example = ", ".join(f"{leg} = {volume / len(legs):.0f}" for leg in legs)
            fault = f"{word} fits more than one exit: legs {listed(legs, 'and')}."
            remedy = f"Name the destinations instead, as in volume = {{ {example} }}."
            self.found.error(key, fault, remedy, DIRECTIONS)
        elif volume:
            fault = f"{volume:g} veh/h {VERBS[word]}, but no exit lies that way."
            self.found.error(key, fault, f"Remove them, or add the leg. {choices}", DIRECTIONS)
        return None

    def _no_lane(self, word: str, leg: str, volume: float, key: Key) -> None:
        action = VERBS.get(word, f"leave by leg {leg}")
        fault = f"{volume:g} veh/h {action}, but no {self.name} lane allows it."
        if leg not in self.turning.possible[self.name]:
            fault = f"{volume:g} veh/h {action}, but it has no outbound lanes."
            remedy = f"Remove them, or give {leg} exit_lanes."
        elif self.turning.possible[self.name][leg] == "R" and self._has_slip_lane_elsewhere(leg):
            fault = f"{volume:g} veh/h {action}, but the slip lane serves only the nearest exit."
            remedy = f'Add "{leg}" to the turns of the lane beside it.'
        elif any(
            movement.approach == self.name and movement.exit == leg
            for movement in self.turning.movements
        ):
            fault = f"{volume:g} veh/h {action}, but no outbound lane of leg {leg} takes them."
            remedy = f"Change accepts or users in approaches.{leg}.exit_lanes."
        elif word in TURNS:
            example = '["ULT", "TR"]' if word == "U" else '["LT", "TR"]'
            remedy = f'Add "{word}" to a lane, for example lanes = {example}.'
        else:
            remedy = f'Add it to a lane, for example lanes = [{{ turns = ["T", "{leg}"] }}].'
        lanes = [(*self.key, "lanes", index, "turns") for index in range(MAX_LANES)]
        self.found.error(key, fault, remedy, [*DIRECTIONS, *lanes])

    def _has_slip_lane_elsewhere(self, leg: str) -> bool:
        return any(
            self.approach.lanes[each.lanes[-1]].island
            for each in self.movements
            if each.approach == self.name and each.exit != leg
        )

    def _mix(self, values: dict[str, Any], keys: dict[str, Key]) -> tuple[float, ...]:
        if "mix" not in values:
            return self.fleet.mix_of(values["heavy"], keys["heavy"], self.found)
        if "heavy" in values:
            self.found.error(keys["heavy"], "mix already says how many are heavy.", "Keep one.")
        names = list(self.fleet.described)
        return self.found.shares(keys["mix"], values["mix"], names, "vehicle_classes")

    def _lane_shares(self, given: tuple[float, ...] | None, key: Key) -> tuple[float, ...] | None:
        lanes = self.approach.lanes
        if given is None:
            return None
        if len(given) != len(lanes):
            self.found.error(
                key,
                f"there are {len(given)} shares for {len(lanes)} lanes.",
                "Give one for each lane from the median to the curb, with 0 for a bay.",
                [(*self.key, "lanes")],
            )
            return None
        for index, (lane, share) in enumerate(zip(lanes, given, strict=True)):
            if share and lane.ends_after is None and (lane.bay or math.inf) < self.approach.length:
                self.found.error(
                    (*key, index),
                    f"{share:g}% enter in lane {index + 1}, but a bay is closed at the entry.",
                    "Make it 0, and add its share to the lane beside it.",
                    [(*self.key, "lanes", index), (*self.key, "length")],
                )
        return self.found.fractions(key, given)


def headway_parameter(
    headway: Headway, volume: float, key: Key, found: Findings, unit: str = "veh/h"
) -> float:
    kind = headway.distribution
    wanted = PARAMETERS.get(kind)
    basis = [(*key, "distribution")]
    for other in dict.fromkeys(PARAMETERS.values()):
        if other != wanted and getattr(headway, other) is not None:
            remedy = f"Give {wanted} instead." if wanted else "Remove it."
            found.error((*key, other), f'"{kind}" takes no {other}.', remedy, basis)
    if wanted is None:
        return 0.0
    value: float | None = getattr(headway, wanted)
    mean = 3600.0 / volume if volume else math.inf
    at_volume = f"{volume:g} {unit}, whose mean headway is {mean:.3g} s"
    if value is None:
        fault = f'is missing, and "{kind}" needs it.'
        remedy = f'Write headway = {{ distribution = "{kind}", {wanted} = 2 }}.'
    elif kind == "erlang" and not value.is_integer():
        fault = f"{value:g} is not a whole number."
        remedy = 'Round it, or use distribution = "gamma".'
    elif kind == "shifted_exponential" and value >= mean:
        fault = f"{value:g} s is too long for {at_volume}."
        remedy = "Make it shorter than the mean; headways are over all of the approach's lanes."
    elif kind == "uniform" and value * math.sqrt(3.0) > mean:
        fault = f"{value:g} s would give negative headways at {at_volume}."
        remedy = f"Make it at most {math.floor(100 * mean / math.sqrt(3.0)) / 100:g} s."
    else:
        return value
    found.error((*key, wanted), fault, remedy, basis)
    return 0.0
