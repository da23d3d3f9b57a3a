"""The bounds for the Texas diamond controller, which remembers every call."""

from texsim.connected.forecast.outlook import Outlook, least_end, longest_green, ready_by
from texsim.control.diamond.controller import DiamondController, member
from texsim.control.indication import NEVER
from texsim.control.phase import PhaseTimer
from texsim.control.plan import TEXAS_NUMBERS


def soonest_ends(controller: DiamondController, now: int) -> dict[PhaseTimer, int]:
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


def set_latest(outlook: Outlook, controller: DiamondController) -> None:
    """The figures can pass a call over until it is overdue, which calls every phase."""
    now = outlook.now
    outlook.start_those_chosen()
    if not controller.chosen and controller.figure != 3:
        for side in range(2):
            outlook.ends_by(controller.current(side), _leaves_with_pair(controller, side, now))
    holds = sum(max(0, rules.hold) for rules in controller.table.values())
    # The rings may wait for each other at every change.
    one_round = holds + sum(longest_green(p) + p.clearance for p in controller.phases)
    for number, phase in enumerate(controller.texas):
        if phase.called and controller.called_since[number] < NEVER:
            overdue = max(now, controller.called_since[number] + controller.overdue_after)
            outlook.starts_by(phase, overdue + one_round)
    for phase in outlook.ends:
        outlook.ends_by(phase, outlook.all_end_by([phase]))


def _leaves_with_pair(controller: DiamondController, side: int, now: int) -> int:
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


def _ready(controller: DiamondController, side: int, now: int) -> int:
    phase = controller.current(side)
    ready = ready_by(phase, now)
    if controller.forces == member(controller.pair, side) and phase.crosswalk.walk == 0:
        ready = min(ready, max(controller.force_time, phase.since + 1))
    return max(now, ready, controller.hold_end)
