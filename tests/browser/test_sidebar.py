"""The list of chapters beside a page."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("width", "height"), [(1366, 650), (1280, 800)])
def test_the_present_chapter_is_in_sight_whichever_page_came_before(page, site, width, height):
    page.set_viewport_size({"width": width, "height": height})
    for name in (
        *("book/findings", "notebooks/13-batches", "notebooks/14-control-that-returns"),
        *("book/references", "notebooks/00-primer"),
    ):
        page.goto(f"{site}/{name}.html")
        expect(page.locator(".bd-sidebar-primary a.current")).to_be_in_viewport(ratio=0.99)
        assert page.evaluate("scrollY") == 0
