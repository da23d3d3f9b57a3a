"""What a user can say about a count, where the file leaves it open."""

from dataclasses import dataclass
from typing import Literal

from texsim.formats.counts.clock import Order
from texsim.formats.counts.words import Sense

Mark = Literal["start", "end"]


@dataclass(frozen=True)
class Choices:
    """None leaves it to the file."""

    site: str | None = None
    directions: Sense | None = None
    times: Mark | None = None
    dates: Order | None = None
    classes: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    """A heading for each column from the first, in place of the file's own."""
    labels: tuple[tuple[str, str], ...] = ()
    """Words of the file, each with the words to read in its place."""
    on_red: Literal["add", "omit"] | None = None
    """Whether to add the right turns on red to the other right turns."""
