"""Unsaved work, kept on disk after each change so that it outlives the tab and the server."""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from texsim.editor.folder import OWN, Folder
from texsim.files import write_whole
from texsim.problems import refusal

FORMAT = 1


def _file(folder: Folder, draft: str) -> Path:
    if not re.fullmatch(r"[0-9a-f-]{1,40}", draft):
        raise refusal("draft", "is not the name of one.", "Go back to the first page.")
    return folder.file(f"{OWN}/drafts/{draft}.json")


def keep(folder: Folder, draft: str, contents: dict[str, Any]) -> None:
    folder.own("drafts")
    write_whole(_file(folder, draft), json.dumps(contents | {"format": FORMAT}))


def drop(folder: Folder, draft: str) -> None:
    _file(folder, draft).unlink(missing_ok=True)


def kept(folder: Folder) -> list[dict[str, Any]]:
    """Every draft, the newest first."""
    drafts = []
    for path in folder.file(f"{OWN}/drafts").glob("*.json"):
        with suppress(OSError, ValueError, LookupError, TypeError):
            contents = json.loads(_file(folder, path.stem).read_bytes())
            if contents["format"] == FORMAT and isinstance(contents["text"], str):
                drafts.append(contents | {"id": path.stem, "modified": path.stat().st_mtime})
    return sorted(drafts, key=lambda draft: -draft["modified"])
