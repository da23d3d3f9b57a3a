"""The replay file, and the page that animates it in a browser."""

from replay.container import ReplayError
from replay.frames import Flag, Unit, Vehicle
from replay.reader import Frame, Replay

__all__ = ["Flag", "Frame", "Replay", "ReplayError", "Unit", "Vehicle"]
