"""A signal that is quick to simulate, for the tests of studies."""

import tomllib

OAK = """\
# Counted in May.
name = "Oak <b>Street</b>"
run = { warmup = 30, duration = 180, step = 0.5 }

[approaches]
NB = { lanes = ["T"], length = 400, heavy = 0, volume = { T = 650 } }
SB = { lanes = ["T"], length = 400, heavy = 0, volume = { T = 300 } }
EB = { lanes = ["T"], length = 400, heavy = 0, volume = { T = 200 } }
WB = { lanes = ["T"], length = 400, heavy = 0, volume = { T = 150 } }

[signal.phases.2]
protected = ["NBT", "SBT"]
green = 20  # Since the new mall.
yellow = 4
red = 1

[signal.phases.4]
protected = ["EBT", "WBT"]
green = 20
yellow = 4
red = 1
"""


def oak():
    return tomllib.loads(OAK)


def files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
