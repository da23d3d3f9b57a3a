import os
import subprocess
import sys

import pytest

import texsim
from texsim.cli import main, run


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], text=True, timeout=120, **options)


def test_the_version_is_printed(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"texsim {texsim.__version__}\n"


@pytest.mark.parametrize("arguments", [[], ["walk"], ["run"]])
def test_a_missing_or_unknown_word_shows_the_usage(arguments, capsys):
    assert main(arguments) == 2
    assert "usage: texsim" in capsys.readouterr().err


def test_help_loads_no_heavy_library():
    script = "import sys; from texsim.cli import main; main(['run', '-h']); print(*sys.modules)"
    words = python("-c", script, capture_output=True).stdout.split()
    assert "--trajectories" in words
    assert not {"numpy", "pydantic", "shapely", "rich", "simpy"}.intersection(words)


def test_ctrl_c_has_the_shells_status(monkeypatch):
    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(run, "execute", interrupted)
    assert main(["run", "any.toml"]) == 130


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe differently")
def test_a_closed_pipe_is_no_error_to_report():
    reader, writer = os.pipe()
    os.close(reader)
    done = python("-m", "texsim", "schema", stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")
