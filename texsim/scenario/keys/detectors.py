"""The keys of a detector."""

from typing import Annotated, Literal

from pydantic import Field

from texsim.scenario.keys.fields import Flag, Number, Shorthand, Table, at_most, one_of, us
from texsim.scenario.keys.lanes import MAX_LANES
from texsim.scenario.keys.numbering import MAX_PHASE, PhaseNumber
from texsim.scenario.keys.timing import Instant, Interval
from texsim.scenario.units import FLOW, LENGTH, PERCENT, PLAIN

Kind = Literal["presence", "pulse", "classifying", "speed"]
Lock = Literal["none", "yellow", "red"]
Failure = Literal["on", "off"]
Role = Literal["D1", "D2", "D2A", "D3", "D13", "D5", "D56", "D6", "D7", "D7A"]
LockWord = Annotated[Lock, one_of(Lock)]
LaneNumber = Annotated[int, Number(PLAIN, 1, MAX_LANES + 1, whole=True)]
VehicleLength = Annotated[float, Number(LENGTH, 0, 9999)]


def _number_means_phase(value: object) -> object:
    return value if isinstance(value, dict | Connection) else {"phase": value}


class Connection(Table):
    """What a detector does for one phase. A number stands for `{ phase = 2 }`."""

    phase: PhaseNumber
    """The phase's number."""
    calls: Flag | None = None
    """Default: the detector's `calls`."""
    extends: Flag | None = None
    """Default: the detector's `extends`."""
    counts: Flag | None = None
    """Default: the detector's `counts`."""
    lock: LockWord | None = None
    """Default: the detector's `lock`."""
    negated: Flag = False
    """Whether it calls the phase while it is off. It then takes no part in extending."""


Connections = tuple[Annotated[Connection, Shorthand(_number_means_phase, "integer")], ...]


class Detector(Table):
    """A detection zone over one or more lanes, and what it asks of the controller."""

    approach: Annotated[str, Field(max_length=100)]
    """The name of the approach that it lies on."""
    lanes: Annotated[tuple[LaneNumber, ...], Field(min_length=1, max_length=20)] | None = None
    """The lanes that it covers; lane 1 is at the median. Default: all."""
    setback: Annotated[float, Number(LENGTH, -100, 4000)] = 0.0
    """From the stop line back to its downstream edge; negative is past the line."""
    length: Annotated[float, Number(LENGTH, 0, 1000)] = us(40)
    """How far it reaches upstream from that edge."""
    kind: Annotated[Kind, one_of(Kind)] = "presence"
    """A "pulse" detector is on only as a vehicle enters. A "classifying" one sees only the
    lengths in `classes`. A "speed" one pulses, and gives its phases each vehicle's speed and
    length in place of a passage time."""
    classes: tuple[tuple[VehicleLength, VehicleLength], ...] = at_most(50, ())
    """Vehicle lengths, each above the first number and up to the second: `[[25, 80]]`."""
    phases: Annotated[Connections, at_most(MAX_PHASE)] | None = None
    """The phases that it is connected to; `[]` for one that is only logged. Default: those that
    serve its lanes."""
    role: Annotated[Role, one_of(Role)] | None = None
    """Under the Texas diamond controller, which of its ten detectors this is. It takes the place
    of `phases`."""
    calls: Flag = True
    """Whether it calls its phases."""
    extends: Flag = True
    """Whether it extends their greens."""
    counts: Flag = True
    """Whether its actuations add to their initial greens."""
    lock: LockWord | None = None
    """Remembers a call made in "yellow" or red, or only in "red". Default: "none" for presence
    at the stop line, where the call leaves with the vehicle, and "yellow" otherwise."""
    delay: Interval = 0.0
    """How long it must be occupied before it calls."""
    extend: Interval = 0.0
    """How long it stays on in green after a vehicle leaves."""
    switch_phase: PhaseNumber | None = None
    """A phase that it extends while its own is not green."""
    queue_limit: Interval = 0.0
    """Above 0, it extends only until its first gap, or for this long from the start of green."""
    missed: Annotated[float, Number(PERCENT, 0, 99)] = 0.0
    """The vehicles that it fails to see."""
    false_calls: Annotated[float, Number(FLOW, 0, 10000)] = 0.0
    """The rate of calls with no vehicle."""
    fails_at: Instant | None = None
    """When it fails outright, from the start of warm-up. Default: never."""
    fails: Annotated[Failure, one_of(Failure)] = "on"
    """Whether it is then stuck "on", placing a constant call, or "off"."""
