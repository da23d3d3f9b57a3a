"""What the original program gives in some of the same experiments. The figures are typed in."""

SOURCE = (
    "The original's figures are typed in from runs of the TEXAS Model, version 6, at 30 mph with "
    "its 0.5 s step, its default drivers and cars only. At the two-way stop its major-road "
    "headways were at least 2 s. Its figure for trucks is for 8% of them."
)

SATURATION_FLOW = 1316.0
STARTUP_LOST_TIME = 1.5
LANE_CAPACITY = 591.0
"""With 40 s of green in a cycle of 88 s."""
TRUCK_FACTOR = 0.988
MINOR_THROUGH = {
    2: {0: 457.0, 400: 420.0, 800: 378.0, 1200: 323.0},
    4: {0: 456.0, 400: 422.0, 800: 381.0, 1200: 324.0},
}
"""Capacity by the major road's lanes, and then by its flow."""
ALL_WAY_FOUR = 424.0
