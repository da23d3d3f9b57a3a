"""The keys of inbound and outbound lanes."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainSerializer

from texsim.scenario.keys.fields import (
    FILE_MIRROR,
    BadValue,
    Flag,
    Number,
    Shorthand,
    Table,
    at_most,
    one_of,
    shown,
    text_means,
)
from texsim.scenario.site import Control
from texsim.scenario.units import FLOW, LENGTH, PLAIN

MAX_LANES = 8
TURNS = ("U", "L", "T", "R")
VehicleType = Literal["car", "truck", "bus", "bicycle", "emergency", "rail"]


def letters_in(text: str) -> str | None:
    """The turn letters that `text` spells, from left to right; None if it is something else."""
    letters = re.sub(r"[\s,/+]", "", text).upper()
    return "".join(t for t in TURNS if t in letters) if set(letters) <= set(TURNS) else None


def _letters(value: object) -> str:
    letters = letters_in(value) if isinstance(value, str) else None
    if letters is None:
        raise BadValue(
            f"{shown(value)} is not made of turn letters.", 'Use U, L, T and R, as in "TR".'
        )
    return letters


def _turns(value: object) -> tuple[str, ...]:
    words = value.split(",") if isinstance(value, str) else value
    if not isinstance(words, list | tuple) or not all(isinstance(word, str) for word in words):
        raise BadValue(
            f"{shown(value)} does not say which turns the lane allows.",
            'Give letters, as in "TR", or letters and destinations, as in ["T", "SW"].',
        )
    letters = letters_in("".join(letters_in(word) or "" for word in words)) or ""
    return (*letters, *(word.strip() for word in words if letters_in(word) is None))


def _write_turns(turns: tuple[str, ...]) -> str | list[str]:
    return "".join(turns) if set(turns) <= set(TURNS) else list(turns)


def curbside_turn() -> str:
    """In the scenario that is being read."""
    return FILE_MIRROR.get().letters("R")


def _turn_on_red(value: object) -> object:
    if isinstance(value, bool):
        return curbside_turn() if value else ""
    letters = letters_in(value) if isinstance(value, str) else None
    if letters is None or "T" in letters:
        raise BadValue(
            f"{shown(value)} is not a turn that can be made on red.",
            'Use "R", "L" or "LR", or false for none.',
        )
    return letters


def _one_or_more(value: object) -> object:
    return [value] if isinstance(value, str) else value


ControlWord = Annotated[Control, one_of(Control)]
TypeWord = Annotated[VehicleType, one_of(VehicleType)]
TurnOnRed = Annotated[str, Shorthand(_turn_on_red, "boolean")]
Turns = Annotated[tuple[str, ...], Shorthand(_turns, "string"), PlainSerializer(_write_turns)]
Users = Annotated[tuple[TypeWord, ...], Field(min_length=1), Shorthand(_one_or_more, "string")]
Shift = Annotated[float, Number(LENGTH, -300, 300)]
OpenLength = Annotated[float, Number(LENGTH, 10, 4000)]


class LaneShape(Table):
    """What inbound and outbound lanes have in common."""

    width: Annotated[float, Number(LENGTH, 3, 20)] | None = None
    """Width; only a bicycle lane may be under 8 ft. Default: the approach's `lane_width`."""
    bay: OpenLength | None = None
    """The lane is open only for this length at its downstream end: a turn bay, or on an exit a
    lane that is added."""
    ends_after: OpenLength | None = None
    """The lane is open only for this length at its upstream end: a lane drop. With `bay`, the
    lane is closed between the two."""
    setback: Shift = 0.0
    """Moves this lane's stop line, or the start of an exit lane, away from the intersection.
    Negative moves it in."""
    users: Users | None = None
    """The vehicle types that the lane admits. Default: all."""


class Lane(LaneShape):
    """An inbound lane. A string such as "TR" stands for `{ turns = "TR" }`."""

    turns: Turns = ()
    """The turns allowed from the lane: letters from U, L, T and R, or a list of letters and
    destinations. A lane that ends before the stop line has none."""
    control: ControlWord | None = None
    """The control on this lane. Default: the approach's, but a slip lane yields unless its
    approach has no control. A slip lane with "none" of its own gets an added exit lane."""
    island: Flag = False
    """Makes the curb lane's turn a slip lane behind an island, or a roundabout's bypass."""
    turn_on_red: TurnOnRed | None = None
    """The turns that this lane may make on red; true is the curbside turn and false is none.
    Default: as the approach's `turn_on_red` says."""
    saturation_flow: Annotated[float, Number(FLOW, 1000, 2600)] | None = None
    """What takes the place of the approach's `saturation_flow` in this lane."""
    accepts: Annotated[str, BeforeValidator(_letters)] | None = None
    """For a diamond's internal lane: the turns that may end in it. Default: all, but a lane for
    left turns only takes just what the others have too few lanes for."""
    start_setback: Shift | None = None
    """For a diamond's internal lane: moves its start away from the junction that it leaves."""


class ExitLane(LaneShape):
    """An outbound lane. A string such as "LT" stands for `{ accepts = "LT" }`."""

    accepts: Annotated[str, BeforeValidator(_letters)] = "ULTR"
    """The turns that may end in this lane."""


def _plain_lanes(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return value
    return [{}] * int(Number(PLAIN, 0, MAX_LANES, whole=True).check(value))


Lanes = Annotated[tuple[Annotated[Lane, text_means("turns")], ...], at_most(MAX_LANES)]
ExitLanes = Annotated[
    tuple[Annotated[ExitLane, text_means("accepts")], ...],
    at_most(MAX_LANES),
    Shorthand(_plain_lanes, "integer"),
]
