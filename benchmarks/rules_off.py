"""Which of the model's rules could be switched off without any test failing.

    python benchmarks/rules_off.py [RULE ...] [--tests PATH ...] [--list]

Copies the source to a temporary folder without its compiled modules, switches off one rule at a
time there, and runs the few tests that are about that rule. Names, or patterns such as 'yellow-*',
limit the rules. With --tests, all the tests in those files are run for each rule instead.

The tests must first pass with every rule on. Exits with 1 if a rule goes unnoticed, and with 2 if
the check cannot be made, as when a rule's function has been renamed.
"""

import argparse
import ast
import fnmatch
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
COPIED = ("texsim", "geopro", "replay", "intersections", "tests/engine")
TESTS = ["tests/engine"]
TIME_LIMIT = 900
"""s for one run of pytest."""


class Rule(NamedTuple):
    name: str
    function: str
    """The engine's function that applies it, in whichever file that is."""
    switch: str
    """A statement that switches it off when put first in that function."""
    tests: str
    """Selects the tests about it, as pytest's -k does."""


FIELD, TEXAS = "if behavior.yellow_curve:", "if not behavior.yellow_curve:"
RULES = [
    Rule("following", "follow", "if leader.speed > 0.0: return", "catches_up"),
    Rule("ghr", "_brake", "return", "ghr_equation"),
    Rule("braking-leader", "_stop_behind_braking_leader", "return False", "leader_who_is_stopping"),
    Rule("icc-reject", "_at_point", "return AHEAD", "short_lag"),
    Rule("icc-accept", "_at_point", "return BEHIND", "long_lag"),
    Rule("judgement-error", "judgement_error", "return 0.0", "judgement_error"),
    Rule("ica-give-way", "_give_way", "return", "second_of_two"),
    Rule("ica-hurry", "_settle", "me.hurries_until = 0.0", "first_of_two"),
    Rule("sight-distance", "sees_enough", "return True", "obstruction_slows"),
    Rule("yellow-field-stop", "_would_stop", f"{FIELD} return False", "at_yellow"),
    Rule("yellow-field-go", "_would_stop", f"{FIELD} return True", "at_yellow"),
    Rule("yellow-texas-stop", "_would_stop", f"{TEXAS} return False", "goes_on_yellow"),
    Rule("yellow-texas-go", "_would_stop", f"{TEXAS} return True", "goes_on_yellow"),
    Rule("arrow-ends", "end_protection", "return", "arrow_has_gone"),
    Rule("pull-out", "pull_out", "return", "pulls_out"),
    Rule("sneakers", "_ask", "me.at_line.sneaking = False", "pulls_out or sneaks"),
    Rule("sneakers-need-no-gap", "may_sneak", "return False", "sneaks"),
    Rule("early-left", "turn_early", "return", "opposing_queue"),
    Rule("storage", "has_storage", "return True", "exit_is_full"),
    Rule("pedestrians", "yield_to_pedestrians", "return", "pedestrian_in_the_way"),
    Rule("flasher", "heed_flasher", "return", "heeds_a_flasher"),
    Rule("late-entry", "try_to_beat_red", "return", "late_entry_is"),
    Rule("unseen-runner", "is_about_to_run_red", "return False", "sets_off_unaware"),
    Rule("overlook-pedestrian", "overlooks_pedestrian", "return False", "hits_a_pedestrian"),
    Rule("overlook-cyclist", "overlooks_cyclist", "return False", "overlooks_a_cyclist"),
    Rule("roundabout-gap", "_order", "return AHEAD", "entering_driver_gives_way"),
    Rule("tight-turn", "skip_tight_turn", "return", "cannot_steer"),
    Rule("lane-forced", "_must_change", "if not closing: return False", "forced_change"),
    Rule("lane-closure", "_must_change", "if closing: return False", "lane_that_closes"),
    Rule("lane-shorter-queue", "expected_delay", "return 0.0", "shorter_queue"),
    Rule("lane-passing", "faster_lane", "return None", "passes_a_slow"),
    Rule("lane-farther-bay", "preferred_lane", "return start", "two_bays"),
    Rule("lane-drop-back", "seek_lane", "return", "drops_back"),
    Rule("lane-letting-in", "let_in", "return", "lets_in"),
    Rule("lane-detour", "find_detour", "return", "stalled_vehicle"),
    Rule("lane-lead-gap", "lead_gap_is_open", "return True", "needs_a_gap_to_change"),
    Rule("lane-lag-gap", "lag_gap_is_open", "return True", "needs_a_gap_to_change"),
]


