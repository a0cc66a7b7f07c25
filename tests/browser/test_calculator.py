"""The calculator in Chromium. The tests share one page, and so one start of the runtime."""

import random
import shlex
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from _ext.generated.opening import SHOP
from playwright.sync_api import expect
from support import DESK, DESK_SAVING, close, desk

import tempctrl as tc
from tempctrl import general
from tempctrl.browser.texts import LABELS, for_people, headline
from tempctrl.model.text import read_model
from tempctrl.reproduction.cases import cases, printed
from tempctrl.sentences import amount, random_length

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("calculator")]
START = DESK | {"fixed": "slow", "discount_rate": 0}


@pytest.fixture(scope="module")
def started(open_page, site, local_runtime):
    with open_page(permissions=["clipboard-read", "clipboard-write"]) as page:
        page.goto(f"{site}/book/calculator.html?{urlencode(START)}")
        shows(page, desk())
        yield page


@pytest.fixture
def page(started):
    started.uncheck("[name=fixed_term]")
    enter(started, **START)
    shows(started, desk())
    return started


def finished(page):
    expect(page.locator("#calc-form")).to_have_attribute("data-state", "done")


def shows(page, model):
    finished(page)
    best = tc.solve(model)
    saving = page.locator("output[name=saved_cost]").inner_text()
    assert saving == for_people(amount(best.saved_cost))
    threshold = headline(0, best.threshold)["threshold"]
    assert page.locator("output[name=threshold]").inner_text() == threshold
    assert page.locator(".live-chart:not([inert]) svg").count() == 3


def enter(page, **fields):
    for name, value in fields.items():
        field = page.locator(f"#calculator [name={name}]")
        if field.input_value() != str(value):
            (field.select_option if name == "fixed" else field.fill)(str(value))


def test_scenarios_agree_with_the_package_and_are_kept_in_the_address(page):
    for changes in [
        {"discount_rate": 5},
        {"holding": "3*i^1.5", "fixed": "fast", "slow_rate": 9},
        {"arrival_rate": 13.9986, "control_loss_rate": 1e-9},
        {"holding": "2*i + 0.5*i^2", "discount_rate": 0.01},
    ]:
        enter(page, **START | changes)
        shows(page, desk(**changes))
        address = dict(parse_qsl(urlsplit(page.url).query))
        assert address == {name: str(value) for name, value in (START | changes).items()}
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_recipes_give_the_pages_sentences(page, command, capsys):
    sentence = page.locator("#calc-sentence").inner_text()
    exec(page.locator("#calc-python").inner_text(), {})
    assert sentence == f"{capsys.readouterr().out.strip()} {random_length(0.025)}"
    words = shlex.split(page.locator("#calc-command").inner_text())
    assert command(*words[1:])[1].split() == sentence.split()


def test_a_fixed_term_has_its_plan_its_recipes_and_its_place_in_the_address(page, command, capsys):
    page.get_by_role("switch", name="Fixed term").press("Space")
    finished(page)
    plan = general.solve(general.Queue.from_model(desk()), general.fixed(40))
    first, last = ([plan.mode(i, time) for i in range(20)].count(0) - 1 for time in (0, 40))
    assert first > last
    saving, threshold = page.locator("output").all_inner_texts()
    assert float(saving) == close(plan.saved_cost, 2e-6)
    assert threshold == f"{first} (fast from {first + 1})"
    assert page.locator("#calc-charts svg:visible").count() == 3
    drawn = page.locator("#calc-chart-plan svg").get_attribute("aria-label")
    assert f"{first} at 0, {last} at 40" in drawn
    assert dict(parse_qsl(urlsplit(page.url).query))["fixed_term"] == "1"

    words = shlex.split(page.locator("#calc-command").inner_text())
    assert "--fixed-term" in words
    assert command(*words[1:])[1].split() == page.locator("#calc-sentence").inner_text().split()
    exec(page.locator("#calc-python").inner_text(), {})
    assert f"worth {saving} on average" in capsys.readouterr().out

    page.select_option("#calc-row", "Table 5 row 3")
    finished(page)
    assert "row 3, for a random length: saving 1469.872" in page.inner_text("#calc-printed")
    assert "exactly 50 time units" in page.inner_text("#calc-sentence")


def test_every_row_of_the_paper_shows_its_printed_value(page):
    for instance in cases():
        page.select_option("#calc-row", str(instance))
        shows(page, instance.model)
        expected = f"{instance}: saving {printed(instance)['saved']}"
        assert expected in page.locator("#calc-printed").inner_text()


