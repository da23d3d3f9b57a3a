"""One texsim drives a second one's controller over loopback, beside the built-in controller.

    python benchmarks/controller_loop.py [SCENARIO] [--duration S] [--speed X] [--seed N]

Both runs see the same drivers. Exits with 1 if the greens or the delay differ by more than allowed.
"""

import argparse
import json
import re
import subprocess
import sys
from typing import Any

import texsim

MOST_GREEN_DIFFERENCE = 0.10
MOST_DELAY_DIFFERENCE = 0.10
WARMUP = 120


def through_the_loop(scenario: str, settings: list[str], speed: float, seed: int) -> Any:
    live = [sys.executable, "-m", "texsim", "live", scenario, "--no-radio", f"--speed={speed}"]
    serving = ["--no-traffic", "--ntcip=0", "--allow-writes", "--set=run.duration=86400"]
    with subprocess.Popen([*live, *serving], stderr=subprocess.PIPE, text=True) as controller:
        try:
            assert controller.stderr is not None
            found = (re.search(r"NTCIP at ([\d.:]+)", line) for line in controller.stderr)
            address = next(filter(None, found))[1]
            driving = [f"--controller={address}", f"--seed={seed}", "--json"]
            driving += [f"--set={each}" for each in settings]
            done = subprocess.run([*live, *driving], stdout=subprocess.PIPE, check=True)
        finally:
            controller.terminate()
    return json.loads(done.stdout)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scenario", nargs="?", default="eight-phase")
    parser.add_argument("--duration", type=float, default=1800)
    parser.add_argument("--speed", type=float, default=2)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    settings = [f"run.warmup={WARMUP}", f"run.duration={args.duration}"]
    built_in = texsim.run(texsim.load(args.scenario, settings), runs=1, seed=args.seed).to_dict()
    looped = through_the_loop(args.scenario, settings, args.speed, args.seed)

    rows = [
        (f"Green of phase {number}", ("phases", number, "green"), MOST_GREEN_DIFFERENCE)
        for number in built_in["phases"]
    ]
    rows.append(("Control delay", ("intersection", "control_delay"), MOST_DELAY_DIFFERENCE))
    print(f"{'s':18}{'Built in':>10}{'In the loop':>13}{'Difference':>12}")
    close = True
    for name, keys, allowed in rows:
        own, other = built_in, looped
        for key in (*keys, "mean"):
            own, other = own[key], other[key]
        if own and other:
            print(f"{name:18}{own:10.1f}{other:13.1f}{other / own - 1:12.1%}")
        close = close and abs((other or 0) - (own or 0)) <= allowed * (own or 0)
    return 0 if close else 1


if __name__ == "__main__":
    sys.exit(main())
