"""Aerial images, which are kept in the folder so that `texsim view --overlay` finds them too."""

import re
from base64 import b64decode, b64encode
from pathlib import Path

from replay.overlay import MOST_IMAGE_BYTES, OverlayError, image_type
from texsim.editor.folder import Folder
from texsim.problems import refusal
from texsim.safekeeping import write_for_editing


def _type_of(data: bytes, name: str) -> str:
    try:
        return image_type(data)
    except OverlayError as error:
        raise refusal(name, str(error), "") from None


def keep(folder: Folder, name: str, contents: str) -> dict[str, str]:
    """No other file is replaced, and an image that is there already is not copied."""
    data = b64decode(contents)
    suffix = {"png": ".png", "jpeg": ".jpg"}[_type_of(data, name)]
    name = (re.sub(r"[^\w -]", "_", Path(name).stem)[:80] or "aerial") + suffix
    there = folder.file(name)
    if not there.is_file() or there.read_bytes() != data:
        name = folder.free_name(name)
        write_for_editing(folder.file(name), data)
    return {"image": name}


def read(folder: Folder, name: str) -> dict[str, str]:
    with folder.file(name).open("rb") as file:
        data = file.read(MOST_IMAGE_BYTES + 1)
    return {"address": f"data:image/{_type_of(data, name)};base64,{b64encode(data).decode()}"}
