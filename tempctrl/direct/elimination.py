"""The direct method as Chapter 9 derives it, with its letters, in floats, decimals or intervals.

    (9.3)  Recursion.step                 an increment from the one before
    (9.4)  Recursion.sum_ahead            a weighted sum of all later increments
    (9.5)  Elimination.climb              p_t and b_t, one threshold after another
    (9.6)  Elimination.break_even         ĉ_t, the cost c at which thresholds t and t + 1 tie
    (9.7)  Elimination.stationary_saving  s(π)
    (9.8)  Elimination.savings            s(0), s(1), ...

Every quantity is a sum of positive terms, up to one last subtraction whose two sides the caller
can see. That is what keeps the digits as β, r or 1 − ρ nears zero. So differences such as z − m,
1 − x and 1 − p_t are carried along, and never found by subtracting.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Generic

from ..model import DiscreteModel, Model
from .sums import Number, Polynomials, Series


class Recursion(Generic[Number]):
    """(ν + λ + m)·y(i) − λ·y(i+1) − m·y(i−1) = f(i), which is (9.2).

    z is the larger root of (z − λ)(z − m) = ν·z, which is (9b). With it come x = λ/z, gap = 1 − x
    and excess = z − m.
    """

    def __init__(self, lam: Number, m: Number, nu: Number, sqrt: Callable[[Number], Number]):
        # The discriminant is drift² + extra, and `common` is 2·(z − max(λ, m)), rationalised.
        drift = m - lam
        size = abs(drift)
        extra = nu * (nu + 2 * (lam + m))
        common = nu + extra / (sqrt(drift * drift + extra) + size)
        above_lam = (common + (size + drift)) / 2
        z = lam + above_lam
        self.m: Number = m
        self.z: Number = z
        self.x: Number = lam / z
        self.gap: Number = above_lam / z
        self.excess: Number = (common + (size - drift)) / 2

    def step(self, previous: Number, ahead: Number) -> Number:
        """(9.3): y(i), from `previous` = y(i−1) and `ahead` = Σ_{λ/z}[f](i)."""
        return (self.m * previous + ahead) / self.z

    def sum_ahead(self, previous: Number, ahead: Number, gap: Number) -> Number:
        """(9.4): Σ_x[y](i) for x = 1 − `gap`, from y(i−1) and `ahead` = Σ_x[Σ_{λ/z}[f]](i)."""
        return (self.m * previous + ahead) / (self.excess + gap * self.m)


class Elimination(Generic[Number]):
    """The policy with threshold `t`, which starts at 0 and is raised by :meth:`climb`.

    `dh` is Δh in the form that sums.py describes, and `number` reads a parameter into the same
    arithmetic. With `never_fast` the rate above the threshold is slow too; leave `t` at 0 then.
    """

    def __init__(
        self,
        model: Model | DiscreteModel,
        never_fast: bool,
        dh: Sequence[Number],
        number: Callable[[float], Number],
        sqrt: Callable[[Number], Number],
    ):
        lam, beta = number(model.arrival_rate), number(model.control_loss_rate)
        mu1, mu2, c = number(model.slow_rate), number(model.fast_rate), number(model.fast_cost)
        zero, one = number(0.0), number(1.0)
        if isinstance(model, Model):
            r = number(model.discount_rate)
        else:  # to continuous time, in this arithmetic, so that no rounding can break a tie
            scale = one / (one - number(model.alpha))
            r, c, dh = number(model.alpha) * scale, c * scale, [scale * v for v in dh]
        self.fixed_fast, self.never_fast = model.fixed == "fast", never_fast
        self.polynomial, self.terms = bool(model.h.binomial), len(dh)
        mu = mu2 if self.fixed_fast else mu1
        self.sqrt: Callable[[Number], Number] = sqrt
        self.lam: Number = lam
        self.mu1: Number = mu1
        self.boost: Number = mu2 - mu1  # what the fast rate adds
        self.beta: Number = beta
        self.r1: Number = r + beta
        self.c: Number = c
        self.one: Number = one  # quicker to add than the int

        # The recursions for δ_0, and for δ_1 above the threshold.
        lost = Recursion(lam, mu, r, sqrt)
        above = Recursion(lam, mu1 if never_fast else mu2, self.r1, sqrt)
        self.lost: Recursion[Number] = lost
        self.above: Recursion[Number] = above

        # Their sums ahead in (9.3). That of δ_0 is ahead0(i). As f_1 = Δh + β·δ_0, (9.4) makes
        # that of δ_1 equal to carry·δ_0(i−1) + rest1(i).
        weight = lost.sum_ahead(zero, beta, above.gap)
        self.carry: Number = weight * mu
        self.sums: Polynomials[Number] | Series[Number] = (
            Polynomials(dh, lost.x, lost.gap, above.x, above.gap, weight)
            if self.polynomial
            else Series(dh, lost.x, above.x, weight)
        )
        self.rows: Iterator[tuple[Number, ...]] = self.sums.rows()
        self.row: tuple[Number, ...] = next(self.rows)  # Δh, ahead0 and rest1 at t + 1

        self.t = 0
        self.delta0: Number = zero  # δ_0(t)
        self.b: Number = zero  # b_t
        self.w: Number = mu1  # μ1·(1 − p_t), so that den_t = above.excess + w
        # For (9.7) with μ = μ2. Up to t, Σ ρ^i = mass and Σ ρ^i·δ_1(i) = slope·δ_1(t+1) + level.
        self.power: Number = one  # ρ^t
        self.mass: Number = one
        self.slope: Number = zero
        self.level: Number = zero

    def climb(self, stop: int, cost: Number | None = None) -> None:
        """(9.5): raise t to `stop`, or only until ĉ_t > `cost`.

        There may be millions of states, so the loop spells out `break_even` and `step` on locals.
        """
        lam, mu1, beta, r1, carry = self.lam, self.mu1, self.beta, self.r1, self.carry
        mu, z0, excess, fixed_fast = self.lost.m, self.lost.z, self.above.excess, self.fixed_fast
        delta0, b, w, rows, (dh, ahead0, rest1) = self.delta0, self.b, self.w, self.rows, self.row
        power, mass, slope, level = self.power, self.mass, self.slope, self.level
        one, rho, bar = self.one, lam / mu, None if cost is None else cost / self.boost
        for t in range(self.t, stop):
            if bar is not None and mu1 * b + carry * delta0 + rest1 > bar * (excess + w):  # (9.6)
                stop = t
                break
            delta0 = (mu * delta0 + ahead0) / z0  # (9.3)
            w += r1
            N = lam + w
            b = (dh + beta * delta0 + mu1 * b) / N  # (9.5)
            w = mu1 / (one + lam / w)  # (9.5), with w only once so that intervals do not widen
            if fixed_fast:  # add the new state, and replace its δ_1 by p·(the next) + b
                power *= rho
                mass += power
                slope += power
                level += slope * b
                slope *= lam / N
            dh, ahead0, rest1 = next(rows)
        self.t, self.delta0, self.b, self.w, self.row = stop, delta0, b, w, (dh, ahead0, rest1)
        self.power, self.mass, self.slope, self.level = power, mass, slope, level

    def break_even(self) -> Number:
        """(9.6): ĉ_t. Threshold t is better than t + 1 exactly when ĉ_t > c."""
        return self.boost * self._numerator() / (self.above.excess + self.w)

    def first_increment(self) -> Number:
        """(9e): δ_1(t+1), the first increment above the threshold."""
        if self.never_fast:
            return self._numerator() / (self.above.excess + self.w)
        return (self._numerator() + self.c) / (self.above.excess + self.w + self.boost)

    def _numerator(self) -> Number:
        """num_t = μ1·b_t + Σ_{λ/z_1}[f_1](t+1)."""
        return self.mu1 * self.b + self.carry * self.delta0 + self.row[2]

    def stationary_saving(self) -> tuple[Number, Number]:
        """(9.7): a gain and a loss, whose difference is s(π) = Σ π(i)·A(i)/r_1."""
        mu, boost, r1, c = self.lost.m, self.boost, self.r1, self.c
        rho, idle, delta1 = self.lam / mu, (mu - self.lam) / mu, self.first_increment()
        if self.fixed_fast and not self.never_fast:  # A(i) = c − boost·δ_1(i) up to t
            total = self.slope * delta1 + self.level
            return idle * c * self.mass / r1, idle * boost * total / r1
        mean = idle * self._tail(rho, idle, self.t + 1, self.delta0, delta1)
        if self.fixed_fast:  # never fast: A(i) = c − boost·δ_1(i) in every state
            return c / r1, rho * boost * mean / r1
        chance = rho ** (self.t + 1) / r1  # A(i) = boost·δ_1(i) − c above t
        return chance * boost * mean, chance * c

    def _tail(self, x: Number, gap: Number, i: int, delta0: Number, delta1: Number) -> Number:
        """Σ_x[δ_1](i) for i > t, from δ_0(i−1) and δ_1(i)."""
        ahead0, rest1 = self.sums.summed_ahead(x, gap, i)
        ahead = self.carry * self.lost.sum_ahead(delta0, ahead0, gap) + rest1
        return delta1 + x * self.above.sum_ahead(delta1, ahead, gap)

    def savings(self, threshold: int, last: int) -> Iterator[Number]:
        """(9.8): s(0), ..., s(last) for `threshold` < `last`. Call it on a fresh instance."""
        zero, c = self.b, self.c
        steps = []  # p_t and b_t; with μ = μ1, A is 0 up to the threshold and needs no δ_1
        for t in range(1, threshold + 1 if self.fixed_fast else 0):
            p = self.lam / (self.lam + self.r1 + self.w)
            self.climb(t)
            steps.append((p, self.b))
        self.climb(threshold)

        delta1 = [self.first_increment()]
        while steps:
            p, b = steps.pop()
            delta1.append(p * delta1[-1] + b)
        delta1 = [zero] * (threshold + 2 - len(delta1)) + delta1[::-1]
        delta0, (_, ahead0, rest1) = self.delta0, self.row
        for _i in range(threshold + 1, last):
            delta0 = self.lost.step(delta0, ahead0)
            _, ahead0, rest1 = next(self.rows)
            delta1.append(self.above.step(delta1[-1], self.carry * delta0 + rest1))

        # A(i) = sign·(boost·δ_1(i) − c), where the sign is that of a_i − μ.
        sign_below, sign_above = -self.fixed_fast, (not self.never_fast) - self.fixed_fast
        saving = Recursion(self.lam, self.lost.m, self.r1, self.sqrt)
        x, gap, total = saving.x, saving.gap, zero
        if sign_above:
            tail = self._tail(x, gap, last, delta0, delta1[last])
            total = sign_above * (self.boost * tail - c / gap)
        sums = [total]  # Σ_x[A](i), from i = last down
        delta1.pop()
        for i in reversed(range(last)):
            sign = sign_above if i > threshold else sign_below
            total = sign * (self.boost * delta1.pop() - c) + x * total
            sums.append(total)
        s = sums[-1] / saving.excess  # s(−1) = s(0): an empty queue has no departures
        while sums:
            s = saving.step(s, sums.pop())
            yield s
