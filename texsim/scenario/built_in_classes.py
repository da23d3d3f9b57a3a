"""The built-in vehicle and driver classes: those of the TEXAS Model, AASHTO's and a few more.

Lengths are feet.
"""

from dataclasses import dataclass, replace

from texsim.scenario.site import DriverClass, Unit

HEAVY_TYPES = ("truck", "bus")

DRIVERS = {
    "aggressive": DriverClass("aggressive", aggressiveness=1.10, reaction=0.5),
    "average": DriverClass("average", aggressiveness=1.00, reaction=1.0),
    "slow": DriverClass("slow", aggressiveness=0.85, reaction=1.5),
}


@dataclass(frozen=True)
class Vehicle:
    """A class as `[vehicle_classes]` describes it, with nothing left out."""

    type: str
    units: tuple[Unit, ...]
    height: float
    turning_radius: float
    responsiveness: float
    acceleration: float
    braking: float
    max_speed: float
    share: float
    drivers: dict[str, float]
    weight: float
    dilemma_zone: tuple[float, float] | None = None

    @property
    def length(self) -> float:
        return chain_length(self.units)

    @property
    def width(self) -> float:
        return max(unit.width for unit in self.units)


def chain_length(units: tuple[Unit, ...]) -> float:
    """From bumper to bumper when straight: each unit's coupling sits on the hitch ahead of it."""
    to_last_coupling = sum(unit.hitch_point - unit.front_point for unit in units[:-1])
    return units[0].front_point + to_last_coupling + units[-1].length - units[-1].front_point


def _units(*rows: tuple[float, float, float, float, float]) -> tuple[Unit, ...]:
    return tuple(Unit(*map(float, row)) for row in rows)


_Body = tuple[str, tuple[Unit, ...], float, float]
"""Type, units, height and turning radius."""

_SPORTS: _Body = ("car", _units((14, 6, 3, 10, 0)), 4.0, 11.0)
_COMPACT: _Body = ("car", _units((15, 6, 3, 11, 0)), 4.0, 11.0)
_MEDIUM: _Body = ("car", _units((16, 7, 3, 12, 0)), 5.0, 13.0)
_LARGE: _Body = ("car", _units((18, 7, 3, 14, 0)), 6.0, 14.0)
_SU_2: _Body = ("truck", _units((32, 8, 3, 23, 0)), 12.0, 28.0)
_SU_3: _Body = ("truck", _units((32, 8, 4, 25, 0)), 12.0, 28.0)
_2S_1: _Body = ("truck", _units((20, 8, 4, 17, 17), (46, 8, 3, 38, 0)), 13.0, 22.0)
_3S_2: _Body = ("truck", _units((28, 8, 4, 23, 22), (53, 8, 3, 43, 0)), 13.0, 22.0)
_BUS: _Body = ("bus", _units((40, 8, 7, 32, 0)), 10.5, 25.0)
_BICYCLE: _Body = ("bicycle", _units((6, 2, 1, 5, 0)), 5.5, 5.0)
_AMBULANCE: _Body = ("emergency", _units((22, 8, 3, 17, 0)), 9.0, 18.0)
_ENGINE: _Body = ("emergency", _units((32, 8, 6, 23, 0)), 10.5, 25.0)
_TRAM: _Body = ("rail", _units((45, 8, 8, 43, 44), (46, 8, 1, 38, 0)), 12.0, 80.0)


def _mix(*percents: float) -> dict[str, float]:
    return dict(zip(DRIVERS, map(float, percents), strict=True))


