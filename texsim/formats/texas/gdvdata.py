"""The gdvdata file: geometry, traffic and classes. Feet, mph, seconds and degrees unless stated."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

from texsim.formats.texas.cards import (
    WIDTH,
    Card,
    Count,
    Deck,
    Field,
    Flag,
    Letters,
    Number,
    Word,
    check_total,
)
from texsim.formats.texas.classes import Classes, read_classes
from texsim.formats.texas.scripts import SpecialVehicle

DISTRIBUTIONS = ("CONSTAN", "NEGEXP", "SNEGEXP", "ERLANG", "GAMMA", "LOGNRML", "UNIFORM")
MOVEMENTS = "ULSRX"
"""U-turn, left, straight, right; X for a lane that does not reach the intersection."""
USERS = "BERV"
"""Bicycle, emergency, rail, ordinary vehicle."""


@dataclass(frozen=True)
class General:
    legs: Annotated[int, Count(1, 4, 2, 6)]
    generate: Annotated[float, Number(5, 8, default=20)]
    """Minutes of traffic."""
    min_headway: Annotated[float, Number(9, 12, 0, 5, default=1)]
    vehicle_classes: Annotated[int, Count(13, 16, 12, 99, default=12)]
    driver_classes: Annotated[int, Count(17, 20, 3, 9, default=3)]
    left_in_median_lane: Annotated[float, Number(21, 24, 0, 100, default=80)]
    right_in_curb_lane: Annotated[float, Number(25, 28, 0, 100, default=80)]
    image: Annotated[bool, Flag(37, 39)]
    vehicle_attributes: Annotated[int, Count(40, 41, 6, 10, default=6)]


@dataclass(frozen=True)
class Lane:
    width: Annotated[float, Number(1, 4, 3, 20)]
    movements: Annotated[str, Letters(5, 8, MOVEMENTS)]
    open_inner: Annotated[float, Number(9, 12, 0, 4000)]
    open_outer: Annotated[float, Number(13, 16, 0, 4000)]
    """The lengths open at the intersection's end and at the far end; both 0 if all of it is."""
    stop_line_offset: Annotated[float, Number(17, 20, -999)]
    entry: Annotated[float, Number(21, 24, 0, 100)]
    users: Annotated[str, Letters(25, 28, USERS, "BEV")]

    @property
    def reaches_intersection(self) -> bool:
        return self.open_inner > 0 or self.open_outer == 0


@dataclass(frozen=True)
class Stream:
    """The columns that a leg's headway record and its varying periods have in common."""

    distribution: Annotated[str, Word(1, 7, DISTRIBUTIONS)]
    volume: Annotated[float, Number(8, 12, 0, 8000)]
    parameter: Annotated[float, Number(13, 18)]
    mean_speed: Annotated[float, Number(19, 23, 0, 120)]
    p85_speed: Annotated[float, Number(24, 28, 0, 120)]


@dataclass(frozen=True)
class Traffic:
    """A leg's traffic for the whole run, or for one varying period. Shares are percentages."""

    record: int
    stream: Stream
    user_mix: bool
    stored_mix: tuple[float, ...]
    """By vehicle class; it applies only with `user_mix`."""
    destinations: tuple[float, ...]
    """By leg."""
    entries: tuple[float, ...]
    """By lane."""
    left_in_median_lane: float
    right_in_curb_lane: float
    minutes: float = math.inf
    free_u_turn: float = 0.0


@dataclass(frozen=True)
class Leg:
    leg: Annotated[int, Count(1, 4, 1, 6)]
    angle: Annotated[float, Number(5, 8, 0, 360)]
    """Compass bearing outward from the centre."""
    inbound_length: Annotated[float, Number(9, 12, 0, 4000)]
    outbound_length: Annotated[float, Number(13, 16, 0, 4000)]
    inbound_speed_limit: Annotated[float, Number(25, 28, 0, 100)]
    outbound_speed_limit: Annotated[float, Number(29, 32, 0, 100)]
    centreline_offset: Annotated[float, Number(33, 36, -999)]
    median: Annotated[float, Number(37, 40)]
    straight_limit: Annotated[float, Number(41, 43, 0, 45, default=20)]
    u_turn_limit: Annotated[float, Number(44, 46, 0, 45, default=10)]
    inbound_lanes: tuple[Lane, ...] = ()
    outbound_lanes: tuple[Lane, ...] = ()
    traffic: Traffic | None = None
    varying_periods: tuple[Traffic, ...] = ()
    """Where there are any, they replace `traffic`."""
    seed: float = 0
    """0 leaves the choice to the model."""

    @property
    def periods(self) -> tuple[Traffic, ...]:
        return self.varying_periods or ((self.traffic,) if self.traffic else ())


