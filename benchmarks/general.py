"""tempctrl.general beside scipy's banded LSODA, and the growth of its time. Prints Markdown.

Usage: python benchmarks/general.py (needs scipy)
"""

import json
import math
import platform
from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean
from time import process_time
from timeit import timeit
from typing import Any

import numpy as np
from general_peer import Peer
from scipy import stats

from tempctrl import general
from tempctrl.general.plan import schedule

CASES = Path(__file__).parents[1] / "tests" / "data" / "general.json"
ROUNDS, STARTS = 11, 21
SAMPLE_SIZES, SAMPLE_ROUNDS = (1000, 10_000, 100_000), 3
#: LSODA's relative and absolute tolerance in the race, and for the exact answer.
TOLERANCE, EXACT = 1e-8, 1e-12
#: What is tried, loosest first, to tune LSODA to one case.
TUNINGS = [10 ** (-n / 2) for n in range(8, 21)]

Case = tuple[general.Queue, Any]


def one_server(arrival_rate: float, *modes: tuple[float, float], holding: str) -> general.Queue:
    """A queue whose modes are given as (rate, cost)."""
    options = [general.Mode(rate=rate, cost=cost) for rate, cost in modes]
    return general.Queue(arrival_rate=arrival_rate, modes=options, holding=holding)


def usual_cases() -> Iterator[tuple[str, Case]]:
    """The tests' reference cases, but for those that need no time steps."""
    for case in json.loads(CASES.read_text("utf-8")):
        kind, *numbers = case["length"].values()
        if kind != "exponential":
            modes = [general.Mode(**mode) for mode in case["queue"]["modes"]]
            queue = general.Queue(**case["queue"] | {"modes": modes})
            name = f"{case['name']}, {kind}({', '.join(f'{n:g}' for n in numbers)})"
            yield name, (queue, getattr(general, kind)(*numbers))


def far_cases() -> Iterator[tuple[str, Case]]:
    """Plans whose threshold moves by hundreds or thousands."""
    for lam, cost, slow, term in (
        (0.8, 50, 0.7, 20_000),
        (0.6, 20, 0, 2000),
        (0.99, 200, 0.9, 10**5),
    ):
        queue = one_server(lam, (1, cost), (slow, 0), holding="0.01*i")
        yield f"λ = {lam}, c = {cost}, μ = {slow}, fixed({term})", (queue, general.fixed(term))


def seconds(*calls: Callable[[], object], rounds: int = ROUNDS) -> list[float]:
    """The least processor time of each call. They alternate, so that a busy moment slows all."""
    taken = [[timeit(call, timer=process_time, number=1) for call in calls] for _ in range(rounds)]
    return [min(times) for times in zip(*taken)]


def changes_of_mode(plan: general.Plan) -> int:
    """How often a state's best mode changes, over all the states."""
    solved = schedule(plan, 0)
    moments = {(i, t) for i, choices in solved.choices.items() for t, _ in choices}
    return sum(solved.mode(i, t) != solved.mode(i, math.nextafter(t, 0)) for i, t in moments)


class Race:
    """One case for both solvers. LSODA is given our truncation of the queue and of the length."""

    def __init__(self, queue: general.Queue, length: Any) -> None:
        self.queue, self.length, plan = queue, length, general.solve(queue, length)
        self.states, self.end = len(schedule(plan, 0).savings), plan._survivals[0].pieces[-1].end
        self.changes = changes_of_mode(plan)
        self.ours = [plan.saved_cost, *map(plan.saved_cost_from, range(STARTS))]
        self.exact = self.lsoda(EXACT, EXACT * plan.saved_cost, size=2)

    def lsoda(self, rtol: float = TOLERANCE, atol: float = TOLERANCE, size: int = 1) -> list[float]:
        """The stationary saving, then that from each start."""
        peer = Peer(self.queue, size * self.states - 1)
        w = peer.savings(self.length.sf, [0, self.end], rtol, atol)
        return [peer.stationary @ w, *w[:STARTS]]

    def error(self, found: list[float]) -> float:
        """The largest error, relative as in the promise."""
        return max(abs(a - b) / max(b, self.exact[0]) for a, b in zip(found, self.exact))

    def tuned(self) -> Callable[[], list[float]]:
        """LSODA at the loosest tolerances that happen to give 1e-6, found from the exact answer."""
        calls = (partial(self.lsoda, rtol, rtol * self.exact[0]) for rtol in TUNINGS)
        return next(call for call in calls if self.error(call()) <= 1e-6)


