"""The signal records of simdata, for each kind of controller. Times are seconds unless stated."""

import math
from dataclasses import dataclass, replace
from itertools import count, takewhile
from typing import Annotated

from texsim.formats.texas.cards import RESAVE, Card, Count, Deck, Field, Flag, Number, Word
from texsim.formats.texas.gdvdata import DISTRIBUTIONS

LaneKey = tuple[str, str]
"""The leg ("1" to "6", "IR" or "IL") and the lane ("1" up, or "U" for a free U-turn's bay)."""

GREENS = ("", "C", "L", "S", "R", "LC", "LS", "LR", "SR", "CS", "CR", "UN")
DIAMOND_PHASES = (1, 2, 3, 5, 6, 7)
DIAMOND_OVERLAPS = {"A": (1, 3), "B": (5, 6)}
FIGURES = (3, 4, 6, 7)


@dataclass(frozen=True)
class FixedTiming:
    """Seconds, or percentages of `Signal.cycle` if there is one."""

    green: Annotated[float, Number(1, 4)]
    yellow: Annotated[float, Number(5, 7)]
    all_red: Annotated[float, Number(8, 10)]


@dataclass(frozen=True)
class MainStreetTiming:
    """Phase 1 of a semi-actuated controller."""

    min_green: Annotated[float, Number(1, 4)]
    yellow: Annotated[float, Number(9, 11)]
    all_red: Annotated[float, Number(12, 14)]


@dataclass(frozen=True)
class ActuatedTiming:
    """A Texas diamond's records have no flags."""

    initial: Annotated[float, Number(1, 4)]
    vehicle_interval: Annotated[float, Number(5, 8)]
    yellow: Annotated[float, Number(9, 11)]
    all_red: Annotated[float, Number(12, 14)]
    max_extension: Annotated[float, Number(15, 18)]
    may_skip: Annotated[bool, Flag(19, 21)]
    recall: Annotated[bool, Flag(22, 24)]
    minor: Annotated[bool, Flag(25, 27)]
    dual_left: Annotated[bool, Flag(28, 30)]


@dataclass(frozen=True)
class Pedestrians:
    distribution: Annotated[str, Word(1, 7, DISTRIBUTIONS)]
    volume: Annotated[float, Number(8, 12)]
    parameter: Annotated[float, Number(13, 18)]


@dataclass(frozen=True)
class NemaTiming:
    min_green: Annotated[float, Number(1, 3)]
    passage: Annotated[float, Number(4, 7)]
    max1: Annotated[float, Number(8, 10)]
    max2: Annotated[float, Number(11, 13)]
    max2_from: Annotated[float, Number(14, 16)]
    """Minutes into the run; 0 is never."""
    yellow: Annotated[float, Number(17, 20)]
    red_clearance: Annotated[float, Number(21, 24)]
    red_revert: Annotated[float, Number(25, 27)]
    walk: Annotated[float, Number(28, 30)]
    ped_clearance: Annotated[float, Number(31, 33)]
    dual_entry_phase: Annotated[int, Count(34, 35, 0, 16)]
    locking_memory: Annotated[bool, Flag(36, 38, "YES")]
    max_recall: Annotated[bool, Flag(39, 41)]
    min_recall: Annotated[bool, Flag(42, 44)]
    ped_recall: Annotated[bool, Flag(45, 47)]
    ped_recycle: Annotated[bool, Flag(48, 50)]
    call_after_max_out: Annotated[bool, Flag(51, 53, "YES")]
    conditional_service: Annotated[bool, Flag(54, 56)]
    volume_density: Annotated[bool, Flag(57, 59)]
    added_initial: Annotated[float, Number(60, 63)]
    max_initial: Annotated[float, Number(64, 66)]
    time_to_reduce: Annotated[float, Number(67, 69)]
    time_before_reduction: Annotated[float, Number(70, 72)]
    min_gap: Annotated[float, Number(73, 76)]
    pedestrians: Pedestrians | None


Timing = FixedTiming | MainStreetTiming | ActuatedTiming | NemaTiming


@dataclass(frozen=True)
class Connection:
    number: Annotated[int, Count(1, 2, -30, 30)]
    """The detector; negative for "is not actuated"."""
    action: Annotated[str, Word(3, 5, ("C&E", "CAL", "EXT"), "C&E")]


@dataclass(frozen=True)
class Phase:
    phase: int
    record: int
    """That of its timing."""
    timing: Timing
    green: dict[LaneKey, str]
    """One of `GREENS` for each lane that is not red."""
    next_phases: tuple[int, ...] = ()
    detector_logic: str = "OR"
    detectors: tuple[Connection, ...] = ()
    label: str = ""
    movements: tuple[int, ...] = ()
    """NEMA movement numbers, which like `label` only name the phase."""


@dataclass(frozen=True)
class Overlap:
    overlap: str
    parents: tuple[int, ...]
    green: dict[LaneKey, str]


