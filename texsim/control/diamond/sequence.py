"""The Texas diamond sequence: a machine whose state is a pair of phases, one at each junction.

Phases go by their Texas numbers here, whatever the plan calls them.

It departs from the original where that could hang or show a wrong colour:

- An interval of 0 expires at once.
- When one ring waits only because the other has no call, the other's next phase is called.
- A call that has waited longer than a full-demand cycle calls every phase, and outranks `prefer_3`
  and `prefer_5`.
- An advance green starts only if the frontage phase stays green, and an arterial phase that has
  just started is not cleared only to start again.
- A pair that unequal clearances merely pass through has no effect.
- Figure 4's transfer is undone whenever its phase ends, so a stop-line vehicle can always call.
"""

from texsim.control.controller import Controller
from texsim.control.detectors import Sensor, Uniform
from texsim.control.diamond import tables
from texsim.control.diamond.settings import DETECTOR_PHASES, TEXAS_NUMBERS, Diamond
from texsim.control.diamond.tables import Choices, Move, PairRules, Transfer
from texsim.control.events import FORCE_OFF, GAP_OUT
from texsim.control.indication import DONT_WALK, NEVER
from texsim.control.phase import GREEN, PhaseTimer
from texsim.control.plan import SignalPlan
from texsim.control.ring import Ring


def member(pair: int, side: int) -> int:
    """A pair's phase in ring 0 or ring 1."""
    return pair // 10 if side == 0 else pair % 10


