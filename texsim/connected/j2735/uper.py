"""The part of ASN.1's unaligned packed encoding rules (ITU-T X.691) that J2735 needs.

Values are plain: a sequence is a dict, a choice a dict of one entry, an enumeration its index, a
bit string text such as "0110", and octets hexadecimal text.
"""

from typing import Any

LONGEST_OPEN = 16383
"""Bytes. Anything longer is sent in fragments, which no radio message needs."""


class MessageError(ValueError):
    """Bytes or a value that are not a message. The text names the field at fault."""

    def __init__(self, fault: str) -> None:
        super().__init__(fault)
        self.fault = fault
        self.path: list[str] = []

    def within(self, name: object) -> "MessageError":
        self.path.insert(0, str(name))
        return self

    def __str__(self) -> str:
        return f"{'.'.join(self.path)}: {self.fault}" if self.path else self.fault


class Writer:
    def __init__(self) -> None:
        self.bits = 0
        self.count = 0

    def put(self, value: int, width: int) -> None:
        self.bits = self.bits << width | value
        self.count += width

    def padded(self) -> bytes:
        spare = -self.count % 8
        return (self.bits << spare).to_bytes((self.count + spare) // 8)


class Reader:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.at = 0

    def take(self, width: int) -> int:
        start, end = self.at, self.at + width
        if end > 8 * len(self.data):
            raise MessageError("the message ends too soon.")
        self.at = end
        window = int.from_bytes(self.data[start >> 3 : (end + 7) >> 3])
        return window >> (-end % 8) & ((1 << width) - 1)

    def refuse_extension(self) -> None:
        if self.take(1):
            raise MessageError("it uses an extension that the 2016 edition does not define.")


class AsnType:
    """A type. This one stands for those outside the subset, and refuses every value."""

    def write(self, value: Any, out: Writer) -> None:
        raise MessageError("this field is not supported.")

    def read(self, source: Reader) -> Any:
        raise MessageError("this field is not supported.")


class Integer(AsnType):
    def __init__(self, low: int, high: int, *, extensible: bool = False) -> None:
        self.low = low
        self.high = high
        self.extensible = extensible
        self.width = (high - low).bit_length()

    def write(self, value: Any, out: Writer) -> None:
        if type(value) is not int or not self.low <= value <= self.high:
            raise self._refusal(value)
        out.put(value - self.low, self.width + self.extensible)

    def read(self, source: Reader) -> int:
        if self.extensible:
            source.refuse_extension()
        value = self.low + source.take(self.width)
        if value > self.high:
            raise self._refusal(value)
        return value

    def _refusal(self, value: object) -> MessageError:
        return MessageError(f"{value!r:.40} is not a whole number from {self.low} to {self.high}.")


def enumerated(count: int, *, extensible: bool = False) -> Integer:
    return Integer(0, count - 1, extensible=extensible)


class BitString(AsnType):
    def __init__(self, size: int, *, extensible: bool = False) -> None:
        self.size = size
        self.extensible = extensible

    def write(self, value: Any, out: Writer) -> None:
        valid = isinstance(value, str) and not value.strip("01")
        if not valid or not (len(value) < 128 if self.extensible else len(value) == self.size):
            raise MessageError(f"{value!r:.40} is not {self.size} characters, each 0 or 1.")
        if len(value) != self.size:
            out.put(0x100 | len(value), 9)
        elif self.extensible:
            out.put(0, 1)
        out.put(int(value or "0", 2), len(value))

    def read(self, source: Reader) -> str:
        size = source.take(8) if self.extensible and source.take(1) else self.size
        if size >= 128:
            raise MessageError("the bit string is too long.")
        return f"{source.take(size):0{size}b}" if size else ""


class OctetString(AsnType):
    """Of a fixed size, or with none an open type: a count of bytes, then those bytes."""

    def __init__(self, size: int | None = None) -> None:
        self.size = size

    def write(self, value: Any, out: Writer) -> None:
        try:
            data = bytes.fromhex(value)
        except (TypeError, ValueError):
            raise MessageError(f"{value!r:.40} is not hexadecimal text.") from None
        if self.size is None:
            data = counted(data)
        elif len(data) != self.size:
            raise MessageError(f"it has {len(data)} bytes in place of {self.size}.")
        out.put(int.from_bytes(data), 8 * len(data))

    def read(self, source: Reader) -> str:
        size = read_count(source) if self.size is None else self.size
        return source.take(8 * size).to_bytes(size).hex()


def counted(data: bytes) -> bytes:
    if len(data) > LONGEST_OPEN:
        raise MessageError(f"it is longer than {LONGEST_OPEN:,} bytes.")
    return (bytes([len(data)]) if len(data) < 128 else (0x8000 | len(data)).to_bytes(2)) + data


def read_count(source: Reader) -> int:
    if not source.take(1):
        return source.take(7)
    if source.take(1):
        raise MessageError(f"it claims to be longer than {LONGEST_OPEN:,} bytes.")
    return source.take(14)


class IA5String(AsnType):
    """A descriptive name."""

    length = Integer(1, 63)

    def write(self, value: Any, out: Writer) -> None:
        if not (isinstance(value, str) and value.isascii() and 1 <= len(value) <= 63):
            raise MessageError(f"{value!r:.40} is not 1 to 63 ASCII characters.")
        self.length.write(len(value), out)
        for code in value.encode():
            out.put(code, 7)

    def read(self, source: Reader) -> str:
        return "".join(chr(source.take(7)) for _ in range(self.length.read(source)))


class SequenceOf(AsnType):
    def __init__(self, fewest: int, most: int, item: AsnType) -> None:
        self.length = Integer(fewest, most)
        self.item = item

    def write(self, value: Any, out: Writer) -> None:
        length = self.length
        if not isinstance(value, list | tuple) or not length.low <= len(value) <= length.high:
            raise MessageError(f"it is not a list of {length.low} to {length.high} items.")
        length.write(len(value), out)
        for index, item in enumerate(value):
            try:
                self.item.write(item, out)
            except MessageError as error:
                raise error.within(index) from None

    def read(self, source: Reader) -> list[Any]:
        items = []
        for index in range(self.length.read(source)):
            try:
                items.append(self.item.read(source))
            except MessageError as error:
                raise error.within(index) from None
        return items


class Sequence(AsnType):
    """A name that ends in "?" is that of an optional field."""

    def __init__(self, fields: dict[str, AsnType], *, extensible: bool = False) -> None:
        self.fields = {name.removesuffix("?"): kind for name, kind in fields.items()}
        self.optional = [name[:-1] for name in fields if name.endswith("?")]
        self.required = {name for name in fields if not name.endswith("?")}
        self.extensible = extensible

    def write(self, value: Any, out: Writer) -> None:
        if not isinstance(value, dict):
            raise MessageError("it is not a dictionary.")
        if not self.required <= value.keys() <= self.fields.keys():
            for name in sorted(self.required - value.keys()):
                raise MessageError("this field is missing.").within(name)
            unknown = next(name for name in value if name not in self.fields)
            raise MessageError(f"the fields here are {', '.join(self.fields)}.").within(unknown)
        present = 0
        for name in self.optional:
            present = present << 1 | (name in value)
        out.put(present, len(self.optional) + self.extensible)
        try:
            for name, kind in self.fields.items():
                if name in value:
                    kind.write(value[name], out)
        except MessageError as error:
            raise error.within(name) from None

    def read(self, source: Reader) -> dict[str, Any]:
        if self.extensible:
            source.refuse_extension()
        absent = {name for name in self.optional if not source.take(1)}
        value = {}
        try:
            for name, kind in self.fields.items():
                if name not in absent:
                    value[name] = kind.read(source)
        except MessageError as error:
            raise error.within(name) from None
        return value


class Choice(AsnType):
    def __init__(self, options: dict[str, AsnType], *, extensible: bool = False) -> None:
        self.options = options
        self.names = list(options)
        self.index = enumerated(len(options), extensible=extensible)

    def write(self, value: Any, out: Writer) -> None:
        if not (isinstance(value, dict) and len(value) == 1 and value.keys() <= set(self.names)):
            raise MessageError(f"it is not a dictionary with one of {', '.join(self.names)}.")
        [(name, chosen)] = value.items()
        self.index.write(self.names.index(name), out)
        try:
            self.options[name].write(chosen, out)
        except MessageError as error:
            raise error.within(name) from None

    def read(self, source: Reader) -> dict[str, Any]:
        name = self.names[self.index.read(source)]
        try:
            return {name: self.options[name].read(source)}
        except MessageError as error:
            raise error.within(name) from None
