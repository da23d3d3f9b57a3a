"""UDP addresses as the user types them. One without a host is on this machine alone."""

import errno
import ipaddress
import re
import socket
from typing import Any, NamedTuple

LOOPBACK = "127.0.0.1"
_FORM = re.compile(r"(?:(?:\[(?P<six>[^\]]+)\]|(?P<host>[\w.-]+))?:)?(?P<port>[0-9]{1,5})")


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse(text: str, lowest_port: int) -> Address:
    found = _FORM.fullmatch(text.strip())
    if found is None or not lowest_port <= int(found["port"]) <= 65535:
        raise ValueError(
            f"{text!r} is not allowed. Give PORT or HOST:PORT, as in 1161 or 192.0.2.7:161, "
            f"with a port from {lowest_port} to 65535."
        )
    return Address(found["six"] or found["host"] or LOOPBACK, int(found["port"]))


def open_for(address: Address, option: str) -> tuple[socket.socket, Any]:
    """A socket of the right family, and the address as that socket takes it."""
    try:
        found = socket.getaddrinfo(address.host, address.port, type=socket.SOCK_DGRAM)
        # "localhost" has both kinds, and the programs of this field mostly listen on IPv4.
        family, kind, _, _, place = min(found, key=lambda each: each[0] != socket.AF_INET)
        return socket.socket(family, kind), place
    except (OSError, UnicodeError):
        text = "No such host can be found. Check its spelling."
        raise OSError(errno.EINVAL, text, f"{option} {address}") from None


def listening(address: Address, option: str) -> socket.socket:
    port, place = open_for(address, option)
    try:
        port.bind(place)
    except OSError as error:
        port.close()
        remedy = "Give a free port above 1023, or 0 for any, at an address of this machine."
        raise OSError(error.errno, f"{error.strerror}. {remedy}", f"{option} {address}") from None
    port.setblocking(False)
    return port


def towards(address: Address, option: str) -> tuple[socket.socket, Any]:
    """A socket for sending there. If that is on this machine, no other can reach the socket."""
    port, place = open_for(address, option)
    if is_loopback(place[0]):
        port.bind(("::1" if port.family == socket.AF_INET6 else LOOPBACK, 0))
    elif port.family == socket.AF_INET:
        port.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
    return port, place


def is_loopback(numeric_host: str) -> bool:
    return ipaddress.ip_address(numeric_host).is_loopback


def address_of(port: socket.socket) -> Address:
    return Address(*port.getsockname()[:2])
