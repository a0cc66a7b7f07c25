"""Read a panel of savings as a reader does: through its legend and the labels of its axes."""

import math


def look(line):
    return line.get_color(), line.get_marker(), line.get_linestyle()


def check_panel(ax, policy, accuracy):
    """Assert that the panel shows the savings of this policy, and return them by queue length."""
    assert ax.get_xlabel().startswith("starting queue")
    assert "saving" in ax.get_ylabel()
    legend = ax.get_legend()
    meaning = {look(h): t.get_text() for h, t in zip(legend.legend_handles, legend.get_texts())}
    assert sorted(meaning) == sorted(map(look, ax.lines))
    drawn = {meaning[look(line)]: line for line in ax.lines}

    if policy.threshold != math.inf:
        between = drawn.pop(f"threshold {policy.threshold}", None)
        assert between is not None
        assert set(between.get_xdata()) == {policy.threshold + 0.5}
    points, (low, high) = {}, ax.get_ylim()
    for label, line in drawn.items():
        for i, saved in zip(line.get_xdata(), line.get_ydata()):
            assert label == ("serve fast" if i > policy.threshold else "serve slowly")
            assert abs(saved - policy.saved_cost_from(i)) <= accuracy
            assert low <= saved <= high
            assert ax.get_xlim()[0] <= i <= ax.get_xlim()[1]
            points[i] = saved
    return points
