"""Left-hand traffic is the mirror image of right-hand traffic, with east and west exchanged.

A site where traffic keeps left is built and simulated as its right-hand twin. Whatever is read from
the user or shown to them passes through a `Mirror`. Each method is its own inverse.
"""

import math
import re
from dataclasses import dataclass
from typing import TypeVar, cast

_Letters = TypeVar("_Letters", bound=str)

_LETTERS = str.maketrans("LR", "RL")
_COMPASS = {"EB": "WB", "WB": "EB", "NE": "NW", "NW": "NE", "SE": "SW", "SW": "SE"}
_HANDS = {"left": "right", "right": "left", "Left": "Right", "Right": "Left"}
_TURN_WORDS = re.compile(
    r"\b(?:[ULTR]{1,4}|(?<=turn )(?:left|right)|(?<=change-)(?:left|right)"
    r"|(?:[Ll]eft|[Rr]ight)(?=[- ](?:turn|lanes)))\b"
)


@dataclass(frozen=True)
class Mirror:
    """Where traffic keeps right it changes nothing."""

    keeps_left: bool = False

    @property
    def east(self) -> float:
        """What multiplies x, and whatever is measured to a driver's right."""
        return -1.0 if self.keeps_left else 1.0

    def x(self, x: float) -> float:
        """Unlike a product, it never gives -0."""
        return 0.0 - x if self.keeps_left else x

    def point(self, point: tuple[float, float]) -> tuple[float, float]:
        return self.x(point[0]), point[1]

    def heading(self, radians: float) -> float:
        """Counter-clockwise from east."""
        return (math.pi - radians) % math.tau if self.keeps_left else radians

    def bearing(self, degrees: float) -> float:
        """Clockwise from north."""
        return round(360.0 - degrees, 10) % 360.0 if self.keeps_left else degrees

    def letters(self, letters: _Letters) -> _Letters:
        """Turn letters. `letters("L")` is the turn across oncoming traffic."""
        return cast(_Letters, letters.translate(_LETTERS)) if self.keeps_left else letters

    def compass(self, name: str) -> str:
        """The name of an approach, if it is a direction of travel, or a diamond's EBI or EBX.
        Words may follow it, as in "EB slip lane"."""
        if not self.keeps_left or name.partition(" ")[0][2:] not in ("", "I", "X"):
            return name
        return _COMPASS.get(name[:2], name[:2]) + name[2:]

    def words(self, text: str) -> str:
        """A sentence's turn letters, and its phrases such as "turn left" and "right-turn"."""
        if not self.keeps_left:
            return text
        return _TURN_WORDS.sub(lambda word: _HANDS.get(word[0]) or self.letters(word[0]), text)


KEEP_RIGHT = Mirror(keeps_left=False)
KEEP_LEFT = Mirror(keeps_left=True)
