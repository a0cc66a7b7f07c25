"""Queues with unlimited servers, or with no holding cost."""

import math
from dataclasses import replace

import pytest
from general.queues import CENTRE, SHOP, assert_agrees_with_scipy
from support import close

import tempctrl as tc
from tempctrl import general
from tempctrl.general import Mode


@pytest.mark.parametrize("servers", [999, 10**4, 99_999, 10**6, 10**30, 1e300, math.inf])
def test_any_huge_number_of_servers_is_as_good_as_unlimited(servers):
    queue = replace(SHOP, modes=[Mode(rate=6), Mode(rate=6, cost=100, servers=servers)])
    plan = general.solve(queue, general.fixed(2))
    assert plan.saved_cost == close(3590.522, 1e-6)
    assert plan.mode(50) == 1
    assert "with 2 or more" in str(plan)
    assert max(last_start for _, last_start in plan._usual) < 2000


@pytest.mark.parametrize("servers", [10**6, math.inf])
@pytest.mark.parametrize("other", [{"rate": 2, "cost": 300}, {"rate": 0}])
def test_the_first_mode_may_be_unlimited_too(servers, other):
    def saved(servers):
        modes = [Mode(rate=1, servers=servers, cost=200), Mode(servers=servers, **other)]
        queue = replace(SHOP, modes=modes, abandonment_rate=1, abandonment_cost=3)
        return general.solve(queue, general.fixed(1)).saved_cost

    assert saved(servers) == close(saved(200), 1e-6)
    assert saved(servers) > 0


@pytest.mark.slow
@pytest.mark.parametrize("holding", ["0*i", tc.linear(0), tc.quadratic(0), lambda i: 0])
def test_only_lost_customers_need_cost(holding):
    queue = replace(CENTRE, holding=holding, abandonment_cost=8)
    plan = general.solve(queue, general.fixed(0.5))
    assert plan.saved_cost > 0
    assert_agrees_with_scipy(plan, [0, 0.5], 100, (0, 20))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"holding": "0*i", "abandonment_rate": 1}, "^holding .* abandonment_cost"),
        ({"holding": "0*i", "abandonment_cost": 1}, "^holding .* abandonment_rate"),
        ({"modes": [Mode(rate=0, servers=math.inf)], "abandonment_rate": 1}, "^modes .* leave"),
    ],
)
def test_a_queue_in_which_nothing_costs_or_nobody_leaves_is_refused(changes, words):
    with pytest.raises(tc.ParameterError, match=words):
        replace(SHOP, **changes)
