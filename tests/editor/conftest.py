"""One server, browser and tab for all the editor's tests."""

import shutil

import pytest

from editor.driving import Screen, Server

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
BROWSER = next(filter(None, map(shutil.which, BROWSERS)), None)


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("outer") / "designs") as server:
        yield server


@pytest.fixture
def server(shared_server):
    """With an empty folder."""
    for entry in shared_server.folder.iterdir():
        shutil.rmtree(entry, ignore_errors=True) if entry.is_dir() else entry.unlink()
    return shared_server


@pytest.fixture(scope="package")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if BROWSER is None:
        pytest.skip("there is no Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(
            executable_path=BROWSER,
            args=["--disable-gpu"],
        )


@pytest.fixture(scope="package")
def tab(browser):
    context = browser.new_context(viewport={"width": 1100, "height": 640}, reduced_motion="reduce")
    yield Screen(context.new_page())
    context.close()


@pytest.fixture
def screen(tab, server):
    """Nothing may go wrong in the page, and it may ask nothing of any other server."""
    tab.server = server
    yield tab
    tab.leave()
    troubles, tab.troubles[:] = list(tab.troubles), []
    assert troubles == []
