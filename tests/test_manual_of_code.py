"""The manual's pages about the code stay true to it."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
ENGINE = ROOT / "texsim" / "engine"
BUILDING = ROOT / "texsim" / "simulation" / "building"
FITTED = re.compile(r"\bfitted\b", re.IGNORECASE)


def rows_under(page, heading):
    """The cells of each row of the tables in one section."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    section = text.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = [line.split("|")[1:-1] for line in section.splitlines() if line.startswith("| ")]
    return rows[1:]


def names_in(cell):
    return re.findall(r"`([^`]+)`", cell)


def test_each_rule_is_where_the_manual_says():
    rows = rows_under("code.md", "To change a rule")
    assert len(rows) > 10
    for _, files, names in rows:
        source = "".join((ENGINE / name).read_text(encoding="utf-8") for name in names_in(files))
        for name in names_in(names):
            assert re.search(rf"^(def|class) {name}\b", source, re.MULTILINE), name


def constants_of(source):
    """The name, value and docstring of each. A docstring covers the run of constants above it."""
    module = ast.parse(source)
    rules = [each for each in module.body if getattr(each, "name", "") == "BehaviorParameters"]
    run = []
    for node in [*module.body, *(line for each in rules for line in each.body), ast.Pass()]:
        if isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.target if isinstance(node, ast.AnnAssign) else node.targets[0]
            run.append((ast.unparse(target), getattr(node.value, "value", None)))
        else:
            words = node.value.value if isinstance(node, ast.Expr) else ""
            yield from ((name, value, words) for name, value in run)
            run = []


def fitted_in(source):
    """Where a module's own docstring says so, all are fitted that are not assumed."""
    are_all = FITTED.search(ast.get_docstring(ast.parse(source)) or "")
    return {
        name
        for name, _, words in constants_of(source)
        if FITTED.search(words) or (are_all and "Assumed" not in words)
    }


def sources():
    """By the names that the table of fitted constants gives the files."""
    return {
        path.relative_to(base).as_posix(): path.read_text(encoding="utf-8")
        for folder, base in ((ENGINE, ENGINE), (BUILDING, BUILDING.parent))
        for path in folder.rglob("*.py")
    }


def listed_as_fitted():
    """The value, if one is given, by file and name."""
    return {
        (names_in(file)[0], name): value
        for file, constants, *_ in rows_under("model.md", "Fitted constants")
        for name, value in re.findall(r"`(\w+)`(?: = ([-\d.]+))?", constants)
    }


def test_a_constant_is_known_as_fitted_by_its_docstring_or_its_modules():
    source = 'A = 1\nB = 2\n"""Fitted to x."""\nC = 3\n"""Assumed."""\nD = 4\n'
    assert fitted_in(source) == {"A", "B"}
    assert fitted_in(f'"""All are fitted."""\n{source}') == {"A", "B", "D"}


def test_every_constant_described_as_fitted_is_in_the_manuals_table():
    fitted = {(file, name) for file, source in sources().items() for name in fitted_in(source)}
    # These are the HCM's own, and only stand above one that is fitted.
    published = {"MAJOR_LEFT", "MINOR_THROUGH", "MINOR_LEFT", "T_JUNCTION_LEFT"}
    missing = {each for each in fitted - set(listed_as_fitted()) if each[1] not in published}
    assert len(fitted) > 30
    assert not missing, "Add these to the fitted constants in docs/model.md."


def test_the_table_of_fitted_constants_has_the_codes_values():
    files = sources()
    for (file, name), listed in listed_as_fitted().items():
        values = {each: value for each, value, _ in constants_of(files[file])}
        assert name in values, f"{file} has no {name}."
        assert not listed or float(listed) == values[name], f"{name} in docs/model.md"
