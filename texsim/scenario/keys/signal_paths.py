"""Where the parts of a signal stand in a file, for messages about them."""

from string import ascii_uppercase

from texsim.problems import Key

RINGS: Key = ("signal", "rings")
PHASES: Key = ("signal", "phases")
OVERLAPS: Key = ("signal", "overlaps")


def phase_key(number: int) -> Key:
    return (*PHASES, str(number))


def overlap_name(number: int) -> str:
    return ascii_uppercase[number - 1]