class CannotCheck(Exception):
    pass


def copy_source(folder: Path) -> None:
    """A compiled module would hide the source that is patched, so none is copied."""
    left_out = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    for name in COPIED:
        shutil.copytree(ROOT / name, folder / name, ignore=left_out)
    shutil.copy(ROOT / "pyproject.toml", folder)


def patched(folder: Path, rule: Rule) -> tuple[Path, str]:
    """The file that has a rule, and its source with the rule switched off."""
    found = []
    for file in sorted((folder / "texsim/engine").rglob("*.py")):
        source = file.read_text(encoding="utf-8")
        if f"def {rule.function}(" not in source:
            continue
        tree = ast.parse(source)
        for node in tree.body:
            if isinstance(node, ast.FunctionDef) and node.name == rule.function:
                node.body[:0] = ast.parse(rule.switch).body
                found.append((file, ast.unparse(tree)))
    if len(found) != 1:
        raise CannotCheck(
            f"{rule.name}: texsim/engine has {len(found)} functions named {rule.function}. "
            "Update RULES in benchmarks/rules_off.py."
        )
    return found[0]


@contextmanager
def switched_off(file: Path, source: str) -> Iterator[None]:
    original = file.read_bytes()
    try:
        _rewrite(file, source.encode())
        yield
    finally:
        _rewrite(file, original)


def _rewrite(file: Path, source: bytes) -> None:
    file.write_bytes(source)
    # Python would trust the old bytecode of a file with the same size and second.
    for cached in file.parent.glob(f"__pycache__/{file.stem}.*"):
        cached.unlink()


def first_failure(folder: Path, selection: list[str]) -> str | None:
    """The name of the first selected test that fails; None if all pass."""
    command = [sys.executable, "-m", "pytest", "-xq", "--tb=line", "-rf", *selection]
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
        timeout=TIME_LIMIT,
    )
    if done.returncode == 0:
        return None
    failed = re.search(r"^FAILED (\S+)", done.stdout, re.MULTILINE)
    # A switch that names something which has gone fails every test, and proves nothing.
    if failed is None or re.search(r"texsim.engine\S+ (Name|Attribute)Error", done.stdout):
        output = done.stdout + done.stderr
        raise CannotCheck(f"pytest {' '.join(selection)} could not judge:\n{output}")
    return failed[1]


def unnoticed_rules(folder: Path, rules: list[Rule], tests: list[str] | None) -> list[str]:
    patches = [patched(folder, rule) for rule in rules]
    about_any = " or ".join(f"({rule.tests})" for rule in rules)
    failure = first_failure(folder, tests or [*TESTS, "-k", about_any])
    if failure is not None:
        raise CannotCheck(f"{failure} fails with every rule on. Mend that first.")
    unnoticed = []
    for rule, patch in zip(rules, patches, strict=True):
        with switched_off(*patch):
            failure = first_failure(folder, tests or [*TESTS, "-k", rule.tests])
        print(f"{rule.name:22} {failure or 'NO TEST FAILS'}", flush=True)
        if failure is None:
            unnoticed.append(rule.name)
    return unnoticed


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("rules", nargs="*", metavar="RULE", help="default: all")
    parser.add_argument("--tests", nargs="+", metavar="PATH", help="files under tests/engine")
    parser.add_argument("--list", action="store_true", help="show how each rule is switched off")
    args = parser.parse_args()
    names = [rule.name for rule in RULES]
    for pattern in args.rules:
        if not fnmatch.filter(names, pattern):
            parser.error(f"no rule is called {pattern}. Choose from {', '.join(names)}.")
    patterns = args.rules or ["*"]
    rules = [rule for rule in RULES if any(fnmatch.fnmatch(rule.name, each) for each in patterns)]
    if args.list:
        for rule in rules:
            print(f"{rule.name:22} {rule.function}: {rule.switch}")
        return 0
    with tempfile.TemporaryDirectory() as name:
        copy_source(Path(name))
        try:
            unnoticed = unnoticed_rules(Path(name), rules, args.tests)
        except (CannotCheck, subprocess.TimeoutExpired) as error:
            print(error, file=sys.stderr)
            return 2
    print(f"Tests notice {len(rules) - len(unnoticed)} of {len(rules)} rules.")
    return 1 if unnoticed else 0


if __name__ == "__main__":
    sys.exit(main())
