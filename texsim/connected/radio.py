"""Which receivers a message reaches, and when. Times are ticks."""

import math
from collections import deque
from collections.abc import Iterable
from typing import Protocol

from numpy.random import Generator

from texsim.connected.message import Message
from texsim.control.indication import ticks
from texsim.demand.streams import stream
from texsim.scenario.radio import Connection


class Station(Protocol):
    """The roadside unit, or a vehicle's."""

    name: str
    hears: set[str]
    """The types of message that it has a use for."""

    def position(self) -> tuple[float, float]: ...

    def receive(self, message: Message, tick: int) -> None: ...


class Radio:
    def __init__(self, connection: Connection, seed: int, run: int) -> None:
        self.seed, self.run = seed, run
        self._range = connection.range
        self._loss = connection.loss / 100.0
        self._latency = ticks(connection.latency)
        self._in_flight: deque[tuple[int, Message, list[Station]]] = deque()
        self._draws: dict[Station, dict[str, Generator]] = {}

    def send(self, message: Message, sender: Station, others: Iterable[Station], now: int) -> None:
        kind = message.type
        reached = [other for other in others if kind in other.hears and other is not sender]
        if self._range is not None:
            here = sender.position()
            reached = [each for each in reached if math.dist(here, each.position()) <= self._range]
        if self._loss:
            reached = [each for each in reached if self._draw(each, kind) >= self._loss]
        if reached:
            self._in_flight.append((now + self._latency, message, reached))

    def deliver(self, now: int) -> None:
        """Hand over what has arrived. Replies wait for the next call, so that each call ends."""
        for _ in range(len(self._in_flight)):
            if self._in_flight[0][0] > now:
                return
            tick, message, reached = self._in_flight.popleft()
            for station in reached:
                station.receive(message, tick)

    def forget(self, station: Station) -> None:
        self._draws.pop(station, None)

    def _draw(self, receiver: Station, kind: str) -> float:
        """Each receiver has a stream for each type, so that a log of BSMs loses no other SRM."""
        streams = self._draws.setdefault(receiver, {})
        if kind not in streams:
            streams[kind] = stream(self.seed, self.run, receiver.name, f"{kind} loss")
        return streams[kind].random()
