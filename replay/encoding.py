"""The bits and scales of a frame, for whatever writes one and whatever reads it."""

from typing import Final

# The byte that opens a vehicle's record says which parts follow.
MOVED: Final = 1
TURNED: Final = 2
PACE: Final = 4
FLAGS: Final = 8
REASON: Final = 16
MOVEMENT: Final = 32
DELAY: Final = 64
GONE: Final = 128

# A vehicle's flags.
LEFT_SIGNAL: Final = 1
RIGHT_SIGNAL: Final = 2
BRAKING: Final = 4
CRASHED: Final = 8
BLOCKED_BY_CRASH: Final = 16
LIGHT_BAR: Final = 32
HEEDS_EMERGENCY: Final = 64
HEEDS_MESSAGE: Final = 128

# The file's whole numbers in one ft, full turn, radian, ft/s and ft/s².
PER_FOOT: Final = 20.0
PER_TURN: Final = 4096
PER_RADIAN: Final = 651.8986469044033
PER_SPEED: Final = 10.0
PER_ACCELERATION: Final = 10.0
