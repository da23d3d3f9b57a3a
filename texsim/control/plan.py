"""A signal plan as the controllers take it. Times are seconds, and phases go by their numbers."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal

from texsim.control.problems import Problem


def by_fields(setting: Any) -> tuple[Any, ...]:
    """How to pickle a frozen dataclass: compiled, it refuses the default's attribute writes."""
    return type(setting), tuple(getattr(setting, item.name) for item in fields(setting))


@dataclass(frozen=True)
class Phase:
    number: int
    protected: frozenset[int]
    permitted: frozenset[int]
    """Both hold indices into `Site.movements`."""
    green: float
    """The fixed green of a pretimed phase; maximum 1 of an actuated one."""
    yellow: float
    red: float

    walk: float = 0.0
    """0 for a phase with no crosswalk."""
    ped_clearance: float = 0.0
    leading_walk: float = 0.0
    """How much of the walk comes before the green."""
    rest_in_walk: bool = False
    flasher_lead: float = 0.0
    """How long before the yellow an advance-warning flasher starts; 0 for a phase with none."""
    flasher_distance: float | None = None
    """ft from the stop line to its sign. None leaves that to the lead and the speed limit."""
    flasher_heeded: float = 0.0
    """The fraction of drivers who act on it. The controller reads neither of these two."""

    # A pretimed controller reads nothing from here on.
    ped_recall: bool = False
    ped_recycle: bool = False
    """Whether a pedestrian recall repeats while the green rests."""
    min_green: float = 5.0
    passage: float = 2.0
    max_green_2: float = 0.0
    recall: Literal["none", "min", "max", "soft"] = "none"
    red_revert: float = 2.0
    added_initial: float = 0.0
    """Initial green for each actuation during yellow and red."""
    max_initial: float = 0.0
    time_before_reduction: float = 0.0
    time_to_reduce: float = 0.0
    min_gap: float | None = None
    """None for no gap reduction."""
    guaranteed_passage: bool = False
    dual_entry: bool = False
    partner: int = 0
    """The phase that enters with this one if its own ring has no call; it outranks dual entry."""
    simultaneous_gap_out: bool = True
    conditional_service: bool = False
    """Whether this phase, finished early, may hand back to the one before it."""
    detector_logic: Literal["or", "and"] = "or"
    may_skip: bool = True
    """If not, it is served whenever the sequence reaches it, though it places no call."""
    may_rest: bool = True
    """If not, it ends as though a conflicting call were always waiting."""
    successors: tuple[int, ...] = ()
    """In a plan of one ring and one group: the phases to try first when this one ends."""
    red_extension: float = 0.0
    """Added to the red clearance when a speed detector sees a vehicle that will enter on red."""
    protected_zone: tuple[float, float] | None = None
    truck_zone: tuple[float, float] | None = None
    """s from the line within which a vehicle, and a truck, keeps the green from gapping out."""
    trucks_only_after: float | None = None
    """From a conflicting call until cars no longer do."""

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)


@dataclass(frozen=True)
class Overlap:
    """Green with any of its parents, and between two of them."""

    number: int
    """A is 1."""
    parents: tuple[int, ...]
    protected: frozenset[int] = frozenset()
    permitted: frozenset[int] = frozenset()
    flashing_arrow: bool = False
    """A flashing yellow arrow: it permits a left turn, and its parent is the opposing through."""

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)


@dataclass(frozen=True)
class Link:
    """What one detector does for one phase."""

    phase: int
    calls: bool = True
    extends: bool = True
    counts: bool = True
    """Whether its actuations add to the variable initial."""
    lock: Literal["none", "yellow", "red"] = "none"
    negated: bool = False
    """It calls while the detector is off, and never extends."""
    switch_phase: int = 0
    queue_limit: float = 0.0
    """Above 0 for a queue detector: the longest that it extends, from the start of green."""

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)


@dataclass(frozen=True)
class Detector:
    """A detector's logic. Where it lies is the engine's business."""

    number: int
    links: tuple[Link, ...] = ()
    kind: Literal["presence", "pulse", "classifying", "speed"] = "presence"
    delay: float = 0.0
    extend: float = 0.0
    classes: tuple[tuple[float, float], ...] = ()
    """The vehicle lengths that a classifying detector sees: ft, above one and up to the other."""
    missed: float = 0.0
    """The fraction of vehicles that it fails to see."""
    false_calls: float = 0.0
    """Per hour."""
    fails_at: float | None = None
    fails_on: bool = True
    """Whether it places a constant call once it has failed, or falls silent."""
    to_line: float = 0.0
    """ft from where a speed detector first sees a vehicle to the stop line."""

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)


