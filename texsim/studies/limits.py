"""The bounds on a study's settings. The command line reads them without loading the simulator."""

DEFAULT_RUNS = 10
DEFAULT_SEED = 1

LIMITS = {"runs": (1, 1000), "seed": (0, 2**32 - 1), "jobs": (1, 256)}


def check_limit(name: str, value: object) -> None:
    lowest, highest = LIMITS[name]
    if isinstance(value, bool) or not isinstance(value, int) or not lowest <= value <= highest:
        raise ValueError(
            f"{name}: {value!r} is not allowed. Give a whole number from {lowest:,} to {highest:,}."
        )