@dataclass(frozen=True)
class InternalLane:
    """A lane of a diamond's link. Its two ends are named by junction, not by direction."""

    width: Annotated[float, Number(1, 4, 3, 20)]
    movements_at_right: Annotated[str, Letters(5, 6, MOVEMENTS)]
    movements_at_left: Annotated[str, Letters(7, 8, MOVEMENTS)]
    open_right: Annotated[float, Number(9, 12)]
    open_left: Annotated[float, Number(13, 16)]
    offset_right: Annotated[float, Number(17, 20, -999)]
    offset_left: Annotated[float, Number(21, 24, -999)]
    users: Annotated[str, Letters(25, 28, USERS, "BEV")]


@dataclass(frozen=True)
class FreeUTurn:
    from_leg: int
    to_leg: int
    width: Annotated[float, Number(1, 2)]
    gap: Annotated[float, Number(3, 5)]
    entrance_length: Annotated[float, Number(6, 8)]
    entrance_radius: Annotated[float, Number(9, 11)]
    exit_length: Annotated[float, Number(12, 14)]
    exit_radius: Annotated[float, Number(15, 17)]
    use: Annotated[float, Number(18, 20, 0, 100)]
    users: Annotated[str, Letters(21, 24, USERS, "BEV")]


@dataclass(frozen=True)
class Diamond:
    spacing: Annotated[float, Number(5, 8)]
    rightward_speed_limit: Annotated[float, Number(17, 20)]
    leftward_speed_limit: Annotated[float, Number(21, 24)]
    median: Annotated[float, Number(25, 28)]
    rightward: tuple[InternalLane, ...]
    leftward: tuple[InternalLane, ...]
    """The original's IR and IL."""
    free_u_turns: tuple[FreeUTurn, ...]


@dataclass(frozen=True)
class SightRestriction:
    leg: Annotated[int, Count(1, 2, 0, 6)]
    setback: Annotated[float, Number(3, 5, -99)]
    offset: Annotated[float, Number(6, 9, -999)]


@dataclass(frozen=True)
class Paths:
    type: Annotated[str, Word(1, 7, ("PRIMARY", "OPTION1"), "PRIMARY")]
    straight_above_radius: Annotated[float, Number(30, 33, 100, default=500)]
    conflict_distance: Annotated[float, Number(34, 35, 6, 20, default=10)]


@dataclass(frozen=True)
class Gdvdata:
    source: str
    version: str
    title: str
    general: General
    curb_return_radii: tuple[float, ...]
    diamond: Diamond | None
    legs: tuple[Leg, ...]
    arcs: tuple[str, ...]
    lines: tuple[str, ...]
    """Both are for drawing only, and are kept as their records."""
    sight_restrictions: tuple[SightRestriction, ...]
    paths: Paths
    classes: Classes
    special_vehicles: tuple[SpecialVehicle, ...]
    image: tuple[str, ...]


def read_gdvdata(source: str, text: str) -> Gdvdata:
    """Raises `ScenarioError`, naming `source`, with every fault that can be found."""
    deck = Deck(source, text, "gdvdata")
    deck.seek(1)
    title = deck.take().text(Field(1, WIDTH))
    general = deck.take().read(General)
    deck.seek(2)
    radii = deck.take().series(Number(1, 4, -500, 500), general.legs, "curb return radius")
    diamond = _diamond(deck) if deck.header[3] < -1 else None
    legs = tuple(_leg(deck, number, general) for number in range(1, general.legs + 1))

    deck.seek(10)
    arcs, lines = (_raw(_counted(deck, name)) for name in ("arcs", "lines"))
    corners = [card.read(SightRestriction) for card in _counted(deck, "sight restrictions")]
    sight = tuple(corner for corner in corners if 1 <= corner.leg <= general.legs)
    paths = deck.take("paths").read(Paths)
    classes = read_classes(
        deck, general.vehicle_classes, general.driver_classes, general.vehicle_attributes
    )
    rest = [deck.take("special vehicle") for _ in range(deck.position, deck.last + 1)]
    cards, image = (rest[:-2], _raw(rest[-2:])) if general.image else (rest, ())
    special = tuple(card.read(SpecialVehicle) for card in cards if card.content.strip())
    deck.finish()
    head = (source, deck.version, title, general, radii, diamond, legs)
    return Gdvdata(*head, arcs, lines, sight, paths, classes, special, image)


