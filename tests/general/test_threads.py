"""Plans that are solved, or asked, in several threads at once."""

import copy
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from general.queues import SHOP, length
from scipy import stats
from support import close

from tempctrl import general
from tempctrl.general.reading import checked


@pytest.fixture
def pool():
    """Threads that take turns as often as they can."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    with ThreadPoolExecutor(4) as threads:
        yield threads
    sys.setswitchinterval(usual)


def test_the_filters_of_warnings_are_never_touched(pool):
    before, during = list(warnings.filters), []

    def sf(t):
        during.append(warnings.filters == before)
        return general.exponential(1).sf(t)

    lengths = [length(sf), stats.poisson(3), stats.gamma(2), stats.fisk(3.1)] * 2
    saved = list(pool.map(lambda lasts: general.solve(SHOP, lasts).saved_cost, lengths))
    assert saved[:4] == saved[4:]
    assert set(during) == {True}
    assert warnings.filters == before


@pytest.mark.slow
def test_the_time_of_other_threads_is_not_charged_to_an_sf(pool, monkeypatch):
    def work_for_a_second():
        started = time.thread_time()
        while time.thread_time() < started + 1:
            pass

    def sf(t):
        while waiting:
            pool.submit(waiting.pop()).result()
        return general.exponential(1).sf(t)

    waiting = [work_for_a_second]
    monkeypatch.setattr(checked, "MAX_SECONDS", 0.9)
    expected = general.solve(SHOP, general.exponential(1)).saved_cost
    assert general.solve(SHOP, length(sf)).saved_cost == close(expected, 1e-6)


def test_one_thread_may_ask_a_plan_while_another_extends_it(pool):
    plan = general.solve(SHOP, general.weibull(1, 2))
    modes = {plan.mode(9, t) for t in range(10)}
    later = pool.submit(lambda: {plan.mode(9, t) for t in range(10, 28)})
    while not later.done():
        modes.add(plan.mode(9, 9))
    assert modes == later.result() == {1}


def test_threads_that_extend_one_plan_all_get_its_modes(pool):
    shared, alone = (general.solve(SHOP, general.weibull(1, 2)) for _ in range(2))
    questions = [(i, t) for t in range(12) for i in (3, 4, 40)]
    assert list(pool.map(shared.mode, *zip(*questions))) == [alone.mode(*q) for q in questions]


def test_a_plan_can_be_copied_while_another_thread_asks_it(pool):
    plan = general.solve(SHOP, general.weibull(1, 0.5))
    asking = pool.submit(lambda: [plan.mode(5, 20 * 1.5**k) for k in range(12)])
    copies = [copy.deepcopy(plan)]
    while not asking.done():
        copies.append(copy.deepcopy(plan))
    assert copies[len(copies) // 2].mode(5, 20 * 1.5**11) == asking.result()[-1]
