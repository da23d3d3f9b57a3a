"""The keys of `[signal]` and of its phases and overlaps."""

from typing import Annotated, Literal

from pydantic import Field

from texsim.scenario.keys.detectors import Detector
from texsim.scenario.keys.diamond import TexasDiamond
from texsim.scenario.keys.fields import Flag, Number, Percent, Table, at_most, one_of, spelled
from texsim.scenario.keys.numbering import MAX_PHASE, PhaseNumber, Phases, number_spelling
from texsim.scenario.keys.timing import Green, Interval, Plan, Preempt
from texsim.scenario.units import LENGTH, SECONDS

SignalType = Literal["pretimed", "actuated", "texas_diamond"]
Recall = Literal["none", "min", "max", "soft"]
Logic = Literal["or", "and"]
Ring = Annotated[tuple[Phases, ...], at_most(MAX_PHASE)]
Gap = Annotated[float, Number(SECONDS, 0, 100)]
Brief = Annotated[float, Number(SECONDS, 0, 15)]


def _overlap_spelling(name: str) -> str:
    return name.strip().upper()


class Served(Table):
    """Movements are named as in the results: "NBL", or "NB-SW" by destination."""

    protected: tuple[str, ...] = at_most(100, ())
    """Movements that have the right of way during the green."""
    permitted: tuple[str, ...] = at_most(100, ())
    """Movements that may go during the green, but give way."""


class FixedPhase(Served):
    """The keys of a phase that every controller reads."""

    green: Green | None = None
    """Green time. A pretimed phase needs it."""
    yellow: Annotated[float, Number(SECONDS, 0, 30)] = 4.0
    """Yellow change interval."""
    red: Annotated[float, Number(SECONDS, 0, 120)] = 1.0
    """Red clearance interval."""
    walk: Interval = 0.0
    """Walk interval; 0 for a phase with no pedestrian signal."""
    ped_clearance: Interval = 0.0
    """Flashing don't walk. It ends by the start of the yellow."""
    leading_walk: Interval = 0.0
    """Leading pedestrian interval: how much of the walk comes before the green."""
    rest_in_walk: Flag = False
    """Whether the walk lasts for as long as the green allows."""
    flasher_lead: Brief = 0.0
    """How long before the yellow an advance-warning flasher starts; 0 for none."""
    flasher_distance: Annotated[float, Number(LENGTH, 50, 3000)] | None = None
    """From the stop line to its sign. Default: where a driver at the speed limit who just misses
    it is through the dilemma zone by the yellow."""
    flasher_heeded: Percent = 60.0
    """Through drivers who prepare to stop when they see it on. The default is assumed."""


class Phase(FixedPhase):
    """One phase. Movements are named as in the results: "NBL", or "NB-SW" by destination."""

    min_green: Interval = 5.0
    """Minimum green."""
    passage: Gap = 2.0
    """How long the green is extended after the detectors clear."""
    max_green: Green | None = None
    """Maximum green, timed from a conflicting call. Default: `green` if it is given, and
    otherwise 30 s or the minimum."""
    max_green_2: Green | None = None
    """The second maximum, which a timing plan selects."""
    recall: Annotated[Recall, one_of(Recall)] = "none"
    """A standing call. "max" also extends to the maximum, and "soft" calls only when no
    conflicting phase has demand."""
    ped_recall: Flag = False
    """Whether every cycle has a walk, with or without a press."""
    ped_recycle: Flag = False
    """Whether a recalled walk repeats while the green rests."""
    red_revert: Interval = 2.0
    """The least red between the phase's yellow and its next green."""
    added_initial: Gap = 0.0
    """Initial green for each actuation during yellow and red."""
    max_initial: Interval | None = None
    """The limit of the added initial green. Default: `max_green`."""
    min_gap: Gap | None = None
    """The gap that the passage is reduced to. Default: no gap reduction."""
    time_before_reduction: Interval = 0.0
    """From a conflicting call to the start of gap reduction."""
    time_to_reduce: Interval = 0.0
    """How long the gap takes to fall to `min_gap`."""
    guaranteed_passage: Flag = False
    """Whether the last vehicle gets the whole passage after a reduced gap."""
    dual_entry: Flag = False
    """Whether the phase starts when a barrier is crossed and its ring has no call."""
    partner: PhaseNumber | None = None
    """The phase of another ring that starts with this one if that ring has no call."""
    simultaneous_gap_out: Flag = True
    """Whether the phase can extend again after gapping out, while it waits at a barrier."""
    conditional_service: Flag = False
    """Whether the phase, if it finishes early, may hand back to the one before it."""
    detector_logic: Annotated[Logic, one_of(Logic)] = "or"
    """Whether any one of the phase's detectors is enough, or all are needed."""
    may_skip: Flag = True
    """If false, the phase runs whenever the sequence reaches it, though it places no call."""
    may_rest: Flag = True
    """If false, the phase ends as though a conflicting call were always waiting."""
    successors: Phases = ()
    """With one ring and one barrier group: the phases to try first when this one ends."""
    red_extension: Brief = 0.0
    """Added to the red clearance when a "speed" detector sees a vehicle that will enter on red."""
    protected_zone: tuple[Brief, Brief] | None = None
    """The phase does not gap out while a vehicle that a "speed" detector has measured is between
    these times from the line: `[2, 6]`. Default: none."""
    truck_zone: tuple[Brief, Brief] | None = None
    """The same for a vehicle over 25 ft long. Default: `protected_zone`."""
    trucks_only_after: Interval | None = None
    """From a conflicting call until only trucks are protected. Default: never."""


class Overlap(Served):
    """A signal that is green with any of its parent phases, and between two of them."""

    parents: Annotated[Phases, Field(min_length=1)]
    """The numbers of the parent phases."""
    flashing_arrow: Flag = False
    """Whether it is a flashing yellow arrow: it permits a left turn, and its parent is the
    opposing through phase."""


class Signal(Table):
    """The signal controller, in ring-and-barrier form."""

    type: Annotated[SignalType, one_of(SignalType)] = "pretimed"
    """The kind of controller."""
    rings: Annotated[tuple[Ring, ...], at_most(8)] | None = None
    """Ring, then barrier group, then phase numbers in order: `[[[1, 2], [3, 4]], [[5, 6],
    [7, 8]]]`. Default: one ring of all the phases in numerical order."""
    carry_green: Flag = True
    """Whether a movement that two phases in a row both serve stays green between them."""
    clear_arrows: Flag = True
    """Whether a protected movement has its yellow and red before it turns permitted, even if a
    permitted green is already showing."""
    phases: Annotated[dict[str, Phase], spelled(number_spelling)] = at_most(MAX_PHASE, {})
    """The phases, by number. Only the Texas diamond controller has standard ones."""
    diamond: TexasDiamond | None = None
    """The settings of the Texas diamond controller."""
    overlaps: Annotated[dict[str, Overlap], spelled(_overlap_spelling)] = at_most(26, {})
    """The overlaps, by letter."""
    detectors: Annotated[dict[str, Detector], spelled(number_spelling)] = at_most(255, {})
    """The detectors, by number."""
    stop_line_zones: Flag | None = None
    """Whether each phase gets presence zones at the stop lines of its lanes. Default: true for
    an actuated signal that lists no detectors."""
    plans: tuple[Plan, ...] = at_most(200, ())
    """Timing plans, in order of time: coordination, and changes by time of day."""
    preempts: Annotated[dict[str, Preempt], spelled(number_spelling)] = at_most(16, {})
    """Rail and emergency pre-empts, by number."""
