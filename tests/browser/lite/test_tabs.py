"""One tab at a time edits a file, and no other tab loses its work. No Python is needed."""

import re

import nbformat
import pytest
from playwright.sync_api import expect
from support import SITE

pytestmark = pytest.mark.slow
CHAPTER = "10-your-own-queue.ipynb"
ELSEWHERE = "This notebook is open in another tab"
FREE = "You can edit it here now"
FIRST, SECOND, THIRD = "arrival_rate = 4.25", "fast_rate = 9", "slow_rate = 7"


def new_tab(reader, name=CHAPTER):
    reader.page = reader.context.new_page()
    reader.page.goto(f"{reader.site}/lite/notebooks/index.html?path={name}")
    return reader.page


def edit(reader, line):
    reader.retype(f"{line.split()[0]} = ", line)


def save(reader):
    reader.page.keyboard.press("Control+s")
    reader.page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")


def edit_without_saving(reader, line):
    """Stop the tab's timers first, as a browser may in a tab that is out of sight."""
    reader.button("Restore the book’s version").wait_for()
    reader.page.evaluate("""() => new Promise((done) => {
        setTimeout(done, 1000);
        const start = setTimeout;
        window.setTimeout = (action, delay) => (delay >= 100 ? 0 : start(action, delay));
        window.restartTimers = () => void (window.setTimeout = start);
    })""")
    edit(reader, line)


def is_waiting(tab, message=ELSEWHERE):
    expect(tab.get_by_text(message)).to_be_visible()
    expect(tab.locator("#main")).to_be_hidden()
    expect(tab.locator("button:visible")).to_have_text(["Edit in this tab"])


def take_over(reader, tab):
    reader.page = tab
    with tab.expect_event("load"):
        reader.button("Edit in this tab").click()


def shows(reader, *lines):
    for line in lines:
        expect(reader.line(line)).to_be_visible()


def test_three_tabs_take_turns_and_each_gets_every_edit_of_the_others(reader):
    first = reader.open()
    second, third = new_tab(reader), new_tab(reader)
    is_waiting(second)
    is_waiting(third)

    reader.page = first
    edit_without_saving(reader, FIRST)
    take_over(reader, second)
    edit(reader, SECOND)
    take_over(reader, third)
    edit(reader, THIRD)
    is_waiting(second)
    first.evaluate("restartTimers()")
    take_over(reader, first)
    shows(reader, FIRST, SECOND, THIRD)
    is_waiting(third)
    expect(reader.file(re.compile("^10-"))).to_have_count(1)  # no copy was needed


def test_a_reload_keeps_the_lock_and_leaving_or_closing_gives_it_up(reader):
    first = reader.open()
    second = new_tab(reader)
    is_waiting(second)
    reader.page = first
    first.reload()
    edit(reader, FIRST)
    first.get_by_role("link", name="Back to the book").click()
    is_waiting(second, FREE)

    first.go_back()
    edit(reader, SECOND)
    is_waiting(second)
    save(reader)
    first.close()
    is_waiting(second, FREE)
    take_over(reader, second)
    shows(reader, FIRST, SECOND)


def test_a_page_that_is_kept_for_back_frees_the_file_and_reads_it_anew_on_return(reader):
    announce = "(type) => dispatchEvent(new PageTransitionEvent(type, { persisted: true }))"
    first = reader.open()
    save(reader)
    first.evaluate(announce, "pagehide")  # Playwright turns the browser's own cache off
    second = new_tab(reader)
    edit(reader, SECOND)
    save(reader)
    second.close()
    reader.page = first
    with first.expect_event("load"):
        first.evaluate(announce, "pageshow")
    shows(reader, SECOND)


