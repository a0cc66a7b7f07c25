"""The calculator in Chromium. The tests share one page, and so one start of the runtime."""

import shlex
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from playwright.sync_api import expect
from support import DESK, close, desk

import tempctrl as tc
from tempctrl import general
from tempctrl.reproduction.cases import cases, printed
from tempctrl.sentences import amount, random_length

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("calculator")]
expect.set_options(timeout=90_000)
START = DESK | {"fixed": "slow", "discount_rate": 0}


@pytest.fixture(scope="module")
def started(open_page, site, local_runtime):
    with open_page() as page:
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
    assert saving == amount(best.saved_cost)
    assert float(saving) == close(best.saved_cost, 1e-6)
    threshold = str(best.threshold).replace("inf", "∞ (never fast)")
    assert page.locator("output[name=threshold]").inner_text() == threshold
    assert page.locator("#calc-charts svg").count() == 3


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
    assert (float(saving), int(threshold)) == (close(plan.saved_cost, 2e-6), first)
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


def test_bad_input_shows_the_packages_message_and_no_stale_answer(page):
    enter(page, arrival_rate=15)
    with pytest.raises(tc.ParameterError) as error:
        desk(arrival_rate=15)
    expect(page.locator("#calc-arrival_rate-error")).to_have_text(str(error.value))
    expect(page.locator("output")).to_have_text(["", ""])
    expect(page.locator("#calc-charts svg")).to_have_count(0)
    enter(page, arrival_rate="12,5", holding="0,5*i")
    shows(page, desk(arrival_rate=12.5, holding="0.5*i"))
    expect(page.locator("#calc-arrival_rate-error")).to_be_empty()


def test_it_works_by_keyboard(page):
    page.focus("[name=arrival_rate]")
    page.keyboard.press("Tab")
    page.keyboard.press("Home")  # the slider, down to half
    shows(page, desk(arrival_rate=6))


def test_a_slow_case_is_called_off_for_the_next_input_in_the_same_runtime(page):
    [worker] = page.workers
    page.evaluate("""() => engine.worker.addEventListener(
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
