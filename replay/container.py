"""The file's outer layer: a signature, then chunks that each carry their length and checksum."""

import json
import struct
import zlib
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

SIGNATURE = b"\x89texsim replay\r\n"
"""As in PNG, the first byte and the line end show up a transfer that treated the file as text."""
FORMAT = 1
"""Rises only when a reader of the last format would misread a file. New chunks, keys, tracks and
flags do not raise it, since readers pass over those that they do not know."""
OPENING = SIGNATURE + struct.pack("<I", FORMAT)

SCENE, FRAMES, LOG, END = b"SCEN", b"FRMS", b"LOGS", b"DONE"
SPAN = struct.Struct("<II")
"""Opens a chunk of frames: the number of its first frame, and how many it has."""
_HEADER = struct.Struct("<4sII")

AGAIN = "Copy it again, or run the scenario again."


class ReplayError(ValueError):
    """A file that is not a whole replay. The message names the file and the remedy."""


class Chunk(NamedTuple):
    tag: bytes
    offset: int
    """Of its contents."""
    length: int
    checksum: int


def packed(tag: bytes, contents: bytes) -> bytes:
    return _HEADER.pack(tag, len(contents), zlib.crc32(contents)) + contents


def packed_json(tag: bytes, value: object) -> bytes:
    return packed(tag, json.dumps(value, separators=(",", ":"), allow_nan=False).encode())


def damaged(name: str) -> ReplayError:
    return ReplayError(f"{name}: the replay is damaged. {AGAIN}")


def chunks(file: BinaryIO, name: str) -> Iterator[Chunk]:
    """Each chunk up to the closing one, found without reading their contents."""
    cut_short = ReplayError(f"{name}: the replay is cut short. {AGAIN}")
    size = file.seek(0, 2)
    file.seek(0)
    opening = file.read(len(OPENING))
    if not SIGNATURE.startswith(opening[: len(SIGNATURE)]):
        if b"texsim" in opening.replace(b"\0", b""):
            raise ReplayError(f"{name}: the replay was altered, as by a text editor. {AGAIN}")
        raise ReplayError(
            f"{name}: this is not a texsim replay. "
            "Name an output folder of 'texsim run', or the run-001/replay.txr in it."
        )
    if len(opening) < len(OPENING):
        raise cut_short
    if (version := int.from_bytes(opening[len(SIGNATURE) :], "little")) != FORMAT:
        raise ReplayError(
            f"{name}: the replay is in format {version}, and this texsim reads format {FORMAT}. "
            "Upgrade texsim."
        )
    offset = len(OPENING)
    while offset + _HEADER.size <= size:
        file.seek(offset)
        tag, length, checksum = _HEADER.unpack(file.read(_HEADER.size))
        if tag == END:
            return
        if not tag.isalpha():
            raise damaged(name)
        offset += _HEADER.size + length
        if offset <= size:
            yield Chunk(tag, offset - length, length, checksum)
    raise cut_short


def contents(file: BinaryIO, chunk: Chunk, name: str) -> bytes:
    file.seek(chunk.offset)
    data = file.read(chunk.length)
    if zlib.crc32(data) != chunk.checksum:
        raise damaged(name)
    return data


def json_contents(file: BinaryIO, chunk: Chunk, name: str) -> Any:
    return json.loads(contents(file, chunk, name))
