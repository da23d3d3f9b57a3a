"""The records of special vehicles and VMS messages."""

from dataclasses import dataclass
from typing import Annotated

from texsim.formats.texas.cards import Count, Flag, Number, Word

PLACES = ("", "I", "O", "P", "R", "L")
"""An inbound leg, an outbound leg, a path, and a diamond's two sets of internal lanes."""
RESPONSES = ("CONSTAN", "NEGEXP", "SNEGEXP", "ERLANG", "GAMMA", "LOGNRML", "UNIFORM")


@dataclass(frozen=True)
class SpecialVehicle:
    time: Annotated[float, Number(1, 7)]
    vehicle_class: Annotated[int, Count(8, 9, 1, 99)]
    driver_class: Annotated[int, Count(10, 10, 1, 9)]
    speed: Annotated[float, Number(11, 13, 1)]
    """ft/s."""
    outbound_leg: Annotated[int, Count(14, 15, 1, 99)]
    inbound_leg: Annotated[int, Count(16, 17, 1, 99)]
    lane: Annotated[int, Count(18, 18, 0, 9)]
    stop_time: Annotated[float, Number(21, 27)]
    stop_place: Annotated[str, Word(28, 28, PLACES)]
    stop_number: Annotated[int, Count(29, 31, 0, 999)]
    stop_position: Annotated[float, Number(32, 38)]
    dwell: Annotated[float, Number(39, 45)]
    go_time: Annotated[float, Number(46, 52)]
    go_duration: Annotated[float, Number(53, 59)]
    red_time: Annotated[float, Number(60, 66)]
    red_duration: Annotated[float, Number(67, 73)]
    emergency: Annotated[bool, Flag(74, 76)]


@dataclass(frozen=True)
class VmsMessage:
    type: Annotated[int, Count(1, 4, 1, 3)]
    message: Annotated[int, Count(5, 8, 1, 11)]
    value: Annotated[float, Number(9, 15, -9999)]
    start: Annotated[float, Number(16, 22)]
    duration: Annotated[float, Number(23, 29)]
    place: Annotated[str, Word(30, 30, PLACES)]
    number: Annotated[int, Count(31, 33, 0, 999)]
    first_lane: Annotated[int, Count(34, 35, 0, 99)]
    last_lane: Annotated[int, Count(36, 37, 0, 99)]
    first_position: Annotated[float, Number(38, 44)]
    last_position: Annotated[float, Number(45, 51)]
    """Both from the upstream end."""
    vehicle: Annotated[int, Count(52, 57, 0, 999999)]
    distribution: Annotated[str, Word(58, 64, RESPONSES, "CONSTAN")]
    mean: Annotated[float, Number(65, 70)]
    parameter: Annotated[float, Number(71, 76)]
