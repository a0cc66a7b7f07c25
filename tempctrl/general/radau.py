"""One implicit time step under one policy, as a sum of the paper's problems.

Let τ run backwards from the end of control, so that dw/dτ = A·w + S·G with A = Q − r. A step of
length h by the implicit Euler method solves (β − A)·w' = β·w + S·G: the problem of an exponential
length, with β = 1/h. Radau's collocation method reaches order 11 with three such problems,

    (β_k − A)·y_k = w/h + F_k·G,    β_k = z_k/h,

in which the z_k are complex, and F_k is the Laplace transform at z_k of S, a polynomial over the
step. The y_k give w at every fraction x of the step, as a polynomial of degree 6:

    w(x) = w·ω(x)/ω(0) + Σ_k Re(R_k(x)·y_k).

Here ω vanishes at Radau's points. With M(z, x) = Σ_j ω⁽ʲ⁾(x)·z^(6−j), the z_k are the roots of
M(z, 0) above the real axis, and R_k(x) = −2·M(z_k, x)/M′(z_k, 0). The method damps fast
transients, so that steps can grow without limit once the queue has settled.
"""

from math import comb, factorial

from .chain import Policy
from .polynomials import Polynomial, at, roots
from .tridiagonal import resolvent

STAGES = 6


def _legendre(n: int) -> Polynomial:
    return [(-1) ** (n + k) * comb(n, k) * comb(n + k, k) for k in range(STAGES + 1)]


def _residue(z: complex) -> list[complex]:
    slope = at([k * c for k, c in enumerate(_M)][1:], z)
    terms = [
        [c * factorial(n) / factorial(k) * z ** (STAGES + k - n) for n, c in enumerate(_OMEGA)][k:]
        for k in range(STAGES + 1)
    ]
    return [-2 * sum(row) / slope for row in terms]


_OMEGA = [a - b for a, b in zip(_legendre(STAGES), _legendre(STAGES - 1))]
_M = [c * factorial(j) for j, c in enumerate(_OMEGA)][::-1]
_POLES = [z for z in roots(_M) if z.imag > 0]
_WEIGHTS = [[complex(c / _OMEGA[0]) for c in _OMEGA], *map(_residue, _POLES)]


class Step:
    """The values during a step of length `h` from `w`, in which S is the polynomial `chance`."""

    def __init__(self, policy: Policy, w: list[float], h: float, chance: Polynomial) -> None:
        self.policy, self.w, self.h, self.chance = policy, w, h, chance
        lam, r = policy.chain.queue.arrival_rate, policy.chain.queue.discount_rate
        start, self.ys = [u / h for u in w], []
        for z in _POLES:
            F = at([c * factorial(j) for j, c in enumerate(chance)], 1 / z) / z
            source = [F * gain + u for u, gain in zip(start, policy.gain)]
            self.ys.append(resolvent(lam, policy.departure, z / h + r, source))

    def values(self, x: float) -> list[float]:
        """w in every state, at the fraction `x` of the step."""
        return self._combine([at(p, complex(x)) for p in _WEIGHTS])

    def errors(self) -> list[float]:
        """The last Legendre coefficient of w(x) in every state: far more than the error."""
        return self._combine([p[-1] / comb(2 * STAGES, STAGES) for p in _WEIGHTS])

    def rise(self, i: int) -> Polynomial:
        """w(i) − w(i − 1) as a polynomial in x."""
        u = self.w[i] - self.w[i - 1]
        p, q, r = (y[i] - y[i - 1] for y in self.ys)
        return [(a * u + b * p + c * q + d * r).real for a, b, c, d in zip(*_WEIGHTS)]

    def _combine(self, weights: list[complex]) -> list[float]:
        a, (b, c, d) = weights[0].real, weights[1:]
        return [a * u + (b * p + c * q + d * r).real for u, p, q, r in zip(self.w, *self.ys)]
