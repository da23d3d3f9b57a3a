"""Answers SNMP requests about a run's controller. It knows nothing of sockets."""

from bisect import bisect_right
from collections import defaultdict

from texsim.connected.ntcip import objects, snmp
from texsim.connected.ntcip.object_table import BACKUP_TIME, PHASE_COMMANDS, ObjectTable
from texsim.connected.ntcip.snmp import Absent, Oid, Packet, Value
from texsim.control import commands
from texsim.control.indication import TICKS_PER_SECOND
from texsim.simulation.processes.signal import Process, SignalProcess

MOST_IN_BULK = 50
"""Bindings. So many of the longest identifiers still fit a message."""
Bindings = list[tuple[Oid, Value]]


class RequestError(Exception):
    def __init__(self, error: int, position: int) -> None:
        self.error, self.position = error, position


class Agent:
    def __init__(self, signal: SignalProcess, community: bytes, writable: bool) -> None:
        self.signal = signal
        self.controller = signal.controller
        self.community = community
        self.writable = writable
        self.table = ObjectTable(signal.controller)
        self.has_written = False
        self._last_control = 0
        if writable:
            signal.clock.process(self._back_up())

    def answer(self, data: bytes) -> bytes | None:
        """The reply to a datagram. Garbage and other communities get none."""
        asked = snmp.decode(data, self.community)
        if asked is None or asked.kind == "response":
            return None
        self._catch_up()
        reply = asked._replace(kind="response", error=snmp.NO_ERROR, position=0)
        try:
            reply = reply._replace(bindings=self._serve(asked))
        except RequestError as refusal:
            error = refusal.error
            if asked.version == snmp.V1:
                wrong = error in (snmp.WRONG_TYPE, snmp.WRONG_VALUE)
                error = snmp.BAD_VALUE if wrong else snmp.NO_SUCH_NAME
            reply = reply._replace(error=error, position=refusal.position)
        try:
            encoded = snmp.encode(reply)
            if len(encoded) > snmp.LONGEST_MESSAGE:
                echoed = asked.bindings if asked.version == snmp.V1 else []
                encoded = snmp.encode(reply._replace(bindings=echoed, error=snmp.TOO_BIG))
        except Exception:  # It echoes the request, in which pyasn1 reads more than it will write.
            return None
        return encoded

    def _catch_up(self) -> None:
        self.signal.catch_up()
        self.table.now = int(self.signal.clock.now)

    def _serve(self, asked: Packet) -> Bindings:
        oids = [oid for oid, _ in asked.bindings]
        if asked.kind == "set":
            self._set(asked.bindings)
            return asked.bindings
        if asked.kind == "bulk":
            return self._bulk(oids, asked.error, asked.position)
        found = [self._get(oid) if asked.kind == "get" else self._next(oid) for oid in oids]
        for position, (_, value) in enumerate(found, start=1):
            if isinstance(value, Absent) and asked.version == snmp.V1:
                raise RequestError(snmp.NO_SUCH_NAME, position)
        return found

    def _get(self, oid: Oid) -> tuple[Oid, Value]:
        read = self.table.readers.get(oid)
        return oid, Absent.NO_SUCH_OBJECT if read is None else read()

    def _next(self, oid: Oid) -> tuple[Oid, Value]:
        order = self.table.order
        place = bisect_right(order, oid)
        return self._get(order[place]) if place < len(order) else (oid, Absent.END_OF_VIEW)

    def _bulk(self, oids: list[Oid], single: int, repetitions: int) -> Bindings:
        found, repeating = [self._next(oid) for oid in oids[:single]], oids[single:]
        for _ in range(min(repetitions, MOST_IN_BULK)):
            row = [self._next(oid) for oid in repeating]
            found += row
            if len(found) >= MOST_IN_BULK or all(value is Absent.END_OF_VIEW for _, value in row):
                break
            repeating = [oid for oid, _ in row]
        return found[:MOST_IN_BULK]

    def _set(self, bindings: Bindings) -> None:
        """All of them, or none."""
        table, plan = self.table, self.controller.plan
        values: dict[Oid, int] = {}
        timing: dict[int, dict[str, float]] = defaultdict(dict)
        positions: dict[int, int] = {}
        for position, (oid, value) in enumerate(bindings, start=1):
            if not self.writable or oid not in table.limits:
                raise RequestError(snmp.NOT_WRITABLE, position)
            if not isinstance(value, int):
                raise RequestError(snmp.WRONG_TYPE, position)
            if not 0 <= value <= table.limits[oid]:
                raise RequestError(snmp.WRONG_VALUE, position)
            if oid in table.timings:
                phase, name, units = table.timings[oid]
                timing[phase][name] = value / units
                positions.setdefault(phase, position)
            else:
                values[oid] = value
        for phase, times in timing.items():
            try:
                plan = commands.retimed(plan, phase, times)
            except ValueError:
                raise RequestError(snmp.WRONG_VALUE, positions[phase]) from None
        self.has_written = True
        for phase, times in timing.items():
            self.controller.retime(phase, times, table.now)
        table.backup_time = values.pop(BACKUP_TIME, table.backup_time)
        for oid, value in values.items():
            self._control(oid, value)
            self._last_control = table.now
        self.signal.catch_up()

    def _control(self, oid: Oid, value: int) -> None:
        controller, controls, now = self.controller, self.table.controls, self.table.now
        column, row = oid[:-1], oid[-1]
        before, controls[oid] = controls[oid], value
        if column == objects.PREEMPT_STATE:
            self.signal.request(row, value - before)
            return
        if column == objects.ACTUATION:
            for index, sensor in enumerate(controller.sensors):
                if objects.group_of(sensor.number) == row:
                    controller.actuate(index, _is_set(value, sensor.number), now)
            return
        if column in (objects.PED_ACTUATION, objects.PED_CALL):
            column = objects.PED_CALL
            value = controls[*objects.PED_ACTUATION, row] | controls[*objects.PED_CALL, row]
        for number in controller.numbered:
            if objects.group_of(number) == row:
                controller.command(PHASE_COMMANDS[column], number, _is_set(value, number), now)

    def _back_up(self) -> Process:
        """Drop the inputs of a manager that has been silent for the backup time."""
        table = self.table
        while True:
            yield self.signal.clock.timeout(TICKS_PER_SECOND)
            silence = self.signal.clock.now - self._last_control
            if 0 < table.backup_time * TICKS_PER_SECOND <= silence:
                self._catch_up()
                for oid in [oid for oid, value in table.controls.items() if value]:
                    self._control(oid, 0)
                self.signal.catch_up()


def _is_set(byte: int, number: int) -> bool:
    return bool(byte >> (number - 1) % 8 & 1)
