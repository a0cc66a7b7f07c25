"""The discount at which the undiscounted threshold stops being optimal."""

from dataclasses import replace

from wild import seeds, wild_model

import tempctrl as tc


@seeds(30, quick=10)
def test_the_threshold_changes_at_the_blackwell_rate(seed):
    model = replace(wild_model(seed), discount_rate=0)
    rate, threshold = tc.blackwell_discount_rate(model), tc.solve(model).threshold
    assert tc.solve(replace(model, discount_rate=rate * (1 - 1e-10))).threshold == threshold
    assert tc.solve(replace(model, discount_rate=rate * (1 + 1e-10))).threshold > threshold
