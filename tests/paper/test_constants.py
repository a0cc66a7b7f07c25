"""Every bound and count, on a case worked from the paper's formulas.

The bounds are so loose that a wrong constant would still pass a test of the guarantee.

The queue has λ = 0.1, μ1 = 0.2, μ2 = 0.3, β = 0.4, c = 3 and h(i) = 2i. Its load is 1/2, so g = 2.
"""

import importlib
import math
from dataclasses import replace
from math import ceil, e, log

import pytest
from support import close

import tempctrl as tc
from tempctrl import paper
from tempctrl.reproduction.cases import cases, printed

QUEUE = tc.DiscreteModel(
    arrival_rate=0.1,
    slow_rate=0.2,
    fast_rate=0.3,
    control_loss_rate=0.4,
    fast_cost=3,
    holding="2*i",
)
DISCOUNTED = replace(QUEUE, alpha=0.2)

# With γ = 1.1: (1 − α)γ = 0.88 and γρ = 0.55.
U_GAMMA = 3 + 2 / (e * log(1.1))
# With ζ = 1.25: η = 0.2/1.25 + 0.7 + 0.125 = 0.985, (1 − β)ζ = 0.75 and ρζ = 0.625.
U_ZETA = 2 * (3 + 2 / (e * log(1.25)))
K_TILDE = 2 + U_ZETA + 0.4 * U_ZETA / 0.015

# A count is rounded up, so it takes many ε to show a small change in a constant.
EPSILONS = [1e-3 * 1.01**j for j in range(100)]


def n_4_4(epsilon, i):
    return ceil(log(epsilon * 0.12 / (2 * U_GAMMA * 1.1**i), 0.88))


def k_6_1(epsilon):
    return ceil(log(epsilon * 0.45 * 0.12 / (2 * U_GAMMA * 0.5), 0.55))


def n_5_2(epsilon, k):
    return ceil(log(epsilon * 0.25 / (K_TILDE * 1.25**k), 0.75))


def k_6_2(epsilon):
    return ceil(log(epsilon * 0.015 * 0.375 / (4 * U_ZETA * 0.5), 0.625))


def n_e_2(epsilon, k):
    return ceil(log(epsilon * 1.25**-k * 0.015 / U_ZETA, 0.985))


def n_proposition_e_1(epsilon, i):
    return ceil(log(epsilon * 0.015 / (2 * 1.25**i * (U_ZETA + 2 * 2)), 0.985)) + 1


def test_the_discounted_bounds_have_the_papers_constants():
    c = paper.contraction(DISCOUNTED, 1.1)
    assert c.u_M == close(U_GAMMA)
    assert c.error_bound(7, 3) == close(0.88**7 * U_GAMMA / 0.12 * 1.1**3)
    for epsilon in EPSILONS:
        assert (c.iterations(epsilon, 3), c.cutoff(epsilon)) == (n_4_4(epsilon, 3), k_6_1(epsilon))


def test_the_undiscounted_bounds_have_the_papers_constants():
    c = paper.recurrence(QUEUE, 1.25)
    assert (c.u_M, c.eta, c.average_cost) == (close(U_ZETA), close(0.985), close(2))
    assert c.error_bound(7, 3) == close(0.75**7 * K_TILDE / 0.25 * 1.25**3)
    for epsilon in EPSILONS:
        assert (c.iterations(epsilon, 3), c.cutoff(epsilon)) == (n_5_2(epsilon, 3), k_6_2(epsilon))
        assert c.taboo_iterations(epsilon, 3) == n_e_2(epsilon, 3)
        assert c.taboo_policy_iterations(epsilon, 3) == n_proposition_e_1(epsilon, 3)


def test_each_method_spends_its_share_of_epsilon():
    eps, gamma, zeta = 1e-3, {"gamma": 1.1}, {"zeta": 1.25}
    k, k_tilde = k_6_1(eps), k_6_2(eps)
    for result, steps in [
        (paper.discounted_saving(DISCOUNTED, 3, **gamma), n_4_4(eps, 3)),
        (paper.discounted_policy(DISCOUNTED, 3, **gamma), n_4_4(eps / 2, 3)),
        (paper.stationary_saving(DISCOUNTED, **gamma), n_4_4(eps / 2, k)),
        (paper.stationary_policy(DISCOUNTED, **gamma), n_4_4(eps / 2, k)),
        (paper.undiscounted_saving(QUEUE, 3, **zeta), n_5_2(eps, 3)),
        (paper.undiscounted_policy(QUEUE, 3, **zeta), n_5_2(eps / 2, 3)),
        (paper.stationary_saving(QUEUE, **zeta), n_5_2(eps / 2, k_tilde)),
        (paper.stationary_policy(QUEUE, **zeta), n_5_2(eps / 4, k_tilde)),
        (paper.taboo_saving(QUEUE, 3, **zeta), n_e_2(eps, 3)),
        (paper.taboo_policy(QUEUE, 3, **zeta), n_proposition_e_1(eps, 3)),
        (paper.stationary_saving(QUEUE, taboo=True, **zeta), n_e_2(eps / 2, k_tilde)),
    ]:
        assert result.iterations == steps
    assert paper.stationary_saving(DISCOUNTED, **gamma).last_state == k
    assert paper.stationary_saving(QUEUE, **zeta).last_state == k_tilde
    assert paper.stationary_policy(QUEUE, **zeta).largest_start == k_tilde


