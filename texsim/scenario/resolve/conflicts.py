"""The thresholds of a run's conflicts."""

from texsim.records import Thresholds
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario

LONGEST_STEP = 0.1
COARSE_STEP = "SSAM's measures depend on the time step, and are meant for 0.1 s."


def thresholds_of(scenario: Scenario, found: Findings) -> Thresholds | None:
    given = scenario.conflicts
    if given is None or not given.enabled:
        return None
    if given.rear_end_angle > given.crossing_angle:
        found.error(
            ("conflicts", "rear_end_angle"),
            f"{given.rear_end_angle:g} is larger than crossing_angle, {given.crossing_angle:g}.",
            "Make it the smaller of the two.",
            [("conflicts", "crossing_angle")],
        )
    if scenario.run.step > LONGEST_STEP:
        found.warn(("run", "step"), COARSE_STEP, "Use step = 0.1 to count conflicts.")
    return Thresholds(*(getattr(given, name) for name in Thresholds._fields))
