"""The MessageFrame: a message's id and length, then the message."""

from typing import Any

from texsim.connected.j2735 import layout
from texsim.connected.j2735.uper import MessageError, Reader, Writer, counted, read_count

Value = dict[str, Any]

TYPES = {
    "MAP": (18, layout.MAP),
    "SPaT": (19, layout.SPAT),
    "BSM": (20, layout.BSM),
    "SRM": (29, layout.SRM),
    "SSM": (30, layout.SSM),
}
_BY_ID = {number: name for name, (number, _) in TYPES.items()}
UNSECURED = b"\x03\x80"
"""How IEEE 1609.2 begins data that is not signed. Roadside units may pass this wrapper on."""


def encode(kind: str, value: Value) -> bytes:
    """The framed bytes of a message. Raises MessageError if the value does not fit its type."""
    if kind not in TYPES:
        raise MessageError(f"{kind!r:.40} is not one of {', '.join(TYPES)}.")
    number, fields = TYPES[kind]
    out = Writer()
    try:
        fields.write(value, out)
        return number.to_bytes(2) + counted(out.padded())
    except MessageError as error:
        raise error.within(kind) from None


def decode(data: bytes) -> tuple[str, Value]:
    """The type and the value of a framed message. Raises MessageError for anything else.

    Bytes after the frame are ignored, since radios pad what they send.
    """
    frame = Reader(data)
    if data[:2] == UNSECURED:
        frame.take(16)
        first = frame.take(8)
        frame.take(8 * (first - 128) if first > 128 else 0)
    number = frame.take(16)
    if number not in _BY_ID:
        raise MessageError(f"message id {number} is not that of a {', '.join(TYPES)}.")
    kind = _BY_ID[number]
    try:
        size = read_count(frame)
        content = Reader(frame.take(8 * size).to_bytes(size))
        value = TYPES[kind][1].read(content)
        if 8 * size - content.at >= 8:
            raise MessageError("the frame is longer than the message in it.")
    except MessageError as error:
        raise error.within(kind) from None
    return kind, value
