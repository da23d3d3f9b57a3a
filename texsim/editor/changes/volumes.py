"""The hour's volumes, one for each way through the site."""

from dataclasses import dataclass

from texsim.editor.changes.keys import approach_in, spelling, tables_in
from texsim.editor.design import Design, Keys
from texsim.scenario.keys.lanes import TURNS
from texsim.scenario.left_hand import mirrored_turning
from texsim.scenario.network.routes import routes_of
from texsim.scenario.resolve.to_site import Resolution


@dataclass(frozen=True)
class Flow:
    word: str
    """Its key in `volume`."""
    label: str
    """Its turn letters, or its exit where they fit two."""
    turn: str
    name: str | None
    """In the results; None if no lane allows it."""
    volume: float


def flows_of(name: str, found: Resolution) -> list[Flow]:
    """From left to right. One that has traffic but no lane is listed, so that it can be cleared."""
    approach, turning = found.scenario.approaches[name], found.turning
    if found.network.is_internal(name) or not approach.lanes:
        return []
    mirror = turning.mirror
    twin = mirrored_turning(turning, mirror)
    routes = [r for r in routes_of(found.network, twin.movements, mirror) if r.approach == name]
    ways: list[tuple[str, str, str, str | None]] = [
        (mirror.letters(r.letters), r.exit, mirror.letters(r.turn), r.name) for r in routes
    ]
    if len(found.network.junctions) == 1:
        taken = {route.exit for route in routes}
        exits = turning.possible[name].items()
        usual = [each for each in exits if each[1] != "U" or found.scenario.roundabout]
        ways += [(turn, leg, turn, None) for leg, turn in usual if leg not in taken]
    given = dict(approach.volume or {})
    flows = []
    for letters, leg, turn, known_as in sorted(ways, key=lambda way: TURNS.index(way[2])):
        label = letters if sum(way[0] == letters for way in ways) == 1 else leg
        word = next(
            (k for k in (spelling(given, label), spelling(given, leg)) if k in given), label
        )
        flows.append(Flow(word, label, turn, known_as, given.pop(word, 0.0)))
    return flows + [Flow(word, word, word[:1], None, left) for word, left in given.items() if left]


def set_volumes(design: Design, keys: Keys, volumes: dict[str, dict[str, float]]) -> None:
    """Periods keep their shape. Left as they were, they would undo the change."""
    for name, flows in volumes.items():
        approach = approach_in(design, keys, name)
        if not isinstance(approach.get("volume"), dict):
            approach["volume"] = {}
        hour = approach["volume"]
        for word, volume in flows.items():
            old = hour.get(spelling(hour, word), 0)
            if volume == old:
                continue
            hour[spelling(hour, word)] = volume
            for period in tables_in(
                [each.get("volume") for each in tables_in(approach.get("periods"))]
            ):
                own = period.get(key := spelling(period, word), 0)
                scalable = old and all(isinstance(each, int | float) for each in (old, own))
                period[key] = round(own * volume / old, 1) if scalable else volume
