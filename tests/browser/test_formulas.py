import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow
CHAPTER = "notebooks/02-value-iteration.html"
WAITING_IN_VIEW = """() => [...document.querySelectorAll(".math:not(.typeset)")].filter((f) => {
  const { top, bottom } = f.getBoundingClientRect();
  return f.checkVisibility() && bottom > 0 && top < innerHeight;
}).length"""


def test_only_formulas_near_the_screen_are_typeset(page, site, settle):
    page.goto(f"{site}/{CHAPTER}")
    settle(page)
    assert page.locator(".typeset").count() < page.locator(".math").count() / 10
    proof = page.locator("details.proof").last
    proof.scroll_into_view_if_needed()
    settle(page)
    assert page.evaluate(WAITING_IN_VIEW) == 0
    assert proof.locator(":scope > p mjx-container").count() == 0
    proof.locator("summary").first.click()
    expect(proof.locator(":scope > p mjx-container").first).to_be_visible()
    assert page.evaluate(WAITING_IN_VIEW) == 0


@pytest.mark.parametrize("anchoring", ["auto", "none"])  # not every browser anchors its scrolling
def test_a_link_lands_on_its_anchor_and_typesetting_moves_nothing(page, site, settle, anchoring):
    page.goto(f"{site}/{CHAPTER}#exercises")
    page.add_style_tag(content=f"* {{ overflow-anchor: {anchoring} }}")
    settle(page)
    assert 0 <= page.locator("#exercises").bounding_box()["y"] < 150
    for equation in page.locator("div.math[id^='equation-']").all()[::-3]:
        page.evaluate(f"location.hash = '{equation.get_attribute('id')}'")
        settle(page)
        assert 0 <= equation.bounding_box()["y"] < 150
        assert page.evaluate(WAITING_IN_VIEW) == 0


def test_a_command_that_mathjax_has_to_fetch_is_typeset(page, site):
    def with_rare_command(route):
        formula = r'<span class="math" id="rare">\(\boldsymbol{x}\)</span>'
        text = route.fetch().text().replace("</h1>", f"</h1>{formula}")
        route.fulfill(body=text, content_type="text/html")

    page.route(f"**/{CHAPTER}", with_rare_command)
    page.goto(f"{site}/{CHAPTER}")
    expect(page.locator("#rare mjx-container")).to_have_count(1)


def test_back_and_reload_return_to_the_line_that_was_being_read(page, site, settle):
    page.goto(f"{site}/{CHAPTER}")
    line = page.locator("#exercises > p").first
    for paragraph in [*page.locator("article section > p").all()[:40:8], line]:
        paragraph.evaluate("p => p.scrollIntoView({ block: 'center' })")
        settle(page)
    page.wait_for_function("history.state?.place")
    settle(page)
    top = line.bounding_box()["y"]
    equation = page.locator("div.math[id^='equation-']").first.get_attribute("id")
    for address in (f"{CHAPTER}#{equation}", "book/notes.html", None):
        if address:
            page.goto(f"{site}/{address}")
            settle(page)
            page.go_back()
        else:
            page.reload()
        settle(page)
        assert line.bounding_box()["y"] == pytest.approx(top, abs=30)  # a line


def test_no_line_breaks_between_a_formula_and_its_bracket_or_full_stop(page, site):
    page.goto(f"{site}/{CHAPTER}")
    neighbours = page.locator("article p span.math:not(.unbroken > *)").evaluate_all(
        "all => all.map((f) => [f.previousSibling?.data ?? '', f.nextSibling?.data ?? ''])"
    )
    assert len(neighbours) > 50
    assert [before for before, _ in neighbours if before.endswith("(")] == []
    assert [after for _, after in neighbours if after.startswith((".", ",", ")", "-th"))] == []
    assert {text[-1] for text in page.locator(".unbroken").all_text_contents()} >= {".", ","}
