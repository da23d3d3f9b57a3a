"""Adding and removing inbound lanes, and setting their arrows."""

from collections.abc import Callable, Iterable, Mapping

from texsim.editor.changes.keys import approach_in, at, tables_in
from texsim.editor.design import Design, Keys
from texsim.scenario.keys.fields import fold
from texsim.scenario.keys.lanes import TURNS

USUAL_BAY = {"us": 150, "metric": 45}


def written_turns(words: Iterable[str]) -> str | list[str]:
    """Letters as one string, from left to right; a list if any is a destination."""
    words = list(dict.fromkeys(words))
    letters = [turn for turn in TURNS if turn in words]
    return "".join(letters) if len(letters) == len(words) else words


class Lanes:
    """An approach's lanes as tables, with the turns that the library read in each."""

    def __init__(self, design: Design, keys: Keys, name: str) -> None:
        self._keys, self._name = keys, name
        self.approach = approach_in(design, keys, name)
        read = design.lanes_of(name)
        self.tables: list[Keys] = [
            lane if isinstance(lane, dict) else {"turns": lane}
            for lane in self.approach.get("lanes", [])[: len(read)]
        ]
        self.turns = [list(lane.turns) for lane in read]
        self.approach["lanes"] = self.tables
        self.median_turns = {"U", design.resolution_or_refusal().scenario.mirror.letters("L")}
        """Those that are made from beside the median."""

    def set_turns(self, index: int, words: Iterable[str]) -> None:
        if (words := list(words)) != self.turns[index]:
            self.turns[index], self.tables[index]["turns"] = words, written_turns(words)

    def insert(self, index: int, words: list[str], **keys: object) -> None:
        self.tables.insert(index, {"turns": written_turns(words), **keys})
        self.turns.insert(index, words)
        self._renumber(lambda lane: lane + (lane > index))

    def remove(self, index: int) -> None:
        del self.tables[index], self.turns[index]
        self._renumber(lambda lane: None if lane == index + 1 else lane - (lane > index))

    def reverse(self) -> None:
        self.take_island()
        self.tables.reverse()
        self.turns.reverse()
        self._renumber(lambda lane: len(self.tables) + 1 - lane)

    def take_island(self) -> Keys:
        """Removes and returns the keys that make the curb lane's turn a slip lane."""
        curb = self.tables[-1]
        own = ("island", "control") if curb.get("island") else ()
        return {key: curb.pop(key) for key in own if key in curb}

    def _renumber(self, number: Callable[[int], int | None]) -> None:
        """Detectors stay on their lanes. Shares by lane no longer fit, so drivers choose."""
        for table in (self.approach, *tables_in(self.approach.get("periods"))):
            table.pop("lane_shares", None)
        detectors = at(self._keys, ("signal", "detectors")) or {}
        for key, detector in list(detectors.items()):
            if fold(str(detector.get("approach"))) == fold(self._name) and "lanes" in detector:
                detector["lanes"] = list(filter(None, map(number, detector["lanes"])))
                if not detector["lanes"]:
                    del detectors[key]


def add_lane(design: Design, keys: Keys, approach: str, turn: str) -> None:
    """A turn lane is a bay, and takes its turn out of the shared lane beside it."""
    lanes, found = Lanes(design, keys, approach), design.resolution_or_refusal()
    count = len(lanes.turns)
    if not count:
        lanes.insert(0, [turn])
        lanes.approach.setdefault("volume", {turn: 0})
    elif turn == "T":
        _add_through(lanes)
    else:
        taken, inner = [turn], turn in lanes.median_turns
        side = lanes.median_turns if inner else {turn}
        for index, words in enumerate(lanes.turns):
            if others := [word for word in words if word not in side]:
                taken += [word for word in words if word not in others]
                lanes.set_turns(index, others)
        beside = lanes.tables[0 if inner else -1]
        usual = (
            {} if found.network.is_internal(approach) else {"bay": USUAL_BAY[found.scenario.units]}
        )
        bay = {"bay": beside["bay"]} if "bay" in beside else usual
        lanes.insert(0 if inner else count, taken, **bay, **({} if inner else lanes.take_island()))


def _add_through(lanes: Lanes) -> None:
    """Beside the innermost through lane, whose left turns it takes over."""
    through = [k for k, words in enumerate(lanes.turns) if "T" in words]
    lefts = sum(bool(words) and set(words) <= lanes.median_turns for words in lanes.turns)
    index = through[0] if through else lefts
    shared = [word for word in lanes.turns[index] if word in lanes.median_turns] if through else []
    if shared:
        lanes.set_turns(index, [word for word in lanes.turns[index] if word not in shared])
    lanes.insert(index, [*shared, "T"])


def remove_lane(design: Design, keys: Keys, approach: str, lane: int) -> None:
    """Turns that only this lane allowed pass to its neighbour."""
    lanes = Lanes(design, keys, approach)
    gone = lanes.turns[lane]
    lanes.remove(lane)
    if not lanes.turns:
        for key in ("volume", "periods"):
            lanes.approach.pop(key, None)
        return
    beside = min(lane, len(lanes.turns) - 1)
    orphans = [word for word in gone if not any(word in words for words in lanes.turns)]
    lanes.set_turns(beside, [*lanes.turns[beside], *orphans])
    if not any(map(_is_open_throughout, lanes.tables)):
        lanes.tables[beside].pop("bay", None)


def _is_open_throughout(lane: Keys) -> bool:
    return "bay" not in lane and "ends_after" not in lane


def toggle_turn(design: Design, keys: Keys, approach: str, lane: int, exit: str) -> None:
    """Allow or forbid the turn from a lane to one exit."""
    lanes, turning = Lanes(design, keys, approach), design.resolution_or_refusal().turning
    exits = turning.possible[approach]
    wanted = set(design.exits_of(approach, lane)) ^ {exit}
    lanes.set_turns(lane, words_for(wanted, exits))
    curbside = turning.mirror.letters("R")
    if lane == len(lanes.turns) - 1 and all(exits[leg] != curbside for leg in wanted):
        lanes.take_island()


def words_for(wanted: set[str], exits: Mapping[str, str]) -> list[str]:
    """The words that allow just these exits: a letter if all that it fits are wanted."""
    refused = {turn for leg, turn in exits.items() if leg not in wanted}
    words = (leg if turn in refused else turn for leg, turn in exits.items() if leg in wanted)
    return list(dict.fromkeys(words))
