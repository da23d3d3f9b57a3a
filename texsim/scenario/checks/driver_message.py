"""The check on a driver message that is sent from Python."""

from collections.abc import Mapping

from texsim.problems import suggest
from texsim.scenario.script import COMMANDS

TAKES = {"speed": "speed", "speed-hard": "speed", "stop-at": "distance"}
"""The argument that a command needs."""


def check_command(command: str, duration: float, values: Mapping[str, float | None]) -> None:
    """For a command to one vehicle. It may be sent at every step, so it is checked directly."""
    if command not in COMMANDS:
        raise ValueError(f"There is no command {command!r}. {suggest(str(command), COMMANDS)}")
    if not duration > 0.0:
        raise ValueError(f"duration: {duration!r} is not allowed. Give a time above 0 s.")
    for name, value in values.items():
        if name != TAKES.get(command):
            if value is not None:
                raise ValueError(f'{name}: "{command}" takes none. Remove it.')
        elif value is None or not 0.0 <= value < 10_000.0:
            raise ValueError(f'{name}: "{command}" needs one. Give a number from 0 to 9,999.')
