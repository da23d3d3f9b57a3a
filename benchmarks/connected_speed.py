"""How many times faster than real time a run goes with every vehicle's messages encoded."""

import tempfile
import time

import texsim
from texsim.outputs.messages import MessageLog
from texsim.runs import simulate
from texsim.scenario.resolve.to_site import resolve

TARGET = 20.0


def main() -> int:
    site = resolve(texsim.load("eight-phase"))
    simulate(site, 1, 1)
    began = time.process_time()
    record = simulate(site, 1, 1)
    print(f"No radio: {time.process_time() - began:.1f} s of CPU for {record.end:,.0f} s")
    with tempfile.TemporaryFile() as file:
        began = time.process_time()
        simulate(site, 1, 1, messages=[MessageLog(file)])
        spent, size = time.process_time() - began, file.tell()
        file.seek(0)
        count = sum(1 for _ in file)
    pace = (site.warmup + site.duration) / spent
    print(f"Every vehicle equipped: {count:,} messages, {size / 1e6:.0f} MB, {spent:.1f} s of CPU")
    print(f"{pace:.0f} times real time; the target is {TARGET:.0f}")
    return pace < TARGET


if __name__ == "__main__":
    raise SystemExit(main())
