"""What `import texsim` offers for running a scenario."""

import warnings

from texsim.problems import ScenarioWarning
from texsim.studies.replicate import RunRequest

INTERPRETED = (
    "The engine is not compiled, so runs take many times as long; the results are the same. "
    "Install a C compiler (gcc, the Xcode command line tools or the Visual Studio Build Tools) "
    "and Python's headers, then install texsim again with pip's --force-reinstall --no-cache-dir."
)


def warn_of_input(study: RunRequest) -> None:
    """Each warning points at the line that called the caller."""
    for warning in study.input_warnings:
        warnings.warn(warning, ScenarioWarning, stacklevel=3)
