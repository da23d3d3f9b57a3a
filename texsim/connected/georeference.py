"""Where the site lies on the earth."""

from collections.abc import Sequence

from pyproj import Proj

from texsim.connected.j2735.units import DEGREE
from texsim.scenario.radio import Connection
from texsim.scenario.units import METRES_PER_FOOT

UNKNOWN_ELEVATION = -4096


class Georeference:
    """The site's plane touches the ellipsoid at its centre, with y to true north."""

    def __init__(self, connection: Connection) -> None:
        self._plane = Proj(
            proj="aeqd",
            lat_0=connection.latitude,
            lon_0=connection.longitude,
            ellps="WGS84",
            units="ft",
        )
        height = connection.elevation
        self.elevation = (
            UNKNOWN_ELEVATION if height is None else round(10 * METRES_PER_FOOT * height)
        )
        """In tenths of a metre."""

    def coordinates(self, xs: Sequence[float], ys: Sequence[float]) -> list[tuple[int, int]]:
        """The latitude and longitude of points in ft, in J2735's unit."""
        longitudes, latitudes = self._plane(list(xs), list(ys), inverse=True)
        return [
            # The standard has a longitude of 180 degrees east, but not west.
            (round(latitude * DEGREE), max(round(longitude * DEGREE), 1 - 180 * DEGREE))
            for latitude, longitude in zip(latitudes, longitudes, strict=True)
        ]

    def position(self, x: float, y: float) -> dict[str, int]:
        """As MAP and SRM give one."""
        [(latitude, longitude)] = self.coordinates([x], [y])
        height = {} if self.elevation == UNKNOWN_ELEVATION else {"elevation": self.elevation}
        return {"lat": latitude, "long": longitude} | height

    def point(self, latitude: float, longitude: float) -> tuple[float, float]:
        """From degrees to ft."""
        x, y = self._plane(longitude, latitude)
        return x, y
