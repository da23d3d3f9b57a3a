import os

import pytest

from texsim.files import write_whole


def test_text_is_utf8_with_its_own_line_ends_in_a_folder_made_for_it(tmp_path):
    write_whole(tmp_path / "new" / "a.toml", "Peña\n")
    assert (tmp_path / "new" / "a.toml").read_bytes() == b"Pe\xc3\xb1a\n"


def test_a_failed_write_keeps_the_old_file_and_names_it(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.toml"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError) as failure:
        write_whole(path, b"new")
    assert failure.value.filename == str(path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")
def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(mode=0o600)
    link.symlink_to(real)
    write_whole(link, "new")
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("new", 0o600)
