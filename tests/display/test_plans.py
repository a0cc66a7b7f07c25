"""A plan's summary and picture, and the paper's queue with a fixed term."""

import math

import pytest
from matplotlib.colors import to_hex
from scipy import stats
from support import close, desk

import tempctrl as tc
from tempctrl import general
from tempctrl.display.curves import by_queue
from tempctrl.figures import BLUE, GREEN, ORANGE
from tempctrl.term import fixed_term


def test_the_summary_gives_the_length_the_worth_and_the_modes():
    plan = general.solve(general.Queue.from_model(desk()), general.fixed(8))
    length, worth, start, end, assumes = str(plan).splitlines()
    assert length == "Control lasts exactly 8 time units."
    assert "worth 131.913" in worth
    assert start == (
        "At the start, use mode 0 (rate 14) with 0 to 5 customers present; "
        "mode 1 (rate 18) with 6 or more."
    )
    assert end.endswith("with 4 or more.")
    assert "unlimited waiting room" in assumes
    assert "runs on for ever" in assumes
    assert start in plan._repr_html_()
    assert "rate 18, cost 40" in plan.queue._repr_html_()


@pytest.mark.parametrize(
    ("changes", "length", "words"),
    [
        ({}, general.exponential(40), "While control lasts, use mode 0 (rate 14) with 0 to 5"),
        ({}, general.weibull(3, 3), "If control still lasts after 4.44 time units, use"),
        ({"discount_rate": 1}, general.fixed(1), "worth 0 on average.\nAt the start, always use"),
        ({"fast_cost": 2000}, general.exponential(1e-6), "with 167 or more."),
    ],
)
def test_the_summary_of_other_plans(changes, length, words):
    assert words in str(general.solve(general.Queue.from_model(desk(**changes)), length))


def test_the_threshold_falls_towards_the_end_if_the_slow_rate_is_fixed():
    answer = fixed_term(desk())
    assert answer.saved_cost == close(454.387683, 1e-6)
    assert [answer.threshold_at(t) for t in (0, 38, 39, 39.9, 40)] == [5, 5, 4, 3, 3]
    times, thresholds = answer.curve()
    assert (times[0], times[-1], thresholds) == (0, 40, [5, 5, 4, 4, 3, 3])
    assert "falls from 5 to 4 with 1.8 time units left, then to 3" in answer.sentences()[-1]


def test_the_threshold_rises_if_the_fast_rate_is_fixed_and_matches_the_plan():
    answer = fixed_term(desk(fixed="fast", slow_rate=10, fast_cost=400, control_loss_rate=1 / 8))
    assert "rises from 7 in steps to 49" in answer.sentences()[-1]
    for elapsed in (0, 1, 4.5, 7.9, 8):
        threshold = answer.threshold_at(elapsed)
        assert [answer.plan.mode(threshold + n, elapsed) for n in (0, 1)] == [1, 0]


@pytest.mark.parametrize("fixed", ["slow", "fast"])
def test_never_fast_holds_at_an_exact_tie_too(fixed):
    answer = fixed_term(desk(discount_rate=0.6, fixed=fixed))
    assert (answer.threshold, answer.curve()) == (math.inf, ([], []))
    assert answer.sentences()[-1] == "However much time is left, never serve fast."


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "words"),
    [({"fast_cost": 1.3e6}, "threshold is above"), ({"control_loss_rate": 1e-320}, "control_loss")],
)
def test_a_refusal_speaks_of_the_models_own_fields(changes, words):
    with pytest.raises((tc.LimitError, tc.ParameterError), match=words):
        fixed_term(desk(**changes))


def test_the_picture_colours_each_point_by_its_mode():
    answer = fixed_term(desk(fixed="fast", slow_rate=10, fast_cost=400, control_loss_rate=1 / 8))
    (ax,) = tc.plot(answer).axes
    for point in [(0.1, 3), (0.1, 9), (4.03, 15), (4.03, 25), (7.95, 48), (7.95, 51)]:
        shown = [p.get_label() for p in ax.patches if p.get_path().contains_point(point)]
        assert shown == [
            "serve fast" if point[1] > answer.threshold_at(point[0]) else "serve slowly"
        ]
    assert len(tc.plot(answer.plan).axes[0].get_legend().get_texts()) == 2


@pytest.mark.slow
def test_the_curve_of_a_far_threshold_needs_no_precise_solution_for_its_tiny_savings():
    answer = fixed_term(desk(fast_cost=4000))
    states, savings = by_queue(answer)
    assert not answer.plan._precise
    expected = [answer.saved_cost_from(i) for i in states]
    assert savings == pytest.approx(expected, abs=1e-6 * max(expected))


def legend(*modes):
    queue = general.Queue(arrival_rate=5, holding="100*i", modes=modes)
    patches = tc.plot(general.solve(queue, general.fixed(1))).axes[0].patches
    return [(patch.get_label(), to_hex(patch.get_facecolor()).upper()) for patch in patches]


def test_blue_is_the_slowest_mode_wherever_it_is_listed():
    slow, fast = general.Mode(rate=6), general.Mode(rate=8.12345, cost=800)
    assert legend(slow, fast) == [("rate 6 (mode 0)", BLUE), ("rate 8.12 (mode 1)", ORANGE)]
    assert legend(fast, slow) == [("rate 6 (mode 1)", BLUE), ("rate 8.12 (mode 0)", ORANGE)]


def test_a_legend_names_only_what_sets_the_modes_apart():
    modes = [general.Mode(rate=5.5567, servers=n, cost=40 * n * n) for n in (1, 2, 3)]
    assert legend(*modes) == [
        ("1 server (mode 0)", BLUE),
        ("2 servers (mode 1)", GREEN),
        ("3 servers (mode 2)", ORANGE),
    ]
    close_rates = legend(general.Mode(rate=6), general.Mode(rate=6.001, cost=0.5))
    assert [name for name, _ in close_rates] == ["rate 6 (mode 0)", "rate 6.001 (mode 1)"]


@pytest.mark.slow
def test_any_length_and_any_number_of_servers_can_be_told_and_drawn():
    modes = [general.Mode(rate=6), general.Mode(rate=6, cost=100, servers=math.inf)]
    queue = general.Queue(arrival_rate=5, holding="100*i", modes=modes)
    plan = general.solve(queue, stats.ecdf([1, 1.5, 2, 4]))
    assert "mode 1 (unlimited servers at rate 6)" in str(plan)
    assert "If control still lasts after 4 time units" in str(plan)
    assert tc.plot(plan).axes[0].get_xlim() == pytest.approx((0, 4), abs=1e-4)
