"""What the words of a count mean: directions, turns, classes and the headings of columns."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from texsim.formats.counts.languages import in_english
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
POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_BY_EIGHTHS = ("T", "R1", "R", "R2", "U", "L2", "L", "L1")
"""A turn, by how many points of the compass it goes clockwise."""
_SPELLED = {"north": "n", "south": "s", "east": "e", "west": "w"}
_POINT = r"(?P<point>(?:north|south|n|s)(?:east|west|e|w)?|east|west|e|w)"
_DIRECTION = (
    rf"(?P<start>from(?:the)?|approach|arm|leg)?{_POINT}(?P<bound>b|bd|bnd|bound)?"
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
    ON_RED: "rtor|ror|onred|rtonred|rightonred|rightsonred|rightturnonred|rightturnsonred",
    "R2": "r2|hardright|sharpright|right2",
}
TURNS = tuple(turn for turn in _TURNS if turn != ON_RED)
"""From left to right."""
_TURN = rf"(?P<turn>{'|'.join(_TURNS.values())})(?:turn)?s?"
_UNITS = r"(?:volume|vol|count|veh|vehicle|movement)?s?"
_NAME = r"(name|label|code|id|desc|description|street|road)?"
_ROLES: dict[Role, str] = {
    "end": r"(interval|period|bin|time|count)?(end|ending|stop|finish)(date)?(time)?|to|totime",
    "date": r"(count|start|survey|study|read|local|collection)?date(ofcount|counted)?",
    "time": r".*(time|stamp).*|ts|dt"
    r"|(interval|period|bin|\d+min(ute)?s?)?(start|begin\w*|period|bin)?",
    "exit": r"(exit|to|dest|destination|departure|out|outbound)(leg|arm|dir|direction|approach)?"
    + _NAME,
    "turn": r"(turn|turning|vehicle)?(movement|mvmt|mvt|move|turn|mano?euv(er|re))"
    r"(type|name|dir\w*)?",
    "direction": r".*(direction|approach|leg|heading|bound|entrance|origin).*"
    rf"|(.*dir|arm|from|entry|(from|entry)arm){_NAME}",
    "heavy": r"(is)?(heavy|truck)(vehicle)?(flag)?",
    "class": r".*class.*|(veh|vehicle|user|roaduser|travel)?(type|mode|category)|vehicle|roaduser",
    "count": r".*(count|volume|qty|quantity|amount)s?(\d+min|veh)?"
    r"|(number|num|no|n)(of)?(veh|vehicles)?"
    r"|(total|traffic)?(vol|flow|value|veh|vehicles)|total",
    "site": r".*(intersection|site|location|junction|station|camera|device).*"
    r"|(int|node|study|loc)(name|u?id|code|no|number)?",
}
_NOT_MOTOR = (
    r"ped(estrian)?s?|bikes?|(bi|pedal)?cycl\w+|pedal|pcl|crosswalks?|[ex]?scooters?|nonmotor\w*"
)
_LIGHT = (
    r"lights?|cars?|autos?|automobiles?|passenger|motor(cycle|bike)s?|mcl?|vans?|pickups?|taxis?|"
    r"suvs?|lgvs?|lv|pc|pv"
)
_HEAVY = (
    r"heav(y|ies)|mediums?|trucks?|bus|buses|coach(es)?|articulated|semis?|lorry|lorries|"
    r"trailers?|hgvs?|hvs?|ogv\d?|psv|singleunit"
)
_ALL = r"all|totals?|tot|combined"
_BESIDE_A_CLASS = (
    r"\d+|and|on|in|of|only|other|road|street|vehicles?|veh|goods|duty|work|school|transit|axles?|"
    r"class(es)?|fhwa|groups?|printed|counts?|volumes?|traffic|turning|movements?"
)
_BANK = r"unshifted|shifted|bank ?\d+"
"""A count board's sets of keys. What each was used for is not recorded."""
_GROUPS_PRINTED = r"(?i)groups printed\W*"
_STREET = r"st|street|ave|avenue|rd|blvd|boulevard|dr|drive|hwy|highway|pkwy|parkway|ln|way"


