"""Parsing a user's TOML, in a time and memory that no text can make unreasonable."""

import re
import tomllib
from typing import Any

DEEPEST_KEY = 32
"""Names joined by dots. tomllib's time and memory grow with the square of their number."""
MOST_VALUES = 1_000_000

STRING = (
    r'"""(?:\\.|[^\\"]|"(?!""))*+(?:"{3,5})?'
    r"|'''(?:[^']|'(?!''))*+(?:'{3,5})?"
    r'|"(?:\\[^\n]|[^"\\\n])*+"?'
    r"|'[^'\n]*+'?"
)
"""One that is never closed matches as far as it goes, so that no text is scanned twice."""
_STRING_OR_COMMENT = re.compile(rf"{STRING}|#[^\n]*", re.DOTALL)
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{DEEPEST_KEY}}}")


def parse_toml(text: str) -> dict[str, Any]:
    """Raises ValueError, which ends with the place where there is one, as tomllib's do."""
    bare = _STRING_OR_COMMENT.sub(lambda found: "_" + "\n" * found[0].count("\n"), text)
    if deep := _DEEP_KEY.search(bare):
        line = bare.count("\n", 0, deep.start()) + 1
        raise ValueError(f"A key joins more than {DEEPEST_KEY} names (at line {line}, column 1)")
    if sum(map(bare.count, ",=[.")) > MOST_VALUES:
        raise ValueError(f"There are more than {MOST_VALUES:,} values (at line 1, column 1)")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ValueError("Values are nested too deeply (at line 1, column 1)") from None
