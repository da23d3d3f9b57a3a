"""What the roadside unit sends and hears, as messages.jsonl and as a packet capture."""

import struct
from datetime import datetime
from typing import BinaryIO

FORMAT = 1
PORTS = {"BSM": 46800, "SPaT": 44910, "MAP": 44920, "SRM": 44930, "SSM": 44900}
"""UDP; those on which USDOT's Operational Data Environment listens."""
CAPTURE_HEADER = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1)
"""Classic pcap, in microseconds, of Ethernet frames."""
ETHERNET = b"\xff" * 6 + b"\x02texsm" + b"\x08\x00"
"""To everyone, from a locally administered address that also marks the file as texsim's."""
LOOPBACK = bytes((127, 0, 0, 1))


class MessageLog:
    """The first line also has the version of the format."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._version = f',"format":{FORMAT}'

    def __call__(self, time: float, kind: str, data: bytes) -> None:
        line = f'{{"time":{time},"type":"{kind}","hex":"{data.hex()}"{self._version}}}\n'
        self._file.write(line.encode())
        self._version = ""


class PcapWriter:
    """Each message is one UDP datagram on the loopback address."""

    def __init__(self, file: BinaryIO, start: str) -> None:
        self._file = file
        self._start = round(datetime.fromisoformat(start).timestamp())
        self._headers: dict[tuple[str, int], bytes] = {}
        file.write(CAPTURE_HEADER)

    def __call__(self, time: float, kind: str, data: bytes) -> None:
        key = (kind, len(data))
        if key not in self._headers:
            self._headers[key] = _headers(PORTS[kind], len(data))
        packet = self._headers[key] + data
        seconds, micro = divmod(round(1e6 * time), 1_000_000)
        self._file.write(
            struct.pack("<IIII", self._start + seconds, micro, len(packet), len(packet)) + packet
        )


def _headers(port: int, size: int) -> bytes:
    """Ethernet, IPv4 and UDP. Over IPv4, UDP's own checksum may be left at zero."""

    def internet(checksum: int) -> bytes:
        return (
            struct.pack(">BBHHHBBH", 0x45, 0, 28 + size, 0, 0x4000, 64, 17, checksum) + 2 * LOOPBACK
        )

    checksum = 0xFFFF - sum(struct.unpack(">10H", internet(0))) % 0xFFFF
    return ETHERNET + internet(checksum) + struct.pack(">HHHH", port, port, 8 + size, 0)
