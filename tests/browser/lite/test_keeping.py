"""No work is lost. No Python is needed."""

import io
import re

import nbformat
import pypdf
import pytest
from playwright.sync_api import expect
from support import SITE

pytestmark = pytest.mark.slow
CHAPTER = "10-your-own-queue.ipynb"
MINE = "arrival_rate = 4.25"
DATED = r" \d{4}-\d\d-\d\d at \d\d\.\d\d\.\d\d"


def test_an_edit_is_downloaded_survives_a_reload_and_outlives_restoring(reader):
    page = reader.open()
    expect(page.locator("#book-newer")).to_be_hidden()
    reader.retype("arrival_rate = 5", MINE)
    saved = reader.download()
    assert saved.suggested_filename == CHAPTER
    nbformat.validate(edited := nbformat.read(saved.path(), 4))
    book = nbformat.read(SITE / "_sources" / "notebooks" / CHAPTER, 4)
    assert [(cell.source, cell.get("outputs")) for cell in edited.cells[1:]] == [
        (cell.source.replace("arrival_rate = 5", MINE), cell.get("outputs"))
        for cell in book.cells[1:]
    ]

    page.keyboard.press("Control+s")
    expect(page.locator(".jp-Dialog")).to_have_count(0)
    page.get_by_role("link", name="Back to the book").click()
    page.get_by_role("link", name="Run in your browser").click()
    expect(reader.line(MINE)).to_be_visible()

    page.once("dialog", lambda dialog: dialog.dismiss())
    reader.button("Restore the book’s version").click()
    expect(reader.line(MINE)).to_be_visible()
    asked = []
    page.once("dialog", lambda dialog: asked.append(dialog.message) or dialog.accept())
    with page.expect_event("load"):
        reader.button("Restore the book’s version").click()
    expect(reader.line("arrival_rate = 5")).to_be_visible()
    copy = reader.named_copy().text_content()
    assert re.fullmatch(f"10-your-own-queue{DATED}.ipynb", copy)
    assert copy in asked[0]
    reader.open_file(copy)
    assert reader.notebook().cells == edited.cells


def test_an_edit_is_saved_without_being_asked(reader):
    first = reader.open()
    reader.retype("arrival_rate = 5", MINE)
    first.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
    first.reload()
    expect(reader.line(MINE)).to_be_visible()


def test_a_renamed_notebook_opens_again_and_renaming_destroys_nothing(reader):
    name = "desk #2 & más.ipynb"
    reader.open()
    reader.retype("arrival_rate = 5", MINE)
    reader.rename(CHAPTER, name)
    reader.file(name).wait_for()  # the list is drawn afresh, which would end another renaming
    for old, new, refusal in [
        ("01-model.ipynb", name, "already"),
        (name, "5% more.ipynb", "cannot hold the sign %"),
        (name, "desk", "must end in .ipynb"),
    ]:
        reader.rename(old, new)
        reader.is_refused(refusal)

    page = reader.open_file(name)
    page.reload()
    expect(reader.line(MINE)).to_be_visible()
    expect(page.get_by_text(f"your own notebook, {name}")).to_be_visible()
    expect(reader.button("Restore the book’s version")).to_be_hidden()
    assert reader.download().suggested_filename == name


def test_a_notebook_that_an_earlier_release_kept_opens_whole(reader, tmp_path):
    kept = reader.store_as_released()
    reader.open_file("my desk.ipynb")
    assert reader.notebook().cells == kept.cells
    expect(reader.button("Download the report")).to_be_visible()

    nbformat.write(kept, path := tmp_path / CHAPTER)
    reader.upload(path)
    reader.page.locator(".jp-Dialog button", has_text="Overwrite").click()
    page = reader.open_file(CHAPTER)
    expect(page.get_by_text("The book has a newer version")).to_be_visible()
    assert reader.notebook().cells == kept.cells


def test_a_readers_files_can_be_uploaded_edited_duplicated_downloaded_and_deleted(reader, tmp_path):
    (tmp_path / "notes.txt").write_text("first")
    reader.upload(tmp_path / "notes.txt")
    reader.open_file("notes.txt")
    expect(reader.page.locator("#book-status")).to_contain_text("Any edit is saved")
    reader.retype("first", "second")
    reader.choose(reader.file("notes.txt"), "Duplicate")
    copy = reader.file(re.compile(f"^notes{DATED}.txt$"))
    with reader.page.expect_download() as saved:
        reader.choose(copy, "Download")
    assert saved.value.path().read_text() == "second"
    reader.delete(saved.value.suggested_filename)
    expect(copy).to_have_count(0)
    expect(reader.file("notes.txt")).to_be_visible()


def test_copies_are_named_by_the_readers_clock_and_none_replaces_another(reader):
    session = reader.context.new_cdp_session(reader.page)
    session.send("Emulation.setTimezoneOverride", {"timezoneId": "Asia/Tokyo"})
    first, second = (f"01-model 2030-06-01 at 08.05.{second}.ipynb" for second in ("09", "10"))
    reader.page.clock.set_fixed_time("2030-05-31T23:05:09Z")
    reader.choose(reader.file("01-model.ipynb"), "Duplicate")
    reader.choose(reader.file(first), "Duplicate")
    reader.page.clock.set_fixed_time("2030-05-31T23:05:10Z")
    expect(reader.file(second)).to_be_visible()
    expect(reader.file(re.compile("^01-model"))).to_have_count(3)


def test_an_upload_whose_name_could_not_be_opened_is_refused_with_the_reason(reader, tmp_path):
    for name in ("5% more.ipynb", "a%20b.ipynb"):
        nbformat.write(nbformat.v4.new_notebook(), tmp_path / name)
        reader.upload(tmp_path / name)
        reader.is_refused("A name cannot hold the sign %.")


def test_printing_gives_the_whole_notebook(reader):
    page = reader.open()
    ending = page.locator(".jp-Cell").last.locator(".jp-MarkdownOutput p").last.text_content()
    pages = [sheet.extract_text() for sheet in pypdf.PdfReader(io.BytesIO(page.pdf())).pages]
    text = " ".join(" ".join(pages).split())
    assert len(pages) > 1
    assert "Your own queue" in pages[0]
    assert "price = None" in text
    assert text.split()[-3:] == ending.split()[-3:]
