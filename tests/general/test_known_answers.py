"""Reference values, published results, and the direct method on the paper's model."""

import json
from dataclasses import replace

import pytest
from general.queues import Peer, assert_keeps_its_promise, first_of_each_mode
from support import ROOT, close, paper_rows, reference

import tempctrl as tc
from tempctrl import general
from tempctrl.general import Mode, Queue
from tempctrl.reproduction.cases import case

CASES = json.loads((ROOT / "tests" / "data" / "general.json").read_text("utf-8"))


@pytest.mark.parametrize("known", CASES, ids=lambda known: known["name"])
def test_the_reference_savings_and_modes(known):
    queue = Queue(**known["queue"] | {"modes": [Mode(**m) for m in known["queue"]["modes"]]})
    kind, *numbers = known["length"].values()
    plan = general.solve(queue, getattr(general, kind)(*numbers))
    assert_keeps_its_promise(plan, known["saved_cost"], {20: known["saved_from_20"]})
    assert first_of_each_mode(plan, known["modes_at_start"][-1][0] + 5) == known["modes_at_start"]


@pytest.mark.parametrize(
    "row", reference("fixed_term.csv"), ids=lambda r: f"{r['table']}.{r['row']}"
)
def test_the_papers_rows_with_a_fixed_term(row):
    model = case(int(row["table"]), int(row["row"])).model.to_continuous()
    plan = general.solve(Queue.from_model(model), general.fixed(1 / model.control_loss_rate))
    assert plan.saved_cost == close(row["saved_fixed_term"], 1e-6)


def assert_agrees_with_the_direct_method(model, length):
    plan, best = general.solve(Queue.from_model(model), length), tc.solve(model)
    assert_keeps_its_promise(
        plan, best.saved_cost, {i: best.saved_cost_from(i) for i in (0, 5, 50)}
    )
    fast = 1 if model.fixed == "slow" else 0
    for elapsed in (0, 2 / model.control_loss_rate):
        modes = [plan.mode(i, elapsed) for i in range(60)]
        assert modes == [fast if i > best.threshold else 1 - fast for i in range(60)]


@paper_rows
def test_an_exponential_length_is_the_papers_problem(model, row):
    model = model.to_continuous()
    assert_agrees_with_the_direct_method(model, general.exponential(1 / model.control_loss_rate))


def test_the_rare_starts_past_the_truncation_level_count_in_heavy_traffic():
    # The fast rate pays from 1,400 customers on. A last state that is seldom reached can still
    # leave out enough starts to lose 1.4e-6 of the saving.
    rates = {"arrival_rate": 0.995, "slow_rate": 1, "fast_rate": 3, "control_loss_rate": 1}
    model = tc.Model(**rates, fast_cost=560_000, holding="i")
    assert_agrees_with_the_direct_method(model, general.exponential(1))


def scenario(row):
    texts = {name: row[name] for name in ("holding", "fixed")}
    numbers = {name: float(row[name]) for name in row if name.endswith("_rate")}
    return tc.Model(**texts, **numbers, fast_cost=float(row["fast_cost"]))


@pytest.mark.slow
@pytest.mark.parametrize("row", reference("scenarios.csv"), ids=lambda row: row["name"])
def test_the_awkward_scenarios_also_by_time_steps(row):
    model = scenario(row)
    mean = 1 / model.control_loss_rate
    assert_agrees_with_the_direct_method(model, general.exponential(mean))
    if mean < 1e6 and model.load < 0.995:
        assert_agrees_with_the_direct_method(model, general.weibull(mean, shape=1))


def least_average_cost(queue, without_control):
    """Permanent control saves, per time unit, what one more time unit adds to a long term."""
    short, long = (general.solve(queue, general.fixed(term)).saved_cost for term in (1e4, 1e5))
    return without_control - (long - short) / 9e4


def test_sennotts_three_rates():
    modes = [Mode(rate=rate, cost=cost, idle_cost=0) for rate, cost in [(4, 50), (1, 1), (7, 500)]]
    queue = Queue(arrival_rate=2, modes=modes, holding="i")
    # At rate 4 the server is busy half of the time, with one customer present on average.
    assert round(least_average_cost(queue, 50 / 2 + 1), 3) == 21.091


def test_puterman_and_chans_three_rates():
    modes = [Mode(rate=rate, cost=cost) for rate, cost in [(0.4, 40), (0.2, 5), (0.6, 135)]]
    queue = Queue(arrival_rate=0.2, modes=modes, holding="i^2")
    # At load 1/2 the mean of i² is 3.
    assert round(least_average_cost(queue, 40 + 3), 4) == 19.4247
    plan = general.solve(queue, general.fixed(1e5))
    assert first_of_each_mode(plan, 15) == [[0, 1], [3, 0], [9, 2]]


def test_garnett_mandelbaum_and_reimans_call_centre():
    # With so many free servers that nobody waits, control saves the cost of all who would abandon.
    modes = [Mode(rate=1, servers=50), Mode(rate=1, servers=200)]
    queue = Queue(
        arrival_rate=48, modes=modes, holding="1e-12*i", abandonment_rate=0.5, abandonment_cost=1
    )
    leaving = -least_average_cost(queue, 0)
    assert round(100 * leaving / 48, 1) == 3.1
    assert round(60 * leaving / 0.5 / 48, 1) == 3.7  # seconds, by Little's law
    stationary = Peer(replace(queue, modes=modes[:1]), 200).stationary
    assert leaving == close(0.5 * stationary[50:] @ range(151), 2e-6)
