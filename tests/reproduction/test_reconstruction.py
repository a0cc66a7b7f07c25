"""The fit to the counts of Tables 5-8."""

import numpy as np
import pytest

from tempctrl import paper
from tempctrl.reproduction import reconstruction
from tempctrl.reproduction.cases import case, cases, printed
from tempctrl.reproduction.reconstruction import counts, fit_zeta, reconstruct

ROWS = cases()[26:]
#: From a separate fit.
ZETAS = {0.1: "1.03408", 0.05: "1.031134", 0.02: "1.0152705", 0.01: "1.0076301"}
rows = pytest.mark.parametrize("instance", ROWS, ids=str)


def printed_counts(instance):
    return [int(printed(instance)[name]) for name in ("k", "iterations")]


@rows
def test_one_admissible_zeta_for_each_beta_gives_the_printed_counts(instance):
    fit, reference = reconstruct(instance), ZETAS[instance.model.control_loss_rate]
    assert [fit.k, fit.iterations] == printed_counts(instance)
    assert 1 < fit.zeta < paper.zeta_limit(instance.model)
    assert abs(fit.zeta - float(reference)) < 10 ** -(len(reference) - 2)


@rows
def test_with_nothing_changed_the_counts_are_theorem_6_2s(instance):
    zetas = np.linspace(1, paper.zeta_limit(instance.model), 22)[1:-1]
    for zeta, (k, steps) in zip(zetas, counts(instance.model, zetas, []).T):
        constants = paper.recurrence(instance.model, zeta)
        assert (k, steps) == (constants.cutoff(1e-3), constants.iterations(5e-4, int(k)))


@rows
def test_the_first_row_of_its_beta_predicts_a_row(instance):
    beta = instance.model.control_loss_rate
    first = next(row for row in ROWS if row.model.control_loss_rate == beta)
    k, steps = counts(instance.model, np.array(fit_zeta([first]))) - printed_counts(instance)
    assert k == 0
    assert abs(steps) <= 1


def test_the_printed_formulas_fit_three_rows():
    fitting = [str(row) for row in ROWS if fit_zeta([row], [])]
    assert fitting == ["Table 5 row 1", "Table 7 row 1", "Table 7 row 2"]


@pytest.mark.parametrize("change", [{"k": "315"}, {"iterations": "5982"}])
def test_the_fit_cannot_absorb_a_slightly_different_count(monkeypatch, change):
    def altered(instance):
        return printed(instance) | (change if instance == case(8, 3) else {})

    monkeypatch.setattr(reconstruction, "printed", altered)
    assert fit_zeta([row for row in ROWS if row.model.control_loss_rate == 0.02]) is None
