"""The keys of timing plans and pre-empts."""

from typing import Annotated, Literal

from texsim.scenario.keys.fields import Flag, Number, Table, at_most, one_of, spelled
from texsim.scenario.keys.numbering import MAX_PHASE, Phases, number_spelling
from texsim.scenario.keys.traffic import WEEK
from texsim.scenario.units import SECONDS

Green = Annotated[float, Number(SECONDS, 0.1, 3600)]
Interval = Annotated[float, Number(SECONDS, 0, 3600)]
Instant = Annotated[float, Number(SECONDS, 0, WEEK)]
ByPhase = Annotated[dict[str, Green], spelled(number_spelling)]
Reference = Literal["first_green", "last_green", "yellow", "red"]
ForceOffs = Literal["fixed", "floating"]
PreemptKind = Literal["emergency", "rail"]


class Plan(Table):
    """The timing from `start` until the next plan starts."""

    start: Instant = 0.0
    """When the plan takes over, from the start of warm-up."""
    greens: ByPhase = at_most(MAX_PHASE, {})
    """By phase, what replaces a pretimed `green` or an actuated `max_green`: `{ 2 = 40 }`."""
    max_2: Phases = ()
    """The phases that use `max_green_2`."""
    cycle: Green | None = None
    """The cycle of a coordinated, actuated signal. Default: the signal runs free."""
    splits: ByPhase = at_most(MAX_PHASE, {})
    """By phase, its part of the cycle, with leading walk, yellow and red: `{ 2 = 45, 4 = 25 }`."""
    coordinated: Phases = ()
    """The coordinated phases: one in each ring of one barrier group. Default for a pretimed
    signal: the first phases."""
    offset: Interval | None = None
    """From the start of warm-up to the `reference`. Default: 0 if there is a `cycle`."""
    reference: Annotated[Reference, one_of(Reference)] = "first_green"
    """What the offset refers to: the start of the first or last coordinated green, or of the
    first coordinated yellow or red."""
    force_offs: Annotated[ForceOffs, one_of(ForceOffs)] = "fixed"
    """Whether a phase may use time that earlier ones left ("fixed"), or only its own split."""
    inhibit_max: Flag = True
    """Whether force-offs alone limit the greens while the signal is coordinated."""


class Request(Table):
    """A time for which a pre-empt's input is on."""

    start: Instant
    """When it comes on, from the start of warm-up."""
    duration: Green = 30.0
    """How long it stays on."""
    every: Annotated[float, Number(SECONDS, 1, WEEK)] | None = None
    """The time from one start to the next. Default: it happens once."""


class Preempt(Table):
    """What the signal does for a train or an emergency vehicle."""

    kind: Annotated[PreemptKind, one_of(PreemptKind)] = "emergency"
    """A "rail" pre-empt interrupts an "emergency" one."""
    schedule: tuple[Request, ...] = at_most(2000, ())
    """When the input is on: `[{ start = 900, duration = 60 }]`."""
    approaches: tuple[str, ...] = at_most(12, ())
    """Emergency vehicles on these, or for a "rail" pre-empt rail vehicles, switch the input on
    until they have passed."""
    notice: Annotated[float, Number(SECONDS, 1, 300)] = 25.0
    """How long before they would reach the stop line they do, or on arrival if that is later."""
    delay: Interval = 0.0
    """How long the input must be on before the signal responds."""
    min_green: Interval | None = None
    """The minimum of a green that is cut short. Default: the phase's own."""
    walk: Interval | None = None
    """The same for a walk."""
    ped_clearance: Interval | None = None
    """The same for a flashing don't walk."""
    track_phases: Phases = ()
    """The phases that run first, to clear the tracks."""
    track_green: Interval = 15.0
    """How long they are green."""
    dwell_phases: Phases = ()
    """The phases that then stay green until the input ends. Default: all are red."""
    min_dwell: Interval = 0.0
    """The least time for which they do."""
    max_presence: Green | None = None
    """How long the input may stay on before it is ignored, until it next goes off. Default: no
    limit, but with `approaches` 120 s, or longer if the `notice` or the `schedule` needs it."""
    exit_phases: Phases = ()
    """The phases from which normal service resumes. Default: the dwell phases."""
