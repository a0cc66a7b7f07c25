"""Chapter 13's own cells, against stored answers and against the bounds that it proves."""

from dataclasses import replace
from fractions import Fraction

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from support import ROOT

import tempctrl as tc

CELLS = {c.id: c.source for c in nbformat.read(ROOT / "notebooks" / "13-batches.ipynb", 4).cells}
METHOD = ["per-step", "drift", "without-control", "counts", "steps", "answer"]
PAIRS = {1: 1 / 2, 2: 1 / 2}
BATCHES = [{1: 1}, {1: 1 / 3, 2: 1 / 3, 3: 1 / 3}, {3: 1}, {1: 0.9, 6: 0.1}]
SHOPS = [
    {},
    {"arrival_rate": 2, "control_loss_rate": 0.3},
    {"holding": "30*i + 4*i^2", "arrival_rate": 4},
    {"fixed": "fast", "slow_rate": 3},  # the slow rate cannot keep up
]


def run(batches, cells=METHOD, **changes):
    """The names that some cells leave, for these batches and this change to the shop."""
    names = {}
    with plt.rc_context():
        exec(CELLS["imports"], names)
    exec(CELLS["shop"], names)
    names |= {"shop": replace(names["shop"], **changes), "batches": batches}
    for cell in ["refusals", *cells]:
        exec(CELLS[cell], names)
    return names


# The stored answers come from policy iteration on long truncated queues, in other code.
@pytest.mark.parametrize(
    ("fixed", "savings", "threshold"),
    [
        ("slow", [639.3951369, 42.4120714, 801.8000991], 4),
        ("fast", [610.2292659, 688.7200816, 230.8823828], 10),
    ],
)
def test_pairs_save_the_stored_amounts(fixed, savings, threshold, capsys):
    found = run(PAIRS, fixed=fixed)
    saving = found["saving"]
    assert [found["pi"] @ saving, saving[0], saving[10]] == pytest.approx(savings, abs=1e-6)
    assert f"threshold {threshold}, as" in capsys.readouterr().out


def test_pairs_save_the_stored_amount_with_a_discount():
    names = run(PAIRS)
    names |= {"repairs": names["shop"], "one_or_two": PAIRS}
    exec(CELLS["exercise-3-check"], names)
    assert names["found"][2:] == (pytest.approx(99.2399380, abs=1e-6), 7)


@pytest.fixture(scope="module")
def breakdowns():
    """Exercise 13.5's π, savings and policy, each by phase and then by queue length."""
    names = run(PAIRS, ["truncated"])
    names["repairs"] = names["shop"]
    exec(CELLS["exercise-5-check"], names)
    return [names[part].reshape(2, -1) for part in ("chances", "savings", "fast")]


@pytest.mark.slow
def test_a_server_that_breaks_down_saves_the_stored_amount(breakdowns):
    pi, savings, fast = breakdowns
    assert (pi * savings).sum() == pytest.approx(1259.66735, abs=5e-6)
    assert list(fast[0, :200]) == [i > 3 for i in range(200)]
    assert not fast[1].any()


@pytest.mark.slow
def test_a_server_that_breaks_down_has_a_matrix_geometric_distribution(breakdowns):
    pi, _, _ = breakdowns
    ratio = pi[:, 1:3] @ np.linalg.inv(pi[:, :2])
    assert ratio @ pi[:, :40] == pytest.approx(pi[:, 1:41], rel=1e-7)


@pytest.mark.parametrize(
    ("zeta", "factor", "shrinks"), [(1.01, 1.05, True), (1.01, 1, False), (1.0001, 1, False)]
)
def test_a_server_that_breaks_down_needs_a_weight_for_each_phase(zeta, factor, shrinks):
    def weight(i, broken, q):
        return zeta**i * factor**broken * (1 + q)

    def drift(i, broken, q, rate):
        moves = [
            (5, (i + 1, broken, q)),
            (0 if broken else rate, (max(i - 1, 0), broken, q)),
            (2 if broken else 0.1, (i, 1 - broken, q)),
            (1, (i, broken, 0)),
        ]
        after = sum(speed * weight(*to) for speed, to in moves if to != (0, 0, 0))
        return after - sum(speed for speed, _ in moves) * weight(i, broken, q)

    actions = [(0, 6), (1, 6), (1, 8)]
    drifts = [drift(i, broken, *a) for i in range(4) for broken in (0, 1) for a in actions]
    assert (max(drifts) < 0) == shrinks


