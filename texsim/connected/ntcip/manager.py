"""Reads and writes the objects of an external controller, by SNMP v1."""

import socket
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count
from time import monotonic

from texsim.connected.ntcip import snmp
from texsim.connected.ntcip.objects import dotted
from texsim.connected.ntcip.snmp import Absent, Oid, Packet, Value

TRIES = 4
"""A request is sent this many times, spread over the time-out, since UDP loses some."""


class NoResponse(Exception):
    """No answer came in time."""


class ErrorResponse(Exception):
    """The answer was an error. The message is the object's identifier."""


class Manager:
    def __init__(self, link: socket.socket, community: bytes, timeout: float, batch: int) -> None:
        """`link` is a UDP socket connected to the controller."""
        self.link = link
        self.community = community
        self.timeout = timeout
        self.batch = batch
        """The most objects in one request. It falls if the controller finds one too big."""
        self._requests = count(1)

    def get(self, oids: Sequence[Oid]) -> list[int]:
        values = []
        for oid, value in self._ask("get", [(oid, Absent.NULL) for oid in oids]):
            if not isinstance(value, int):
                raise ErrorResponse(dotted(oid))
            values.append(value)
        return values

    def set(self, values: Mapping[Oid, int]) -> None:
        self._ask("set", list(values.items()))

    def _ask(self, kind: snmp.Kind, bindings: list[tuple[Oid, Value]]) -> list[tuple[Oid, Value]]:
        answered: list[tuple[Oid, Value]] = []
        while part := bindings[len(answered) :][: self.batch]:
            number = next(self._requests) % 2**31
            reply = self._exchange(Packet(snmp.V1, self.community, kind, number, part))
            if reply.error == snmp.TOO_BIG and len(part) > 1:
                self.batch = len(part) // 2
            elif reply.error or [oid for oid, _ in reply.bindings] != [oid for oid, _ in part]:
                raise ErrorResponse(dotted(part[min(max(reply.position, 1), len(part)) - 1][0]))
            else:
                answered += reply.bindings
        return answered

    def _exchange(self, request: Packet) -> Packet:
        data = snmp.encode(request)
        for _ in range(TRIES):
            deadline = monotonic() + self.timeout / TRIES
            with suppress(OSError):
                self.link.send(data)
            while (left := deadline - monotonic()) > 0.0:
                self.link.settimeout(left)
                # An error is the time-out, or word that nothing listens on the port just now.
                with suppress(OSError):
                    reply = snmp.decode(self.link.recv(snmp.LONGEST_MESSAGE), self.community)
                    if reply and reply.kind == "response" and reply.request == request.request:
                        return reply
        raise NoResponse
