"""A pretimed signal needs no bounds: a copy of its controller, run ahead, gives the exact times."""

from collections import defaultdict
from typing import Any

from texsim.control.controller import Controller
from texsim.control.factory import make_controller
from texsim.control.indication import NEVER

LOOK_AHEAD = 1_800_000
"""Ticks; a SPaT message cannot name a later time."""
RECORDS = frozenset({"events", "greens", "skips", "sensors"})
"""Lists that a pretimed signal's timing does not depend on. The copy begins with them empty."""


class PretimedForecast:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        # Compiled classes can be neither copied nor made blank, so a spare controller's objects
        # are overwritten instead.
        self._spares: dict[type, list[Any]] = defaultdict(list)
        self._gather(make_controller(controller.plan, len(controller.indications)), set())
        self._situation: object = None
        self.heads: list[int] = []
        """By movement, when its indication next changes."""
        self.walks: list[int] = []
        """Likewise, by phase number."""

    def forget(self) -> None:
        self._situation = None

    def update(self, now: int) -> None:
        """Run the copy ahead again if the signal has moved on since the last time."""
        controller = self.controller
        shown = (list(controller.indications), list(controller.walks))
        situation = (
            shown,
            [phase.since for phase in controller.phases],
            controller.plan,
            now // (LOOK_AHEAD // 2),
        )
        if situation == self._situation:
            return
        self._situation = situation
        spares = {kind: iter(objects) for kind, objects in self._spares.items()}
        copy: Controller = _copy(controller, spares, {})
        copy.clock.logging = False
        self.heads, self.walks = [NEVER] * len(shown[0]), [NEVER] * len(shown[1])
        waiting = {(0, movement) for movement, head in enumerate(copy.heads) if head.feeds}
        waiting |= {(1, phase.number) for phase in copy.phases if phase.crosswalk.walk}
        lists, times = (copy.indications, copy.walks), (self.heads, self.walks)
        while waiting and (tick := copy.wake) < now + 2 * LOOK_AHEAD:
            if copy.advance(tick):
                changed = {(k, index) for k, index in waiting if lists[k][index] != shown[k][index]}
                waiting -= changed
                for k, index in changed:
                    times[k][index] = tick

    def _gather(self, thing: Any, seen: set[int]) -> None:
        if isinstance(thing, list | dict):
            for item in thing.values() if isinstance(thing, dict) else thing:
                self._gather(item, seen)
        elif _is_state(thing) and id(thing) not in seen:
            seen.add(id(thing))
            self._spares[type(thing)].append(thing)
            for value in thing.__getstate__().values():
                self._gather(value, seen)


def _is_state(thing: object) -> bool:
    """Whether it is a part of a controller that changes. Plans are frozen, and so are shared."""
    home = type(thing).__module__
    return home.startswith("texsim.control.") and home != "texsim.control.plan"


def _copy(thing: Any, spares: dict[type, Any], made: dict[int, Any]) -> Any:
    kind = type(thing)
    if kind is list:
        return [_copy(item, spares, made) for item in thing]
    if kind is dict:
        return {key: _copy(item, spares, made) for key, item in thing.items()}
    if kind not in spares:
        return thing
    if id(thing) not in made:
        copy = made[id(thing)] = next(spares[kind])
        for name, value in thing.__getstate__().items():
            plain = type(value) is int or type(value) is bool
            setattr(
                copy,
                name,
                value if plain else [] if name in RECORDS else _copy(value, spares, made),
            )
    return made[id(thing)]