@pytest.mark.parametrize("width", [1280, 360])
def test_bad_input_is_named_by_its_label_and_fades_the_charts_where_they_are(page, width):
    page.set_viewport_size({"width": width, "height": 740})
    page.wait_for_function("!document.getAnimations().length")  # the sidebar slides in or out
    places = "nodes => nodes.map((node) => node.getBoundingClientRect().top + scrollY)"
    parts = page.locator("#calc-fields input, #calc-charts svg:visible, #calc-command")
    before = parts.evaluate_all(places)
    for name, text in [("arrival_rate", 15), ("holding", "sqrt(i)"), ("fast_cost", "")]:
        enter(page, **START | {name: text})
        finished(page)
        assert LABELS[name].lower() in page.inner_text("#calc-status")
        assert page.locator("[aria-invalid=true]").first.get_attribute("name") == name
        assert page.locator("output").all_text_contents() == ["", ""]
        assert page.locator(".live-chart:not([inert]) svg").count() == 0
        assert page.is_disabled("#calc-copy-python")
        assert parts.evaluate_all(places) == pytest.approx(before, abs=1)
    enter(page, arrival_rate="12,5", holding="0,5*i", fast_cost=40)
    shows(page, desk(arrival_rate=12.5, holding="0.5*i"))
    assert page.inner_text("#calc-status") == ""


@pytest.mark.parametrize("width", [1280, 360])
def test_the_threshold_says_from_which_queue_to_serve_fast(page, width):
    page.set_viewport_size({"width": width, "height": 740})
    threshold = page.get_by_role("status", name="Best threshold")
    threshold.scroll_into_view_if_needed()
    expect(threshold).to_be_in_viewport(ratio=1)
    assert threshold.inner_text() == "5 (fast from 6)"


def test_a_fast_rate_below_the_slow_one_marks_both_and_misquotes_neither(page):
    page.get_by_role("textbox", name="Fast rate μ₂").fill("10")
    finished(page)
    words = "The slow rate μ₁ is 14, but must be below the fast rate μ₂ (10)."
    assert page.inner_text("#calc-status") == words
    marked = [box.get_attribute("name") for box in page.locator("[aria-invalid=true]").all()]
    assert marked == ["slow_rate", "fast_rate"]


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("control_loss_rate", "1/40", 0.025),
        ("discount_rate", "5%", 0.05),
        ("fast_cost", "$40", 40),
        ("fast_cost", "1,250.50", 1250.5),
        ("slow_rate", "29/2", 14.5),
    ],
)
def test_any_number_that_gets_an_answer_has_its_slider(page, name, text, value):
    enter(page, **{name: text})
    shows(page, desk(**{name: value}))
    assert page.locator("#calc-form [type=range]:disabled").count() == 0
    page.get_by_role("slider", name=LABELS[name]).press("ArrowRight")
    assert value < float(page.input_value(f"[name={name}]")) < 1.25 * value


def test_a_link_with_a_fraction_has_its_sliders(open_page, site, local_runtime):
    with open_page() as page:
        fields = START | {"control_loss_rate": "1/40"}
        page.goto(f"{site}/book/calculator.html?{urlencode(fields)}")
        shows(page, desk())
        assert page.locator("#calc-form [type=range]:disabled").count() == 0
        assert page.get_attribute("[name=control_loss_rate]", "inputmode") is None  # has a slash


def test_never_fast_with_a_fixed_term_says_so_in_its_chart(page):
    enter(page, discount_rate=5)
    page.get_by_role("switch", name="Fixed term").check()
    finished(page)
    assert page.locator("#calc-charts .live-chart:not([inert]) svg:visible").count() == 3
    assert "Never fast" in page.text_content("#calc-chart-plan")
    assert page.locator("figcaption:visible").all_inner_texts() == [
        "Square: your length of control, 1/β."
    ]


def test_the_labels_are_those_of_the_messages(page):
    for name in LABELS.keys() - {"alpha"}:
        assert page.inner_text(f"label[for=calc-{name}]") == LABELS[name]


# Moves sliders to shares of their length, and gives the form's values after each move.
SLIDE = """(moves) => moves.map(([which, share]) => {
    const slider = document.querySelectorAll("#calc-form [type=range]")[which];
    slider.value = Math.round(share * slider.max);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    return Object.fromEntries(new FormData(slider.form));
})"""


@pytest.mark.parametrize(
    "changes", [{}, {"fixed": "fast", "slow_rate": 9}, {"slow_rate": 12.001, "fast_rate": 12.002}]
)
def test_no_moves_of_the_sliders_give_an_invalid_model(page, changes):
    enter(page, **changes)
    rng = random.Random(1)
    moves = [(rng.randrange(6), rng.choice([0, 1, rng.random()])) for _ in range(60)]
    models = set(map(read_model, page.evaluate(SLIDE, moves)))
    assert len(models) > 40


