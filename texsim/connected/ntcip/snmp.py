"""SNMP v1 and v2c messages as plain values. pysnmp does the encoding."""

from enum import Enum
from typing import Any, Literal, NamedTuple

from texsim.extras import MissingExtra, optional

_api = optional("pysnmp.proto.api", "live")
_decoder = optional("pyasn1.codec.ber.decoder", "live")
_encoder = optional("pyasn1.codec.ber.encoder", "live")

V1, V2C = 0, 1
LONGEST_MESSAGE = 1472
"""Bytes: what one Ethernet frame carries."""

NO_ERROR, TOO_BIG, NO_SUCH_NAME, BAD_VALUE = 0, 1, 2, 3
WRONG_TYPE, WRONG_VALUE, NOT_WRITABLE = 7, 10, 17
"""The last three belong to v2c."""


class Absent(Enum):
    """What stands in a binding that has no value."""

    NULL = "Null"
    NO_SUCH_OBJECT = "NoSuchObject"
    END_OF_VIEW = "EndOfMibView"


Oid = tuple[int, ...]
Value = int | bytes | Absent
Kind = Literal["get", "next", "bulk", "set", "response"]

_PDUS: dict[Kind, str] = {
    "get": "GetRequestPDU",
    "next": "GetNextRequestPDU",
    "set": "SetRequestPDU",
    "response": "GetResponsePDU",
    "bulk": "GetBulkRequestPDU",
}


class Packet(NamedTuple):
    version: int
    community: bytes
    kind: Kind
    request: int
    bindings: list[tuple[Oid, Value]]
    error: int = NO_ERROR
    """In a bulk request, the number of bindings that do not repeat."""
    position: int = 0
    """Of the binding in error, from 1. In a bulk request, the most repetitions."""


def encode(packet: Packet) -> bytes:
    api = _api.PROTOCOL_MODULES[packet.version]
    pdu = getattr(api, _PDUS[packet.kind])()
    for place, number in enumerate((packet.request, packet.error, packet.position)):
        pdu.setComponentByPosition(place, number)
    api.apiPDU.set_varbinds(pdu, [(oid, _wrap(api, value)) for oid, value in packet.bindings])
    message = api.Message()
    api.apiMessage.set_version(message, packet.version)
    api.apiMessage.set_community(message, packet.community)
    api.apiMessage.set_pdu(message, pdu)
    return bytes(_encoder.encode(message))


def decode(data: bytes, community: bytes) -> Packet | None:
    """None for anything but a well-formed message of that community."""
    # The first test spares the decoder, which is slow, nearly all of a flood.
    if community not in data or len(data) > LONGEST_MESSAGE:
        return None
    try:
        packet = _decode(data)
    except Exception:  # On malformed bytes pyasn1 raises many kinds besides its own.
        return None
    return packet if packet.community == community else None


def _decode(data: bytes) -> Packet:
    version = int(_api.decodeMessageVersion(data))
    api = _api.PROTOCOL_MODULES[version]
    message, _ = _decoder.decode(data, asn1Spec=api.Message())
    pdu = api.apiMessage.get_pdu(message)
    kind = next(
        kind
        for kind, name in _PDUS.items()
        if hasattr(api, name) and pdu.tagSet == getattr(api, name).tagSet
    )
    bindings = [(tuple(oid), _unwrap(api, value)) for oid, value in api.apiPDU.get_varbinds(pdu)]
    request, error, position = (int(pdu[place]) for place in range(3))
    community = bytes(api.apiMessage.get_community(message))
    return Packet(version, community, kind, request, bindings, error, position)


def _wrap(api: Any, value: Value) -> Any:
    if isinstance(value, Absent):
        return getattr(api, value.value)("")
    return api.OctetString(value) if isinstance(value, bytes) else api.Integer(value)


def _unwrap(api: Any, value: Any) -> Value:
    # Some controllers give their INTEGER objects as gauges.
    if value.tagSet in (api.Integer.tagSet, _api.v1.Gauge.tagSet):
        return int(value)
    if value.tagSet == api.OctetString.tagSet:
        return bytes(value)
    return next((each for each in Absent if each.value == type(value).__name__), Absent.NULL)


def check_library() -> None:
    """Raises MissingExtra unless the installed pysnmp can write a message and read it back.

    A datagram that cannot be read gets no answer, so an unfit pysnmp would pass for a silent peer.
    """
    bindings: list[tuple[Oid, Value]] = [
        ((1, 3, 1), 1),
        ((1, 3, 2), b"a"),
        ((1, 3, 3), Absent.NULL),
    ]
    try:
        for version in (V1, V2C):
            _decode(encode(Packet(version, b"public", "response", 1, bindings)))
    except Exception as error:
        raise MissingExtra(
            f"The installed pysnmp does not work with texsim ({type(error).__name__}: {error}). "
            'Install texsim with its "live" extra: pip install ".[live]" in its folder.'
        ) from error


check_library()
