"""A scenario's keys as an engineer would write them for its mirror image, east for west."""

import re

COMPASS = {"EB": "WB", "WB": "EB", "NE": "NW", "NW": "NE", "SE": "SW", "SW": "SE"}
SWAPPED = str.maketrans("LR", "RL")
NAMES = re.compile(r"(?<![A-Za-z])(NB|SB|EB|WB|NE|NW|SE|SW|Leg[A-F])?([IX]?)([ULTR]*)(?![A-Za-z])")
COMMANDS = {"change-left": "change-right", "change-right": "change-left"}


def renamed(text):
    """EBL becomes WBR, and the lane "LT" becomes "RT"."""

    def other(name):
        return COMPASS.get(name[1], name[1] or "") + name[2] + name[3].translate(SWAPPED)

    return COMMANDS.get(text) or NAMES.sub(other, text)


def left_handed(keys):
    keys = {**keys, "diamond": {"bearing": 90, **keys["diamond"]}} if "diamond" in keys else keys
    return _mirrored(keys, ()) | {"drive_on": "left"}


def _mirrored(value, place):
    key = place[-1] if place else ""
    if isinstance(value, dict):
        return {renamed(str(k)): _mirrored(each, (*place, k)) for k, each in value.items()}
    if key == "point":
        return [-value[0], value[1]]
    if key == "polygon":
        return [[-x, y] for x, y in value]
    if isinstance(value, list | tuple):
        return [_mirrored(each, place) for each in value]
    if key == "bearing":
        return (360 - value) % 360
    if place[-2:] == ("curve", "angle"):
        return -value
    if key == "offset" and place[0] == "approaches" and len(place) == 3:
        return -value
    return renamed(value) if isinstance(value, str) else value