# The original's classes 1 to 12, in its order. The weights and the last five are texsim's own.
VEHICLES = {
    "sports_car": Vehicle(
        *_SPORTS,
        responsiveness=1.15,
        acceleration=14.0,
        braking=10.0,
        max_speed=205.0,
        share=1.5,
        drivers=_mix(50, 40, 10),
        weight=3200.0,
    ),
    "compact_car": Vehicle(
        *_COMPACT,
        responsiveness=0.90,
        acceleration=8.0,
        braking=9.0,
        max_speed=120.0,
        share=22.5,
        drivers=_mix(30, 40, 30),
        weight=2900.0,
    ),
    "medium_car": Vehicle(
        *_MEDIUM,
        responsiveness=1.00,
        acceleration=9.0,
        braking=9.0,
        max_speed=135.0,
        share=23.3,
        drivers=_mix(35, 35, 30),
        weight=3500.0,
    ),
    "large_car": Vehicle(
        *_LARGE,
        responsiveness=1.10,
        acceleration=11.0,
        braking=8.0,
        max_speed=150.0,
        share=44.7,
        drivers=_mix(25, 45, 30),
        weight=4600.0,
    ),
    "gas_truck": Vehicle(
        *_SU_2,
        responsiveness=0.85,
        acceleration=7.0,
        braking=7.0,
        max_speed=100.0,
        share=2.6,
        drivers=_mix(40, 30, 30),
        weight=14000.0,
    ),
    "gas_truck_loaded": Vehicle(
        *_SU_2,
        responsiveness=0.80,
        acceleration=6.0,
        braking=5.0,
        max_speed=85.0,
        share=2.6,
        drivers=_mix(40, 30, 30),
        weight=26000.0,
    ),
    "diesel_truck": Vehicle(
        *_SU_3,
        responsiveness=0.80,
        acceleration=6.0,
        braking=7.0,
        max_speed=100.0,
        share=0.2,
        drivers=_mix(40, 30, 30),
        weight=22000.0,
    ),
    "diesel_truck_loaded": Vehicle(
        *_SU_3,
        responsiveness=0.75,
        acceleration=5.0,
        braking=5.0,
        max_speed=85.0,
        share=0.2,
        drivers=_mix(40, 30, 30),
        weight=48000.0,
    ),
    "gas_semi": Vehicle(
        *_2S_1,
        responsiveness=0.70,
        acceleration=4.0,
        braking=6.0,
        max_speed=95.0,
        share=0.2,
        drivers=_mix(50, 40, 10),
        weight=24000.0,
    ),
    "gas_semi_loaded": Vehicle(
        *_2S_1,
        responsiveness=0.65,
        acceleration=3.0,
        braking=4.0,
        max_speed=75.0,
        share=0.2,
        drivers=_mix(50, 40, 10),
        weight=50000.0,
    ),
    "diesel_semi": Vehicle(
        *_3S_2,
        responsiveness=0.75,
        acceleration=5.0,
        braking=6.0,
        max_speed=100.0,
        share=1.0,
        drivers=_mix(50, 40, 10),
        weight=34000.0,
    ),
    "diesel_semi_loaded": Vehicle(
        *_3S_2,
        responsiveness=0.70,
        acceleration=4.0,
        braking=4.0,
        max_speed=80.0,
        share=1.0,
        drivers=_mix(50, 40, 10),
        weight=76000.0,
    ),
    "bus": Vehicle(
        *_BUS,
        responsiveness=0.80,
        acceleration=4.0,
        braking=6.0,
        max_speed=90.0,
        share=0.0,
        drivers=_mix(0, 100, 0),
        weight=33000.0,
    ),
    "bicycle": Vehicle(
        *_BICYCLE,
        responsiveness=1.10,
        acceleration=5.0,
        braking=5.0,
        max_speed=22.0,
        share=0.0,
        drivers=_mix(30, 40, 30),
        weight=190.0,
    ),
    "ambulance": Vehicle(
        *_AMBULANCE,
        responsiveness=1.00,
        acceleration=8.0,
        braking=8.0,
        max_speed=130.0,
        share=0.0,
        drivers=_mix(100, 0, 0),
        weight=12000.0,
    ),
    "fire_engine": Vehicle(
        *_ENGINE,
        responsiveness=0.85,
        acceleration=6.0,
        braking=6.0,
        max_speed=100.0,
        share=0.0,
        drivers=_mix(100, 0, 0),
        weight=42000.0,
    ),
    "tram": Vehicle(
        *_TRAM,
        responsiveness=0.70,
        acceleration=3.0,
        braking=3.5,
        max_speed=80.0,
        share=0.0,
        drivers=_mix(0, 100, 0),
        weight=100000.0,
    ),
}


def _design(like: str, radius: float, *units: tuple[float, float, float, float, float]) -> Vehicle:
    return replace(VEHICLES[like], units=_units(*units), turning_radius=radius, share=0.0)


_TRACTOR = (28, 8.5, 4, 23.5, 23.5)

# The Green Book of 2018, tables 2-4a and 2-5a. A tractor's inside radius follows from its
# centreline radius there. Each is driven as the class that it is most like.
DESIGN_VEHICLES = {
    "p": _design("large_car", 14.4, (19, 7, 3, 14, 0)),
    "su_30": _design("gas_truck_loaded", 28.4, (30, 8, 4, 24, 0)),
    "city_bus": _design("bus", 24.5, (40, 8.5, 7, 32, 0)),
    "wb_40": _design("gas_semi_loaded", 29.8, (18, 8, 3, 15.5, 15.5), (33, 8, 3, 28.5, 0)),
    "wb_62": _design("diesel_semi_loaded", 31.8, _TRACTOR, (48, 8.5, 2.5, 43.5, 0)),
    "wb_67": _design("diesel_semi_loaded", 31.8, _TRACTOR, (53, 8.5, 3, 48.5, 0)),
}
VEHICLES |= DESIGN_VEHICLES


def title_of(name: str) -> str:
    """A class's name as engineers write it: WB-62."""
    return name.upper().replace("_", "-") if name in DESIGN_VEHICLES else name
