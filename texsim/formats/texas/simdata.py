"""The simdata file: run settings and control. Feet, mph and seconds unless stated."""

from dataclasses import dataclass
from typing import Annotated

from texsim.formats.texas.cards import WIDTH, Count, Deck, Field, Flag, Letters, Number, Word
from texsim.formats.texas.controllers import LaneKey, Signal, read_signal
from texsim.formats.texas.gdvdata import MOVEMENTS
from texsim.formats.texas.scripts import VmsMessage

SIGNS = ("UNCONTRL", "YIELD", "STOP", "ALL-STOP")
CONTROLS = (*SIGNS, "PRETIMED", "SEMI-ACT", "FULL-ACT", "TEX-DIA", "NEMA", "HARDWARE")
UNSIGNALISED_LANES = ("UN", "YI", "ST", "BL")
SIGNALISED_LANES = ("SI", "RT", "LT")
DIAMOND_LEGS = ("IR", *"123456", "IL")


@dataclass(frozen=True)
class Run:
    warm_up: Annotated[float, Number(1, 4)]
    measured: Annotated[float, Number(5, 9, 0.1, 9999)]
    """Both are minutes."""
    time_step: Annotated[float, Number(10, 13, 0.01, 1)]
    control: Annotated[str, Word(14, 21, CONTROLS)]
    report_by_movement: Annotated[bool, Flag(22, 24, "YES")]
    report_by_approach: Annotated[bool, Flag(25, 27, "YES")]
    spreadsheet: Annotated[bool, Flag(28, 30, "YES")]
    positions: Annotated[str, Word(31, 33, ("NO", "YES", "ANI", "POL"), "NO")]
    positions_end: Annotated[float, Number(34, 37)]
    wide_report: Annotated[bool, Flag(38, 40)]
    left_turn_pull_out: Annotated[bool, Flag(41, 43)]
    simultaneous_gap_out: Annotated[bool, Flag(44, 46)]
    vms_messages: Annotated[int, Count(47, 50, 0, 100)]
    dilemma_start: Annotated[float, Number(51, 53, 0.5, 15, default=5.5)]
    dilemma_end: Annotated[float, Number(54, 56, 0.5, 15, default=2.5)]
    hardware_sleep: Annotated[float, Number(57, 59, default=120)]


@dataclass(frozen=True)
class Behaviour:
    slow_speed: Annotated[float, Number(1, 2, 0, 40)]
    queue_gap: Annotated[float, Number(3, 5, 4, 40)]
    ghr_lambda: Annotated[float, Number(6, 10, 0, 4)]
    ghr_mu: Annotated[float, Number(11, 15, 0, 4)]
    ghr_alpha: Annotated[float, Number(16, 20, 0, 10000)]
    lead: Annotated[float, Number(21, 24, 0.5, 3)]
    lag: Annotated[float, Number(25, 28, 0.5, 3)]
    hesitation: Annotated[float, Number(29, 32, 0, 10, default=2)]
    stop_on_collision: Annotated[bool, Flag(33, 35)]
    collision_passing_speed: Annotated[float, Number(36, 38, default=25)]
    evasive_mean: Annotated[float, Number(39, 42, default=300)]
    evasive_sd: Annotated[float, Number(43, 46, default=120)]
    ssam: Annotated[bool, Flag(47, 49)]


@dataclass(frozen=True)
class SummaryLane:
    movements: Annotated[str, Letters(1, 4, MOVEMENTS)]
    open_inner: Annotated[float, Number(5, 8)]
    open_outer: Annotated[float, Number(9, 12)]
    stop_line_offset: float


@dataclass(frozen=True)
class SummaryLeg:
    total_lanes: Annotated[int, Count(1, 2, 0, 14)]
    inbound: Annotated[int, Count(3, 3, 0, 7)]
    angle: Annotated[float, Number(4, 6)]
    length: Annotated[float, Number(7, 10)]
    lanes: tuple[SummaryLane, ...]


@dataclass(frozen=True)
class Summary:
    """The geometry that the file was written for, repeated from gdvdata."""

    record: int
    gdvdata: str
    legs: int
    inbound_lanes: int
    free_u_turn_widths: tuple[float, ...]
    groups: dict[str, SummaryLeg]


@dataclass(frozen=True)
class Simdata:
    source: str
    version: str
    title: str
    run_record: int
    run: Run
    behaviour: Behaviour
    lane_control: dict[LaneKey, str]
    signal: Signal
    vms: tuple[VmsMessage, ...]
    geometry_summary: Summary


def read_simdata(source: str, text: str) -> Simdata:
    """Raises `ScenarioError`, naming `source`, with every fault that can be found."""
    deck = Deck(source, text, "simdata")
    deck.seek(1)
    title = deck.take().text(Field(1, WIDTH))
    run_card = deck.take()
    run = run_card.read(Run)
    # An unknown control leaves no telling which codes and records follow.
    known = run_card.text(Field(14, 21)).upper() == run.control
    behaviour = deck.take().read(Behaviour)
    controls = deck.take()

    summary = _summary(deck)
    lanes = _lane_order(summary)
    codes = UNSIGNALISED_LANES + (() if known and run.control in SIGNS else SIGNALISED_LANES)
    lane_control = dict(
        zip(lanes, controls.series(Word(1, 2, codes), len(lanes), "lane control"), strict=True)
    )
    signal = read_signal(deck, run.control, lanes)
    deck.position = max(1, deck.pointer(10) + 1 - run.vms_messages)
    vms = tuple(deck.take(f"VMS message {k + 1}").read(VmsMessage) for k in range(run.vms_messages))
    deck.finish()
    head = (source, deck.version, title, run_card.number, run, behaviour)
    return Simdata(*head, lane_control, signal, vms, summary)


def _summary(deck: Deck) -> Summary:
    subject = "geometry summary"
    deck.position = deck.pointer(10) + 1
    name = deck.take().text(Field(1, WIDTH))
    card = deck.take(subject)
    legs = Count(1, 1, 2, 6).read(card, "number of legs")
    inbound = Count(2, 3).read(card, "number of inbound lanes")
    if deck.header[10] < 0:
        widths = card.series(Number(4, 8), 2, "free U-turn widths")
        names, row, first = DIAMOND_LEGS, deck.take(subject), 0
    else:
        widths, names, row, first = (), tuple("123456"[:legs]), card, 3
    groups = {}
    for index, leg in enumerate(names):
        shift = first + 10 * index
        count = Count(shift + 3, shift + 3, 0, 7).read(row, "inbound lanes")
        groups[leg] = row.read(SummaryLeg, shift, lanes=_summary_lanes(deck, count, subject))
    return Summary(card.number, name, legs, inbound, widths, groups)


def _summary_lanes(deck: Deck, count: int, subject: str) -> tuple[SummaryLane, ...]:
    if not count:
        # Its two records are blank, and an editor may have trimmed them off the end of the file.
        deck.position += 2
        return ()
    card = deck.take(subject)
    offsets = deck.take(subject).series(Number(1, 4, -999), count, "stop line offset")
    return tuple(card.read(SummaryLane, 12 * k, stop_line_offset=offsets[k]) for k in range(count))


def _lane_order(summary: Summary) -> list[LaneKey]:
    """The lanes that each lane control and green record lists, in its order."""
    free = {leg for leg, width in zip("36", summary.free_u_turn_widths, strict=False) if width}
    order = []
    for leg, group in summary.groups.items():
        lanes = ["U"] * (leg in free) + list("1234567")
        order += [(leg, lane) for lane in lanes[: group.inbound]]
    return order
