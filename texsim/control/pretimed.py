"""Fixed-time control on the ring-and-barrier form."""

from texsim.control.controller import TIMED, Controller, Green
from texsim.control.heads import Feed
from texsim.control.indication import ticks
from texsim.control.plan import Phase, SignalPlan


class Slot:
    """One phase's place in the cycle, in ticks from its start."""

    def __init__(self, phase: Phase, feeds: list[Feed], start: int) -> None:
        self.number = phase.number
        self.feeds = feeds
        self.yellow = ticks(phase.yellow)
        self.red = ticks(phase.red)
        self.start = start
        self.end = start + ticks(phase.green) + self.yellow + self.red
        self.ring = 0
        self.at_barrier = False


class Pretimed(Controller):
    def __init__(self, plan: SignalPlan, movements: int) -> None:
        super().__init__(movements)
        self.carry_green = plan.carry_green
        self.slots: list[Slot] = []
        self.cycle = 0
        for group in range(len(plan.rings[0])):
            last: list[Slot] = []
            for index, ring in enumerate(plan.rings):
                start = self.cycle
                for phase in ring[group]:
                    slot = Slot(phase, self.connect(phase.protected, phase.permitted), start)
                    slot.ring = index
                    self.slots.append(slot)
                    start = slot.end
                if ring[group]:
                    last.append(self.slots[-1])
            for slot in last:
                self.cycle = max(self.cycle, slot.end)
            for slot in last:
                slot.end = self.cycle
                slot.at_barrier = True

    def settle(self, now: int) -> int:
        local = now % self.cycle
        if local == 0:
            self.cycles += 1
        wake = self.cycle
        for slot in self.slots:
            green_end = slot.end - slot.yellow - slot.red
            if now > 0 and local == green_end % self.cycle:
                self.greens.append(Green(slot.number, now - green_end + slot.start, now, TIMED))
            for feed in slot.feeds:
                if slot.start <= local < (slot.end if self.carried(slot, feed) else green_end):
                    feed.on = True
                else:
                    feed.release(slot.yellow, slot.red)
            for tick in (slot.start, green_end, slot.end):
                if local < tick < wake:
                    wake = tick
        return now - local + wake

    def carried(self, slot: Slot, feed: Feed) -> bool:
        return self.carry_green and any(
            other.movement == feed.movement and other.level >= feed.level
            for after in self.slots
            if after.start == slot.end % self.cycle and (slot.at_barrier or after.ring == slot.ring)
            for other in after.feeds
        )
