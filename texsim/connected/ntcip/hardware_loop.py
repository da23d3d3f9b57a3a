"""Hardware in the loop: detections go out to a controller, and its indications come back."""

from collections.abc import Iterable

from texsim.connected.ntcip import objects
from texsim.connected.ntcip.manager import ErrorResponse, Manager, NoResponse
from texsim.connected.ntcip.objects import byte_of, group_of
from texsim.connected.ntcip.snmp import Oid
from texsim.control import commands
from texsim.control.mirror import Display, Mirror
from texsim.control.monitor import bit
from texsim.simulation.processes.signal import Process, SignalProcess

POLL = 100
REFRESH = 1000
"""Ticks. Inputs are written as they change, and all of them again before a backup timer can end."""
FORWARDED = {
    objects.VEH_CALL: commands.CALL,
    objects.HOLD: commands.HOLD,
    objects.OMIT: commands.OMIT,
    objects.FORCE_OFF: commands.FORCE,
}
"""What an application such as priority asks of the signal."""


class UnsuitableController(Exception):
    """The controller cannot be driven. The message completes "The controller ..."."""


class HardwareLoop:
    def __init__(self, manager: Manager, mirror: Mirror) -> None:
        self.manager = manager
        self.mirror = mirror
        self.written: dict[Oid, int] = {}
        self.by_phase = False
        """Whether calls go to phases, for a controller older than v03."""
        self._status: list[tuple[str, Oid]] = []
        """What is polled, and the field of `Display` that it fills."""
        phases, plan = mirror.phases, mirror.plan
        self._phase_groups = _groups(phase.number for phase in phases)
        self._walk_groups = _groups(phase.number for phase in phases if phase.crosswalk.walk)
        self._overlap_groups = _groups(overlap.number for overlap in plan.overlaps)
        self._detector_groups = _groups(detector.number for detector in plan.detectors)

    def connect(self) -> None:
        """Find out what the controller offers, and clear its inputs."""
        try:
            self._choose_status()
            try:
                self._write(self._inputs(0, 0, 0))
            except ErrorResponse:
                self.by_phase = True
                self.written.clear()
                self._write(self._inputs(0, 0, 0))
        except NoResponse:
            raise UnsuitableController(
                f"does not answer within {self.manager.timeout:g} s. Check the address and the "
                "port, and the community, since a wrong one gets no answer."
            ) from None
        except ErrorResponse as refusal:
            raise UnsuitableController(
                f"refuses to set {refusal}. Allow SNMP writes on it for this community; "
                "for another texsim, with --allow-writes."
            ) from None

    def _choose_status(self) -> None:
        # Greens come first. Over several requests, a yellow that was read before a green could
        # seem to conflict with it.
        for field, column, groups in (
            ("greens", objects.GREENS, self._phase_groups),
            ("walks", objects.WALKS, self._walk_groups),
            ("overlap_greens", objects.OVERLAP_GREENS, self._overlap_groups),
            ("yellows", objects.YELLOWS, self._phase_groups),
            ("ped_clearances", objects.PED_CLEARS, self._walk_groups),
            ("overlap_yellows", objects.OVERLAP_YELLOWS, self._overlap_groups),
            ("ons", objects.PHASE_ONS, self._phase_groups),
        ):
            for oid in ((*column, group) for group in groups):
                try:
                    self.manager.get([oid])
                    self._status.append((field, oid))
                except ErrorResponse as refusal:
                    if field != "ons":
                        raise UnsuitableController(
                            f"has no object {refusal}, which the scenario's "
                            f"{field.replace('_', ' ')} need. Check that it speaks NTCIP 1202, and "
                            "has the scenario's phases and overlaps."
                        ) from None

    def polling(self, signal: SignalProcess) -> Process:
        mirror = self.mirror
        while not mirror.fault:
            signal.catch_up()
            now = int(signal.clock.now)
            inputs = self._inputs(*mirror.take_detections())
            if now % REFRESH:
                inputs = {oid: new for oid, new in inputs.items() if new != self.written.get(oid)}
            try:
                self._write(inputs)
                mirror.read(self._read(), now)
            except NoResponse:
                mirror.trip(f"the controller gave no answer for {self.manager.timeout:g} s", now)
            except ErrorResponse as refusal:
                mirror.trip(f"the controller refused object {refusal}", now)
            signal.catch_up()
            yield signal.clock.timeout(POLL)

    def release(self) -> bool:
        """Clear every input, since the controller would keep them. False if that failed."""
        try:
            self._write(dict.fromkeys(self.written, 0))
        except (NoResponse, ErrorResponse):
            return False
        return True

    def _inputs(self, detected: int, called: int, pressed: int) -> dict[Oid, int]:
        vehicles = (objects.ACTUATION, self._detector_groups, detected)
        buttons = (objects.PED_ACTUATION, self._walk_groups, pressed)
        if self.by_phase:
            vehicles = (objects.VEH_CALL, self._phase_groups, called)
            buttons = (objects.PED_CALL, self._walk_groups, pressed)
        inputs = {
            (*column, group): byte_of(members, group)
            for column, groups, members in (vehicles, buttons)
            for group in groups
        }
        for column, kind in FORWARDED.items():
            members = sum(bit(n) for n in self.mirror.numbered if self.mirror.commanded(kind, n))
            for group in self._phase_groups:
                # These are left alone until they are first needed.
                if members or (*column, group) in self.written:
                    oid = (*column, group)
                    inputs[oid] = inputs.get(oid, 0) | byte_of(members, group)
        for preempt in self.mirror.plan.preempts:
            on = self.mirror.preempt_inputs & bit(preempt.number)
            inputs[*objects.PREEMPT_STATE, preempt.number] = 1 if on else 0
        return inputs

    def _write(self, inputs: dict[Oid, int]) -> None:
        self.written.update(inputs)  # First, so that a write which is interrupted is cleared too.
        self.manager.set(inputs)

    def _read(self) -> Display:
        sets = dict.fromkeys(Display._fields, 0)
        values = self.manager.get([oid for _, oid in self._status])
        for (field, oid), value in zip(self._status, values, strict=True):
            sets[field] |= (value & 0xFF) << 8 * (oid[-1] - 1)
        return Display(**sets)


def _groups(numbers: Iterable[int]) -> list[int]:
    return sorted({group_of(number) for number in numbers})
