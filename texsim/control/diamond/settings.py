"""The Texas diamond controller's settings, and what makes them unworkable."""

from dataclasses import dataclass
from typing import Any, Final

from texsim.control.plan import SignalPlan, SpecialSequence, by_fields
from texsim.control.problems import Problem, listed

TEXAS_NUMBERS: Final = (1, 2, 3, 5, 6, 7)
DALLAS_NUMBERS: Final = (2, 4, 1, 5, 6, 8)
DETECTOR_PHASES: Final = (1, 2, 2, 3, 3, 5, 5, 6, 7, 7)
"""The Texas phase of each of `Diamond.detectors`."""
CALLING_DETECTORS: Final = (0, 1, 3, 5, 7, 8)
"""The places of D1, D2, D3, D5, D6 and D7 among them. The other four only help at times."""
TIMES: Final = (
    "clearance_35 advance_17 advance_26 transfer_gap_2 transfer_gap_7 min_16 max_16 advance_27"
)


@dataclass(frozen=True)
class Diamond(SpecialSequence):
    """The Texas diamond controller. Its settings are named in Texas phase numbers."""

    figure: int
    """3, 4, 6 or 7."""
    phases: tuple[int, ...] = TEXAS_NUMBERS
    """The plan's numbers for Texas phases 1, 2, 3, 5, 6 and 7."""
    detectors: tuple[int, ...] = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
    """The numbers of D1, D2, D2A, D3, D13, D5, D56, D6, D7 and D7A; 0 for one not installed."""
    clearance_35: float = 5.0
    """In figure 3, 99 holds the pair until both phases are ready."""
    advance_17: float = 6.0
    advance_26: float = 6.0
    transfer_gap_2: float = 0.0
    transfer_gap_7: float = 0.0
    min_16: float = 4.0
    max_16: float = 7.0
    advance_27: float = 6.0
    d3_in_37: bool = True
    d13_in_37: bool = True
    d5_in_25: bool = True
    d56_in_25: bool = True
    """Options 1 to 4."""
    prefer_3: bool = False
    prefer_5: bool = False
    """Options 5 and 6."""
    actuated_16: bool = True
    actuated_27: bool = True
    skip_by_advance: bool = False
    """Options A, B and C: 7 to 9 in figure 6, and 10 to 12 in figure 7."""

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)

    def name(self) -> str:
        return "Texas diamond"

    def title(self) -> str:
        return f"{self.name()} figure {self.figure}"

    def times(self) -> dict[str, float]:
        return {f"diamond.{name}": getattr(self, name) for name in TIMES.split()}

    def called_phases(self) -> list[int]:
        if len(self.detectors) != len(DETECTOR_PHASES):
            return []
        pairs = zip(self.phases, CALLING_DETECTORS, strict=False)
        return [number for number, role in pairs if self.detectors[role]]

    def phases_of(self, detector: int) -> list[int]:
        return [
            self.phases[TEXAS_NUMBERS.index(DETECTOR_PHASES[role])]
            for role, number in enumerate(self.detectors)
            if number == detector
        ]

    def errors(self, plan: SignalPlan) -> list[Problem]:
        found: list[tuple[str, str]] = []
        if self.figure not in (3, 4, 6, 7):
            found.append(("diamond.figure", f"There is no figure {self.figure}. Use 3, 4, 6 or 7."))
        left, right = list(self.phases[:3]), list(self.phases[3:])
        rings = [
            [sorted([phase.number for phase in group]) for group in ring] for ring in plan.rings
        ]
        if len(self.phases) != 6 or sorted(rings) != sorted([[sorted(left)], [sorted(right)]]):
            usual = f"[{listed(left)}], [{listed(right)}]"
            text = f"A diamond has two rings of three phases. Use {usual}."
            found.append(("rings", text))
        known = [detector.number for detector in plan.detectors]
        if len(self.detectors) != 10 or any(n and n not in known for n in self.detectors):
            text = (
                "Give ten detectors: D1, D2, D2A, D3, D13, D5, D56, D6, D7, D7A, with 0 for none."
            )
            found.append(("diamond.detectors", text))
        if not self.actuated_16 and self.max_16 < self.min_16:
            found.append(("diamond.max_16", "The 1+6 maximum is below its minimum. Raise it."))
        if plan.patterns or plan.preempts:
            text = "The diamond controller has no patterns or pre-empts. Remove them."
            found.append(("patterns" if plan.patterns else "preempts", text))
        if any(detector.links for detector in plan.detectors):
            text = "The diamond controller connects its own detectors. Remove their phases."
            found.append(("detectors", text))
        return [Problem(0, field, text) for field, text in found]
