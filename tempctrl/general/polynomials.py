"""Polynomials as lists of coefficients, lowest power first."""

import cmath
import math
from typing import TypeVar

Polynomial = list[float]
Number = TypeVar("Number", float, complex)


def at(p: Polynomial | list[Number], x: Number) -> Number:
    """p(x)."""
    value = 0 * x
    for c in reversed(p):
        value = value * x + c
    return value


def stretched(p: Polynomial, start: float, width: float) -> Polynomial:
    """The polynomial x ↦ p(start + width·x)."""
    q: Polynomial = []
    for c in reversed(p):
        q = [width * a + start * b for a, b in zip([0.0, *q], [*q, 0.0])]
        q[0] += c
    return q


def interpolate(points: list[float], values: list[float]) -> Polynomial:
    """The polynomial with these `values` at the `points`, by Newton's divided differences."""
    newton = []
    for k in range(1, len(points) + 1):
        newton.append(values[0])
        values = [(v - u) / (y - x) for u, v, x, y in zip(values, values[1:], points, points[k:])]
    p: Polynomial = []
    for c, x in zip(reversed(newton), reversed(points)):
        p = [a - x * b for a, b in zip([0.0, *p], [*p, 0.0])]
        p[0] += c
    return p


def roots(p: Polynomial) -> list[complex]:
    """The roots of p, which must be simple, by the iteration of Durand and Kerner."""
    zs = [10 * cmath.exp(1j * (k + 0.5)) for k in range(len(p) - 1)]
    for _ in range(40):
        for k, z in enumerate(zs):
            zs[k] -= at(p, z) / p[-1] / math.prod(z - y for y in zs[:k] + zs[k + 1 :])
    return zs
