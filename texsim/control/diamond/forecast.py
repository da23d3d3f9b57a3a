"""When the Texas diamond controller's greens can end and start. It remembers every call."""

from texsim.control.bounds import Bounds, least_end, longest_green, ready_by
from texsim.control.diamond.sequence import DiamondSequence, member
from texsim.control.diamond.settings import TEXAS_NUMBERS
from texsim.control.indication import NEVER
from texsim.control.phase import PhaseTimer


def bounds_of(controller: DiamondSequence, now: int) -> Bounds:
    """The figures can pass a call over until it is overdue, which calls every phase."""
    bounds = Bounds(_soonest_ends(controller, now))
    if controller.detour:
        return bounds
    bounds.has_latest = True
    if not controller.chosen and controller.figure != 3:
        for side in range(2):
            bounds.latest_ends[controller.current(side)] = _leaves_with_pair(controller, side, now)
    holds = sum(max(0, rules.hold) for rules in controller.table.values())
    # The rings may wait for each other at every change.
    one_round = holds + sum(longest_green(p) + p.clearance for p in controller.phases)
    for number in TEXAS_NUMBERS:
        phase = controller.texas[number]
        if phase.called and controller.called_since[number] < NEVER:
            overdue = max(now, controller.called_since[number] + controller.overdue_after)
            bounds.latest_starts[phase] = overdue + one_round
    return bounds


def _soonest_ends(controller: DiamondSequence, now: int) -> dict[PhaseTimer, int]:
    """A special interval can force a phase off short of its minimum."""
    on = [phase for phase in controller.phases if phase.is_on()]
    forcing = now if controller.forced else controller.force_time
    changing = now if controller.chosen else min([forcing, *(least_end(p, now) for p in on)])
    ends = {}
    for phase in on:
        number = next(n for n in TEXAS_NUMBERS if controller.texas[n] is phase)
        limits = [
            rules.limit for pair, rules in controller.table.items() if number in divmod(pair, 10)
        ]
        end = min(least_end(phase, now), forcing, changing + min(limits))
        ends[phase] = max(now, end, controller.hold_end)
    return ends


def _leaves_with_pair(controller: DiamondSequence, side: int, now: int) -> int:
    """The latest end of a ring's green, if every way out of the present pair ends it."""
    staying = member(controller.pair, side)
    own, other = (_ready(controller, each, now) for each in (side, 1 - side))
    if controller.destination:
        return own if member(controller.destination, side) != staying else NEVER
    moves = controller.rules.moves
    if any(member(move.via or move.pair, side) == staying for move in moves):
        return NEVER
    beside = member(controller.pair, 1 - side)
    alone = any(
        member(move.pair, 1 - side) == beside and controller.is_called(move, side) for move in moves
    )
    return own if alone and not controller.until_ready else max(own, other)


def _ready(controller: DiamondSequence, side: int, now: int) -> int:
    phase = controller.current(side)
    ready = ready_by(phase, now)
    if controller.forces == member(controller.pair, side) and phase.crosswalk.walk == 0:
        ready = min(ready, max(controller.force_time, phase.since + 1))
    return max(now, ready, controller.hold_end)