def _counted(deck: Deck, name: str) -> list[Card]:
    count = Count(1, 4).read(deck.take(), f"number of {name}")
    return [deck.take(name) for _ in range(count)]


def _raw(cards: list[Card]) -> tuple[str, ...]:
    return tuple(card.content.rstrip() for card in cards)


def _diamond(deck: Deck) -> Diamond:
    ends = ((3, 4), (6, 1)) if deck.pointer(3) - deck.pointer(2) >= 3 else ()
    turns = [deck.take("free U-turn").read(FreeUTurn, from_leg=a, to_leg=b) for a, b in ends]
    deck.seek(3)
    link = deck.take("internal link")
    right, left = (
        tuple(deck.take("internal lane").read(InternalLane) for _ in range(count))
        for count in link.series(Count(9, 12, 0, 6), 2, "number of lanes")
    )
    built = tuple(turn for turn in turns if turn.width)
    return link.read(Diamond, rightward=right, leftward=left, free_u_turns=built)


def _leg(deck: Deck, number: int, general: General) -> Leg:
    deck.seek(3 + number)
    card = deck.take(f"leg {number}")
    leg = card.read(Leg)
    if leg.leg != number:
        card.complain(Field(1, 4), "leg number", f"it is {leg.leg}.", f"Write {number}.")
    counts = card.series(Count(17, 20, 0, 6), 2, "number of lanes")
    inbound, outbound = (
        tuple(deck.take(f"leg {number}, {side} lane {k + 1}").read(Lane) for k in range(count))
        for side, count in zip(("inbound", "outbound"), counts, strict=True)
    )
    leg = replace(leg, inbound_lanes=inbound, outbound_lanes=outbound)
    if not inbound:
        return leg
    varying = Count(47, 48, 0, 12).read(card, "number of varying periods")
    headway = deck.take(card.subject)
    traffic = _steady_traffic(headway, leg, general, in_use=not varying)
    periods = tuple(
        _varying_traffic(deck.take(f"leg {number}, period {k + 1}"), len(inbound), general)
        for k in range(varying)
    )
    seed = Number(32, 36).read(headway, "seed")
    return replace(leg, traffic=traffic, varying_periods=periods, seed=seed)


def _steady_traffic(card: Card, leg: Leg, general: General, *, in_use: bool) -> Traffic:
    stream = card.read(Stream)
    in_use = in_use and stream.volume > 0
    user_mix = Flag(29, 31).read(card, "mix flag")
    mix = _mix(card, general, in_use=in_use and user_mix)
    shares = card.deck.take(card.subject)
    destinations = shares.series(Number(1, 3, 0, 100), general.legs, "destinations")
    entries = tuple(lane.entry for lane in leg.inbound_lanes)
    if in_use:
        first_lane = replace(card, number=card.number - len(leg.inbound_lanes + leg.outbound_lanes))
        check_total(first_lane, Field(21, 24), "entry percentages of the lanes", entries)
        check_total(shares, Field(1, 3 * general.legs), "destinations", destinations)
    turners = (general.left_in_median_lane, general.right_in_curb_lane)
    return Traffic(shares.number, stream, user_mix, mix, destinations, entries, *turners)


def _varying_traffic(card: Card, lanes: int, general: General) -> Traffic:
    minutes = Number(1, 3, 1).read(card, "duration")
    lefts, rights = card.series(Number(4, 6, 0, 100, default=80), 2, "turners' entry lane")
    free = Number(10, 12, 0, 100).read(card, "free U-turn")
    entries = card.series(Number(13, 15, 0, 100), lanes, "lane entry")
    stream = card.read(Stream, 31)
    destinations = card.series(Number(60, 62, 0, 100), general.legs, "destinations")
    user_mix = Flag(78, 80).read(card, "mix flag")
    mix = _mix(card, general, in_use=stream.volume > 0) if user_mix else ()
    if stream.volume > 0:
        check_total(card, Field(13, 30), "lane entry", entries)
        check_total(card, Field(60, 77), "destinations", destinations)
    shares = (mix, destinations, entries)
    return Traffic(card.number, stream, user_mix, *shares, lefts, rights, minutes, free)


def _mix(headway: Card, general: General, *, in_use: bool) -> tuple[float, ...]:
    field = Number(1, 5, 0, 100)
    mix = headway.deck.table(field, 15, general.vehicle_classes, "mix", headway.subject)
    if in_use:
        check_total(replace(headway, number=headway.number + 1), Field(1, 75), "mix", mix)
    return mix