def test_closing_warns_of_an_edit_that_is_not_saved_and_a_waiting_tab_never_warns(reader):
    first = reader.open()
    edit_without_saving(reader, FIRST)
    with first.expect_event("dialog") as warning:
        first.close(run_before_unload=True)
    warning.value.dismiss()

    second = new_tab(reader)
    take_over(reader, second)
    is_waiting(first, re.compile(f"{ELSEWHERE}|{FREE}"))
    first.on("dialog", lambda dialog: dialog.dismiss())
    with first.expect_event("close"):
        first.close(run_before_unload=True)


def test_a_frozen_tab_loses_the_lock_and_on_waking_keeps_its_last_edit_as_a_copy(reader):
    first = reader.open()
    edit_without_saving(reader, FIRST)
    debugger = reader.context.new_cdp_session(first)
    debugger.send("Debugger.enable")
    debugger.send("Debugger.pause")
    second = new_tab(reader)
    take_over(reader, second)
    edit(reader, SECOND)
    save(reader)

    debugger.send("Debugger.disable")
    is_waiting(first)
    reader.page = first
    reader.named_copy().click()
    first.get_by_text("This is your own notebook").wait_for()
    shows(reader, FIRST)
    reader.page = second
    second.reload()
    shows(reader, SECOND, "arrival_rate = 5")


def test_an_open_notebook_is_not_renamed_deleted_or_replaced_until_it_is_closed(reader, tmp_path):
    name, refusal = "my desk.ipynb", "my desk.ipynb is open in another tab. Close that tab"
    reader.store_as_released()
    files, notebook = reader.page, reader.open_file(name)
    edit(reader, FIRST)

    reader.page = files
    reader.rename(name, "renamed.ipynb")
    reader.is_refused(refusal)
    reader.delete(name)
    reader.is_refused(refusal)
    nbformat.write(nbformat.v4.new_notebook(), tmp_path / name)
    reader.upload(tmp_path / name)
    files.locator(".jp-Dialog button", has_text="Overwrite").click()
    reader.is_refused(refusal)

    reader.page = notebook
    edit(reader, SECOND)
    save(reader)
    notebook.close()
    reader.page = files
    reader.rename(name, "renamed.ipynb")
    reader.open_file("renamed.ipynb")
    shows(reader, FIRST, SECOND)


def test_edits_that_cannot_be_stored_can_be_downloaded_from_the_tab_that_gave_way(reader):
    first = reader.open()
    edit_without_saving(reader, FIRST)
    first.evaluate("() => { IDBObjectStore.prototype.put = () => { throw new Error('Full'); }; }")
    take_over(reader, new_tab(reader))
    reader.page = first
    expect(first.get_by_text("could not be saved. Download them")).to_be_visible()
    assert any(FIRST in cell.source for cell in reader.notebook().cells)


@pytest.fixture
def plain_http(reader):
    """The site under a name that a browser does not trust, answered from its folder."""

    def answer(route):
        path = SITE / route.request.url.removeprefix(f"{reader.site}/").partition("?")[0]
        return route.fulfill(path=path) if path.is_file() else route.fulfill(status=404)

    reader.site = "http://book.test"
    reader.context.route(f"{reader.site}/**", answer)


def test_without_locks_an_edit_that_would_overwrite_or_be_lost_goes_to_a_copy(reader, plain_http):
    def keeps_as_a_copy(tab, line):
        reader.page = tab
        edit(reader, line)
        is_waiting(tab, FREE)
        name = reader.named_copy().text_content()
        reader.named_copy().click()
        tab.get_by_text("This is your own notebook").wait_for()
        shows(reader, line)
        return name

    first = reader.open()
    assert first.evaluate("navigator.locks") is None
    second = new_tab(reader)
    edit(reader, SECOND)
    save(reader)
    copy = keeps_as_a_copy(first, FIRST)

    reader.page = second
    second.reload()
    shows(reader, SECOND, "arrival_rate = 5")
    reader.rename(copy, "renamed.ipynb")
    expect(reader.file("renamed.ipynb")).to_be_visible()
    keeps_as_a_copy(first, THIRD)
