"""Which phases a signal has, how they are numbered, and what each serves."""

import math
from dataclasses import dataclass, field
from itertools import combinations
from string import ascii_uppercase
from typing import Any

from texsim.problems import listed
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.signal import Overlap, Phase, Served, Signal
from texsim.scenario.keys.signal_paths import PHASES
from texsim.scenario.network.turning import Turning, TurningMovement

OPPOSITE = 135.0
"""Degrees between the headings of two approaches that make one street."""
THROUGH_PHASES = ((2, 6), (4, 8), (10, 14), (12, 16))
"""Of each street's two directions, the major street first. A left turn takes the number before
that of the through movement which it crosses."""
WALK = {"walk": 7.0, "ped_clearance": 1.0}
"""s: the MUTCD's usual least walk, and a stand-in until the crossing has a length."""
STAND_IN_GREEN = 600.0
LEAST_LEFT_GREEN, LEAST_THROUGH_GREEN = 5.0, 10.0
"""s. Assumed, from common practice."""
ARROWS = ("protected", "protected-permitted")

Keys = dict[str, Any]


def with_implied_signal(scenario: Scenario) -> Scenario:
    """Where no control is given at all, `left_turn` means a signal."""
    legs = scenario.approaches.values()
    if scenario.signal or not any(leg.left_turn for leg in legs) or any(x.control for x in legs):
        return scenario
    return scenario.model_copy(update={"signal": Signal()})


def is_standard(scenario: Scenario) -> bool:
    """Whether the phases follow from `left_turn`. Phases that list no movements only retime."""
    signal = scenario.signal
    if signal is None or not any(leg.left_turn for leg in scenario.approaches.values()):
        return False
    tables: list[Served] = [*signal.phases.values(), *signal.overlaps.values()]
    return not any(table.protected or table.permitted for table in tables)


def least_green(number: int) -> float:
    return LEAST_LEFT_GREEN if number % 2 else LEAST_THROUGH_GREEN


def warn_unused_left_turns(scenario: Scenario, found: Findings) -> None:
    """At signs the key is let be, since it says how a signal would be phased."""
    names = [name for name, leg in scenario.approaches.items() if leg.left_turn]
    if names and scenario.signal and not is_standard(scenario):
        found.warn(
            ("approaches", names[0], "left_turn"),
            "has no effect, as the signal's phases list their own movements.",
            "Remove it, or remove signal.phases and signal.rings to get standard phasing.",
        )


@dataclass
class _Phasing:
    legs: dict[str, Approach]
    movements: dict[str, list[TurningMovement]]
    """Those that obey the signal, by approach."""
    actuated: bool
    phases: dict[int, Keys] = field(default_factory=dict)
    rings: tuple[list[tuple[int, ...]], ...] = field(default_factory=lambda: ([], []))
    overlaps: list[Keys] = field(default_factory=list)
    through: dict[str, int] = field(default_factory=dict)
    """Each approach's main phase."""

    def turns(self, name: str, letters: str) -> tuple[str, ...]:
        return tuple(each.name for each in self.movements[name] if each.turn in letters)

    def add_in_turn(self, street: list[str], numbers: tuple[int, int]) -> None:
        """Split phasing, or an approach that nobody faces."""
        for name, number in zip(street, numbers, strict=False):
            self._add(number, self.turns(name, "ULTR"))
            self.through[name] = number
        self.rings[0].append(numbers[: len(street)])
        self.rings[1].append(())

    def add_together(self, street: list[str], numbers: tuple[int, int]) -> None:
        """Both directions at once, after any leading left-turn arrows."""
        arrows = [n for n in street if self.legs[n].left_turn in ARROWS and self.turns(n, "UL")]
        for ring, name, facing, number in zip(
            self.rings, street, street[::-1], numbers, strict=True
        ):
            self._add(number, self.turns(name, "TR"))
            self.through[name] = number
            if facing in arrows:
                self._add(number - 1, self.turns(facing, "UL"))
            ring.append((number - 1, number) if facing in arrows else (number,))
            if self.actuated:
                self.phases[number]["dual_entry"] = True
        for name, facing in zip(street, street[::-1], strict=True):
            lefts = self.turns(name, "UL")
            if self.legs[name].left_turn == "protected" or not lefts:
                continue
            if self.actuated and facing in arrows:
                # The ring may go back to the opposing arrow, which would trap a green ball.
                parent = (self.through[facing],)
                self.overlaps.append(
                    {"parents": parent, "permitted": lefts, "flashing_arrow": True}
                )
            else:
                self.phases[self.through[name]]["permitted"] = lefts

    def _add(self, number: int, protected: tuple[str, ...]) -> None:
        timing = {"min_green": least_green(number)} if self.actuated else {"green": STAND_IN_GREEN}
        self.phases[number] = {"protected": protected, **timing}

    def add_crosswalk(self, leg: str, street: list[str], turners: list[str]) -> int | None:
        """Its phase: that of the traffic beside it, whose right turns cross it. `turners` are the
        approaches that make such a turn, with a signal or without."""
        beside = [
            name
            for name, own in self.movements.items()
            if name not in street and not any(m.turn == "T" and m.leg == leg for m in own)
        ]
        rights = [name for name in beside if name in turners]
        if not beside:
            return None
        name = (rights or beside)[0]
        phase = self.phases[self.through[name]]
        phase |= WALK
        # From the stem of a T, left-turners cross the far crosswalk during its walk.
        over = [m.name for m in self.movements[name] if m.turn in "UL" and m.leg == leg]
        if over := [each for each in over if each in phase["protected"]]:
            phase["protected"] = tuple(each for each in phase["protected"] if each not in over)
            phase["permitted"] = (*phase.get("permitted", ()), *over)
        return self.through[name]


