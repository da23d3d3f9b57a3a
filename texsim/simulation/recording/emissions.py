"""Joining the count of operating modes to a run, and to its record."""

from dataclasses import replace

from texsim.engine.observers.emissions import Load, ModeCounter
from texsim.engine.world import World
from texsim.records import MODES, RunRecord
from texsim.scenario.site import Emitter


def count_modes(emitters: tuple[Emitter, ...], world: World) -> ModeCounter:
    counter = ModeCounter(world, [Load(*each.load) for each in emitters])
    world.add_observer(counter)
    return counter


def with_modes(record: RunRecord, counter: ModeCounter) -> RunRecord:
    histories, unseen = counter.histories, [0.0] * len(MODES)
    whole = {number: history.seconds.copy() for number, history in histories.items()}
    # A vehicle's internal trips come in the order of its roads.
    marks = {number: iter(history.before_internal) for number, history in histories.items()}
    internal = []
    for trip in record.internal_trips:
        seconds = whole.get(trip.vehicle, unseen)
        before = next(marks.get(trip.vehicle, iter(())), seconds)
        internal.append([now - then for now, then in zip(seconds, before, strict=True)])
    by_trip = [whole.get(trip.vehicle, unseen) for trip in record.trips]
    return replace(record, mode_seconds=by_trip, internal_mode_seconds=internal)
