"""Polynomials as lists of coefficients, lowest power first."""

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
    q = list(p)
    for lowest in range(len(q) - 1):  # each pass of Horner's rule leaves one Taylor coefficient
        for k in range(len(q) - 1, lowest, -1):
            q[k - 1] += start * q[k]
    return [c * width**k for k, c in enumerate(q)]


def derivative(p: Polynomial) -> Polynomial:
    """p′."""
    return [k * c for k, c in enumerate(p)][1:]


def chebyshev_points(n: int) -> list[float]:
    """The n + 1 Chebyshev points from 0 to 1."""
    return [(1 - math.cos(math.pi * k / n)) / 2 for k in range(n + 1)]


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
