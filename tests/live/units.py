"""Controllers for the tests to talk to. Each has its own free port on the loopback address."""

import queue
import re
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from dataclasses import replace

import texsim
from texsim.connected.ntcip import objects, snmp
from texsim.connected.ntcip.agent import Agent
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve

PATIENCE = 60
"""s; only a test that is failing waits this long."""


def free_socket():
    port = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    port.bind(("127.0.0.1", 0))
    port.settimeout(PATIENCE)
    return port


class Unit:
    """A scenario's controller with no traffic, behind an agent."""

    def __init__(self, name, overrides=(), writable=True):
        site = replace(resolve(texsim.load(name, overrides)), crosswalks=(), preemptions=())
        self.run = Run(site, 1, 1)
        self.run.open = False
        self.agent = Agent(self.run.signal, b"public", writable)
        self.time = 0.0

    def advance(self, seconds):
        self.time += seconds
        self.run.clock.run(self.run.clock.timeout(round(1000 * seconds)))

    def ask(self, kind, bindings, version=snmp.V1, **more):
        packet = snmp.Packet(version, b"public", kind, 7, list(bindings), **more)
        return snmp.decode(self.agent.answer(snmp.encode(packet)), b"public")

    def get(self, *oids):
        reply = self.ask("get", [(oid, snmp.Absent.NULL) for oid in oids])
        assert reply.error == 0
        return [value for _, value in reply.bindings]

    def set(self, values, version=snmp.V1):
        reply = self.ask("set", values.items(), version)
        return reply.error, reply.position


@contextmanager
def in_lock_step(unit, tamper=lambda asked, reply: reply):
    """Serve a unit whose clock moves by 0.1 s with each poll. `tamper` may change any reply."""
    port, stop = free_socket(), threading.Event()

    def serve():
        polling = False
        while True:
            data, sender = port.recvfrom(2048)
            if stop.is_set():
                return
            asked = snmp.decode(data, b"public")
            if asked is None:
                continue
            answer = unit.agent.answer(data)
            if reply := tamper(asked, answer):
                port.sendto(reply, sender)
            polling = polling or asked.kind == "set"
            if polling and asked.bindings[-1][0][:-1] == objects.PHASE_ONS:
                unit.advance(0.1)

    thread = threading.Thread(target=serve, daemon=True)
    thread.start()
    try:
        yield str(port.getsockname()[1])
    finally:
        stop.set()
        port.sendto(b"", port.getsockname())
        thread.join(PATIENCE)
        port.close()


class Command:
    """`texsim live` in a process of its own."""

    def __init__(self, *arguments):
        words = [sys.executable, "-m", "texsim", "live", *map(str, arguments)]
        self.process = subprocess.Popen(words, stderr=subprocess.PIPE, text=True)
        self.said = ""
        self._lines = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        with self.process.stderr as lines:
            for line in lines:
                self._lines.put(line)
        self._lines.put(None)

    def wait_for(self, pattern):
        while not (found := re.search(pattern, self.said)):
            line = self._lines.get(timeout=PATIENCE)
            assert line is not None, self.said
            self.said += line
        return found

    def address(self, words):
        found = self.wait_for(rf"{words} at ([\d.]+):(\d+)")
        return found[1], int(found[2])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
