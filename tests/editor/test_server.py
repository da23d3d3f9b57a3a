"""The server is its user's alone, and writes whole or not at all."""

import codecs
import socket
from urllib.parse import urlsplit

import pytest

from texsim.cli import main
from texsim.editor.guard import LARGEST_REQUEST
from texsim.scenario.io import ready_scenarios

TEXT = ready_scenarios.find("yield")


def test_only_its_own_page_with_the_token_is_answered(server):
    address = urlsplit(server.address)
    assert address.hostname == "127.0.0.1"
    assert len(address.path) > 30
    assert server.request("GET", "")[0] == 200
    assert server.request("POST", "ask/files", "{}", Origin=f"http://{address.netloc}")[0] == 200
    for path in ("/", "/main.js", "/ask/files", f"{address.path[:-2]}/"):
        assert server.request("GET", path)[0] == 403
    assert server.request("GET", "", Host=f"example.test:{address.port}")[0] == 403
    for origin in ("http://example.test", "null", "http://127.0.0.1:1"):
        assert server.request("POST", "ask/files", "{}", Origin=origin)[0] == 403
    assert server.request("GET", "../server.py")[0] == 404


def test_a_request_may_not_be_too_large(server):
    too_long = {"Content-Length": str(LARGEST_REQUEST + 1)}
    assert server.request("POST", "ask/files", **too_long)[0] == 413
    unannounced = iter([b" " * LARGEST_REQUEST, b"{}"])
    assert server.request("POST", "ask/files", unannounced)[0] == 413


def test_nothing_outside_the_folder_is_read_or_written(server):
    outside = server.folder.parent / "private.toml"
    outside.write_text(TEXT)
    (server.folder / "link.toml").symlink_to(outside)
    for name in ("../private.toml", str(outside), "link.toml"):
        for answer in (
            server.ask("open", name=name),
            server.ask("image", name=name),
            server.ask("save", name=name, text="", aerial=None, stamp=None, replace=True),
        ):
            assert "outside the editor's folder" in answer["refused"]
        told = server.ask("describe", design={"text": f"{TEXT}[emissions]\nrate_file = '{name}'"})
        assert "outside the editor's folder" in told["problems"][0]["fault"]
        told = server.ask("describe", design={"text": f"base = '{name}'"})
        assert "outside the editor's folder" in told["problems"][0]["fault"]
    assert (
        "End its name in .toml"
        in server.ask("save", name="a.py", text="", aerial=None, stamp=None)["refused"]
    )
    assert "refused" in server.ask("keep-draft", draft="../../../x", contents={})
    assert server.ask("files")["files"] == []
    assert outside.read_text() == TEXT


def test_opening_and_saving_every_ready_scenario_changes_no_byte(server):
    for name in ready_scenarios.names():
        path, original = server.folder / f"{name}.toml", ready_scenarios.find(name).encode()
        path.write_bytes(original)
        design = server.ask("open", name=path.name)
        told = server.ask("describe", design=design)
        assert [each for each in told["problems"] if each["level"] == "error"] == []
        for target, stamp in ((path.name, design["stamp"]), (f"{name}-copy.toml", None)):
            assert "path" in server.ask(
                "save", name=target, text=told["text"], aerial=None, stamp=stamp
            )
            assert (server.folder / target).read_bytes() == original


@pytest.mark.parametrize("mark", [b"", codecs.BOM_UTF8])
def test_a_file_from_windows_keeps_its_line_ends(server, mark):
    original = mark + TEXT.replace("\n", "\r\n").encode()
    (server.folder / "a.toml").write_bytes(original)
    design = server.ask("open", name="a.toml")
    server.ask(
        "save", name="a.toml", text=design["text"] + "# é\n", aerial=None, stamp=design["stamp"]
    )
    assert (server.folder / "a.toml").read_bytes() == original + "# é\r\n".encode()


def test_the_second_of_two_tabs_is_told_of_the_first(server):
    (server.folder / "a.toml").write_text(TEXT)
    stamp = server.ask("open", name="a.toml")["stamp"]
    answers = [
        server.ask("save", name="a.toml", text=TEXT + words, aerial=None, stamp=seen)
        for words, seen in (("# 1", stamp), ("# 2", stamp), ("# 3", None))
    ]
    assert [each.get("conflict") for each in answers] == [None, "changed", "exists"]
    assert (server.folder / "a.toml").read_text() == TEXT + "# 1"


def test_the_command_says_what_is_wrong_with_its_arguments(capsys):
    assert main(["edit", "eight-phse", "--no-browser"]) == 2
    assert 'ready scenario "eight-phase"' in capsys.readouterr().err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["edit", "--no-browser", f"--port={taken.getsockname()[1]}"]) == 2
    assert "Choose another." in capsys.readouterr().err