@dataclass(frozen=True)
class SpecialIntervals:
    """Of a Texas diamond; the digits are the two phases that are green."""

    clearance_35: Annotated[float, Number(1, 4)]
    advance_17: Annotated[float, Number(5, 8)]
    advance_26: Annotated[float, Number(9, 12)]
    transfer_gap_2: Annotated[float, Number(13, 15)]
    transfer_gap_7: Annotated[float, Number(16, 18)]
    fig6_advance_16_min: Annotated[float, Number(19, 22)]
    fig6_advance_16_max: Annotated[float, Number(23, 26)]
    fig6_advance_27: Annotated[float, Number(27, 30)]
    fig7_advance_16_min: Annotated[float, Number(31, 34)]
    fig7_advance_16_max: Annotated[float, Number(35, 38)]
    fig7_advance_27: Annotated[float, Number(39, 42)]
    fig3_clearance_35: Annotated[float, Number(43, 46)]


@dataclass(frozen=True)
class TexasDiamond:
    figure: int
    special_intervals: SpecialIntervals
    options: tuple[bool, ...]


@dataclass(frozen=True)
class LengthClass:
    name: Annotated[str, Field(1, 8)]
    above: Annotated[float, Number(9, 12)]
    up_to: Annotated[float, Number(13, 16)]


@dataclass(frozen=True)
class Detector:
    """The columns are those of a single intersection; a diamond's are one further on."""

    number: int
    leg: str
    first_lane: Annotated[int, Count(2, 2, 0, 6)]
    lanes: Annotated[int, Count(3, 3, 0, 6)]
    downstream_edge: Annotated[float, Number(4, 8, -9999)]
    length: Annotated[float, Number(9, 11)]
    type: Annotated[str, Word(12, 13, ("PR", "PU", "CL", "IN"))]
    delay: Annotated[float, Number(14, 16)]
    extension: Annotated[float, Number(17, 20)]
    length_classes: tuple[LengthClass, ...] = ()


@dataclass(frozen=True)
class Signal:
    """Empty at an intersection without one."""

    phases: tuple[Phase, ...] = ()
    overlaps: tuple[Overlap, ...] = ()
    detectors: tuple[Detector, ...] = ()
    cycle: int = 0
    rings: tuple[tuple[tuple[int, ...], ...], ...] = ()
    texas_diamond: TexasDiamond | None = None


def read_signal(deck: Deck, control: str, lanes: list[LaneKey]) -> Signal:
    """The records of the controller that the parameter record names."""
    if control == "TEX-DIA":
        signal = _texas_diamond(deck, lanes)
    elif control in ("NEMA", "HARDWARE"):
        signal = _nema(deck, lanes, has_rings=control == "NEMA")
    elif control in ("PRETIMED", "SEMI-ACT", "FULL-ACT"):
        signal = _sequential(deck, lanes, control)
    else:
        return Signal()
    total = _header(deck, 8, 0, 30, "number of detectors")
    if total:
        deck.seek(7)
    return replace(signal, detectors=tuple(_detector(deck, k + 1) for k in range(total)))


def _header(deck: Deck, index: int, low: int, high: int, name: str) -> int:
    card = Card(deck, 1, deck.records[0], "")
    return Count(11 + 5 * index, 15 + 5 * index, low, high).read(card, name)


def _greens(deck: Deck, lanes: list[LaneKey], records: int) -> list[dict[LaneKey, str]]:
    """Lanes' codes, in the spelling of `GREENS` whatever the order of their letters."""
    spelling = {code[::-1]: code for code in GREENS} | {code: code for code in GREENS}
    deck.seek(5)
    greens = []
    for number in range(1, records + 1):
        codes = deck.take(f"phase {number}").series(Word(1, 2, (*spelling,)), len(lanes), "green")
        greens.append({key: spelling[code] for key, code in zip(lanes, codes, strict=True) if code})
    return greens


def _sequential(deck: Deck, lanes: list[LaneKey], control: str) -> Signal:
    total = _header(deck, 4, 1, 99, "number of phases")
    phases = []
    for index, green in enumerate(_greens(deck, lanes, total)):
        card = _of_phase(deck, 2, index)
        timing: Timing
        if control == "PRETIMED":
            timing = card.read(FixedTiming)
        elif control == "SEMI-ACT" and index == 0:
            timing = card.read(MainStreetTiming)
        else:
            timing = card.read(ActuatedTiming)
        phase = Phase(index + 1, card.number, timing, green, _next(_of_phase(deck, 6, index)))
        if isinstance(timing, ActuatedTiming):
            phase = _connected(phase, _of_phase(deck, 9, index))
        phases.append(phase)
    cycle = _header(deck, 3, 0, 9999, "cycle") if control == "PRETIMED" else 0
    return Signal(tuple(phases), cycle=cycle)


def _of_phase(deck: Deck, pointer: int, index: int) -> Card:
    deck.position = deck.pointer(pointer) + index
    return deck.take(f"phase {index + 1}")


def _next(card: Card) -> tuple[int, ...]:
    """Each successor is a digit, or a letter with A for 1."""
    marks = card.content[:14:2].upper().split(" ")[0]
    numbers = {str(k): k for k in range(1, 10)} | {chr(64 + k): k for k in range(1, 27)}
    marks = marks.split("0")[0]
    if not set(marks) <= set(numbers):
        card.complain(Field(1, 14), "next phases", "one is not a phase.", "Write phase numbers.")
    return tuple(numbers[mark] for mark in marks if mark in numbers)


