"""`python -m texsim`, the same as the `texsim` command."""

import sys

from texsim.cli import program

if __name__ == "__main__":
    sys.exit(program())
