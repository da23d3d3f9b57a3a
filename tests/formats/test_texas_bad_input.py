"""`texsim import texas` on files as they arrive: re-saved, mixed up or damaged."""

import random
import tomllib

import pytest
from formats.projects import EXAMPLES, Project, crossroads, lane, needs_examples, pretimed, stream

from texsim.cli import main
from texsim.formats.texas.convert import convert
from texsim.formats.texas.project import read_project
from texsim.problems import ScenarioError


@pytest.fixture
def files(tmp_path):
    return pretimed().write(tmp_path)


@pytest.fixture
def refused(tmp_path, capsys):
    """Gives the message of an import that must fail, and write nothing."""

    def run(*paths):
        out = tmp_path / "out.toml"
        assert main(["import", "texas", *map(str, paths), "-o", str(out)]) == 2
        assert not out.exists()
        return capsys.readouterr().err

    return run


def records(text):
    return [text[start : start + 80] for start in range(0, len(text), 80)]


def overwrite(path, record, column, new):
    text, at = path.read_text(), (record - 1) * 80 + column - 1
    path.write_text(text[:at] + new + text[at + len(new) :])


RESAVED = {
    "LF": lambda text: "".join(each + "\n" for each in records(text)).encode(),
    "CRLF": lambda text: "\r\n".join(records(text)).encode(),
    "CR CR LF": lambda text: "\r\r\n".join(records(text)).encode(),
    "trimmed lines": lambda text: "\r\n".join(map(str.rstrip, records(text))).encode(),
    "one final line end": lambda text: f"{text}\n".encode(),
    "a blank line after it": lambda text: f"{text}\n  \n".encode(),
    "trimmed end": lambda text: text.strip().encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: "\r\n".join(records(text)).encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
}


@pytest.mark.parametrize("change", RESAVED)
def test_a_resaved_file_reads_like_a_clean_one(change, files):
    clean = read_project(*files)
    for path in files:
        path.write_bytes(RESAVED[change](path.read_text()))
    assert read_project(*files) == clean


def test_the_scenario_goes_to_the_file_or_to_standard_output(files, tmp_path, capsys):
    command = ["import", "texas", *map(str, files)]
    overwrite(files[0], 11, 32, "   17")
    assert main(command) == 0
    printed = capsys.readouterr()
    assert tomllib.loads(printed.out)["behavior"] == {"profile": "texas"}
    assert "seeds are left out" in printed.err
    assert main([*command, "-o", str(tmp_path / "a.toml")]) == 0
    assert (tmp_path / "a.toml").read_text() == printed.out


def test_the_projects_own_files_are_never_overwritten(files):
    before = files[1].read_bytes()
    assert main(["import", "texas", *map(str, files), "-o", str(files[1])]) == 2
    assert files[1].read_bytes() == before


def test_swapped_files_are_recognised(files, refused):
    assert refused(*reversed(files)).count("Give gdvdata first and simdata second.") == 2


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "the file is empty"),
        (bytes(range(256)), "is not a text file"),
        (b'name = "Main at Oak"\n', "record 1, columns 1-15 (file mark)"),
        (b" #%&$FILE          C:\\texas\\gdv", 'record 1 is only a link to "C:\\texas\\gdv"'),
    ],
)
def test_a_file_of_another_kind_is_named(content, words, files, refused):
    files[0].write_bytes(content)
    assert f"{files[0]}: {words}" in refused(*files)


@pytest.mark.parametrize("which", [0, 1])
def test_a_file_cut_anywhere_before_its_last_field_is_refused(which, files):
    text = files[which].read_text().rstrip()
    for length in range(15, len(text), 7):
        files[which].write_text(text[:length])
        with pytest.raises(ScenarioError, match=f"{files[which].name}: the file is cut short"):
            read_project(*files)


def test_every_bad_field_of_both_files_is_reported_at_once(files, refused):
    overwrite(files[0], 6, 9, " 6O0")
    overwrite(files[0], 19, 1, "POISSON")
    overwrite(files[0], 19, 8, "  nan")
    overwrite(files[1], 4, 10, "2.00")
    lines = refused(*files).splitlines()
    assert lines[0] == (
        f'{files[0]}: record 6, columns 9-12 (leg 1, inbound length): "6O0" is not a number. '
        "Write a number from 0 to 4000 in those columns."
    )
    assert "record 19, columns 1-7 (leg 2, distribution)" in lines[1] and "NEGEXP" in lines[1]
    assert "record 19, columns 8-12 (leg 2, volume)" in lines[2]
    assert f"{files[1]}: record 4, columns 10-13 (time step): 2.00 is out of range" in lines[3]
    assert len(lines) == 4


@pytest.mark.parametrize(
    ("record", "column", "words"),
    [(13, 4, "record 13, columns 1-12"), (7, 22, "record 7, columns 21-24")],
)
def test_percentages_must_total_100(record, column, words, files, refused):
    overwrite(files[0], record, column, " 15")
    assert words in refused(*files)


def test_files_of_two_projects_are_refused(files, tmp_path, refused):
    legs = crossroads()
    legs[1].inbound = (lane("LSR", 100),)
    (tmp_path / "other").mkdir()
    other, _ = Project(legs).write(tmp_path / "other")
    assert "have 2, 2, 2, 2 inbound lanes" in refused(other, files[1])


def test_a_scenario_that_will_not_run_is_written_only_on_request(tmp_path, refused, capsys):
    legs = crossroads()
    legs[1].stream = stream("SNEGEXP", 2000, 2.0)
    files = Project(legs).write(tmp_path)
    assert "gdvdata, leg 2, as approaches.WB.headway" in refused(*files)
    assert main(["import", "texas", *map(str, files), "--force"]) == 0
    printed = capsys.readouterr()
    assert "[approaches.WB]" in printed.out and "approaches.WB.headway" in printed.err


def fuzz(files, trials, seed):
    """Damage one file at a time; anything but a result or a ScenarioError fails the test."""
    chance = random.Random(seed)
    clean = [path.read_text() for path in files]
    refusals = 0
    for _ in range(trials):
        which = chance.randrange(2)
        text = clean[which]
        filled = [at for at, letter in enumerate(text) if letter != " "]
        for _ in range(chance.randint(1, 2)):
            at = chance.choice(filled) - chance.randrange(2)
            new = "".join(chance.choices("0000123456789  -.LSRCXé\n", k=chance.randint(1, 3)))
            lost = chance.choice([len(new)] * 8 + [0, 80])
            text = text[:at] + new + text[at + lost :]
        files[which].write_text(text, encoding="utf-8")
        try:
            conversion = convert(read_project(*files))
            assert tomllib.loads(conversion.text)["approaches"]
            problems = conversion.problems
        except ScenarioError as error:
            problems = error.problems
            assert "data" in str(error)
            refusals += 1
        assert all(problem.fault and problem.remedy for problem in problems)
        files[which].write_text(clean[which])
    return refusals


def test_damaged_files_give_a_result_or_a_clear_error(files):
    assert 0 < fuzz(files, 200, seed=1) < 200


@needs_examples
@pytest.mark.parametrize("number", ["06", "14", "18", "20"])
def test_damaged_controller_and_diamond_records_give_a_clear_error(number, tmp_path):
    files = [tmp_path / name for name in ("gdvdata", "simdata")]
    for path in files:
        path.write_bytes((EXAMPLES / f"exam_{number}" / path.name).read_bytes())
    fuzz(files, 50, seed=2)