def _connected(phase: Phase, card: Card) -> Phase:
    logic = Word(1, 3, ("OR", "AND"), "OR").read(card, "detector logic")
    numbers = takewhile(bool, card.series(Count(4, 6, -30, 30), 10, "detector"))
    connections = tuple(Connection(number, "C&E") for number in numbers)
    return replace(phase, detector_logic=logic, detectors=connections)


def _texas_diamond(deck: Deck, lanes: list[LaneKey]) -> Signal:
    figure = deck.header[3]
    if figure not in FIGURES:
        fault = f"there is no figure {figure}."
        Card(deck, 1, "", "").complain(Field(26, 30), "figure", fault, "Write 3, 4, 6 or 7.")
        deck.give_up()
    greens = _greens(deck, lanes, 8)
    deck.seek(2)
    cards = [deck.take(f"phase {number}") for number in DIAMOND_PHASES]
    phases = tuple(
        Phase(number, card.number, card.read(ActuatedTiming), green)
        for number, card, green in zip(DIAMOND_PHASES, cards, greens, strict=False)
    )
    overlaps = tuple(map(Overlap, DIAMOND_OVERLAPS, DIAMOND_OVERLAPS.values(), greens[6:]))
    deck.position = deck.pointer(6) + FIGURES.index(figure)
    intervals = deck.take("special intervals").read(SpecialIntervals)
    deck.position += len(FIGURES) - 1
    options = deck.take().series(Flag(1, 3), 12, "options")
    return Signal(phases, overlaps, texas_diamond=TexasDiamond(figure, intervals, options))


def _nema(deck: Deck, lanes: list[LaneKey], *, has_rings: bool) -> Signal:
    if not deck.version:
        fault = "NEMA records from before V6.00 cannot be read."
        Card(deck, 1, "", "").complain(Field(16, 20), "header", fault, RESAVE)
        deck.give_up()
    total = _header(deck, 4, 2, 16, "number of phases")
    extra = _header(deck, 3, 0, 16, "number of overlaps")
    greens = _greens(deck, lanes, total + extra)
    deck.seek(2)
    phases = [_nema_phase(deck, index + 1, greens[index]) for index in range(total)]

    deck.seek(6)
    movements = _counted_lists(deck.take(), 1, total, "movements")
    labels = deck.take().series(Field(3, 5), total, "labels")
    names = deck.take().series(Field(3, 5), extra, "labels") if extra else ()
    rings = _rings(deck.take()) if has_rings else ()
    parents: list[tuple[int, ...]] = [()] * extra
    if has_rings and extra:
        deck.take()
        lists = [deck.take().series(Count(1, 2, 0, total), 16, "parent phases") for _ in names]
        parents = [tuple(takewhile(bool, numbers)) for numbers in lists]

    for index, phase in enumerate(phases):
        card = _of_phase(deck, 9, index)
        groups = (card.read(Connection, 5 * group) for group in range(10))
        detectors = tuple(takewhile(lambda connection: connection.number, groups))
        phases[index] = replace(
            phase, detectors=detectors, label=labels[index], movements=movements[index]
        )
    return Signal(tuple(phases), tuple(map(Overlap, names, parents, greens[total:])), rings=rings)


def _nema_phase(deck: Deck, number: int, green: dict[LaneKey, str]) -> Phase:
    card = deck.take(f"phase {number}")
    walkers = None
    if Flag(77, 79).read(card, "pedestrian flag"):
        walkers = deck.take(f"phase {number}, pedestrians").read(Pedestrians)
    return Phase(number, card.number, card.read(NemaTiming, pedestrians=walkers), green)


def _rings(card: Card) -> tuple[tuple[tuple[int, ...], ...], ...]:
    rings, groups = card.series(Count(1, 2, 1, 4), 2, "number of rings and of barrier groups")
    lists = _counted_lists(card, 2, rings * groups, "rings")
    return tuple(tuple(lists[ring * groups : (ring + 1) * groups]) for ring in range(rings))


def _counted_lists(card: Card, skip: int, lists: int, name: str) -> list[tuple[int, ...]]:
    """Two-column integers that come as a count followed by that many values."""
    values = (Count(2 * k + 1, 2 * k + 2, 0, 16).read(card, name) for k in count(skip))
    return [tuple([next(values) for _ in range(next(values))]) for _ in range(lists)]


def _detector(deck: Deck, number: int) -> Detector:
    card = deck.take(f"detector {number}")
    shift = int(deck.header[10] < 0)
    leg = Word(1, 1 + shift, (*"1234560", "IR", "IL"), "0").read(card, "leg")
    detector = card.read(Detector, shift, number=number, leg=leg)
    if detector.type != "CL":
        return detector
    total = Count(21 + shift, 22 + shift).read(card, "number of length classes")
    cards = [deck.take(card.subject) for _ in range(math.ceil(total / 5))]
    classes = tuple(cards[k // 5].read(LengthClass, k % 5 * 16) for k in range(total))
    return replace(detector, length_classes=classes)
