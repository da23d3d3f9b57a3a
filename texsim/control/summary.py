"""What each phase did over a period, from a controller's records."""

from typing import NamedTuple

from texsim.control.controller import Controller
from texsim.control.events import FORCE_OFF, GAP_OUT, MAX_OUT
from texsim.control.indication import TICKS_PER_SECOND


class PhaseSummary(NamedTuple):
    greens: list[float]
    """The length of each, in s, those ended by pre-emption included."""
    gap_outs: int
    max_outs: int
    force_offs: int
    skips: int
    red_extensions: int


def summarize(controller: Controller, start: int, end: int) -> dict[int, PhaseSummary]:
    """By phase number, for the greens and cycles that ended from tick `start` to before `end`."""
    summaries: dict[int, PhaseSummary] = {}
    for number in sorted(controller.numbered):
        greens = [item for item in controller.greens if item.phase == number]
        greens = [item for item in greens if start <= item.end < end]
        endings = [item.ending for item in greens]
        skips = [skip for skip in controller.skips if skip.phase == number]
        summaries[number] = PhaseSummary(
            [(item.end - item.start) / TICKS_PER_SECOND for item in greens],
            endings.count(GAP_OUT),
            endings.count(MAX_OUT),
            endings.count(FORCE_OFF),
            len([skip for skip in skips if start <= skip.tick < end]),
            len([at for at in controller.numbered[number].red_extensions if start <= at < end]),
        )
    return summaries
