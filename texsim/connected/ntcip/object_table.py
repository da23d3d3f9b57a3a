"""The objects that the agent serves: how each is read from the controller, and what can be set."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from texsim import __version__
from texsim.connected.ntcip import objects, status
from texsim.connected.ntcip.objects import asc, byte_of, group_of
from texsim.connected.ntcip.snmp import Oid
from texsim.connected.ntcip.status import GREEN_LAMP, RED_LAMP, YELLOW_LAMP
from texsim.control import commands
from texsim.control.checks import concurrent
from texsim.control.controller import Controller
from texsim.control.monitor import bit
from texsim.control.phase import INACTIVE, PhaseTimer
from texsim.control.plan import all_phases, modifier_phases

Reader = Callable[[], int | bytes]

DESCRIPTION = (1, 3, 6, 1, 2, 1, 1, 1, 0)
BACKUP_TIME = asc(3, 3, 0)
TIMING_COLUMNS = {
    2: ("walk", 1),
    3: ("ped_clearance", 1),
    4: ("min_green", 1),
    5: ("passage", 10),
    6: ("green", 1),
    7: ("max_green_2", 1),
    8: ("yellow", 10),
    9: ("red", 10),
    10: ("red_revert", 10),
    11: ("added_initial", 10),
    12: ("max_initial", 1),
    13: ("time_before_reduction", 1),
    15: ("time_to_reduce", 1),
    17: ("min_gap", 10),
}
"""Of the phase table: the field of `Phase`, and the object's units to the second."""
PHASE_COMMANDS = {
    objects.OMIT: commands.OMIT,
    objects.PED_OMIT: commands.PED_OMIT,
    objects.HOLD: commands.HOLD,
    objects.FORCE_OFF: commands.FORCE,
    objects.VEH_CALL: commands.CALL,
    objects.PED_CALL: commands.PED_CALL,
}
VEHICLE_CHANNEL, PEDESTRIAN_CHANNEL, OVERLAP_CHANNEL = 2, 3, 4
LAMPS = (RED_LAMP, YELLOW_LAMP, GREEN_LAMP)


