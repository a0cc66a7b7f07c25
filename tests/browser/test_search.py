"""The search leads to the numbered thing, or to the word."""

import re
from pathlib import Path
from urllib.parse import urlencode

import pytest
from _ext.site.search import passages
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from support import SITE

pytestmark = pytest.mark.slow
DESKTOP, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
SCREENS = pytest.mark.parametrize("screen", [DESKTOP, PHONE], ids=["desktop", "phone"])


def found(page, site, query):
    """The addresses that a search lists."""
    page.goto(f"{site}/search.html?{urlencode({'q': query})}")
    expect(page.locator(".search-summary")).to_contain_text(re.compile("finished|not match"))
    return page.locator("ul.search > li > a").evaluate_all("links => links.map(a => a.href)")


@SCREENS
@pytest.mark.parametrize(
    ("query", "words"), [("prop 3.3", "Proposition 3.3"), ("(B.1)", ""), ("TABLE 5", "Table 5")]
)
def test_the_first_result_for_a_numbered_thing_shows_it(page, site, settle, screen, query, words):
    page.set_viewport_size(screen)
    page.goto(f"{site}/book/notes.html")
    page.get_by_role("button", name="Search").first.click()
    page.keyboard.type(f"{query}\n")
    page.locator("ul.search > li > a").first.click()
    page.wait_for_url("**/notebooks/*")
    settle(page)
    thing = page.locator(":is(section, .admonition):has(> span:target), :not(span):target")
    assert 0 <= thing.bounding_box()["y"] < 150
    assert thing.is_visible()
    assert words in thing.inner_text()


@pytest.mark.parametrize(
    ("query", "place"),
    [
        ("Theorem 6.1", "06-stationary-start.html#theorem-6-1"),
        ("proof of thm. 6.1", "06-stationary-start.html#theorem-6-1"),
        ("Theorem E.2", "#equation-e-2"),  # there is none, so whatever has that number
        ("Fig.3", "08-results-undiscounted.html#figure-3"),
        ("tables 1-4", "07-results-discounted.html#table-1"),
        ("fact 1.2", "01-model.html#fact-1-2"),
        ("Exercise  3.2", "03-thresholds.html#exercise-3-2"),
        ("Chapter 9", "09-direct-method.html"),
        ("ch14", "14-control-that-returns.html"),
        ("(3.1)", "03-thresholds.html#equation-3-1"),
        ("b.2", "#equation-b-2"),
        ("eq 3A", "03-thresholds.html#equation-3a"),
        ("equation (c.1)", "04-discounted-saving.html#equation-c-1"),
        ("Prop. C.1", "04-discounted-saving.html#proposition-c-1"),
        ("(13.1)", "13-batches.html#equation-13-1"),
    ],
)
def test_a_numbered_thing_may_be_typed_in_any_way(page, site, query, place):
    assert found(page, site, query)[0].endswith(place)


def test_the_search_knows_everything_that_the_pages_mention(page, site):
    found(page, site, "queue")
    things = page.locator("#numbered").evaluate("list => JSON.parse(list.textContent)")
    known = {f"{Path(thing['page']).name}.html#{thing['anchor']}".rstrip("#") for thing in things}
    claims = BeautifulSoup(
        (SITE / "notebooks/checking-the-claims.html").read_bytes(), "html.parser"
    )
    mentioned = {link["href"] for link in claims.select("a.mention")}
    assert len(mentioned) > 10
    assert mentioned <= known


def test_the_headings_that_name_a_result_follow_it(page, site):
    first, *others = found(page, site, "Proposition 3.3")
    assert first.endswith("03-thresholds.html#proposition-3-3")
    assert any("checking-the-claims.html#proposition-3-3" in link for link in others[:3])


@pytest.mark.parametrize("query", ["Table 99", "week 5", "5", "(", "rate 3.1"])
def test_a_query_that_names_nothing_leads_to_no_numbered_thing(page, site, query):
    assert [link for link in found(page, site, query) if re.search(r"#[a-z]+-\d", link)] == []


def has_word(link, word):
    """Whether a result has the whole word: on its page, or as the name that it lists."""
    name, _, anchor = link.partition("#")
    article = BeautifulSoup((SITE / name.partition("?")[0]).read_bytes(), "html.parser").article
    text = anchor if anchor.startswith("tempctrl.") else article.get_text(" ")
    return bool(re.search(rf"\b{word}(e?s|ed|ings?)?\b", text, re.IGNORECASE))


def test_whole_words_come_before_parts_of_words(page, site):
    parts = 0
    for word in ("Olver", "earn", "cross"):  # in solver, learn and across
        whole = [has_word(link.removeprefix(f"{site}/"), word) for link in found(page, site, word)]
        assert whole == sorted(whole, reverse=True)
        quote = page.locator("ul.search p.context").first
        expect(quote).to_contain_text(re.compile(rf"\b{word}", re.IGNORECASE))
        parts += whole.count(False)
    assert parts


@pytest.mark.parametrize(
    ("query", "places"),
    [
        ("Blackwell", ["03-"]),
        ("abandon", ["11-", "12-"]),
        ("reneging", ["12-"]),
        ("uniformization", ["01-"]),
    ],
)
def test_search_finds_a_chapter_by_a_word_its_synonym_or_its_spelling(page, site, query, places):
    links = found(page, site, query)
    assert [place for place in places if not any(f"/{place}" in link for link in links)] == []