def test_the_whole_slider_of_the_slow_rate_lies_between_the_other_rates(page):
    forms = page.evaluate(SLIDE, [(1, n / 20) for n in range(21)])
    rates = [float(form["slow_rate"]) for form in forms]
    assert rates == sorted(set(rates))
    assert 12 < rates[0] < 12.3
    assert 17.7 < rates[-1] < 18


def test_a_slider_leads_back_from_an_invalid_value(page):
    enter(page, arrival_rate=100)
    [form] = page.evaluate(SLIDE, [(0, 0)])
    assert read_model(form) == desk(arrival_rate=7)


def test_reset_brings_back_the_shop_and_the_bare_address(page):
    page.check("[name=fixed_term]")
    page.get_by_role("button", name="Reset").click()
    shows(page, SHOP)
    assert urlsplit(page.url).query == ""


def test_back_and_forward_past_a_headings_link_show_the_queue_in_the_address(page):
    page.get_by_role("button", name="Reset").click()
    page.locator("#about-this-page h2").hover()
    page.locator("#about-this-page .headerlink").click()
    enter(page, **START)
    page.check("[name=fixed_term]")
    page.go_back()
    expect(page.locator("[name=fixed_term]")).not_to_be_checked()
    shows(page, SHOP)
    assert urlsplit(page.url).query == ""

    page.go_forward()
    expect(page.locator("[name=fixed_term]")).to_be_checked()
    page.uncheck("[name=fixed_term]")
    shows(page, desk())


@pytest.mark.parametrize("clipboard", [True, False], ids=["", "as over plain HTTP"])
def test_each_copy_button_copies_its_text(page, copy, clipboard):
    page.evaluate(
        """(present) => Object.defineProperty(navigator, "clipboard", {
            value: (window.real ??= navigator.clipboard) && present ? real : undefined,
            configurable: true,
        })""",
        clipboard,
    )
    enter(page, fast_cost=41)
    finished(page)
    texts = {name: page.inner_text(f"#calc-{name}") for name in ("sentence", "python", "command")}
    for name, text in (texts | {"link": page.url}).items():
        assert copy(page.locator(f"#calc-copy-{name}")) == "Copied."
        assert page.evaluate("real.readText()") == text


def test_the_axes_are_labelled_and_their_numbers_are_for_people(page):
    enter(page, holding="6e6*i", fast_cost="4e7")
    finished(page)
    assert page.inner_text("output[name=saved_cost]") == f"{DESK_SAVING * 1e6:,.0f}"
    texts = page.locator("#calc-chart-threshold text").all_text_contents()
    assert {"saving", "threshold used", "400M"} <= set(texts)
    numbers = [0, -1234.5, 25181336, 5e6, 0.1 + 0.2, 5e-7, 1e20]
    shown = ["0", "−1,235", "25.18M", "5M", "0.3", "5×10⁻⁷", "10²⁰"]
    shorten = 'async (numbers) => numbers.map((await import("axes")).short)'
    assert page.evaluate(shorten, numbers) == shown


def test_it_works_by_keyboard(page):
    page.focus("[name=arrival_rate]")
    page.keyboard.press("Tab")
    page.keyboard.press("Home")  # the slider, down to half
    shows(page, desk(arrival_rate=6))


def test_a_slow_case_is_called_off_for_the_next_input_in_the_same_runtime(page):
    [worker] = page.workers
    page.evaluate("""async () => (await import("engine")).engine.worker.addEventListener(
        "message", ({ data }) => (window.calledOff ||= data.calledOff))""")
    enter(page, arrival_rate=13.9993)
    finished(page)
    enter(page, holding="i^1.5")  # at this load its charts take very long
    expect(page.locator("#calc-status")).to_have_text("Working…")
    enter(page, holding="i^2")
    shows(page, desk(arrival_rate=13.9993, holding="i^2"))
    assert page.evaluate("window.calledOff")
    assert page.workers == [worker]


def test_text_from_the_address_is_only_text(open_page, site, local_runtime):
    markup = "<img src=x>"
    with open_page() as page:
        page.goto(f"{site}/book/calculator.html?{urlencode({'holding': markup, 'fixed': markup})}")
        expect(page.locator("#calc-holding-error")).to_contain_text(markup)
        enter(page, holding="i")
        expect(page.locator("#calc-fixed-error")).to_contain_text(markup)
        assert page.locator("article img").count() == 0