class ObjectTable:
    """Rows come in whole groups of eight, as in a real unit. Those that are unused read 0."""

    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self.readers: dict[Oid, Reader] = {}
        self.limits: dict[Oid, int] = {BACKUP_TIME: 65535}
        """The highest value of each object that can be set."""
        self.timings: dict[Oid, tuple[int, str, int]] = {}
        """The phase, field and units of those that are times."""
        self.controls: dict[Oid, int] = {}
        """The inputs as they were last set."""
        self.backup_time = 0
        self.phase_groups = _groups(controller.numbered)
        self._fixed(DESCRIPTION, f"texsim {__version__}".encode())
        self.readers[BACKUP_TIME] = lambda: self.backup_time
        self.readers[asc(4, 10, 0)] = partial(status.pattern, controller)
        self.now = 0
        self.readers[asc(4, 12, 0)] = lambda: status.cycle_status(controller, self.now)
        self._phase_settings()
        self._phase_status()
        self._detectors()
        self._rings()
        self._overlaps()
        self._channels()
        for preempt in controller.plan.preempts:
            self._control((*objects.PREEMPT_STATE, preempt.number), 1)
        self.order = sorted(self.readers)

    def _fixed(self, oid: Oid, value: int | bytes) -> None:
        self.readers[oid] = lambda: value

    def _control(self, oid: Oid, highest: int = 255) -> None:
        self.limits[oid] = highest
        self.controls[oid] = 0
        self.readers[oid] = lambda: self.controls[oid]

    def _bits(self, column: Oid, groups: range, members: Callable[[], Iterable[int]]) -> None:
        """A column that tells, eight to a row, which numbers are among `members`."""

        def read(group: int) -> int:
            return byte_of(sum(map(bit, members())), group)

        for group in groups:
            self._fixed((*column[:-1], 1, group), group)
            self.readers[*column, group] = partial(read, group)

    def _phases_where(self, column: Oid, test: Callable[[PhaseTimer], bool]) -> None:
        phases = self.controller.phases
        self._bits(column, self.phase_groups, lambda: (one.number for one in phases if test(one)))

    def _lamps(self, row: Oid, groups: range, lamps: Mapping[int, Callable[[], int]]) -> None:
        def lit(lamp: int) -> Iterable[int]:
            return (number for number, read in lamps.items() if read() == lamp)

        for lamp in LAMPS:
            self._bits((*row, lamp), groups, partial(lit, lamp))

    def _phase_settings(self) -> None:
        controller, rows = self.controller, 8 * len(self.phase_groups)
        self._fixed(objects.MAX_PHASES, rows)
        self._fixed(asc(1, 3, 0), len(self.phase_groups))
        for number in range(1, rows + 1):
            for column in (*TIMING_COLUMNS, 16, 21, 22):
                self._fixed(asc(1, 2, 1, column, number), 0)
            self._fixed(asc(1, 2, 1, 1, number), number)
            self._fixed(asc(1, 2, 1, 23, number), b"")
        numbers = sorted(controller.numbered)
        for number, phase in controller.numbered.items():
            for column, (name, units) in TIMING_COLUMNS.items():
                oid = asc(1, 2, 1, column, number)
                self.readers[oid] = partial(self._time, number, name, units)
                self.timings[oid] = (number, name, units)
                self.limits[oid] = 255
            beside = [other for other in numbers if concurrent(controller.plan, number, other)]
            self._fixed(asc(1, 2, 1, 21, number), status.options(controller, phase))
            self._fixed(asc(1, 2, 1, 22, number), phase.ring + 1)
            self._fixed(asc(1, 2, 1, 23, number), bytes(beside))

    def _time(self, number: int, name: str, units: int) -> int:
        phase = next(each for each in all_phases(self.controller.plan) if each.number == number)
        seconds = getattr(phase, name)
        return min(255, int((phase.passage if seconds is None else seconds) * units + 0.5))

    def _phase_status(self) -> None:
        controller = self.controller
        lamps = {each.number: partial(status.phase_lamp, each) for each in controller.phases}
        self._lamps(objects.REDS[:-1], self.phase_groups, lamps)
        for column, lamp in zip(
            (objects.DONT_WALKS, objects.PED_CLEARS, objects.WALKS), LAMPS, strict=True
        ):
            self._phases_where(column, partial(_walk_shows, lamp))
        self._phases_where(objects.VEH_CALLS, _has_call)
        self._phases_where(objects.PED_CALLS, lambda phase: phase.crosswalk.pressed)
        self._phases_where(objects.PHASE_ONS, lambda phase: phase.interval != INACTIVE)
        self._phases_where(objects.PHASE_NEXTS, self._is_next)
        # A force-off goes off by itself, so it is read from the controller.
        for group in self.phase_groups:
            for column in PHASE_COMMANDS:
                self._control((*column, group))
        self._phases_where(objects.FORCE_OFF, lambda phase: phase.forced)

    def _is_next(self, phase: PhaseTimer) -> bool:
        ring = self.controller.rings[phase.ring]
        return phase is (ring.next or ring.entry)

    def _detectors(self) -> None:
        sensors = self.controller.sensors
        groups, buttons = _groups(sensor.number for sensor in sensors), self.phase_groups
        counts = {1: 8 * len(groups), 3: len(groups), 11: len(groups)}
        for item, count in (counts | {6: 8 * len(buttons), 8: len(buttons)}).items():
            self._fixed(asc(2, item, 0), count)
        for number in range(1, 8 * len(groups) + 1):
            for column, value in {1: number, 4: 0, 6: 0, 7: 0}.items():
                self._fixed(asc(2, 2, 1, column, number), value)
        for sensor in sensors:
            calls = sensor.phases[0].number if sensor.phases else 0
            extend = min(255, round(sensor.extend / 100))
            for column, value in {4: calls, 6: round(sensor.delay / 100), 7: extend}.items():
                self._fixed(asc(2, 2, 1, column, sensor.number), value)
        self._bits(asc(2, 4, 1, 2), groups, lambda: (each.number for each in sensors if each.on))
        self._phases_where(asc(2, 9, 1, 2), lambda phase: phase.crosswalk.held_down)
        for inputs, rows in ((objects.ACTUATION, groups), (objects.PED_ACTUATION, buttons)):
            for group in rows:
                self._fixed((*inputs[:-1], 1, group), group)
                self._control((*inputs, group))

    def _rings(self) -> None:
        self._fixed(asc(7, 1, 0), len(self.controller.rings))
        for number, ring in enumerate(self.controller.rings, start=1):
            sequence = bytes(phase.number for group in ring.groups for phase in group)
            self._fixed(asc(7, 3, 1, 3, 1, number), sequence)
            self.readers[asc(7, 6, 1, 1, number)] = partial(
                status.ring_status, self.controller, ring
            )

    def _overlaps(self) -> None:
        plan = self.controller.plan
        parents = {each.number: bytes(each.parents) for each in plan.overlaps}
        modifiers = {each.number: bytes(modifier_phases(plan, each)) for each in plan.overlaps}
        groups = _groups(parents)
        self._fixed(asc(9, 1, 0), 8 * len(groups))
        self._fixed(asc(9, 3, 0), len(groups))
        for number in range(1, 8 * len(groups) + 1):
            self._fixed(asc(9, 2, 1, 1, number), number)
            self._fixed(asc(9, 2, 1, 3, number), parents.get(number, b""))
            self._fixed(asc(9, 2, 1, 4, number), modifiers.get(number, b""))
        self._lamps(objects.OVERLAP_REDS[:-1], groups, self._overlap_lamps())

    def _overlap_lamps(self) -> dict[int, Callable[[], int]]:
        controller, plan = self.controller, self.controller.plan

        def lamp(index: int) -> int:
            modifiers = [
                controller.numbered[n] for n in modifier_phases(plan, plan.overlaps[index])
            ]
            return status.overlap_lamp(controller.overlaps[index].head.shown, modifiers)

        return {each.number: partial(lamp, k) for k, each in enumerate(controller.overlaps)}

    def _channels(self) -> None:
        """The phases in order of number, then those that have a walk, then the overlaps."""
        phases = sorted(self.controller.phases, key=lambda phase: phase.number)
        channels: list[tuple[int, int, Callable[[], int]]] = [
            (each.number, VEHICLE_CHANNEL, partial(status.phase_lamp, each)) for each in phases
        ]
        channels += [
            (each.number, PEDESTRIAN_CHANNEL, partial(status.walk_lamp, each))
            for each in phases
            if each.crosswalk.walk
        ]
        channels += [(k, OVERLAP_CHANNEL, lamp) for k, lamp in self._overlap_lamps().items()]
        self._fixed(asc(8, 1, 0), len(channels))
        for number, (source, kind, _) in enumerate(channels, start=1):
            for column, value in {1: number, 2: source, 3: kind}.items():
                self._fixed(asc(8, 2, 1, column, number), value)
        lamps = {number: channel[2] for number, channel in enumerate(channels, start=1)}
        self._lamps(asc(8, 4, 1), _groups(lamps), lamps)


def _groups(numbers: Iterable[int]) -> range:
    return range(1, group_of(max(numbers, default=1)) + 1)


def _walk_shows(lamp: int, phase: PhaseTimer) -> bool:
    return status.walk_lamp(phase) == lamp


def _has_call(phase: PhaseTimer) -> bool:
    return phase.vehicle_call or (phase.recall and not phase.is_on())