def test_search_lists_pages_before_attributes_unless_code_is_typed(page, site):
    links = found(page, site, "threshold")
    assert "/03-thresholds.html" in links[0]
    attributes = [n for n, link in enumerate(links) if link.endswith(".threshold")]
    assert min(attributes) > max(n for n, link in enumerate(links) if "/notebooks/" in link)
    assert found(page, site, "saved_cost_from")[0].endswith(".saved_cost_from")


def test_a_search_result_quotes_prose_and_not_menus_or_tex(page, site):
    links = found(page, site, "Blackwell")
    quotes = page.locator("ul.search p.context")
    expect(quotes).to_have_count(sum("#tempctrl." not in link for link in links))
    for quote in quotes.all_inner_texts():
        assert len(quote) > 20
        assert not re.search(r"\\|Takeaways|Hide the|\.pdf", quote)


def follow_first(page, site, settle, query):
    """Open the first result, and give the first word that is marked there."""
    found(page, site, query)
    page.locator("ul.search > li > a").first.click()
    page.wait_for_url(re.compile("passage="))
    settle(page)
    return page.locator("article mark").first


@SCREENS
@pytest.mark.parametrize(("query", "chapter"), [("Olver", "05-"), ("Dynkin", "11-")])
def test_a_result_opens_on_its_word(page, site, settle, screen, query, chapter):
    page.set_viewport_size(screen)
    found(page, site, query)
    page.locator(f"ul.search a[href*='/{chapter}']").click()
    page.wait_for_url(re.compile("passage="))
    settle(page)
    expect(page.locator("article mark").first).to_have_text(query)
    expect(page.locator("article mark").first).to_be_in_viewport()


def test_a_word_in_a_closed_proof_is_unfolded(page, site, settle):
    chapter = list(passages((SITE / "notebooks/02-value-iteration.html").read_text("utf-8")))
    in_view = " ".join(part.text for part in chapter if part.kind != "folded prose").lower()
    folded = " ".join(part.text for part in chapter if part.kind == "folded prose")
    word = next(word for word in re.findall(r"\b[a-z]{8,}", folded) if word[:5] not in in_view)
    found(page, site, word)
    page.locator("ul.search a[href*='/02-']").click()
    page.wait_for_url(re.compile("passage="))
    settle(page)
    expect(page.locator("details[open] mark").first).to_be_in_viewport()


#: The terms of the paper's abstract and of its section titles, and the chapters that define them.
TERMS = {
    "one-off option": "01",
    "temporary service rate control": "01",
    "M/M/1 queue": "00 01",
    "fixed service rate": "01",
    "holding costs": "01",
    "service costs": "01",
    "saved cost": "01",
    "Value Iteration": "00 02",
    "M-uniform geometric recurrence": "02",
    "strong Blackwell optimality": "03",
    "discrete time model": "01",
    "ε-approximation": "04",
    "epsilon-approximation": "04",
    "stationary distribution": "00 01",
    "relative values": "00 02 05",
    "Markov decision process": "00",
    "EBDP": "03",
    "beta-discounted model": "05",
    "uniformization": "01",
}


@pytest.mark.parametrize("query", TERMS)
def test_a_term_of_the_paper_leads_to_its_definition(page, site, settle, query):
    mark = follow_first(page, site, settle, query)
    assert re.search(r"notebooks/(\d\d)", page.url)[1] in TERMS[query]
    expect(mark).to_be_in_viewport()
    assert page.locator("strong mark").count()


@pytest.mark.parametrize(
    "title",
    ["Convergence for the non-discounted model", "Computational results", "Upper bound u_M"],
)
def test_the_title_of_a_section_of_the_paper_leads_to_its_chapter(page, site, settle, title):
    mark = follow_first(page, site, settle, title)
    assert mark.locator("xpath=ancestor::tr//a[contains(@href, '/notebooks/')]").count()


def test_prose_comes_before_code(page, site):
    chapter = passages((SITE / "notebooks/01-model.html").read_text("utf-8"))
    kinds = {part.number: part.kind for part in chapter if "threshold" in part.text}
    assert "folded code" in kinds.values()
    (link,) = (link for link in found(page, site, "threshold") if "/01-" in link)
    assert kinds[int(re.search(r"passage=(\d+)", link)[1])] == "prose"


@pytest.mark.parametrize("query", ["constructor", "__proto__", "toString valueOf", "<&>", "the"])
def test_a_search_for_nothing_in_the_book_ends_with_no_results(page, site, query):
    assert found(page, site, query) == []


def test_the_build_and_the_browser_number_the_passages_alike(page, site):
    for path in [*SITE.glob("notebooks/*.html"), *SITE.glob("book/**/*.html")]:
        prose = [part for part in passages(path.read_text("utf-8")) if part.kind == "prose"]
        # A word that earlier passages have too, so that only the number can tell them apart.
        last = [part for part in prose if " the " in part.text][-1]
        page.goto(f"{site}/{path.relative_to(SITE).as_posix()}?passage={last.number}&mark=the")
        shown = page.locator("article :is(p:not(tr p), tr, summary):has(mark)").text_content()
        assert max(re.findall(r"[a-z]+(?: [a-z]+)*", last.text), key=len) in " ".join(shown.split())
