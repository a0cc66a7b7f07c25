"""One implicit time step under one policy, as a sum of the paper's problems.

Let τ run backwards from the end of control, so that dw/dτ = A·w + S·G with A = Q − r. A step of
length h by the implicit Euler method solves (β − A)·w' = β·w + S·G: the problem of an exponential
length, with β = 1/h. Radau's collocation method reaches order 11 with three such problems,

    (β_k − A)·y_k = A·w + F_k·G,    β_k = z_k/h,

in which the z_k are complex, and F_k is z_k times the Laplace transform at z_k of S, a polynomial
over the step. The y_k give w at every fraction x of the step, as a polynomial of degree 6:

    w(x) = w + Σ_k Re(R_k(x)·y_k).

Let ω vanish at Radau's points. With M(z, x) = Σ_j ω⁽ʲ⁾(x)·z^(6−j), the z_k are the roots of
M(z, 0) above the real axis, and R_k(x) = −2·M(z_k, x)/(z_k·M′(z_k, 0)). The method damps
fast transients, so that steps can grow without limit once the queue has settled.
"""

from math import comb, factorial

from .chain import Policy
from .polynomials import Polynomial, at, roots
from .tridiagonal import solver

STAGES = 6


def _legendre(n: int) -> Polynomial:
    return [(-1) ** (n + k) * comb(n, k) * comb(n + k, k) for k in range(STAGES + 1)]


def _residue(z: complex) -> list[complex]:
    slope = at([k * c for k, c in enumerate(_M)][1:], z)
    terms = [
        [c * factorial(n) / factorial(k) * z ** (STAGES + k - n) for n, c in enumerate(_OMEGA)][k:]
        for k in range(STAGES + 1)
    ]
    return [-2 * sum(row) / (z * slope) for row in terms]


_OMEGA = [a - b for a, b in zip(_legendre(STAGES), _legendre(STAGES - 1))]
_M = [c * factorial(j) for j, c in enumerate(_OMEGA)][::-1]
_POLES = [z for z in roots(_M) if z.imag > 0]
_WEIGHTS = [_residue(z) for z in _POLES]
_LAST = [p[-1] / comb(2 * STAGES, STAGES) for p in _WEIGHTS]


class Step:
    """A step of length `h` from `w`, with these `rises`, in which S is the polynomial `chance`."""

    def __init__(
        self, policy: Policy, w: list[float], rises: list[float], h: float, chance: Polynomial
    ) -> None:
        self.policy, self.w, self.rises, self.h, self.chance = policy, w, rises, h, chance
        lam, gains = policy.chain.queue.arrival_rate, policy.gain
        r, s, gap = policy.chain.queue.discount_rate / lam, chance[0] / lam, 1 / lam
        states = zip(w, rises, [*rises[1:], 0.0], policy.departure, gains)
        #: dw/dτ at the start of the step, over λ.
        self.slopes = [s * gain + up - gap * d * down - r * u for u, down, up, d, gain in states]
        self.ys, varying = [], [c * factorial(j) / lam for j, c in enumerate(chance)][1:]
        solve = solver(lam, policy.departure)
        for z in _POLES:
            F = at(varying, 1 / z) / z
            source = [F * gain + f for f, gain in zip(self.slopes, gains)] if F else self.slopes
            self.ys.append(solve(z / (lam * h) + r, source))
        self.end = self.values(1.0)

    def values(self, x: float) -> list[float]:
        """w in every state, at the fraction `x` of the step."""
        a, b, c = (at(p, complex(x)) if x < 1 else sum(p) for p in _WEIGHTS)
        return [u + (a * p + b * q + c * r).real for u, p, q, r in zip(self.w, *self.ys)]

    def errors(self, stride: int) -> list[float]:
        """The last Legendre coefficient of w(x), far more than the error, in some of the states."""
        (a, b, c), ys = _LAST, (y[::stride] for y in self.ys)
        return [(a * p + b * q + c * r).real for p, q, r in zip(*ys)]

    def rise(self, i: int) -> Polynomial:
        """w(i) − w(i − 1) as a polynomial in x."""
        p, q, r = (y[i] - y[i - 1] for y in self.ys)
        return [self.rises[i], *[(a * p + b * q + c * r).real for a, b, c in zip(*_WEIGHTS)][1:]]
