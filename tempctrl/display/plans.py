"""Plans in plain words, and the paper's queue with a fixed term, told by its threshold."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass, fields
from itertools import groupby
from typing import NamedTuple

from .. import general
from ..direct.solver import solve
from ..errors import LimitError, ParameterError
from ..general import Mode, Plan, Queue
from ..general.chain import eventual_mode
from ..general.cut import usual_reach
from ..general.lengths import Exponential, Fixed, Weibull
from ..general.plan import MAX_START
from ..model import DiscreteModel, Model, continuous
from .sentences import amount, rule, worth
from .views import html_table, shows


class Band(NamedTuple):
    """The queue lengths from `first` to `last`, in which `mode` is the best."""

    first: int
    last: int
    mode: int


def bands(plan: Plan, elapsed: float) -> list[Band]:
    """The best modes up to where that of a very long queue takes over, if it does so in sight."""
    queue = plan.queue
    last = min(max(usual_reach(queue), *(mode.servers + 8 for mode in queue.modes)), MAX_START)
    sight = min(2 * len(plan._solved(0.0, 0).schedule.savings) + 400, MAX_START)
    while plan.mode(last, elapsed) != eventual_mode(queue) and last < sight:
        last = min(last + 8 + last // 8, sight)
    groups = groupby(range(last + 1), lambda i: plan.mode(i, elapsed))
    return [Band((states := list(group))[0], states[-1], mode) for mode, group in groups]


def describe(mode: Mode) -> str:
    """'rate 8', '7 servers at rate 18.6'."""
    servers = "" if mode.servers == 1 else f"{mode.servers} servers at "
    return f"{servers}rate {mode.rate:.6g}"


def summary(plan: Plan) -> list[tuple[str, str]]:
    """Headings and sentences: the length of control, its worth, and what to do."""
    length, first = plan.length, _instructions(plan, 0.0)
    idle = first.startswith("always use mode 0 ")
    rows = [("length", _length(length)), ("saved_cost", _worth(plan.saved_cost, idle))]
    if isinstance(length, Exponential):
        return [*rows, ("plan", f"While control lasts, {first}.")]
    rows.append(("plan", f"At the start, {first}."))
    if isinstance(length, Fixed):
        when, later = "Just before the end", _instructions(plan, length.mean)
    else:
        late = time_outlasted(plan, 0.1)
        when, later = f"If control still lasts after {_time(late)}", _instructions(plan, late)
    return [*rows, ("later", f"{when}, {'do the same' if later == first else later}.")]


def time_outlasted(plan: Plan, chance: float) -> float:
    """The last time that control outlasts with more than this chance, given that it starts."""
    sf, low, high = plan.length.sf, 0.0, 1.0
    level = chance * sf(0.0)
    while sf(high) > level:
        low, high = high, 2 * high
    while high - low > 1e-6 * high > 1e-300:
        mid = (low + high) / 2
        low, high = (mid, high) if sf(mid) > level else (low, mid)
    return low


def _worth(saving: float, idle: bool) -> str:
    if saving < 1e-280 and not idle:
        return "Starting from the queue's long-run state, the option is worth next to nothing."
    return worth(saving, math.inf)


def _length(length: object) -> str:
    if isinstance(length, Fixed):
        return f"Control lasts exactly {_time(length.mean, 7)}."
    if isinstance(length, Exponential | Weibull):
        law = f"Weibull, shape {length.shape:g}" if isinstance(length, Weibull) else "exponential"
        return f"Control lasts a random time ({law}), {_time(length.mean, 7)} on average."
    return "Control lasts a random time, with the distribution given."


def _time(time: float, digits: int = 3) -> str:
    number = amount(float(f"{time:.{digits}g}"))
    return f"{number} time unit" + ("" if number == "1" else "s")


def _instructions(plan: Plan, elapsed: float) -> str:
    found, modes = bands(plan, elapsed), plan.queue.modes
    endless = found[-1].mode == eventual_mode(plan.queue)
    parts: list[str] = []
    for band in found:
        first, last, mode = band
        if band is found[-1] and endless:
            if not first:
                return f"always use mode {mode} ({describe(modes[mode])})"
            span = f"{first} or more"
        else:
            span = f"{first}" if first == last else f"{first} to {last}"
        present = "" if parts else " customers present"
        parts.append(f"mode {mode} ({describe(modes[mode])}) with {span}{present}")
    return "use " + "; ".join(parts) + ("" if endless else "; for longer queues, ask plan.mode")


@shows("__str__", Plan)
def _plan_sentences(plan: Plan) -> str:
    return "\n".join(sentence for _, sentence in summary(plan))


@shows("_repr_html_", Plan)
def _plan_table(plan: Plan) -> str:
    return html_table(list(summary(plan)))


@shows("_repr_html_", Queue)
def _queue_table(queue: Queue) -> str:
    values = {field.name: getattr(queue, field.name) for field in fields(queue)}
    rows: list[tuple[str, ...]] = [
        (name, f"{value:.6g}" if type(value) is float else str(value))
        for name, value in values.items()
        if name != "modes"
    ]
    for a, mode in enumerate(queue.modes):
        idle = "" if mode.idle_cost is None else f" ({mode.idle_cost:.6g} when empty)"
        role = "" if a else "; used without control"
        rows.append((f"mode {a}", f"{describe(mode)}, cost {mode.cost:.6g}{idle}{role}"))
    return html_table(rows)


@dataclass(frozen=True)
class FixedTerm:
    """The paper's queue when control lasts exactly 1/β. :func:`fixed_term` returns one.

    A threshold is the longest queue that is served slowly, or ``math.inf`` for never fast.
    """

    model: Model
    plan: Plan
    term: float
    #: (time elapsed, the threshold from then on), starting at time 0.
    steps: list[tuple[float, int | float]]

    @property
    def saved_cost(self) -> float:
        return self.plan.saved_cost

    def saved_cost_from(self, start: int) -> float:
        return self.plan.saved_cost_from(start)

    @property
    def threshold(self) -> int | float:
        """The threshold at the start."""
        return self.steps[0][1]

    def threshold_at(self, elapsed: float) -> int | float:
        """The threshold after this time; from the end of the term on, that of its last instant."""
        return self.steps[bisect_right(self.steps, max(elapsed, 0), key=lambda s: s[0]) - 1][1]

    def curve(self) -> tuple[list[float], list[float]]:
        """The corners of the threshold against the time elapsed; none if it is never fast."""
        if self.threshold == math.inf:
            return [], []
        ends = [time for time, _ in self.steps[1:]] + [self.term]
        times = [time for (start, _), end in zip(self.steps, ends) for time in (start, end)]
        return times, [threshold for _, threshold in self.steps for _ in range(2)]

    def sentences(self) -> list[str]:
        """The term, the rule at the start, and how it moves with the time left."""
        opening = _length(self.plan.length)
        if len(self.steps) == 1:
            return [opening, rule(self.threshold, "However much time is left,")]
        moves = [(_time(self.term - time), threshold) for time, threshold in self.steps[1:]]
        (early, _), (late, final) = moves[0], moves[-1]
        way = "falls" if final < self.threshold else "rises"
        if len(moves) <= 3:
            how = ", then".join(f" to {threshold} with {left} left" for left, threshold in moves)
        else:
            how = f" in steps to {final}: first with {early} left, and last with {late} left"
        return [
            opening,
            rule(self.threshold, "At the start,"),
            f"As the end nears, the longest queue served slowly {way} from {self.threshold}{how}.",
        ]


def fixed_term(model: Model | DiscreteModel) -> FixedTerm:
    """Solve the paper's queue for control that lasts exactly 1/β."""
    model = continuous(model)
    term, fast = 1 / model.control_loss_rate, 1 if model.fixed == "slow" else 0
    if term == math.inf:
        raise ParameterError("control_loss_rate", "is too small: the term, 1 over it, overflows")
    # A random length of the same mean tells quickly about where the threshold lies.
    guess = solve(model).threshold
    if MAX_START < guess < math.inf:
        raise _threshold_too_large()
    plan = general.solve(Queue.from_model(model), general.fixed(term))
    if guess == math.inf:
        return FixedTerm(model, plan, term, [(0.0, math.inf)])

    last = min(int(guess) + 8, MAX_START)
    while any(plan.mode(last, elapsed) != fast for elapsed in (0, term)):
        if last == MAX_START:
            raise _threshold_too_large()
        last = min(last + 8 + last // 8, MAX_START)
    schedule = plan._solved(0.0, last).schedule
    # Where the two rates tie at the last instant, its mode holds for no time at all.
    end = term - 1e-5 * min(term, 1 / model.fast_rate)
    times = {t for i in range(last + 1) for t, _ in schedule.changes.get(i, ()) if t < end}

    def threshold(t: float) -> int | float:
        return bisect_left(range(last + 1), True, key=lambda i: schedule.mode(i, t) == fast) - 1

    steps = [(next(ts), level) for level, ts in groupby([0.0, *sorted(times)], threshold)]
    return FixedTerm(model, plan, term, steps)


def _threshold_too_large() -> LimitError:
    return LimitError(
        f"the threshold is above the limit of {MAX_START:,} for a fixed term: "
        "fast_cost is so high against holding that the fast rate is hardly ever of use"
    )
