"""A J2735 message, as applications and sinks are given it."""

from typing import Any

from texsim.connected.j2735 import frame


class Message:
    """A BSM, SPaT, MAP, SRM or SSM. Every receiver gets the same object, so none may change it."""

    __slots__ = ("_data", "_type", "_value")

    def __init__(self, type: str, value: dict[str, Any]) -> None:
        """Raises ValueError, naming the field, if the value does not fit the type."""
        self._type = type
        self._data: bytes | None = frame.encode(type, value)
        self._value: dict[str, Any] | None = None

    @classmethod
    def decode(cls, data: bytes) -> "Message":
        """Read a MessageFrame in UPER. Raises ValueError if the bytes are anything else."""
        kind, value = frame.decode(bytes(data))
        return trusted_message(kind, value=value)

    @property
    def type(self) -> str:
        return self._type

    @property
    def data(self) -> bytes:
        """The MessageFrame in UPER."""
        if self._data is None:
            self._data = frame.encode(self._type, self.value)
        return self._data

    @property
    def value(self) -> dict[str, Any]:
        """The fields under the standard's names, in the standard's units."""
        if self._value is None:
            self._value = frame.decode(self.data)[1]
        return self._value

    def __repr__(self) -> str:
        return f"<{self._type} {self.data.hex()}>"


class OwnSpat(Message):
    """A SPaT of the site's own signal."""

    __slots__ = ()

    def __init__(self, value: dict[str, Any]) -> None:
        self._type, self._value, self._data = "SPaT", value, None


def trusted_message(
    kind: str, *, value: dict[str, Any] | None = None, data: bytes | None = None
) -> Message:
    """One known to be sound, in either form. The other is made only if somebody asks for it."""
    message = Message.__new__(Message)
    message._type, message._value, message._data = kind, value, data
    return message
