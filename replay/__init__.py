r"""The replay file, and the page that animates it in a browser. The submodules are internal.

The file, format 1
==================

Units are feet and seconds, whatever the scenario's. x is east, y is north, and headings are radians
counter-clockwise from east. Indices count from 0. Fixed-size numbers are little-endian.

The file opens with the 16 bytes `\x89texsim replay\r\n` and the format as a 32-bit number. Chunks
follow: four letters, a 32-bit length, the CRC-32 of the contents, and the contents. A reader passes
over chunks, keys, tracks and flags that it does not know; adding those does not change the format.

    SCEN  JSON: what does not move. It comes first.
    FRMS  Two 32-bit numbers, the first frame's number and the count; then the frames. Each chunk
          stands alone.
    LOGS  JSON: more `tracks`, `marks` and `pedestrians`.
    DONE  Empty. A file without it was cut short.

Frames
------

Frame n is at n times the scene's `interval`, which is the whole number of steps nearest to 0.5 s.
Numbers take seven bits a byte, lowest first, with the top bit set on all but the last. A change v
is stored as 2v, or as -2v - 1 when negative.

A frame has a record for each vehicle of the frame before, in order; then the count of new vehicles;
then for each of those its number, its class and a record. A chunk starts with no vehicles, and a
new vehicle's values start at 0. A record is one byte, whose bits say which of these follow:

    1    For each unit, the change in its strides in x and y, in 1/20 ft. The strides are then added
         to its place. They return to 0 after a vehicle's first record, and in any without this bit.
    2    For each unit, the change in heading, in 1/4096 of a turn.
    4    The changes in speed and acceleration, in tenths.
    8    Flags: 1 left signal, 2 right signal, 4 braking, 8 in a major crash, 16 blocked by one,
         32 light bar, 64 reacting to an emergency vehicle, 128 reacting to a message.
    16   The reason, and the vehicle or lane that it is about.
    32   The movement.
    64   The change in delay so far, in whole seconds. It is brought up to date once a second.
    128  Nothing: the vehicle has gone.

Scene
-----

    name, units, seed, run, warmup, interval
        What was run.
    classes
        `name`, `type`, and `units` as [length, width].
    movements
        `name`, `turn`, and the `roads` that it takes.
    reasons
        `words`, where {} is what the reason is about and [...] is left out when that is 0;
        `about_vehicle`.
    roads
        `name`, `origin`, `heading`, `speed_limit`, the junctions `from` and `to`, and `lanes`:
        `offset`, `width`, `start`, `end`, `closed`, `control`. Offsets are to the right, or to the
        left if the road has `side` -1.
    paths
        `road`, `lane`, `exit`, `turn`, `points`, `turn_on_red`, `flashing_arrow`.
    conflicts
        `kind`, `point`.
    rings
        By ring, barrier group and phase: `number`, and `arrows` for its diagram.
    detectors
        `number`, `outlines`.
    crosswalks
        `ends`, `width`, `phase`.
    junctions, reach
        Their centres, and how far round them a plan should show.
    pavement, islands, reserved, unmodelled, curbs, aprons, outer_aprons, lines
        Lists of outlines or lines. The last three are optional.
    paint
        `kind`, `points`, `width` (0 for a filled shape).
    obstructions
        `name`, `outline`.
    freeway (optional)
        `ends`, `width`.
    aerial (optional)
        `image` as a data URL, `centre`, `width`, `rotation` clockwise.

Log
---

A track is a list of rows [time, value], and is 0 before its first row.

    signal.PATH         0 red, 1 yellow, 2 permitted, 3 protected.
    walk.PHASE          0 don't walk, 1 clearance, 2 walk.
    call.PHASE          1 for a vehicle's call, plus 2 for a pedestrian's.
    detector.INDEX      Vehicles over it, before any delay, extension or fault.
    ring.INDEX          Phase (0 at rest); interval (1 leading walk, 2 green, 3 yellow, 4 red); next
                        phase; then the times of the interval's start, its earliest end, gap-out
                        and maximum, or -1.
    cycle               Cycles begun.
    outside.ROAD.LANE   Vehicles waiting to enter.
    overflow.ROAD.LANE  1 while a bay overflows in the measured period.

Detectors are exact. The other tracks are looked at with each frame, so they miss a state that comes
and goes between two. A signal, walk or interval that is seen has its exact start.

A mark has `time`, `kind`, `words` and perhaps a `point`. The kinds are `max-out`, `spill-back`,
`conflict`, `crash` and `emergency`; any other is shown as a dot. A row of `pedestrians` is a
stretch at one pace: start, end, crosswalk, the person's number, and their distance along it at each
of those times. Those who wait are 3 ft beyond an end.
"""

from replay.container import ReplayError
from replay.frames import Flag, Unit, Vehicle
from replay.reader import Frame, Replay

__all__ = ["Flag", "Frame", "Replay", "ReplayError", "Unit", "Vehicle"]
