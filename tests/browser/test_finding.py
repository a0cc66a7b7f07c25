"""Finding a place in the book, and finding it again: the drawers and Back."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow
DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
SCREENS = pytest.mark.parametrize("screen", [DESKTOP, PHONE], ids=["desktop", "phone"])


@SCREENS
@pytest.mark.parametrize("far", [False, True], ids=["first link", "last link"])
@pytest.mark.parametrize("start", ["#", "0"], ids=["to this page", "to another"])
def test_back_from_a_link_in_a_proof_finds_the_proof_open(page, site, settle, screen, start, far):
    page.set_viewport_size(screen)
    page.goto(f"{site}/notebooks/06-stationary-start.html")
    links = page.locator(f"details.proof:not(details *) > p a.mention[href^='{start}']")
    link = links.last if far else links.first
    summary = link.locator("xpath=ancestor::details/summary")
    summary.evaluate("summary => summary.scrollIntoView({ block: 'center' })")
    settle(page)
    summary.click()
    for _ in range(2):  # typesetting may push it off the screen again
        link.scroll_into_view_if_needed()
        settle(page)
    top = link.bounding_box()["y"]
    for _ in range(2):  # the second time with no scrolling in between
        link.click()
        page.wait_for_url(lambda url: not url.endswith("stationary-start.html"))
        settle(page)
        page.go_back()
        settle(page)
        expect(link).to_be_visible()
        assert link.bounding_box()["y"] == pytest.approx(top, abs=30)  # a line


def test_reload_keeps_open_only_what_was_left_open(page, site, settle):
    page.goto(f"{site}/notebooks/03-thresholds.html")
    first, second = (page.locator("details.solution").nth(n) for n in range(2))
    for fold in (first, second, first):
        fold.locator("summary").first.click()
    for _ in range(2):
        settle(page)
        page.reload()
        assert [fold.evaluate("fold => fold.open") for fold in (first, second)] == [False, True]


@pytest.mark.parametrize("width", [360, 1000])
def test_the_contents_drawer_closes_on_the_section_that_was_picked(page, site, settle, width):
    page.set_viewport_size({"width": width, "height": 740})
    page.goto(f"{site}/notebooks/03-thresholds.html")
    drawer = page.locator("dialog[open]")
    for name in ("Exercises", "Exercises", "Blackwell optimality"):
        page.mouse.wheel(0, 400)
        settle(page)
        page.locator(".secondary-toggle").click()
        drawer.get_by_role("link", name=name).click()
        expect(drawer).to_have_count(0)
        settle(page)
        assert 0 <= page.get_by_role("heading", name=name).bounding_box()["y"] < 150


def test_the_drawer_of_chapters_closes_on_the_present_chapter(page, site):
    page.goto(f"{site}/notebooks/03-thresholds.html")
    page.locator(".primary-toggle:visible").click()
    page.locator("dialog[open] a.current").click()
    expect(page.locator("dialog[open]")).to_have_count(0)
