import pytest


@pytest.fixture(autouse=True, scope="session")
def own_cache(tmp_path_factory):
    """Keeps the lists of what texsim wrote out of the developer's home."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def no_remedies(monkeypatch):
    """Skips the search for the curb radius that a warning advises, to save time."""
    monkeypatch.setattr("texsim.scenario.checks.corners.Corners._cure", lambda *_: "")