def with_standard_phases(
    scenario: Scenario, turning: Turning, movements: tuple[TurningMovement, ...], found: Findings
) -> Scenario:
    """The scenario with phases and rings. Their times are stand-ins until the site is built."""
    signal, legs = scenario.signal, scenario.approaches
    assert signal is not None
    own = {
        name: [m for m in movements if m.approach == name and _obeys(leg, m)]
        for name, leg in legs.items()
    }
    own = {name: each for name, each in own.items() if each}
    streets = streets_of(legs, own, turning.bearings)
    if len(streets) > len(THROUGH_PHASES):
        fault = f"standard phasing serves up to {len(THROUGH_PHASES)} streets, and this has more."
        found.error(PHASES, fault, "List the phases and their movements.")
        return scenario
    phasing = _Phasing(legs, own, signal.type == "actuated")
    for street, numbers in zip(streets, THROUGH_PHASES, strict=False):
        if len(street) == 1 or _is_split(street, legs, found):
            phasing.add_in_turn(street, numbers)
        else:
            phasing.add_together(street, numbers)
            _warn_shared_lanes(street, phasing, found)
    for name in streets[0] if phasing.actuated and streets else ():
        phasing.phases[phasing.through[name]]["recall"] = "min"
    crosswalks = dict(scenario.crosswalks)
    for name, walk in crosswalks.items():
        leg = turning.leg_named((walk.leg or name).strip()) or ""
        if walk.phase is None and not walk.slip_lane:
            street = next((street for street in streets if leg in street), [])
            turners = [m.approach for m in movements if m.turn == "R" and m.leg == leg]
            phase = phasing.add_crosswalk(leg, street, turners)
            crosswalks[name] = walk.model_copy(update={"phase": phase})
        elif walk.phase in phasing.phases:
            phasing.phases[walk.phase] |= WALK
    filled = {"signal": _signal(signal, phasing, found), "crosswalks": crosswalks}
    # Written out, the phases say it all.
    plain = {name: leg.model_copy(update={"left_turn": None}) for name, leg in legs.items()}
    return scenario.model_copy(update=filled | {"approaches": plain})


def given_keys(table: Phase | None) -> Keys:
    return {key: getattr(table, key) for key in table.model_fields_set} if table else {}


def _signal(signal: Signal, phasing: _Phasing, found: Findings) -> Signal:
    phases = {}
    for number, keys in sorted(phasing.phases.items()):
        given = given_keys(signal.phases.get(str(number)))
        given = {k: v for k, v in given.items() if k not in Served.model_fields and v is not None}
        phases[str(number)] = Phase().model_copy(update=keys | given)
    for name in (name for name in signal.phases if name not in phases):
        found.error(
            (*PHASES, name),
            "standard phasing has no such phase here.",
            f"Its phases are {listed(phases, 'and')}; `texsim check` shows what each serves.",
        )
    rings = tuple(tuple(ring) for ring in phasing.rings if any(ring))
    overlaps = {
        letter: Overlap.model_validate(keys)
        for letter, keys in zip(ascii_uppercase, phasing.overlaps, strict=False)
    }
    update = {"phases": phases, "rings": signal.rings or rings, "overlaps": overlaps}
    return signal.model_copy(update=update)


def _obeys(leg: Approach, movement: TurningMovement) -> bool:
    controls = (leg.lanes[index].control or leg.control or "signal" for index in movement.lanes)
    return "signal" in controls


def streets_of(
    legs: dict[str, Approach], own: dict[str, list[TurningMovement]], bearings: dict[str, float]
) -> list[list[str]]:
    """The major one first. Phase 2 runs east or north, and 4 is a quarter turn clockwise of it."""

    def apart(one: float, other: float) -> float:
        return abs(math.remainder(one - other, 360.0))

    streets: list[list[str]] = []
    for a, b in sorted(combinations(own, 2), key=lambda p: -apart(bearings[p[0]], bearings[p[1]])):
        taken = any(name in street for street in streets for name in (a, b))
        if apart(bearings[a], bearings[b]) >= OPPOSITE and not taken:
            streets.append([a, b])
    streets += [[name] for name in own if not any(name in street for street in streets)]

    def importance(street: list[str]) -> tuple[float, ...]:
        # The road comes before its traffic, so that morning and evening share their numbers.
        lanes = max(len({k for m in own[n] if m.turn == "T" for k in m.lanes}) for n in street)
        speed = max(legs[name].speed_limit for name in street)
        volume = sum(sum((legs[name].volume or {}).values()) for name in street)
        return lanes, speed, volume, abs(math.sin(math.radians(bearings[street[0]])))

    heading = 45.0
    streets.sort(key=importance, reverse=True)
    for street in streets:
        street.sort(key=lambda name: apart(bearings[name], heading))
        heading = bearings[streets[0][0]] + 90.0
    return streets


def _is_split(street: list[str], legs: dict[str, Approach], found: Findings) -> bool:
    split = [name for name in street if legs[name].left_turn == "split"]
    for name in street:
        if split and legs[name].left_turn not in (None, "split"):
            fault = f"{split[0]} is split, so {name} also runs by itself."
            found.warn(("approaches", name, "left_turn"), fault, 'Make it "split" too.')
    return bool(split)


def _warn_shared_lanes(street: list[str], phasing: _Phasing, found: Findings) -> None:
    for name in (name for name in street if phasing.legs[name].left_turn == "protected"):
        own = phasing.movements[name]
        lefts, others = (
            {k for each in own if each.turn in letters for k in each.lanes}
            for letters in ("L", "TR")
        )
        if lefts & others:
            found.warn(
                ("approaches", name, "left_turn"),
                "left-turners share a lane, and will block it while they wait for their arrow.",
                'Give them a lane of their own, or use "split".',
            )
