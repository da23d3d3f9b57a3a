"""Hand-built trajectories, packed and unpacked with `struct` alone."""

import math
import struct
from dataclasses import dataclass

from texsim.records import Thresholds
from texsim.ssam.reading import TrajectoryFile
from texsim.ssam.study import study_file


@dataclass
class Car:
    """Drives straight. Its centre is `at` at time `change`, when its speed changes at once."""

    number: int
    at: tuple[float, float]
    heading: float
    speeds: tuple[float, float]
    change: float = 5.0
    size: tuple[float, float] = (16.0, 6.0)
    link: int = 1
    z: float = 0.0
    absent: tuple[float, ...] = ()

    def values(self, time):
        speed = self.speeds[time >= self.change]
        cos, sin = math.cos(math.radians(self.heading)), math.sin(math.radians(self.heading))
        along = [speed * (time - self.change) + side * self.size[0] / 2 for side in (1, -1)]
        ends = [each for d in along for each in (self.at[0] + d * cos, self.at[1] + d * sin)]
        braking = 10 * (self.speeds[1] - self.speeds[0]) * (time == self.change)
        return ends, (*self.size, speed, braking)


def closing_up(**follower):
    """One at 30 ft/s comes up to 20.5 ft behind one at 10 ft/s, and then matches its speed."""
    return [Car(1, (36.5, 0), 0, (10, 10)), Car(2, (0, 0), 0, (30, 10), **follower)]


def packed(cars, seconds=20, *, version=1.04, order="<", scale=1.0, bounds=999, flag=1, z=None):
    z = version > 1.04 if z is None else z
    parts = [struct.pack(order + "Bcf", 0, b"L" if order == "<" else b"B", version)]
    parts.append(bytes([flag] * (version > 1.04)))
    parts.append(struct.pack(order + "BBf4i", 1, 0, scale, -bounds, -bounds, bounds, bounds))
    for time in (step / 10 for step in range(round(10 * seconds) + 1)):
        parts.append(struct.pack(order + "Bf", 2, time))
        for car in (car for car in cars if time not in car.absent):
            ends, rest = car.values(time)
            reals = [*(each / scale for each in ends), *rest, *[car.z] * (2 * z)]
            parts.append(
                struct.pack(f"{order}BiiB{len(reals)}f", 3, car.number, car.link, 1, *reals)
            )
    return b"".join(parts)


def unpacked(data):
    """The header of a version 1.04 file, and each time's vehicles by number."""
    header, at, steps = struct.unpack_from("<BcfBBf4i", data), 28, {}
    while at < len(data):
        if data[at] == 2:
            vehicles = steps.setdefault(round(struct.unpack_from("<f", data, at + 1)[0], 3), {})
            at += 5
        else:
            kind, number, *rest = struct.unpack_from("<BiiB8f", data, at)
            assert kind == 3 and number not in vehicles
            vehicles[number] = rest
            at += 42
    return header, steps


def studied(folder, data, **thresholds):
    (folder / "test.trj").write_bytes(data)
    return study_file(TrajectoryFile(folder / "test.trj"), Thresholds(**thresholds))
