"""Run the whole validation suite, and rewrite the results at the end of its page in the manual.

python benchmarks/validation_results.py docs/validation.md [options of texsim validate]
"""

import subprocess
import sys
from pathlib import Path

from texsim.files import write_whole

HEADING = "\n## Results\n"


def main(page: Path, options: list[str]) -> int:
    method, heading, _ = page.read_text(encoding="utf-8").partition(HEADING)
    if not heading:
        sys.exit(f"{page} has no heading '{HEADING.strip()}'.")
    command = [sys.executable, "-X", "utf8", "-m", "texsim", "validate", "--markdown", *options]
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    # A miss is a result too; only a run that printed nothing has failed.
    if done.stdout:
        write_whole(page, f"{method}{HEADING}\n{done.stdout}")
    return done.returncode


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
