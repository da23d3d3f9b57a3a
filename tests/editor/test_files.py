"""Starting, saving and never losing work, in a real browser."""

import csv
import tomllib

from formats import counted, networks, projects

from editor.driving import Screen, Server
from texsim.scenario.io import ready_scenarios

DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def test_a_ready_scenario_is_saved_as_it_is_and_then_listed(screen):
    screen.go().press("Signs", "Two-way stop", "Save")
    screen.page.locator("dialog input").press("Enter")
    screen.see_saved()
    saved = screen.server.folder / "two-way-stop.toml"
    assert saved.read_bytes() == ready_scenarios.find("two-way-stop").encode()
    screen.press("All designs", "two-way-stop.toml", "Volumes")
    screen.type("NB L volume", "31")
    screen.save()
    assert saved.read_text() == ready_scenarios.find("two-way-stop").replace("L = 30", "L = 31")


def test_a_dropped_count_gives_a_design_with_the_chosen_hour(screen):
    screen.go().page.evaluate(DROP, ["elm.csv", counted.text_of(counted.wide(), ",")])
    screen.see("peak hour factor")
    screen.page.locator("dialog select").first.select_option(index=0)
    screen.see("1,248 vehicles in the hour")
    screen.see("guessed from the volumes")
    screen.press("Open")
    screen.page.wait_for_selector(".shell")
    # From 11:30 the weights add up to 16, and NB's are the first three movements.
    assert screen.leg("NB")["volume"] == {"L": 16, "T": 32, "R": 48}
    assert screen.page.locator(".problems .error").count() == 0


def test_synchro_and_texas_files_open_with_their_notes(screen, tmp_path):
    with (tmp_path / "net.csv").open("w", newline="") as file:
        csv.writer(file).writerows(networks.rows_of())
    screen.go().upload("Start from your own data", tmp_path / "net.csv")
    screen.see("Traffic arrives at random")
    assert "Café St" in screen.page.locator("dialog select").first.text_content()
    screen.press("Open")
    screen.page.wait_for_selector(".shell")
    assert "Café St" in screen.keys["name"]
    screen.press("All designs")
    files = projects.Project().write(tmp_path)
    screen.upload("Start from your own data", files[0])
    screen.see("Choose its gdvdata and simdata together")
    screen.press("Cancel")
    screen.upload("Start from your own data", *files)
    screen.page.locator("dialog .main:enabled").click()
    screen.page.wait_for_selector(".shell")
    assert screen.keys["behavior"]["profile"] == "texas"


def test_a_file_that_changed_meanwhile_is_not_silently_replaced(screen):
    screen.edit("two-way-stop").press("Volumes")
    screen.type("NB L volume", "31")
    theirs = screen.file.read_text() + "# From another tab.\n"
    screen.file.write_text(theirs)
    screen.press("Save")
    screen.see("site.toml has changed")
    screen.press("Cancel")
    assert screen.file.read_text() == theirs
    screen.page.evaluate("dispatchEvent(new Event('focus'))")
    screen.see("changed by another program or tab")
    screen.press("Save", "Replace it")
    screen.see_saved()
    assert "L = 31" in screen.file.read_text()
    assert screen.file.with_suffix(".toml.bak").read_text() == theirs


def test_unsaved_work_survives_a_reload_and_a_stopped_server(screen, browser):
    folder = screen.server.folder
    screen.edit("two-way-stop").press("Volumes")
    for volume in ("33", "31", "32"):
        screen.type("NB L volume", volume)
    screen.press("Undo")
    screen.page.reload()
    screen.page.wait_for_selector(".saved.not")
    for steps, volume in (([], 31), (["Undo"], 33), (["Redo", "Redo"], 32), (["Undo"], 31)):
        screen.press(*steps)
        assert screen.leg("NB")["volume"]["L"] == volume
    screen.leave()

    # Another server and another browser know of it only through the folder.
    with Server(folder, "site.toml") as second, browser.new_context() as context:
        other = Screen(context.new_page(), second).go()
        other.press("Restore them")
        other.page.wait_for_selector(".saved.not")
        assert other.leg("NB")["volume"]["L"] == 31
        second.process.terminate()
        second.process.wait()
        other.press("File")
        other.the("Scenario file, as TOML").fill(other.text + "# Typed too late.\n")
        other.see("server has stopped")
        with other.page.expect_download() as download:
            other.button("Download the scenario").click()
        assert download.value.path().read_text().endswith("# Typed too late.\n")
        assert "Typed too late" in other.page.evaluate("JSON.stringify(localStorage)")
    assert tomllib.loads(screen.file.read_text())["approaches"]["NB"]["volume"]["L"] == 30
