"""The conflict monitor. As in a cabinet, it judges only what is lit, whoever lit it."""

from texsim.control.checks import concurrent
from texsim.control.plan import SignalPlan, all_phases


def bit(number: int) -> int:
    """A set of phases, overlaps or detectors is the sum of their bits; number 1 is the lowest."""
    return 1 << (number - 1)


class Channel:
    def __init__(self, name: str, number: int, is_overlap: bool, phases: list[int]) -> None:
        self.name = name
        self.bit = bit(number)
        self.is_overlap = is_overlap
        self.phases = phases
        """Itself, or an overlap's parents."""
        self.rivals: list[Channel] = []


class Monitor:
    """Two channels may be lit together only if the plan's rings could run them together."""

    def __init__(self, plan: SignalPlan) -> None:
        numbers = sorted([phase.number for phase in all_phases(plan)])
        self.channels = [Channel(f"phase {number}", number, False, [number]) for number in numbers]
        for overlap in plan.overlaps:
            name = f"overlap {chr(ord('A') + overlap.number - 1)}"
            self.channels.append(Channel(name, overlap.number, True, list(overlap.parents)))
        for place, channel in enumerate(self.channels):
            for other in self.channels[place + 1 :]:
                if not compatible(plan, channel, other):
                    channel.rivals.append(other)

    def conflict(self, phases: int, overlaps: int) -> str:
        """Two of those that are lit and conflict, in words; or "" if all is well."""
        for channel in self.channels:
            if channel.bit & (overlaps if channel.is_overlap else phases):
                for rival in channel.rivals:
                    if rival.bit & (overlaps if rival.is_overlap else phases):
                        return f"{channel.name} and {rival.name}"
        return ""


def compatible(plan: SignalPlan, one: Channel, other: Channel) -> bool:
    for first in one.phases:
        for second in other.phases:
            if first == second or concurrent(plan, first, second):
                return True
    return False
