"""What a live run is joined to: receivers of its messages, a manager, a controller."""

import socket
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from datetime import UTC, datetime
from typing import Any

from texsim.connected.j2735.units import Calendar
from texsim.control.indication import ticks
from texsim.control.mirror import Mirror
from texsim.live import addresses
from texsim.live.addresses import Address
from texsim.live.listener import Listener
from texsim.live.pacing import Handler, PacedClock
from texsim.runs import Run
from texsim.simulation.processes.flashing import flash_on_fault
from texsim.simulation.processes.signal import Process


class Session(ExitStack):
    """Leaving it closes the sockets, and clears the calls on an external controller."""

    def __init__(self, run: Run, tell: Callable[[str], None]) -> None:
        super().__init__()
        assert isinstance(run.clock, PacedClock)
        self.run = run
        self.clock = run.clock
        self.tell = tell
        self.warnings: list[str] = []
        """Those that bear on the results."""
        self.steered = False
        """Whether anything from outside has acted on the run."""
        self.listener: Listener | None = None
        self.clock.process(self._steps())

    def send(self, destinations: Mapping[str, Address]) -> None:
        """Send each type of message, one to a datagram, to its destination."""
        ports: dict[Address, tuple[socket.socket, Any]] = {}
        for address in set(destinations.values()):
            ports[address] = addresses.towards(address, "--send")
            self.enter_context(ports[address][0]).setblocking(False)
        failed: set[Address] = set()

        def sink(_: float, kind: str, data: bytes) -> None:
            if self.listener and not self.listener.may_send(kind, data):
                return
            address = destinations[kind]
            port, place = ports[address]
            try:
                port.sendto(data, place)
            except OSError as error:
                if address not in failed:
                    failed.add(address)
                    self.tell(f"Messages to {address} are being lost: {error.strerror}.")

        self.run.connect().listen(sink)

    def listen(self, address: Address) -> Address:
        """Take BSMs and SRMs, and return where."""
        self.listener = listener = Listener(self.run.connect(), self.tell)

        def take(data: bytes) -> None:
            listener.take(data)
            self.steered = self.steered or bool(listener.used)

        return self._serve(address, "--listen", take)

    def serve_controller(self, address: Address, community: bytes, writable: bool) -> Address:
        """Be an NTCIP agent, and return where."""
        from texsim.connected.ntcip.agent import Agent

        assert self.run.signal is not None
        agent = Agent(self.run.signal, community, writable)

        def answer(data: bytes) -> bytes | None:
            reply = agent.answer(data)
            self.steered = self.steered or agent.has_written
            return reply

        return self._serve(address, "--ntcip", answer)

    def drive(self, address: Address, community: bytes, timeout: float, batch: int) -> None:
        """Hand the signal to an external controller. The run must have been made with a Mirror."""
        from texsim.connected.ntcip.hardware_loop import HardwareLoop, UnsuitableController
        from texsim.connected.ntcip.manager import Manager

        signal, mirror = self.run.signal, self.run.controller
        assert signal is not None and isinstance(mirror, Mirror)
        link, place = addresses.towards(address, "--controller")
        self.enter_context(link)
        loop = HardwareLoop(Manager(link, community, timeout, batch), mirror)
        try:
            link.connect(place)
            loop.connect()
        except (UnsuitableController, OSError) as error:
            fault = f"cannot be reached: {error.strerror}." if isinstance(error, OSError) else error
            raise OSError(0, f"The controller {fault}", f"--controller {address}") from None

        def release() -> None:
            if not loop.release():
                self.tell(f"The calls on the controller at {address} could not be cleared.")

        self.callback(release)
        self.steered = True
        if loop.by_phase:
            self.tell("The controller takes no detector actuations, so calls go to its phases.")
        flash_on_fault(signal, self.run.walking, self.warn)
        self.clock.process(loop.polling(signal))
        self.clock.process(self._watch_yellows(mirror))

    def start(self) -> None:
        """Make now the run's time 0."""
        if self.run.broadcast is not None:
            self.run.broadcast.calendar = Calendar(datetime.now(UTC))
        self.clock.sync()

    def warn(self, text: str) -> None:
        self.warnings.append(text)
        self.tell(text)

    def _serve(self, address: Address, option: str, handler: Handler) -> Address:
        port = self.enter_context(addresses.listening(address, option))
        self.clock.handlers[port] = handler
        return addresses.address_of(port)

    def _steps(self) -> Process:
        """An event at every step, or those with none between them would be taken ahead of time."""
        while True:
            yield self.clock.timeout(ticks(self.run.site.step))

    def _watch_yellows(self, mirror: Mirror) -> Process:
        while not mirror.short_yellows:
            yield self.clock.timeout(ticks(1.0))
        self.warn(
            f"The controller's phase {mirror.short_yellows[0]} seemed to have a yellow under 3 s. "
            "Check its timing, and that it runs at this run's speed."
        )