@dataclass(frozen=True)
class Direction:
    point: str
    """Of the compass: "N" or "NE"."""
    sense: Sense | None
    """None if the word does not say."""


def _words(text: str) -> list[str]:
    plain = re.sub(r"\b([mp])/c\b", r"\1cl", in_english(text[:LONGEST_HEADING]))
    return re.findall(
        r"[^\W_]+", re.sub(r"\b(non|motor|single)\W(?=motor|cycle|bike|unit)", r"\1", plain)
    )


def _squashed(text: str) -> str:
    return squash(in_english(text[:LONGEST_HEADING]))


def turn_towards(heading: int, leaves_by: Direction) -> str:
    """`heading` is an index of `POINTS`. Whoever leaves by the north leg is heading north."""
    return _BY_EIGHTHS[(POINTS.index(leaves_by.point) - heading) % 8]


def _direction(found: re.Match[str]) -> Direction:
    point = re.sub("|".join(_SPELLED), lambda word: _SPELLED[word[0]], found["point"]).upper()
    if found["bound"]:
        return Direction(point, "travel")
    return Direction(point, "leg" if found["start"] or found["leg"] else None)


@lru_cache(maxsize=4096)
def direction_in(text: str) -> Direction | None:
    """For a cell that holds a direction and nothing else."""
    found = re.fullmatch(_DIRECTION, _squashed(text))
    return _direction(found) if found else None


@lru_cache(maxsize=4096)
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
    found = re.fullmatch(_TURN + _UNITS, _squashed(text))
    return _turn(found) if found and "%" not in text else None


def _turn(found: re.Match[str]) -> str:
    return next(turn for turn, words in _TURNS.items() if found["turn"] in words.split("|"))


def _without_classes(text: str) -> tuple[list[str], str]:
    """The other words, and the class."""
    words = _words(text)
    classes = [word for word in words if re.fullmatch(f"{_NOT_MOTOR}|{_LIGHT}|{_HEAVY}", word)]
    return [word for word in words if word not in classes], " ".join(classes)


@lru_cache(maxsize=4096)
def classed_turn_in(text: str) -> tuple[str | Direction, str] | None:
    """The turn or exit, and any class, of a heading such as "Trucks Left" or "To East"."""
    words, vehicles = _without_classes(text)
    if "%" in text or not words:
        return None
    if words[0] in ("all", "total") and words[1:2] == ["vehicles"]:
        words, vehicles = words[2:], "all vehicles"
    rest = " ".join(words)
    turn = direction_in(rest[3:]) if rest.startswith("to ") else turn_in(rest)
    return (turn, vehicles) if turn else None


@lru_cache(maxsize=4096)
def movement_in(text: str) -> tuple[Direction, str, str] | None:
    """The direction, turn and any class of a heading such as "NBT", "sb_trucks_left" or
    "North to East"."""
    words, vehicles = _without_classes(re.sub("-*>|\N{RIGHTWARDS ARROW}", " to ", text))
    entry, _, leaves = " ".join(words).partition(" to ")
    if "%" not in text and (leg := direction_in(entry)) and (out := direction_in(leaves)):
        heading = POINTS.index(leg.point) + 4 * (leg.sense != "travel")
        return Direction(POINTS[heading % 8], "travel"), turn_towards(heading, out), vehicles
    rest = "".join(words)
    for pattern in (_DIRECTION + _TURN, _TURN + _DIRECTION):
        if "%" not in text and (found := re.fullmatch(_UNITS + pattern + _UNITS, rest)):
            way = _direction(found)
            if len(way.point) == 2 and len(rest) <= 4 and not way.sense:
                way = Direction(way.point, "travel")  # NEL is to NE as NBL is to NB.
            return way, _turn(found), vehicles
    return None


@lru_cache(maxsize=4096)
def role_of(heading: str) -> Role | None:
    word = _squashed(re.sub(r"[(\[].*", "", heading))
    if not word or re.search("zone|duration|length|size|created|updated|modified", word):
        return None
    spelt = set(_words(heading))
    if spelt & {"end", "ending"} and spelt & {
        "time",
        "period",
        "interval",
        "min",
        "minutes",
        "hour",
    }:
        return "time" if spelt & {"start", "begin", "from"} else "end"
    if re.fullmatch(_ROLES["count"], word) and kind_of(heading) in (None, "all"):
        return "count"
    if is_sum(heading) or word.endswith(("count", "volume")):
        return None
    return next((role for role, words in _ROLES.items() if re.fullmatch(words, word)), None)


