"""The keys that add SSAM's conflicts to a run's results."""

from typing import Annotated

from texsim.records import THRESHOLD_LIMITS, Thresholds
from texsim.scenario.keys.fields import Flag, Number, Table
from texsim.scenario.units import DEGREES, SECONDS

_USUAL = Thresholds()


class Conflicts(Table):
    """Near misses by SSAM's definitions, counted in the results."""

    enabled: Flag = True
    """Whether they are looked for. It takes several times as long as the run itself."""
    ttc: Annotated[float, Number(SECONDS, *THRESHOLD_LIMITS["ttc"])] = _USUAL.ttc
    """The longest time to collision that is a conflict."""
    pet: Annotated[float, Number(SECONDS, *THRESHOLD_LIMITS["pet"])] = _USUAL.pet
    """The post-encroachment time must be shorter than this."""
    rear_end_angle: Annotated[float, Number(DEGREES, *THRESHOLD_LIMITS["rear_end_angle"])] = (
        _USUAL.rear_end_angle
    )
    """Where lanes do not decide the type, a smaller angle is a rear end."""
    crossing_angle: Annotated[float, Number(DEGREES, *THRESHOLD_LIMITS["crossing_angle"])] = (
        _USUAL.crossing_angle
    )
    """Likewise, a larger angle is a crossing. Between the two is a lane change."""
    pet_only: Annotated[float, Number(SECONDS, *THRESHOLD_LIMITS["pet_only"])] | None = None
    """Also count vehicles whose paths cross with a PET under this, whatever their TTC. Default:
    they are not counted."""
    pedestrian_pet: Annotated[float, Number(SECONDS, *THRESHOLD_LIMITS["pedestrian_pet"])] = (
        _USUAL.pedestrian_pet
    )
    """The same for a pedestrian and a vehicle at 5 mph or more. They are always counted."""
    ssam_pedestrians: Flag = False
    """Whether `ssam.trj` has the pedestrians too, as vehicles 1.5 ft square."""