def test_appendix_c_has_the_papers_bounds_with_a_quarter_of_epsilon_each(monkeypatch):
    module, bounds = importlib.import_module("tempctrl.paper.policy_cost"), []
    steps_until = module.steps_until

    def record(log_start, log_rate, target):
        bounds.extend([math.exp(log_start), math.exp(log_rate), target])
        return steps_until(log_start, log_rate, target)

    monkeypatch.setattr(module, "steps_until", record)
    paper.policy_cost(DISCOUNTED, 2, 3, 1, gamma=1.1)
    top = U_GAMMA * 1.1**3  # (1 − α)(1 − β)γ = 0.528
    expected = [top / 0.472, 0.528, 0.25, top / 0.12, 0.6, 0.25, top / 0.12, 0.88, 0.25]
    assert bounds == pytest.approx(expected, rel=1e-12)


def test_u_m_follows_appendix_b_for_each_kind_of_cost():
    square = paper.contraction(replace(DISCOUNTED, holding="5*i^2"), 1.1)
    assert square.u_M == close(3 + 5 * 4 / (e * log(1.1)) ** 2)
    holding = tc.convex(lambda i: i, scale=7, exponent=0.5)
    x = (0.5 * log(2) / log(1.1)) ** 2
    general = paper.contraction(replace(DISCOUNTED, holding=holding), 1.1)
    assert general.u_M == close(3 + 7 * 2 ** math.sqrt(x) / 1.1**x)


@pytest.mark.parametrize(
    ("rates", "limit", "eta"),
    [
        ((0.1, 0.2, 0.3, 0.4), 2, 0.3 / 1.1 + 0.6 + 0.11),
        ((0.2, 0.3, 0.47, 0.03), 1.15, 1 - 0.2 - 0.03 + 0.22),
        ((0.25, 0.1, 0.57, 0.08), (0.39 + 0.0521**0.5) / 0.5, 0.1 / 1.1 + 0.65 + 0.275 - 0.04),
        ((0.25, 0.1, 0.3, 0.35), 1.2, 0.3 / 1.1 + 0.45 + 0.275),
    ],
)
def test_each_limit_of_appendix_d_binds_somewhere(rates, limit, eta):
    names = "arrival_rate", "slow_rate", "fast_rate", "control_loss_rate"
    model = replace(QUEUE, fixed="fast", **dict(zip(names, rates)))
    assert paper.zeta_limit(model, taboo=True) == close(limit)
    assert paper.zeta_limit(model) == close(min(limit, 1 / (1 - rates[3])))
    assert paper.recurrence(model, 1.1).eta == close(eta)


@pytest.mark.parametrize(
    ("call", "limit"),
    [
        (lambda x: paper.contraction(DISCOUNTED, x), 1 / 0.8),
        (lambda x: paper.contraction(replace(DISCOUNTED, alpha=0.9), x).cutoff(1), 1 / 0.5),
        (lambda x: paper.recurrence(QUEUE, x).iterations(1, 0), 1 / 0.6),
    ],
)
def test_gamma_and_zeta_end_where_the_bounds_stop_shrinking(call, limit):
    call(limit - 1e-6)
    with pytest.raises(tc.ParameterError, match="must lie between 1 and"):
        call(limit + 1e-6)


def test_the_optimality_check_leaves_twice_epsilon_on_each_side():
    for values in ([0, 29, 60.5], [0, 28.5, 59.5]):  # θ = 30, and one increment is within 1 of it
        assert paper.approximation.is_confirmed(QUEUE, values, 1, 0.499)
        assert not paper.approximation.is_confirmed(QUEUE, values, 1, 0.501)


def test_proposition_3_3s_bound_is_j_plus_3n_minus_1():
    # With h = 4i and j = 2. Undiscounted, n = ⌈30/4⌉ + 1. With α = 0.05, θ = 31.6, and n = 10 is
    # the first n for which 4·(1 − 0.95ⁿ)/0.05 exceeds it.
    assert paper.threshold_bound(replace(QUEUE, holding="4*i")) == (9, 28)
    assert paper.threshold_bound(replace(QUEUE, holding="4*i", alpha=0.05)) == (10, 31)


def test_the_inferred_gamma_gives_every_printed_count_of_tables_1_to_4():
    for instance in cases()[:26]:
        constants = paper.contraction(instance.model)
        k = constants.cutoff(1e-3)
        counts = str(k), str(constants.iterations(5e-4, k))
        assert counts == (printed(instance)["k"], printed(instance)["iterations"])