def sense_of(heading: str) -> Sense | None:
    """What the heading of a column, or the label of a row, says of the directions in it."""
    word = _squashed(heading)
    if re.search("travel|heading|(?<!in)bound", word):
        return "travel"
    return "leg" if re.search("leg|arm|from|entr|origin|approach", word) else None


@lru_cache(maxsize=4096)
def kind_of(name: str) -> Kind | None:
    """None for a name that is no known class."""
    if groups := groups_printed(name):
        kinds = {kind_of(group) for group in groups}
        return kinds.pop() if len(kinds) == 1 and (None not in kinds or not groups[1:]) else "all"
    plain = re.sub(r"\b(no|not|without|except|excl[a-z]*)\b.*", "", in_english(name[:300]))
    if re.search(r"\bincl", plain) and kind_of(plain.partition("incl")[0]) not in (
        "heavy",
        "other",
    ):
        return "all"
    words = _words(re.sub(r"(light|pick-?up)\W*(duty\W*)?trucks?|trucks light", "light", plain))
    other, light, heavy, every, street = (
        any(re.fullmatch(pattern, word) for word in words)
        for pattern in (_NOT_MOTOR, _LIGHT, _HEAVY, _ALL, _STREET)
    )
    if street or len(words) > 20:
        return None
    if light or heavy:
        return "all" if light and heavy else "light" if light else "heavy"
    if other and not any(word.startswith("vehicle") for word in words):
        return "other"
    return "all" if every else None


def groups_printed(title: str) -> list[str]:
    """The classes that a count board's report has added: "Groups Printed- Cars - Trucks"."""
    found = re.match(_GROUPS_PRINTED, title)
    return re.split(r" - |, ?", title[found.end() : 300]) if found else []


def is_bank(name: str) -> bool:
    return bool(re.fullmatch(_BANK, re.sub(_GROUPS_PRINTED, "", name).casefold()))


@lru_cache(maxsize=4096)
def is_class(title: str) -> bool:
    """Whether a title names a class and no more: "Heavy Trucks", but not "Heavy rain"."""
    if groups_printed(title) or is_bank(title) or re.fullmatch(r"(?i)(class|fhwa)[\d -]+", title):
        return True
    known = "|".join((_NOT_MOTOR, _LIGHT, _HEAVY, _ALL, _BESIDE_A_CLASS))
    return bool(kind_of(title)) and all(re.fullmatch(known, word) for word in _words(title))


def is_within(heavy_class: str, total: str) -> bool:
    """Trucks are plainly within "Cars and Trucks", but perhaps not within "Cars and Buses"."""
    own, held = (
        {w[:3] for w in _words(n) if re.fullmatch(_HEAVY, w)} for n in (heavy_class, total)
    )
    return not held or bool(own & held) or "hea" in own | held


@lru_cache(maxsize=4096)
def is_sum(label: str) -> bool:
    """Whether a cell labels figures that are worked out from the count, rather than part of it."""
    return bool(
        re.search(r"total|^sum(s|mary)?\b|^all$|phf|average|^avg|%|\bpc[ue]s?\b", in_english(label))
    )


def may_be_traffic(label: str) -> bool:
    """Whether a column that is no known movement could still count one."""
    short = squash(label) in ("tot", "ttl", "sub", "app", "in", "out", "p", "b")
    return not (short or is_sum(label) or is_no_movement(label) or kind_of(label) or role_of(label))


@lru_cache(maxsize=4096)
def is_no_movement(label: str) -> bool:
    """Whether a direction or a turn is one of the known things that are neither."""
    known = r"|c?cw|.*(cross|ped|xwalk|clockwise).*|unassigned|unknown|unclassified|none|na|other"
    return bool(re.fullmatch(known, _squashed(label)))
