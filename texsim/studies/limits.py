"""The bounds on a study's settings. The command line reads them without loading the simulator."""

from numbers import Integral

DEFAULT_RUNS = 10
DEFAULT_SEED = 1

DEFAULT_MAX_RUNS = 100
DEFAULT_SAMPLES = {"morris": 10, "sobol": 64}
SENSITIVITY_RUNS = 2
EVALUATION_TRIALS = 20
USUAL_CYCLES = (40.0, 150.0)

LIMITS = {
    "runs": (1, 1000),
    "max_runs": (5, 1000),
    "seed": (0, 2**32 - 1),
    "jobs": (1, 256),
    "trials": (5, 1000),
    "samples": (2, 1024),
}
MOST_DESIGNS = 12
MOST_CASES = 5000
MOST_STUDY_RUNS = 100_000


def check_limit(name: str, value: object) -> int:
    """The value as Python's own kind of integer, should it be NumPy's."""
    lowest, highest = LIMITS[name]
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not lowest <= int(value) <= highest
    ):
        raise ValueError(
            f"{name}: {value!r} is not allowed. Give a whole number from {lowest:,} to {highest:,}."
        )
    return int(value)