@pytest.mark.parametrize("changes", SHOPS, ids=str)
def test_batches_of_one_are_the_papers_queue(changes):
    found = run({1: 1}, **changes)
    exact = tc.solve(found["shop"])
    assert found["pi"] @ found["saving"] == pytest.approx(exact.saved_cost, abs=found["epsilon"])
    assert found["t"] == exact.threshold


@pytest.mark.parametrize("changes", SHOPS, ids=str)
@pytest.mark.parametrize("batches", BATCHES, ids=str)
def test_the_saving_is_that_of_a_truncated_queue_and_the_tail_keeps_its_bound(batches, changes):
    found = run(batches, ["truncated", *METHOD], **changes)
    pi, k, t = found["pi"], found["k"], found["t"]
    truncated = found["new_pi"] @ found["new_saving"]
    assert pi @ found["saving"] == pytest.approx(truncated, abs=found["epsilon"])
    assert t == found["threshold"]
    assert (pi <= (1 + 1e-9) * pi[0] * found["rho_hat"] ** np.arange(k + 1)).all()


@pytest.mark.parametrize("changes", SHOPS, ids=str)
@pytest.mark.parametrize("batches", BATCHES, ids=str)
def test_eta_is_the_largest_ratio_of_weights_event_by_event(batches, changes):
    found = run(batches, **changes)
    m, zeta = found["m"], found["zeta"]
    chance = m.arrival_rate / sum(size * p for size, p in batches.items())

    def ratio(i, q, rate):
        moves = [(chance * p, i + size, q) for size, p in batches.items()]
        moves += [(rate, max(i - 1, 0), q), (m.control_loss_rate, i, 0)]
        moves.append((1 - sum(move[0] for move in moves), i, q))
        weights = [p * zeta**j * (1 + kept) for p, j, kept in moves if (j, kept) != (0, 0)]
        return sum(weights) / (zeta**i * (1 + q))

    choices = [(0, m.fixed_rate), (1, m.slow_rate), (1, m.fast_rate)]
    largest = max(ratio(i, q, rate) for i in range(5) for q, rate in choices)
    assert found["eta"] == pytest.approx(largest, abs=1e-14)
    assert found["eta"] < 1


def test_a_threshold_beyond_the_states_kept_is_not_confirmed(capsys):
    run(PAIRS, fast_cost=100_000)
    assert "threshold not confirmed" in capsys.readouterr().out


@pytest.mark.slow
def test_a_queue_that_outgrows_the_largest_truncation_level_is_flagged(capsys):
    run(PAIRS, ["truncated"], arrival_rate=5.99)
    assert "may be far off" in capsys.readouterr().out


@pytest.mark.parametrize(
    "batches",
    [
        *([1, 2], (1, 2), {1, 2}, 2, "1, 2", None, np.array([0.5, 0.5]), {}),
        *({0: 0.5, 2: 0.5}, {-1: 1}, {1.5: 1}, {"1": 1}, {(1, 2): 1}),
        *({1: 0.5, 2: 0.3}, {1: 2, 2: -1}, {1: "1"}, {1: None}, {1: [1]}, {1: 1j}),
        *({1: np.nan}, {1: np.inf}, {1: 10**400}),
    ],
)
def test_ill_formed_batches_are_refused_with_an_example(batches):
    with pytest.raises(tc.ParameterError, match=r"^batches must give whole sizes .* as in"):
        run(batches)


def test_batches_may_use_other_kinds_of_number_and_sizes_that_never_occur():
    found = run({np.int64(1): Fraction(1, 2), 2: np.float32(0.5), 10**12: 0}, [])
    assert found["batches"] == PAIRS


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"discount_rate": 0.1}, "Exercise 13.3"),
        ({"holding": "i^3"}, "holding cost"),
        ({"holding": tc.convex(lambda i: max(0, i - 3), scale=1, degree=1)}, "holding cost"),
    ],
)
def test_what_the_guarantee_does_not_cover_is_refused(changes, message):
    with pytest.raises(tc.ParameterError, match=message):
        run(PAIRS, **changes)
