"""One time step, and the subdomains that follow a threshold which moves far."""

import numpy as np
import pytest
from general.queues import SHOP, Peer, assert_agrees_with_scipy, length, record_work, single

from tempctrl import general
from tempctrl.general import Mode, Queue
from tempctrl.general.plan import schedule
from tempctrl.general.stepping import radau, subdomains


def test_the_constants_are_those_of_radaus_method():
    legendre = np.polynomial.Legendre([0] * 5 + [-1, 1], domain=[0, 1])
    assert legendre.convert(kind=np.polynomial.Polynomial).coef == pytest.approx(radau.OMEGA)
    roots = np.polynomial.Polynomial(radau.M).roots()
    assert np.sort(roots[roots.imag > 0]) == pytest.approx(radau.POLES, rel=1e-12)


def pause(cost):
    """The server may rest, and does so below a threshold that rises to 40 times this cost."""
    return single(0.6, (1, cost), (0, 0), holding="0.01*i")


BOTH_WAYS = Queue(
    arrival_rate=2.2,
    modes=[Mode(rate=rate, servers=3, cost=cost) for rate, cost in [(1, 4), (0.5, 2), (1.5, 9)]],
    holding="0.01*i",
    abandonment_rate=1e-4,
    discount_rate=1e-3,
)
FAR = {
    "a mode that serves nobody": (pause(4), general.fixed(300), [0, 300]),
    "an unstable mode": (
        single(0.8, (1, 3), (0.7, 0), holding="0.01*i"),
        general.fixed(900),
        [0, 900],
    ),
    "heavy traffic": (
        single(0.95, (1, 4), (0.9, 0), holding="0.01*i"),
        general.fixed(2000),
        [0, 2000],
    ),
    "two thresholds": (BOTH_WAYS, general.fixed(150), [0, 150]),
    "a random length": (pause(4), length(lambda t: min(1, max(0, 4 - t / 60))), [0, 180, 240]),
}


@pytest.mark.parametrize("name", FAR)
def test_a_threshold_that_moves_far_leaves_every_start_accurate(name):
    queue, lasts, times = FAR[name]
    plan = general.solve(queue, lasts)
    assert len(schedule(plan, 0).choices) > 60
    assert_agrees_with_scipy(plan, times, 1200, range(200))


def test_each_of_its_changes_comes_at_the_right_time():
    plan, peer = general.solve(pause(4), general.fixed(300)), Peer(pause(4), 600)
    for i in (40, 90, 140):
        time, mode = schedule(plan, i).choices[i][-1]
        w = peer.savings(lambda t: 1, [time, 300], 1e-11, 1e-9)
        # To rest stops one departure per time unit and saves 4, so that is what one is worth then.
        assert (mode, plan.mode(i, time)) == (0, 1)
        assert peer.gains[1, i] + (w[i] - w[i - 1]) == pytest.approx(0, abs=1e-6 * 4)


def test_subdomains_that_are_too_narrow_are_found_out(monkeypatch):
    monkeypatch.setattr(subdomains, "OVERLAP", 0.5)
    assert_agrees_with_scipy(general.solve(pause(4), general.fixed(300)), [0, 300], 600, range(200))


# The work is that of release 14a0d30, counted in the same way.
@pytest.mark.parametrize(("shape", "released_work"), [(2, 5832), (0.5, 21_800)])
def test_a_weibull_length_takes_few_steps(shape, released_work, monkeypatch):
    work = record_work(monkeypatch)
    general.solve(SHOP, general.weibull(1, shape)).saved_cost_from(100)
    assert sum(work) < 1.6 * released_work


@pytest.mark.slow
def test_the_work_grows_with_the_distance_moved_and_not_with_its_square(monkeypatch):
    def work_for(cost):
        work = record_work(monkeypatch)
        general.solve(pause(cost), general.fixed(100 * cost))
        return sum(work)

    assert work_for(64) < 16 * work_for(8)  # its square would make that 64
