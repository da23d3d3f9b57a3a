"""What the controller is asked to do for one vehicle. It keeps its minimums and clearances."""

from __future__ import annotations

from typing import TYPE_CHECKING

from texsim.connected.forecast.green_forecast import conflict
from texsim.control import commands
from texsim.control.checks import protected_by, served_by
from texsim.control.controller import Controller
from texsim.control.indication import ticks
from texsim.control.phase import PhaseTimer
from texsim.scenario.radio import PriorityRules

if TYPE_CHECKING:
    from texsim.connected.stations import RoadsideUnit

PREEMPT = -1
"""Stands for a pre-empt's input among the kinds of command."""


class PriorityTiming:
    def __init__(
        self, roadside: RoadsideUnit, controller: Controller, rules: PriorityRules
    ) -> None:
        self.roadside = roadside
        self.controller = controller
        self.rules = rules
        self._inputs: set[tuple[int, int]] = set()
        """The kind and the phase of each that it has switched on."""
        self._phases: list[list[PhaseTimer]] = []
        """By movement, those that protect it, or else those that permit it."""
        for movement in range(len(controller.indications)):
            protecting, serving = (
                [p for p in controller.phases if movement in among(p.plan, controller.plan)]
                for among in (protected_by, served_by)
            )
            self._phases.append(protecting or serving)

    def can_serve(self, movement: int) -> bool:
        return bool(self._phases[movement])

    def is_active(self) -> bool:
        return bool(self._inputs)

    def serve(self, movement: int, emergency: bool, ticks_to_line: int) -> None:
        phases = self._phases[movement]
        phase = next((each for each in phases if each.is_on()), phases[0])
        rivals = [p for p in self.controller.phases if p is not phase and conflict(p, phase)]
        ending = {(commands.FORCE, rival.number) for rival in rivals if rival.is_on()}
        call, hold = (commands.CALL, phase.number), (commands.HOLD, phase.number)
        if emergency:
            numbers = {each.number for each in phases}
            for preempt in self.controller.plan.preempts:
                if not preempt.rail and numbers.intersection(preempt.dwell_phases):
                    return self._set({(PREEMPT, preempt.number)})
            return self._set({call, hold, *ending, *((commands.OMIT, p.number) for p in rivals)})
        if phase.is_on():
            near = ticks_to_line <= ticks(self.rules.extension) or hold in self._inputs
            return self._set({hold} if near and self.rules.extension > 0 else set())
        return self._set({call, *ending} if self.rules.early_green else {call})

    def release(self) -> None:
        self._set(set())

    def _set(self, wanted: set[tuple[int, int]]) -> None:
        changes = [(each, False) for each in sorted(self._inputs - wanted)]
        changes += [(each, True) for each in sorted(wanted - self._inputs)]
        self._inputs = wanted
        for (kind, number), on in changes:
            if kind == PREEMPT:
                self.roadside.preempt(number, on)
            else:
                self.roadside.command(kind, number, on)