def compare(cases: Iterator[tuple[str, Case]]) -> None:
    """Print LSODA's time as a multiple of ours."""
    print("\n| Case | Changes of mode | Our error | LSODA's | Our time | Times as fast |")
    print("|---|--:|--:|--:|--:|--:|")
    ratios, tuned_ratios = [], []
    for name, case in cases:
        race = Race(*case)
        ours, theirs, tuned = seconds(partial(general.solve, *case), race.lsoda, race.tuned())
        ratios.append(theirs / ours)
        tuned_ratios.append(ours / tuned)
        errors = f"{race.error(race.ours):.0e} | {race.error(race.lsoda()):.0e}"
        print(f"| {name} | {race.changes:,} | {errors} | {1e3 * ours:,.0f} ms | {ratios[-1]:.1f} |")
    print(f"| Geometric mean | | | | | {geometric_mean(ratios):.1f} |")
    print(f"\nTuned to each case, LSODA is {geometric_mean(tuned_ratios):.1f} times as fast.")


def large_samples() -> None:
    """Print the time for a sample of lengths, as a multiple of that for the law it comes from."""
    queues = {
        f"load {lam / 14:.2f}": one_server(lam, (14, 0), (18, 40), holding="6*i")
        for lam in (12, 13.86)
    }
    queues["an unstable mode"] = one_server(1, (1.5, 60), (0.5, 0), holding="i")
    law = stats.gamma(2, scale=20)
    samples = [stats.ecdf(np.random.default_rng(0).gamma(2, 20, size)) for size in SAMPLE_SIZES]
    print("\n| Queue | The law | " + " | ".join(f"{n:,} lengths" for n in SAMPLE_SIZES) + " |")
    print("|---|--:|" + "--:|" * len(samples))
    for name, queue in queues.items():
        calls = (partial(general.solve, queue, length) for length in (law, *samples))
        smooth, *times = seconds(*calls, rounds=SAMPLE_ROUNDS)
        ratios = " | ".join(f"{time / smooth:.0f} times" for time in times)
        print(f"| {name} | {1e3 * smooth:,.0f} ms | {ratios} |")


def growth(title: str, cases: dict[float, Case]) -> None:
    """Print a row of times."""
    times = seconds(*(partial(general.solve, *case) for case in cases.values()))
    print(f"\n| {title} | " + " | ".join(f"{size:,g}" for size in cases) + " |")
    print("|---|" + "--:|" * len(cases))
    print("| time | " + " | ".join(f"{1e3 * time:,.0f} ms" for time in times) + " |")


def desk(load: float) -> general.Queue:
    """A queue whose threshold hardly moves."""
    return one_server(load, (1, 0), (1.3, 0.8 / (1 - load)), holding="i")


def pause(cost: float) -> Case:
    """A server that may rest, below a threshold that moves by 40 times this cost."""
    return one_server(0.6, (1, cost), (0, 0), holding="0.01*i"), general.fixed(100 * cost)


def main() -> None:
    """Print the tables."""
    compare(usual_cases())
    compare(far_cases())
    large_samples()
    busy = [(desk(1 - 10 ** (-n / 2)), general.fixed(100)) for n in range(2, 7)]
    growth("states kept", {len(schedule(general.solve(*case), 0).savings): case for case in busy})
    growth("term, in service times", {10**n: (desk(0.9), general.fixed(10**n)) for n in range(6)})
    growth("distance that the threshold moves", {40 * c: pause(c) for c in (2.5, 10, 40, 160)})
    print(f"\nPython {platform.python_version()}, scipy {version('scipy')}")


if __name__ == "__main__":
    main()
