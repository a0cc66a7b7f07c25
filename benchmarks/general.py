"""tempctrl.general beside scipy's banded LSODA, and the growth of its time. Prints Markdown.

Usage: python benchmarks/general.py (needs scipy)
"""

import json
import platform
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean
from time import process_time
from timeit import timeit
from typing import Any

from general_peer import Peer

from tempctrl import general

CASES = Path(__file__).parents[1] / "tests" / "data" / "general.json"
ROUNDS, STARTS = 7, 21
TOLERANCES = [10 ** (-n / 2) for n in range(8, 23)]


def seconds(*calls: Callable[[], object]) -> list[float]:
    """The least processor time of each call. They alternate, so that a busy moment slows all."""
    rounds = [[timeit(call, timer=process_time, number=1) for call in calls] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds)]


class Race:
    """One case for both solvers. LSODA is given our cut of the queue, and of a random length."""

    def __init__(self, case: dict[str, Any]) -> None:
        kind, *numbers = case["length"].values()
        self.name = f"{case['name']}, {kind}({', '.join(f'{n:g}' for n in numbers)})"
        modes = [general.Mode(**mode) for mode in case["queue"]["modes"]]
        self.queue = general.Queue(**case["queue"] | {"modes": modes})
        self.length = getattr(general, kind)(*numbers)
        plan = general.solve(self.queue, self.length)
        self.states, self.end = states_kept(plan), plan._survivals[0].pieces[-1].end
        self.scale = plan.saved_cost
        self.exact = self.lsoda(1e-13, cut=2)
        self.ours = self.error([plan.saved_cost, *map(plan.saved_cost_from, range(STARTS))])
        self.theirs = {tolerance: self.error(self.lsoda(tolerance)) for tolerance in TOLERANCES}

    def lsoda(self, tolerance: float, cut: int = 1) -> list[float]:
        """The stationary saving, then that from each start."""
        peer = Peer(self.queue, cut * self.states - 1)
        w = peer.savings(self.length.sf, [0, self.end], tolerance, tolerance * self.scale)
        return [peer.stationary @ w, *w[:STARTS]]

    def error(self, found: list[float]) -> float:
        """The largest error, relative as in the promise."""
        return max(abs(a - b) / max(b, self.exact[0]) for a, b in zip(found, self.exact))


def states_kept(plan: general.Plan) -> int:
    """The length of the cut queue."""
    return len(plan._solved(0, 0).schedule.savings)


def compare() -> None:
    """Print LSODA's time as a multiple of ours, for three ways to choose its tolerance."""
    cases = json.loads(CASES.read_text("utf-8"))
    races = [Race(case) for case in cases if case["length"]["kind"] != "exponential"]
    worst = max(race.ours for race in races)
    common = next(t for t in TOLERANCES if max(race.theirs[t] for race in races) <= worst)
    print(f"Our largest error is {worst:.0e}. LSODA matches it at a tolerance of {common:.0e}.\n")
    print("| Case | Error | Time | One tolerance | Matched by case | Just 1e-6 |")
    print("|---|--:|--:|--:|--:|--:|")
    ratios = []
    for race in races:
        targets = max(1.1 * race.ours, 1e-9), 1e-6
        tuned = [next((t for t in TOLERANCES if race.theirs[t] <= aim), common) for aim in targets]
        peers = [partial(race.lsoda, tolerance) for tolerance in (common, *tuned)]
        ours, *theirs = seconds(partial(general.solve, race.queue, race.length), *peers)
        ratios.append([time / ours for time in theirs])
        cells = " | ".join(f"{ratio:.1f}" for ratio in ratios[-1])
        print(f"| {race.name} | {race.ours:.0e} | {1e3 * ours:.1f} ms | {cells} |", flush=True)
    means = " | ".join(f"{geometric_mean(column):.2f}" for column in zip(*ratios))
    print(f"| Geometric mean | | | {means} |")


def growth(title: str, cases: dict[float, tuple[general.Queue, Any]]) -> None:
    """Print a row of times."""
    times = seconds(*(partial(general.solve, *case) for case in cases.values()))
    print(f"\n| {title} | " + " | ".join(f"{size:,g}" for size in cases) + " |")
    print("|---|" + "--:|" * len(cases))
    print("| time | " + " | ".join(f"{1e3 * time:.1f} ms" for time in times) + " |")


def main() -> None:
    """Print the tables."""
    compare()

    def desk(load: float) -> general.Queue:
        modes = [general.Mode(rate=1), general.Mode(rate=1.3, cost=0.8 / (1 - load))]
        return general.Queue(arrival_rate=load, modes=modes, holding="i")

    loads, term = [1 - 10 ** (-n / 2) for n in range(2, 7)], general.fixed(100)
    sizes = [states_kept(general.solve(desk(load), term)) for load in loads]
    growth("states kept", {size: (desk(load), term) for size, load in zip(sizes, loads)})
    terms = [10.0**n for n in range(6)]
    growth("term, in service times", {t: (desk(0.9), general.fixed(t)) for t in terms})
    print(f"\nPython {platform.python_version()}, scipy {version('scipy')}")


if __name__ == "__main__":
    main()
