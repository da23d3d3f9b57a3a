"""The basic safety message of a vehicle."""

from texsim.connected.j2735.units import CM_PER_FOOT, FULL_CIRCLE, HEADING_PER_DEGREE, SPEED_PER_FPS
from texsim.connected.vehicle_sensors import VehicleSensors

FRAME = b"\x00\x14\x25"
"""Message 20, of 37 bytes."""
FORWARD_GEARS = 2
NO_STEERING_ANGLE, NO_VERTICAL = 127, -127
BRAKING = -1.0
"""ft/s²: a vehicle that slows by more than this, or stands, has its brakes on."""
ALL_WHEELS = 0b01111
UNKNOWN_ORIENTATION = 65535


def heading_of(unit: VehicleSensors) -> int:
    return round(unit.heading * HEADING_PER_DEGREE) % FULL_CIRCLE


def speed_of(unit: VehicleSensors) -> int:
    return min(round(unit.speed * SPEED_PER_FPS), 8190)


def basic_safety_message(
    unit: VehicleSensors, latitude: int, longitude: int, elevation: int, millisecond: int
) -> bytes:
    """Core data alone. Nearly every message is one of these, so its fields are packed directly,
    each less its lower bound, rather than through `j2735.layout`."""
    vehicle = unit.vehicle
    unit.count = (unit.count + 1) % 128
    acceleration = vehicle.acceleration if unit.speed > 0.0 else 0.0
    along = max(-2000, min(round(acceleration * CM_PER_FOOT), 2000))
    # Both are positive in a right turn.
    across = max(-2000, min(round(unit.speed * unit.yaw_rate * 0.0174533 * CM_PER_FOOT), 2000))
    yaw = max(-32767, min(round(100 * unit.yaw_rate), 32767))
    axis = min(round(unit.position_error * CM_PER_FOOT / 5), 254)
    brakes = ALL_WHEELS if acceleration < BRAKING or unit.speed == 0.0 else 0
    bits = (unit.count << 32 | vehicle.number & 0xFFFFFFFF) << 16 | millisecond
    bits = (bits << 31 | latitude + 900_000_000) << 32 | longitude + 1_799_999_999
    bits = ((bits << 16 | elevation + 4096) << 8 | axis) << 8 | axis
    bits = ((bits << 16 | UNKNOWN_ORIENTATION) << 3 | FORWARD_GEARS) << 13 | speed_of(unit)
    bits = (bits << 15 | heading_of(unit)) << 8 | NO_STEERING_ANGLE + 126
    bits = ((bits << 12 | along + 2000) << 12 | across + 2000) << 8 | NO_VERTICAL + 127
    # The five other brake systems, of two bits each, are unavailable.
    bits = ((bits << 16 | yaw + 32767) << 5 | brakes) << 10
    bits = bits << 10 | min(round(vehicle.width * CM_PER_FOOT), 1023)
    bits = bits << 12 | min(round(vehicle.length * CM_PER_FOOT), 4095)
    return FRAME + (bits << 3).to_bytes(37)
