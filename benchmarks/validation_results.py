"""Run the whole validation suite, and rewrite the results at the end of its page in the manual.

    python benchmarks/validation_results.py docs/validation.md [options of texsim validate]

The counts in the README are rewritten too, unless an option other than --jobs changes the suite.
"""

import argparse
import subprocess
import sys
import textwrap
from pathlib import Path

from texsim.files import write_whole

HEADING = "\n## Results\n"
START, END = "<!-- validation -->", "<!-- /validation -->"


def is_whole(options: list[str]) -> bool:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--jobs")
    parser.add_argument("--out")
    return not parser.parse_known_args(options)[1]


def with_counts(readme: str, results: str) -> str:
    """The tally is the second paragraph of the results."""
    before, _, rest = readme.partition(START)
    after = rest.partition(END)[2]
    tally = " ".join(results.split("\n\n")[1].split())
    lines = textwrap.wrap(tally, 100, break_on_hyphens=False)
    # A marker at the start of a line would end the paragraph.
    return before + "\n  ".join([START, *lines]) + f" {END}{after}"


def main(page: Path, options: list[str]) -> int:
    method, heading, _ = page.read_text(encoding="utf-8").partition(HEADING)
    if not heading:
        sys.exit(f"{page} has no heading '{HEADING.strip()}'.")
    readme = Path(__file__).resolve().parents[1] / "README.md"
    if not all(marker in readme.read_text(encoding="utf-8") for marker in (START, END)):
        sys.exit(f"{readme} needs {START} and {END} around its counts.")
    command = [sys.executable, "-X", "utf8", "-m", "texsim", "validate", "--markdown", *options]
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    # A miss is a result too; only a run that printed nothing has failed.
    if done.stdout:
        write_whole(page, f"{method}{HEADING}\n{done.stdout}")
        if is_whole(options):
            write_whole(readme, with_counts(readme.read_text(encoding="utf-8"), done.stdout))
    return done.returncode


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
