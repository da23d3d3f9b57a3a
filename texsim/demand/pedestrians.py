"""When pedestrians reach a crosswalk, and from which side."""

from collections.abc import Iterator

from texsim.demand.headways import free_times
from texsim.demand.streams import stream
from texsim.scenario.site import Crosswalk, Period


def pedestrians(crosswalk: Crosswalk, seed: int, run: int) -> Iterator[tuple[float, bool]]:
    """Each one's time, and whether they start from the crosswalk's first end."""
    flow = Period(
        start=0.0,
        volumes={0: crosswalk.volume},
        distribution=crosswalk.distribution,
        parameter=crosswalk.parameter,
        mean_speed=crosswalk.walking_speed,
        speed_85=crosswalk.walking_speed,
        mix=(),
        lane_shares=None,
        median_lane_lefts=0.0,
        curb_lane_rights=0.0,
    )
    sides = stream(seed, run, crosswalk.name, "pedestrian side")
    for _, times in free_times([flow], stream(seed, run, crosswalk.name, "pedestrian headway")):
        yield from zip(times.tolist(), (sides.random(len(times)) < 0.5).tolist(), strict=True)