@dataclass(frozen=True)
class Pattern:
    """The timing in force from `start` until the next pattern starts."""

    start: float = 0.0
    """From the start of the run."""
    greens: dict[int, float] = field(default_factory=dict)
    """Replaces `Phase.green` for the phases listed."""
    max_2: frozenset[int] = frozenset()
    """The phases that use their second maximum."""
    cycle: float = 0.0
    """0 runs an actuated signal free. A pretimed cycle follows from the greens."""
    splits: dict[int, float] = field(default_factory=dict)
    """Leading walk, green, yellow and red together."""
    coordinated: tuple[int, ...] = ()
    """One for each ring of one barrier group. Pretimed, they default to the first phases."""
    offset: float | None = None
    """From the start of the run. None means 0, but leaves a pretimed cycle to run on its own."""
    reference: Literal["first_green", "last_green", "yellow", "red"] = "first_green"
    floating: bool = False
    """Floating force-offs, rather than fixed ones."""
    inhibit_max: bool = True
    """Whether force-offs alone limit the greens."""

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)


@dataclass(frozen=True)
class Preempt:
    number: int
    dwell_phases: tuple[int, ...]
    """Empty to dwell in all red."""
    rail: bool = False
    delay: float = 0.0
    min_green: float | None = None
    walk: float | None = None
    ped_clearance: float | None = None
    """On entry these three shorten the phases' own; None leaves them whole."""
    track_phases: tuple[int, ...] = ()
    track_green: float = 0.0
    min_dwell: float = 0.0
    exit_phases: tuple[int, ...] = ()
    max_presence: float | None = None
    """After this long an input is ignored until it has gone off. None is no limit."""

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)


class SpecialSequence:
    """The settings of a controller that serves the phases by its own rules, not by barriers.

    Such a controller is actuated, wires its own detectors and remembers every call. It may end a
    green short of its minimum, and has no red revert, soft recall, patterns or pre-empts.
    """

    def name(self) -> str:
        """Of the kind of controller."""
        raise NotImplementedError

    def title(self) -> str:
        """The name, with the chief setting."""
        raise NotImplementedError

    def times(self) -> dict[str, float]:
        """The settings that are seconds, by their paths in a `Problem`."""
        raise NotImplementedError

    def errors(self, plan: "SignalPlan") -> list[Problem]:
        raise NotImplementedError

    def called_phases(self) -> list[int]:
        """The numbers of the phases that its detectors can always call."""
        raise NotImplementedError

    def phases_of(self, detector: int) -> list[int]:
        """The numbers of the phases that the detector with that number belongs to."""
        raise NotImplementedError


@dataclass(frozen=True)
class SignalPlan:
    rings: tuple[tuple[tuple[Phase, ...], ...], ...]
    """Ring, then barrier group, then the phases in order."""
    carry_green: bool
    """Whether a movement that two phases in a row both serve stays green between them."""
    actuated: bool = False
    overlaps: tuple[Overlap, ...] = ()
    detectors: tuple[Detector, ...] = ()
    patterns: tuple[Pattern, ...] = ()
    """In order of their start. Before the first, the phases' own timing runs."""
    preempts: tuple[Preempt, ...] = ()
    sequence: SpecialSequence | None = None
    """None for a ring-and-barrier controller."""
    clear_arrows: bool = True
    """Whether a protected movement has its yellow and red before it turns permitted."""

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)


def all_phases(plan: SignalPlan) -> list[Phase]:
    return [phase for ring in plan.rings for group in ring for phase in group]


def is_pretimed(plan: SignalPlan) -> bool:
    return not plan.actuated and plan.sequence is None


def all_patterns(plan: SignalPlan) -> list[Pattern]:
    """The plan's patterns, led by the phases' own timing if none starts with the run."""
    if plan.patterns and plan.patterns[0].start <= 0:
        return list(plan.patterns)
    return [Pattern(), *plan.patterns]


def modifier_phases(plan: SignalPlan, overlap: Overlap) -> list[int]:
    """Of a flashing yellow arrow: the phases that protect its turn, and so share its head."""
    if not overlap.flashing_arrow:
        return []
    phases = [phase for phase in all_phases(plan) if phase.protected & overlap.permitted]
    return sorted([phase.number for phase in phases if phase.number not in overlap.parents])
