"""Joining the count of operating modes to a run, and to its record."""

from dataclasses import replace

from texsim.engine.observers.emissions import Load, ModeCounter
from texsim.engine.world import World
from texsim.records import RunRecord
from texsim.scenario.site import Emitter


def count_modes(emitters: tuple[Emitter, ...], world: World) -> ModeCounter:
    counter = ModeCounter(world, [Load(*each.load) for each in emitters])
    world.add_observer(counter)
    return counter


def with_modes(record: RunRecord, counter: ModeCounter) -> RunRecord:
    pipes = counter.histories.items()
    internal = {
        number: [now - then for now, then in zip(pipe.seconds, pipe.before_internal, strict=True)]
        for number, pipe in pipes
        if pipe.before_internal is not None
    }
    whole = {number: pipe.seconds.copy() for number, pipe in pipes}
    return replace(record, mode_seconds=whole, internal_mode_seconds=internal)
