"""Two coordinated, actuated signals near Portland, rebuilt from their controllers' logs.

The logs are in Shawn Strasser's atspm repository (github.com/ShawnStrasser/atspm, MIT licence).
They give the order of the phases, minimum greens, yellows, reds and the detectors' counts. Splits
are read from the force-offs, and passages and extensions from the time between a detector's going
off and a gap-out. Compass directions, lanes, speeds, turning shares and the detectors' places are
guesses. Pedestrians are left out. Nothing was adjusted to bring a result nearer.
"""

from collections.abc import Sequence
from typing import NamedTuple

from texsim.studies.validation.field.logs import CountedLane
from texsim.studies.validation.harness import Table


class LoggedSignal(NamedTuple):
    name: str
    scenario: Table
    lanes: Sequence[CountedLane]
    """The through lanes that have a counter. The rest is what the real log gives."""
    greens: dict[int, float]
    """The mean s, by phase."""
    forced_off: tuple[int, ...]
    """Phases whose greens nearly always end at the force-off from which their split was read."""
    gap_outs: float
    """The percentage of the greens of phase 5, a protected left."""
    headways: dict[int, float]
    """The mean s, by queue position."""
    saturated: float
    spread: float
    """The mean and the standard deviation of the headways of positions 5 to 10."""


def _phase(movements: str, min_green: float, yellow: float, red: float, **keys: object) -> Table:
    times = {"min_green": min_green, "yellow": yellow, "red": red}
    return {"protected": movements.split(), **times, **keys}


def _presence(approach: str, lane: int) -> Table:
    return {"approach": approach, "lanes": [lane], "length": 60}


def _advance(approach: str, lane: int, extend: float) -> Table:
    return {"approach": approach, "lanes": [lane], "setback": 150, "length": 6, "extend": extend}


def _counting(lanes: dict[CountedLane, tuple[str, int]]) -> dict[int, Table]:
    """The detectors of those lanes. They are logged, and the controller does not answer them."""
    detectors: dict[int, Table] = {}
    for numbers, place in lanes.items():
        detectors[numbers.presence] = _presence(*place) | {"phases": []}
        past_the_line = {"setback": -5, "length": 0, "kind": "pulse"}
        detectors[numbers.counter] = detectors[numbers.presence] | past_the_line
    return detectors


def _highway(bay: float, left: float, through: float) -> Table:
    lanes = [{"turns": "L", "bay": bay}, "T", "T", {"turns": "R", "bay": 150}]
    volume = {"L": left, "T": through, "R": 17}
    return {"lanes": lanes, "length": 2000, "speed_limit": 45, "volume": volume}


def _side_street(total: float) -> Table:
    volume = {"L": 0.15 * total, "T": 0.65 * total, "R": 0.2 * total}
    return {"lanes": ["LT", "TR"], "speed_limit": 30, "volume": volume}


_LANES_227 = {
    CountedLane(2, 31, 5): ("EB", 2),
    CountedLane(2, 36, 6): ("EB", 3),
    CountedLane(6, 29, 19): ("WB", 2),
    CountedLane(6, 37, 20): ("WB", 3),
}
HARRISON = LoggedSignal(
    "227",  # OR 224 at Harrison, on 13 May 2024 from 15:00 to 18:00.
    {
        "approaches": {
            "EB": _highway(400, left=261, through=722 + 707),
            "WB": _highway(200, left=54, through=483 + 497),
            "NB": _side_street(346),
            "SB": _side_street(298),
        },
        "signal": {
            "type": "actuated",
            "rings": [[[2, 1], [4]], [[5, 6], [8]]],
            "phases": {
                1: _phase("WBL", 4, 3.5, 0.5, passage=1.7),
                2: _phase("EBT EBR", 10, 5, 2),
                4: _phase("NBT NBR", 6, 3.5, 1.5, permitted=["NBL"], recall="max"),
                5: _phase("EBL", 4, 3.5, 0.5, passage=1.7),
                6: _phase("WBT WBR", 10, 5, 2),
                8: _phase("SBT SBR", 6, 3.5, 1.5, permitted=["SBL"], recall="max"),
            },
            "detectors": {13: _presence("WB", 1), 27: _presence("EB", 1), **_counting(_LANES_227)},
            "plans": [
                {
                    "cycle": 130,
                    "coordinated": [2, 6],
                    "splits": {1: 15, 2: 85, 4: 30, 5: 30, 6: 70, 8: 30},
                }
            ],
        },
    },
    list(_LANES_227),
    greens={1: 7.4, 2: 78.0, 4: 28.3, 5: 21.9, 6: 64.9},
    forced_off=(2, 4, 6),
    gap_outs=48.0,
    headways={2: 2.7, 3: 2.3, 4: 2.2},
    saturated=2.09,
    spread=0.66,
)

_LANES_1136 = {CountedLane(6, 19, 37): ("EB", 1), CountedLane(6, 20, 57): ("EB", 2)}
BOONES_FERRY = LoggedSignal(
    "1136",  # I-5's southbound ramps at Upper Boones Ferry Road, on 15 April 2024 from 12 to 14.
    {
        "approaches": {
            "EB": {"lanes": ["T", "TR"], "volume": {"T": 0.85 * 850, "R": 0.15 * 850}},
            "WB": {"lanes": [{"turns": "L", "bay": 200}, "T"], "volume": {"L": 186, "T": 351}},
            "NB": {"lanes": ["L", "R"], "volume": {"L": 63, "R": 78}},
        },
        "signal": {
            "type": "actuated",
            "rings": [[[2], []], [[6, 5], [8]]],
            "phases": {
                2: _phase("WBT", 10, 4, 1.5),
                5: _phase("WBL", 4, 4, 1.5, passage=0.5),
                6: _phase("EBT EBR", 10, 4, 1.5),
                8: _phase("NBL NBR", 6, 4, 1.5, passage=0.5),
            },
            "detectors": {
                8: _advance("NB", 2, extend=1.8),
                15: _advance("WB", 1, extend=0.6),
                22: _advance("NB", 1, extend=0.0),
                25: _presence("NB", 1),
                26: _presence("NB", 2),
                27: _presence("WB", 1),
                **_counting(_LANES_1136),
            },
            "plans": [{"cycle": 75, "coordinated": [2, 6], "splits": {2: 49, 5: 19, 6: 30, 8: 26}}],
        },
    },
    list(_LANES_1136),
    greens={5: 11.3, 6: 38.2, 8: 11.8},
    forced_off=(6,),
    gap_outs=61.0,
    headways={2: 3.0, 3: 2.6, 4: 2.4},
    saturated=2.32,
    spread=0.84,
)
SIGNALS = (HARRISON, BOONES_FERRY)
