"""What the words of a count mean: directions, turns, classes and the headings of columns."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from texsim.readers.sheets import squash

Sense = Literal["travel", "leg"]
"""Whether north means heading north, or arriving on the north leg."""
Role = Literal[
    "site", "date", "time", "end", "class", "heavy", "direction", "exit", "turn", "count"
]
Kind = Literal["light", "heavy", "all", "other"]
"""Of a class. "other" is whatever is not a motor vehicle."""

ON_RED = "R on red"
LONGEST_HEADING = 120
_SPELLED = {"north": "n", "south": "s", "east": "e", "west": "w"}
_POINT = r"(?P<point>(?:north|south|n|s)(?:east|west|e|w)?|east|west|e|w)"
_DIRECTION = (
    rf"(?P<start>from(?:the)?)?{_POINT}(?P<bound>b|bd|bnd|bound)?"
    r"(?P<leg>leg|arm|side|approach|appr|app)?"
)
_TURNS = {
    "U": "u|ut|uturn",
    "L2": "l2|hardleft|sharpleft|left2",
    "L": "l|lt|lft|left",
    "L1": "bearleft|slightleft|softleft",
    "T": "t|th|thr|thru|through|straight|straightahead|straightthrough|ahead",
    "R1": "bearright|slightright|softright",
    "R": "r|rt|rgt|right",
    ON_RED: "rtor|ror|rightonred|rightturnonred",
    "R2": "r2|hardright|sharpright|right2",
}
TURNS = tuple(turn for turn in _TURNS if turn != ON_RED)
"""From left to right."""
_TURN = rf"(?P<turn>{'|'.join(_TURNS.values())})(?:turn)?s?"
_UNITS = r"(?:volume|vol|count|veh|vehicle|movement)?s?"
_ROLES: dict[Role, str] = {
    "end": r"(interval|period|bin|time|count)?(end|ending|stop|finish)(date)?(time)?|to|totime",
    "date": r"(count|start|survey|study|read|local|collection)?date(ofcount|counted)?",
    "time": r".*(time|stamp).*|ts|dt"
    r"|(interval|period|bin|\d+min(ute)?s?)?(start|begin\w*|period|bin)?",
    "exit": r"(exit|to|dest|destination|departure|out|outbound)(leg|arm|dir|direction|approach)?",
    "turn": r"(turn|turning|vehicle)?(movement|mvmt|mvt|move|turn|mano?euv(er|re))"
    r"(type|name|dir\w*)?",
    "direction": r".*(direction|approach|leg|heading|bound|entrance|origin).*|.*dir|arm|from|entry",
    "heavy": r"(is)?(heavy|truck)(vehicle)?(flag)?",
    "class": r".*class.*|(veh|vehicle|user|roaduser|travel)?(type|mode|category)|vehicle|roaduser",
    "count": r".*(count|volume|qty|quantity|amount)s?(\d+min|veh)?"
    r"|(number|num|no|n)(of)?(veh|vehicles)?"
    r"|(total|traffic)?(vol|flow|value|veh|vehicles)|total",
    "site": r".*(intersection|site|location|junction|station|camera|device).*"
    r"|(int|node|study|loc)(name|u?id|code|no|number)?",
}
_NOT_MOTOR = r"ped(estrian)?s?|bikes?|(bi|pedal)?cycl\w+|crosswalks?|[ex]?scooters?|nonmotor\w*"
_LIGHT = (
    r"lights?|cars?|autos?|automobiles?|passenger|motor(cycle|bike)s?|vans?|pickups?|lgvs?|lv|pc"
)
_HEAVY = (
    r"heav(y|ies)|mediums?|trucks?|bus|buses|articulated|semis?|lorry|lorries|trailers?|hgvs?|"
    r"hvs?|ogv\d?|psv|singleunit"
)
_ALL = r"all|totals?|combined"
_BESIDE_A_CLASS = (
    r"\d+|and|on|in|of|only|other|road|street|vehicles?|veh|goods|duty|work|school|transit|axles?|"
    r"class(es)?|fhwa|groups?|printed|counts?|volumes?|traffic|turning|movements?"
)
_STREET = r"st|street|ave|avenue|rd|blvd|boulevard|dr|drive|hwy|highway|pkwy|parkway|ln|way"


@dataclass(frozen=True)
class Direction:
    point: str
    """Of the compass: "N" or "NE"."""
    sense: Sense | None
    """None if the word does not say."""


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:LONGEST_HEADING]).casefold()
    return re.findall(
        r"[^\W_]+", re.sub(r"\b(non|motor|single)\W(?=motor|cycle|bike|unit)", r"\1", spaced)
    )


def _direction(found: re.Match[str]) -> Direction:
    point = re.sub("|".join(_SPELLED), lambda word: _SPELLED[word[0]], found["point"]).upper()
    if found["bound"]:
        return Direction(point, "travel")
    return Direction(point, "leg" if found["start"] or found["leg"] else None)


@lru_cache(maxsize=4096)
def direction_in(text: str) -> Direction | None:
    """For a cell that holds a direction and nothing else."""
    found = re.fullmatch(_DIRECTION, squash(text[:LONGEST_HEADING]))
    return _direction(found) if found else None


def direction_among(text: str) -> Direction | None:
    """Also for "Oak Ave (Northbound)", but not for "North Ave"."""
    if alone := direction_in(text):
        return alone
    words = _words(text)
    runs = ("".join(words[at : at + size]) for size in (3, 2, 1) for at in range(len(words)))
    found = [(run, way) for run in runs if (way := direction_in(run)) and way.sense]
    # "I-35 SB Ramp Westbound": the word in full is the direction, the other part of the name.
    return max(found, key=lambda pair: len(pair[0]))[1] if found else None


@lru_cache(maxsize=4096)
def turn_in(text: str) -> str | None:
    found = re.fullmatch(_TURN + _UNITS, squash(text[:LONGEST_HEADING]))
    return _turn(found) if found and "%" not in text else None


def _turn(found: re.Match[str]) -> str:
    return next(turn for turn, words in _TURNS.items() if found["turn"] in words.split("|"))


@lru_cache(maxsize=4096)
def movement_in(text: str) -> tuple[Direction, str, str] | None:
    """The direction, turn and any class of a heading such as "NBT" or "sb_trucks_left"."""
    words = _words(text)
    classes = [word for word in words if re.fullmatch(f"{_NOT_MOTOR}|{_LIGHT}|{_HEAVY}", word)]
    rest = "".join(word for word in words if word not in classes)
    for pattern in (_DIRECTION + _TURN, _TURN + _DIRECTION):
        if "%" not in text and (found := re.fullmatch(_UNITS + pattern + _UNITS, rest)):
            way = _direction(found)
            if len(way.point) == 2 and len(rest) <= 4 and not way.sense:
                way = Direction(way.point, "travel")  # NEL is to NE as NBL is to NB.
            return way, _turn(found), " ".join(classes)
    return None


@lru_cache(maxsize=4096)
def role_of(heading: str) -> Role | None:
    word = squash(re.sub(r"[(\[].*", "", heading[:LONGEST_HEADING]))
    if not word or re.search("zone|duration|length|size|created|updated|modified", word):
        return None
    spelt = set(_words(heading))
    if spelt & {"end", "ending"} and spelt & {"time", "period", "interval", "min", "minutes"}:
        return "time" if spelt & {"start", "begin", "from"} else "end"
    if re.fullmatch(_ROLES["count"], word) and kind_of(heading) in (None, "all"):
        return "count"
    if is_sum(heading) or word.endswith(("count", "volume")):
        return None
    return next((role for role, words in _ROLES.items() if re.fullmatch(words, word)), None)


def sense_of(heading: str) -> Sense | None:
    """What the heading of a column, or the label of a row, says of the directions in it."""
    word = squash(heading)
    if re.search("travel|heading|(?<!in)bound", word):
        return "travel"
    return "leg" if re.search("leg|arm|from|entr|origin|approach", word) else None


@lru_cache(maxsize=4096)
def kind_of(name: str) -> Kind | None:
    """None for a name that is no known class."""
    words = _words(re.sub(r"(?i)(light|pick-?up)\W*(duty\W*)?trucks?", "light", name))
    other, light, heavy, every, street = (
        any(re.fullmatch(pattern, word) for word in words)
        for pattern in (_NOT_MOTOR, _LIGHT, _HEAVY, _ALL, _STREET)
    )
    if street or len(words) > 12:
        return None
    if light or heavy:
        return "all" if light and heavy else "light" if light else "heavy"
    if other and not any(word.startswith("vehicle") for word in words):
        return "other"
    return "all" if every else None


def is_class(title: str) -> bool:
    """Whether a title names a class and no more: "Heavy Trucks", but not "Heavy rain"."""
    known = "|".join((_NOT_MOTOR, _LIGHT, _HEAVY, _ALL, _BESIDE_A_CLASS))
    return bool(kind_of(title)) and all(re.fullmatch(known, word) for word in _words(title))


def is_within(heavy_class: str, total: str) -> bool:
    """Trucks are plainly within "Cars and Trucks", but perhaps not within "Cars and Buses"."""
    own, held = (
        {w[:3] for w in _words(n) if re.fullmatch(_HEAVY, w)} for n in (heavy_class, total)
    )
    return not held or bool(own & held) or "hea" in own | held


def is_sum(label: str) -> bool:
    """Whether a cell labels figures that are worked out from the count, rather than part of it."""
    return bool(re.search(r"total|^sum|^all$|phf|average|^avg|%", label.casefold()))


def may_be_traffic(label: str) -> bool:
    """Whether a column that is no known movement could still count one."""
    short = squash(label) in ("tot", "ttl", "sub", "app", "in", "out", "p", "b")
    return not (short or is_sum(label) or is_no_movement(label) or kind_of(label) or role_of(label))


def is_no_movement(label: str) -> bool:
    """Whether a direction or a turn is one of the known things that are neither."""
    known = r"|c?cw|.*(cross|ped|xwalk|clockwise).*|unassigned|unknown|unclassified|none|na|other"
    return bool(re.fullmatch(known, squash(label)))
