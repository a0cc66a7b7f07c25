"""A conversion keeps the threshold where rounding could move it: on a tie, and just beside one."""

import copy
import math
import pickle
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from support import close
from wild import seeds

import tempctrl as tc
from tempctrl import paper

#: (μ2 − μ1)·Δh = r·c exactly, so the fast rate only just never pays.
EDGE = tc.Model(
    arrival_rate=1,
    slow_rate=3,
    fast_rate=7,
    control_loss_rate=1,
    fast_cost=20,
    holding="i",
    discount_rate=0.2,
)
#: R_1 = c exactly, so thresholds 1 and 2 tie.
TIE = tc.Model(
    arrival_rate=1, slow_rate=2, fast_rate=3, control_loss_rate=0.75, fast_cost=69, holding="37*i"
)
RATES = ("arrival_rate", "slow_rate", "fast_rate", "control_loss_rate")


def on_the_edge(seed):
    """A continuous model for an even seed and a discrete one for an odd, in short decimals."""
    rng = random.Random(seed)
    lam, boost, beta = (Fraction(rng.randint(1, top), 1000) for top in (150, 200, 150))
    slow = (1 - lam - boost - beta) / 2
    discount, size = Fraction(rng.randint(1, 300), 1000), Fraction(rng.randint(1, 999), 10)
    fields = dict(zip(RATES, (lam, slow, slow + boost, beta)))
    fields |= {"holding": tc.linear(size * discount), "fixed": rng.choice(["slow", "fast"])}
    if seed % 2:
        return tc.DiscreteModel(**fields, fast_cost=size * boost * (1 - discount), alpha=discount)
    return tc.Model(**fields, fast_cost=size * boost, discount_rate=discount)


def conversions(model, seed=0):
    """The model, and a chain of six conversions of it, in random time units."""
    rng, chain = random.Random(seed), [model]
    for _ in range(6):
        if isinstance(last := chain[-1], tc.Model):
            chain.append(last.to_discrete())
        else:
            chain.append(last.to_continuous(rng.choice([1, 12, 10 ** rng.uniform(-9, 9)])))
    return chain


def cheaper(model):
    """The model with the next float down for c."""
    return replace(model, fast_cost=math.nextafter(model.fast_cost, 0))


@pytest.mark.parametrize("model", [EDGE, *map(on_the_edge, range(40))])
def test_on_the_edge_every_conversion_is_never_fast(model):
    for converted in conversions(model):
        for version in (converted, replace(converted)):  # with and without its memory
            assert tc.solve(version).threshold == math.inf
            assert paper.has_infinite_threshold(version)
    proof = tc.certify(converted)
    assert (proof.threshold, proof.proved) == (math.inf, True)


@seeds(30, quick=4)
def test_one_float_inside_the_edge_no_conversion_is_moved_onto_it(seed):
    model = cheaper(on_the_edge(seed))
    proof = tc.certify(model)
    assert proof.proved
    assert proof.threshold < math.inf
    for converted in conversions(model, seed):
        assert tc.solve(converted).threshold == proof.threshold
        assert not paper.has_infinite_threshold(converted)
        assert not paper.has_infinite_threshold(replace(converted))
    assert tc.certify(converted) == proof


def test_a_function_on_the_edge_stays_there():
    for converted in conversions(replace(EDGE, holding=lambda i: i)):
        assert tc.solve(converted).threshold == math.inf
        assert paper.has_infinite_threshold(converted)


def test_staying_on_the_edge_moves_only_the_last_digits_of_the_cost():
    assert EDGE.to_discrete().fast_cost == close(20 / 12.2, 1e-14)


@seeds(20, quick=5)
def test_a_tie_of_two_finite_thresholds_survives_and_so_does_a_near_miss(seed):
    size = random.Random(seed).randint(1, 999)
    model = replace(TIE, fast_cost=69 * size / 100, holding=tc.linear(37 * size / 100))
    for tied, missed in zip(conversions(model, seed), conversions(cheaper(model), seed)):
        assert (tc.solve(tied).threshold, tc.certify(tied).candidates) == (2, (1, 2))
        assert (tc.solve(missed).threshold, tc.certify(missed).candidates) == (1, (1,))


def test_a_discrete_model_with_a_finite_tie_is_solved_as_typed():
    rates = dict(zip(RATES, (0.21, 0.34, 0.4, 0.05)))  # both roots of (9b) are rational, R_0 = c
    model = tc.DiscreteModel(**rates, fast_cost=5, holding="49*i", alpha=0.25)
    for tied, missed in zip(conversions(model), conversions(cheaper(model))):
        assert (tc.solve(tied).threshold, tc.certify(tied).candidates) == (1, (0, 1))
        assert (tc.solve(missed).threshold, tc.certify(missed).candidates) == (0, (0,))


def test_the_blackwell_rate_of_a_tie_survives():
    rate = tc.blackwell_discount_rate(TIE)
    for converted in conversions(TIE):
        assert tc.blackwell_discount_rate(converted) == close(rate * converted.arrival_rate)


def test_a_copy_or_a_pickle_keeps_a_tie():
    for converted in conversions(TIE):
        for twin in (copy.copy(converted), pickle.loads(pickle.dumps(converted))):
            assert tc.certify(twin).candidates == (1, 2)


def test_a_converted_model_compares_and_changes_by_its_fields_alone():
    converted = TIE.to_discrete()
    typed = eval(repr(converted), {"DiscreteModel": tc.DiscreteModel})
    assert typed in {converted}
    assert tc.solve(replace(converted, fast_cost=1e-3)).threshold == 0