class DiamondSequence(Controller):
    def __init__(
        self, plan: SignalPlan, diamond: Diamond, movements: int, log: bool, uniform: Uniform | None
    ) -> None:
        super().__init__(plan, movements, log, uniform)
        self.figure = diamond.figure
        numbers = dict(zip(TEXAS_NUMBERS, diamond.phases, strict=True))
        self.texas = [self.numbered[numbers.get(number, diamond.phases[0])] for number in range(8)]
        """By Texas number; entries 0 and 4 are filler."""
        self.roles = [0] * len(self.sensors)
        """Each detector's bits."""
        for index, sensor in enumerate(self.sensors):
            self.roles[index] = self.assign(sensor, diamond)
        self.table = {pair: PairRules(pair, diamond) for pair in tables.PAIRS}
        self.usual = tables.usual_choices(diamond)
        self.from_35 = tables.choices_from_35()
        self.after_27 = tables.choices_after_27()
        self.detour_rules = tables.detour_rules()
        self.detour = False
        """Whether an omit has taken the rings off the figure."""
        self.overdue_after = full_cycle(self.rings)
        self.called_since = [NEVER] * 8

        self.pair = 0
        self.chosen = 16 if self.figure == 3 else 15
        """The pair that the rings are changing to, or 0."""
        self.destination = 0
        """Where a transition pair leads, or 0."""
        self.rules = self.table[self.chosen]
        self.choices = self.usual[self.chosen]
        self.passed_27 = False
        self.waiting_side = -1
        """The ring that figure 3 holds for the other, or -1."""
        self.hold_end = 0
        self.until_ready = False
        self.force_time = NEVER
        self.forces = 0
        self.forced = 0
        self.transfer: Transfer | None = None
        self.transfer_running = False
        self.transfer_end = NEVER
        self.transferred = False
        for side in range(2):
            timer = self.texas[member(self.chosen, side)]
            self.rings[timer.ring].next = timer

    def assign(self, sensor: Sensor, diamond: Diamond) -> int:
        bits = 0
        for role, number in enumerate(diamond.detectors):
            if number == sensor.number:
                bits |= 1 << role
                sensor.phases.append(self.texas[DETECTOR_PHASES[role]])
        return bits

    def step(self) -> None:
        if self.pending:
            self.take_up_timing()
            self.overdue_after = full_cycle(self.rings)
        if self.chosen and self.is_green(self.chosen):
            self.enter()
        self.read_detectors()
        self.register_calls()
        held = self.until_ready or not self.clock.due(self.hold_end)
        for side in range(2):
            self.time_green(side, held)
        if self.chosen:
            return
        if self.omits or self.detour:
            self.make_detour()
            return
        if self.clock.due(self.force_time):
            self.force()
        if self.until_ready:
            self.wait_for_both()
        elif held:
            return
        elif self.figure == 3:
            self.choose_by_ring()
        elif self.destination:
            side = 0 if member(self.pair, 0) != member(self.destination, 0) else 1
            if self.is_ready(side):
                self.change(self.destination, 0)
        else:
            self.choose_pair()

    def is_green(self, pair: int) -> bool:
        return self.texas[pair // 10].interval == GREEN and self.texas[pair % 10].interval == GREEN

    def current(self, side: int) -> PhaseTimer:
        return self.texas[member(self.pair, side)]

    def is_ready(self, side: int) -> bool:
        phase = self.current(side)
        if phase.is_held_green():
            return False
        if self.forced == member(self.pair, side) and phase.crosswalk.shown == DONT_WALK:
            return self.clock.due(phase.since + 1)
        return phase.ending != 0

    def enter(self) -> None:
        """Take up the chosen pair. One that unequal clearances merely pass through has no rules."""
        pair = self.chosen
        rules = self.rules_of(pair)
        if self.figure == 3:
            self.pick_choices(pair)
        if not rules.from_yellow:
            self.start_interval(pair)
        self.pair = pair
        self.chosen = 0
        self.rules = rules
        self.until_ready = rules.until_ready
        if rules.calls:
            self.texas[rules.calls].place_call()
        if self.figure == 3 and not self.detour:
            for trigger in rules.companion.triggers:
                if self.texas[trigger].called:
                    self.call(rules.companion.calls)
            if pair == 27:
                self.hold_end = max(self.texas[2].min_end, self.texas[7].min_end)
        transfer = self.transfer
        # Figure 4's transfer lasts through the advance green that follows.
        if transfer is None or self.figure != 4 or not self.texas[transfer.phase].is_on():
            self.transfer = rules.transfer
            self.transferred = False
            self.transfer_running = False
            self.start_transfer()

    def rules_of(self, pair: int) -> PairRules:
        return self.detour_rules if self.detour else self.table[pair]

    def make_detour(self) -> None:
        """No figure can do without a phase, so under an omit each ring serves its calls in turn."""
        rejoin = self.omits == 0
        if not self.detour or (rejoin and self.pair in tables.JOINING_PAIRS):
            self.detour = not rejoin
            self.transfer = None
            self.change(self.pair, 0)
            self.clock.needs_pass = True
            return
        called = [phase.called for phase in self.texas]
        for side in range(2):
            pair = tables.detour_choice(self.pair, side, called, rejoin)
            if pair != self.pair and self.is_ready(side):
                self.change(pair, 0)
                return

    def pick_choices(self, pair: int) -> None:
        self.passed_27 = pair == 27 or (self.passed_27 and pair != 16)
        self.waiting_side = -1
        if self.pair == 35 and pair in self.from_35:
            self.choices = self.from_35[pair]
            self.waiting_side = 0 if pair == 25 else 1
        elif self.passed_27 and pair in self.after_27:
            self.choices = self.after_27[pair]
        else:
            self.choices = self.usual[pair]

    def start_interval(self, pair: int) -> None:
        rules = self.rules_of(pair)
        self.hold_end = self.clock.now + rules.hold
        self.force_time = min(NEVER, self.clock.now + rules.limit)
        self.forces = rules.forces
        if pair == 35 and self.destination:
            self.forces = 5 if member(self.destination, 0) == 3 else 3
            if self.destination == (15 if self.figure == 6 else 36) and self.figure != 4:
                self.force_time = NEVER

    def force(self) -> None:
        self.force_time = NEVER
        self.forced = self.forces
        if self.figure == 3:
            arterial = 6 if self.pair == 17 else 1
            interior = 3 if self.pair == 17 else 5
            if self.texas[interior].called and not self.texas[arterial].called:
                self.forced = 7 - arterial
            else:
                self.texas[arterial].place_call()

    def start_transfer(self) -> None:
        transfer = self.transfer
        if transfer is None:
            return
        for number in transfer.needs:
            if not self.texas[number].called:
                return
        self.transfer_running = True
        self.transfer_end = self.clock.now + transfer.gap
        self.clock.needs_pass = True

    def time_transfer(self, transfer: Transfer, on: int) -> None:
        if transfer.barred_by and self.texas[transfer.barred_by].called:
            self.transfer = None
            self.transferred = False
        elif not self.transfer_running:
            if self.figure == 4 and transfer is self.rules.transfer:
                self.start_transfer()
        elif not self.transferred:
            if on & transfer.stop_line:
                self.transfer_end = NEVER
            elif self.transfer_end == NEVER:
                self.transfer_end = self.clock.now + transfer.gap
            self.transferred = self.clock.due(self.transfer_end)

    def read_detectors(self) -> None:
        on = 0
        for index in range(len(self.sensors)):
            if self.sensors[index].on:
                on |= self.roles[index]
        if self.transfer is not None:
            self.time_transfer(self.transfer, on)
        transfer = self.transfer
        for number in range(1, 8):
            if number == 4:
                continue
            wires = self.rules.wiring[number]
            if self.transferred and transfer is not None and transfer.receiver == number:
                wires = transfer.upstream
            phase = self.texas[number]
            phase.extending = (on & wires) != 0 or phase.outside_call
            if phase.extending:
                phase.place_call()
        for trigger in self.rules.companion.triggers:
            if self.texas[trigger].extending:
                self.call(self.rules.companion.calls)

    def register_calls(self) -> None:
        overdue = False
        for number in range(1, 8):
            if number == 4:
                continue
            phase = self.texas[number]
            was_called = phase.called
            phase.register_calls()
            if phase.called != was_called:
                self.called_since[number] = self.clock.now if phase.called else NEVER
                self.clock.needs_pass = True
            overdue = self.is_overdue(number) or overdue
        if overdue:
            # The tables can pass a call over for ever, but under full demand they serve all six.
            for phase in self.phases:
                phase.place_call()

    def is_overdue(self, number: int) -> bool:
        return self.clock.due(self.called_since[number] + self.overdue_after)

    def call(self, numbers: list[int]) -> None:
        for number in numbers:
            self.texas[number].place_call()

    def time_green(self, side: int, held: bool) -> None:
        ring = self.rings[self.texas[1 if side == 0 else 5].ring]
        phase = ring.green()
        if phase is None:
            return
        conflict = False
        for other in ring.groups[0]:
            conflict = conflict or other.called
        phase.keeps_gap_out = held or side == self.waiting_side
        phase.time_green(conflict)
        if not conflict and phase.crosswalk.wants_repeat():
            phase.crosswalk.start()

    def blocks_other_ring(self, side: int) -> bool:
        """Whether this ring, with no call of its own, is all that keeps the other waiting."""
        return (
            self.is_ready(1 - side)
            and not self.is_ready(side)
            and self.current(side).has_timed_out()
        )

    def wait_for_both(self) -> None:
        if self.is_ready(0) and self.is_ready(1):
            self.until_ready = False
            self.clock.needs_pass = True
        for side in range(2):
            if self.blocks_other_ring(side):
                self.call_next(side)

    def call_next(self, side: int) -> None:
        if self.figure == 3 and self.choices.rings[side]:
            self.texas[self.choices.rings[side][0]].place_call()
        for move in self.rules.moves:
            if member(move.pair, side) != member(self.pair, side):
                self.texas[member(move.pair, side)].place_call()
                return

    def choose_by_ring(self) -> None:
        """Figure 3: each ring takes the first of its choices that is called."""
        first = self.ring_choice(0, self.choices)
        second = self.ring_choice(1, self.choices)
        pair = 10 * first + second
        if self.passed_27 and (self.pair == 17 or self.pair == 26) and pair in (36, 15):
            pair = 16  # The arterial phase that has just started stays green.
        if pair != self.pair:
            self.change(pair, 0)
            return
        for side in range(2):
            if self.blocks_other_ring(side):
                self.call_next(side)

    def ring_choice(self, side: int, choices: Choices) -> int:
        staying = member(self.pair, side)
        if side == self.waiting_side or not self.is_ready(side):
            return staying
        best = staying
        for number in choices.rings[side]:
            # Going back to the arterial must not keep the other interior phase waiting.
            barred = (self.pair == 36 and number == 1 and self.texas[5].called) or (
                self.pair == 15 and number == 6 and self.texas[3].called
            )
            if not self.texas[number].called or barred:
                continue
            # A preference for the interior phases could starve the arterial, so it has a limit.
            older = self.called_since[number] < self.called_since[best]
            if best == staying or (older and self.is_overdue(number)):
                best = number
        if best == staying:
            self.call(choices.fallback)
        return best

    def choose_pair(self) -> None:
        """Figures 4, 6 and 7: take the first candidate that the ready rings' calls allow."""
        first = self.is_ready(0)
        second = self.is_ready(1)
        if not first and not second:
            return
        side = 0 if first else 1
        other = 1 - side
        for move in self.rules.moves:
            other_stays = member(move.pair, other) == member(self.pair, other)
            if first and second:
                own_stays = member(move.pair, side) == member(self.pair, side)
                allowed = (own_stays or self.is_called(move, side)) and (
                    other_stays or self.is_called(move, other)
                )
            else:
                allowed = other_stays and self.is_called(move, side)
            if allowed:
                self.take(move)
                return
        if not (first and second):
            if not self.current(other).has_timed_out():
                return
            for move in self.rules.moves:
                if self.is_called(move, side):
                    self.take(move)
                    return
        self.call_pair(self.rules.moves[0].pair)

    def is_called(self, move: Move, side: int) -> bool:
        return self.texas[member(move.pair, side)].called

    def call_pair(self, pair: int) -> None:
        self.texas[pair // 10].place_call()
        self.texas[pair % 10].place_call()

    def take(self, move: Move) -> None:
        if move.via:
            # The ring that follows uncalled needs a call, or it would never be ready to.
            self.call_pair(move.pair)
            self.change(move.via, move.pair)
        else:
            self.change(move.pair, 0)

    def change(self, pair: int, destination: int) -> None:
        for side in range(2):
            if member(pair, side) == member(self.pair, side):
                continue
            phase = self.current(side)
            forced = self.forced == member(self.pair, side)
            ending = FORCE_OFF if forced or phase.forced else phase.ending or GAP_OUT
            carried_to = self.texas[member(pair, side)]
            self.rings[phase.ring].change_to(carried_to, ending, self.carry_green)
        if pair // 10 == 1 and self.pair // 10 != 1:
            self.start_cycle()
            # The other ring's phase may start just before phase 1 or just after.
            for timer in self.phases:
                timer.served = timer.interval == GREEN
        # An advance green belongs to an arterial phase that joins a frontage phase still green.
        frontage = 1 if pair == 17 else 0
        joins = member(pair, frontage) == member(self.pair, frontage)
        self.chosen = pair
        self.destination = destination
        self.forced = 0
        self.force_time = NEVER
        self.hold_end = 0
        self.waiting_side = -1
        if self.rules_of(pair).from_yellow and (joins or pair == 16):
            self.start_interval(pair)


def full_cycle(rings: list[Ring]) -> int:
    return max([sum([full_turn(phase) for phase in ring.groups[0]]) for ring in rings])


def full_turn(phase: PhaseTimer) -> int:
    """The longest that a phase takes under full demand, in ticks."""
    walk = phase.crosswalk.walk + phase.crosswalk.clearance
    return max(max(phase.min_green, phase.max_green), walk) + phase.clearance
