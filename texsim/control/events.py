"""What a controller records. The codes are those of the high-resolution event log."""

from typing import Final, NamedTuple

PHASE_ON: Final = 0
GREEN_BEGINS: Final = 1
CONFLICTING_CALL: Final = 2
MINIMUM_COMPLETE: Final = 3
GAP_OUT: Final = 4
MAX_OUT: Final = 5
FORCE_OFF: Final = 6
GREEN_ENDS: Final = 7
YELLOW_BEGINS: Final = 8
YELLOW_ENDS: Final = 9
RED_BEGINS: Final = 10
RED_ENDS: Final = 11
PHASE_OFF: Final = 12
WALK_BEGINS: Final = 21
PED_CLEARANCE_BEGINS: Final = 22
DONT_WALK_BEGINS: Final = 23
BARRIER: Final = 31
ARROW_BEGINS: Final = 32
ARROW_ENDS: Final = 33
HOLD_ON: Final = 41
HOLD_OFF: Final = 42
CALL_PLACED: Final = 43
CALL_DROPPED: Final = 44
PED_CALL_PLACED: Final = 45
OMIT_ON: Final = 46
OMIT_OFF: Final = 47
OVERLAP_GREEN: Final = 61
OVERLAP_YELLOW: Final = 63
OVERLAP_RED: Final = 64
OVERLAP_OFF: Final = 65
DETECTOR_OFF: Final = 81
DETECTOR_ON: Final = 82
BUTTON_OFF: Final = 89
BUTTON_ON: Final = 90
PREEMPT_INPUT_ON: Final = 102
PREEMPT_INPUT_OFF: Final = 104
PREEMPTED: Final = 105
TRACK_CLEARANCE_BEGINS: Final = 106
DWELL_BEGINS: Final = 107
MAX_PRESENCE_EXCEEDED: Final = 110
EXIT_BEGINS: Final = 111
PATTERN_CHANGE: Final = 131
CYCLE_CHANGE: Final = 132
OFFSET_CHANGE: Final = 133
SPLIT_CHANGE: Final = 133
"""Plus the phase number, up to LAST_SPLIT."""
LAST_SPLIT: Final = 16
COORDINATION: Final = 150
YIELD_POINT: Final = 151

IN_STEP: Final = 1
LOCAL_ZERO: Final = 5
"""The two are parameters of COORDINATION."""


class Event(NamedTuple):
    tick: int
    code: int
    parameter: int


class Green(NamedTuple):
    """A green that has ended."""

    phase: int
    start: int
    end: int
    """Both in ticks."""
    ending: int
    """GAP_OUT, MAX_OUT, FORCE_OFF or PREEMPTED. A pretimed green ends by force-off."""


class Skip(NamedTuple):
    """A cycle in which a phase did not run."""

    phase: int
    tick: int
    """When the cycle ended."""
