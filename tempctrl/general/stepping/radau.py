"""One implicit time step under one policy, as a sum of the paper's problems.

Let τ run backwards from the end of control, so that dw/dτ = A·w + S·G with A = Q − r. A step of
length h by the implicit Euler method solves (β − A)·w' = β·w + S·G: a stage of (11.5), with
β = 1/h. The collocation method Radau IIA (Hairer and Wanner, 1999) with six stages reaches order
11 with three such problems,

    (β_k − A)·y_k = dw/dτ + F_k·G,    β_k = z_k/h,

in which the z_k are complex, and dw/dτ is taken at the start of the step. If S is the polynomial
Σ c_j·x^j at the fraction x of the step, then F_k = Σ c_j·j!/z_k^j over j ≥ 1. The y_k give w at
every x, as a polynomial of degree 6:

    w(x) = w + Σ_k Re(R_k(x)·y_k).

Let ω vanish at Radau's points. With M(z, x) = Σ_j ω⁽ʲ⁾(x)·z^(6−j), the z_k are the roots of
M(z, 0) above the real axis, and R_k(x) = −2·M(z_k, x)/(z_k·M′(z_k, 0)). The method damps
fast transients, so that steps can grow without limit once the queue has settled.
"""

from math import comb, factorial
from operator import mul

from ..polynomials import Polynomial, at, derivative
from .policy import Policy
from .subdomains import Subdomain
from .tridiagonal import differences, unit_resolvent

#: Many stages make long steps, and an even number leaves no real pole to solve for.
STAGES = 6
#: ω: the difference of the Legendre polynomials of degrees 6 and 5 on [0, 1].
OMEGA: Polynomial = [2, -72, 630, -2240, 3780, -3024, 924]
#: M(z, 0), and the z_k.
M: Polynomial = [c * factorial(j) for j, c in enumerate(OMEGA)][::-1]
POLES = [
    4.0388475344888 + 8.345600414872216j,
    6.47051493670157 + 4.900121147421387j,
    7.49063752880963 + 1.621502388778394j,
]


def _weight(z: complex) -> list[complex]:
    """The polynomial R_k, for the pole z."""
    weight, omega = [0j] * (STAGES + 1), OMEGA
    for j in range(STAGES + 1):
        for power, c in enumerate(omega):
            weight[power] -= 2 * c * z ** (STAGES - j) / (z * at(derivative(M), z))
        omega = derivative(omega)
    return weight


_WEIGHTS = [_weight(z) for z in POLES]
# What multiplies the y_k in each power of x, and in the Legendre polynomial of degree 6.
_POWERS = list(zip(*_WEIGHTS))[1:]
_LEGENDRE = [c / comb(2 * STAGES, STAGES) for c in _POWERS[-1]]
# What multiplies each c_j in F_k.
_TRANSFORMS = [[0, *(factorial(j) / z**j for j in range(1, STAGES + 1))] for z in POLES]


class Step:
    """w across a subdomain, from the values `start`, if no state changes its mode.

    Its lists, and each state `i` that its methods take, count from the subdomain's first state.
    """

    def __init__(self, policy: Policy, domain: Subdomain, start: list[float]) -> None:
        self.policy, self.domain, self.start = policy, domain, start
        # Time is counted in mean gaps between arrivals here, which makes λ equal to 1.
        lam, states = policy.chain.queue.arrival_rate, slice(domain.first, domain.stop)
        d, gains = [rate / lam for rate in policy.departure[states]], policy.gain[states]
        r, chance = policy.chain.queue.discount_rate / lam, domain.chance[0] / lam

        self.differences = downs = differences(start, domain.lower_boundary[0])
        rows = zip(start, downs, [*downs[1:], domain.upper_boundary[0]], d, gains)
        #: dw/dτ at the start of the step, over λ.
        self.slopes = [chance * gain + up - rate * down - r * w for w, down, up, rate, gain in rows]

        self.ys = []
        for z, transform in zip(POLES, _TRANSFORMS):
            source: list[complex] = list(self.slopes)
            if F := sum(map(mul, transform, domain.chance)) / lam:
                source = [F * gain + slope for gain, slope in zip(gains, source)]
            # Moves across the subdomain's boundaries count as gains, which vary in time as S does.
            source[0] -= d[0] * sum(map(mul, transform, domain.lower_boundary))
            source[-1] += sum(map(mul, transform, domain.upper_boundary))
            self.ys.append(unit_resolvent(d, z / (lam * domain.h) + r, source))
        self.end = self.values(1.0)

    def values(self, x: float) -> list[float]:
        """w in every state, at the fraction `x` of the step."""
        a, b, c = (at(weight, complex(x)) for weight in _WEIGHTS)
        return [w + (a * p + b * q + c * r).real for w, p, q, r in zip(self.start, *self.ys)]

    def errors(self) -> list[float]:
        """The last Legendre coefficient of w(x) in every state, which is far above its error."""
        a, b, c = _LEGENDRE
        return [abs((a * p + b * q + c * r).real) for p, q, r in zip(*self.ys)]

    def difference(self, i: int) -> Polynomial:
        """w(i) − w(i − 1), as a polynomial in x."""
        if i in (0, len(self.start)):
            return self.domain.upper_boundary if i else self.domain.lower_boundary
        p, q, r = (y[i] - y[i - 1] for y in self.ys)
        return [self.differences[i], *[(a * p + b * q + c * r).real for a, b, c in _POWERS]]

    def restricted(self, states: slice) -> Subdomain:
        """The subdomain of these `states` alone, with its boundary conditions from this step."""
        first, _, end, h, chance, _, _ = self.domain
        below, above = self.difference(states.start), self.difference(states.stop)
        return Subdomain(first + states.start, first + states.stop, end, h, chance, below, above)
