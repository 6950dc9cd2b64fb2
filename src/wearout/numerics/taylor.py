"""Functions of several coordinates, carried through a formula with their first and second derivatives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Taylor:
    """The last axis of each array runs over the points. Those before it run over the coordinates."""

    value: np.ndarray
    gradient: np.ndarray
    hessian: np.ndarray

    def __iter__(self) -> Iterator[np.ndarray]:
        return iter((self.value, self.gradient, self.hessian))

    @classmethod
    def constant(cls, value: np.ndarray, coordinates: int) -> Taylor:
        size = len(value)
        return cls(value, np.zeros((coordinates, size)), np.zeros((coordinates, coordinates, size)))

    @classmethod
    def coordinate(cls, points: np.ndarray, index: int | np.ndarray) -> Taylor:
        """`points` has a row for each coordinate."""
        each = np.arange(points.shape[1])
        result = cls.constant(points[index, each], len(points))
        result.gradient[index, each] = 1
        return result

    @classmethod
    def of_jet(cls, jet: np.ndarray, first: int, coordinates: int) -> Taylor:
        """From a jet in the coordinates `first` and `first + 1`."""
        result, pair = cls.constant(jet[0], coordinates), slice(first, first + 2)
        result.gradient[pair], result.hessian[pair, pair] = jet[1:3], jet[[[3, 4], [4, 5]]]
        return result

    def __add__(self, other: Taylor | np.ndarray | float) -> Taylor:
        if isinstance(other, Taylor):
            return Taylor(*map(np.add, self, other))
        return Taylor(self.value + other, self.gradient, self.hessian)

    def __neg__(self) -> Taylor:
        return Taylor(*map(np.negative, self))

    def __sub__(self, other: Taylor | np.ndarray | float) -> Taylor:
        return self + -other

    def __mul__(self, other: Taylor | np.ndarray | float) -> Taylor:
        if not isinstance(other, Taylor):
            return Taylor(*(part * other for part in self))
        mixed = outer(self.gradient, other.gradient)
        return Taylor(
            self.value * other.value,
            self.gradient * other.value + other.gradient * self.value,
            self.hessian * other.value + other.hessian * self.value + mixed + mixed.swapaxes(0, 1),
        )

    def through(self, value: np.ndarray, slope: np.ndarray, curvature: np.ndarray) -> Taylor:
        """The chain rule, for a function with this value and these derivatives at `self.value`."""
        bend = outer(self.gradient * curvature, self.gradient)
        return Taylor(value, self.gradient * slope, self.hessian * slope + bend)

    def exp(self) -> Taylor:
        value = np.exp(self.value)
        return self.through(value, value, value)

    def log(self) -> Taylor:
        relative = self.gradient / self.value
        return Taylor(np.log(self.value), relative, self.hessian / self.value - outer(relative, relative))

    def log_complement(self) -> Taylor:
        """log(1 - exp(self)), with its digits kept at both ends."""
        x = self.value
        value = np.where(x > -np.log(2), np.log(-np.expm1(x)), np.log1p(-np.exp(x)))
        odds = 1 / np.expm1(-x)
        return self.through(value, -odds, -odds * (1 + odds)).where(odds != 0, 0.0)

    def where(self, kept: np.ndarray, other: Taylor | float) -> Taylor:
        if kept.all():
            return self
        parts = list(other) if isinstance(other, Taylor) else [np.array(other), np.zeros(1), np.zeros(1)]
        return Taylor(*(np.where(kept, own, part) for own, part in zip(self, parts, strict=True)))

    def for_newton(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """With the points first, as `newton.maximise` takes them."""
        return self.value, np.ascontiguousarray(self.gradient.T), np.ascontiguousarray(self.hessian.T)


def outer(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first[:, None] * second[None]


def log_sum_exp(terms: Sequence[Taylor]) -> Taylor:
    total = np.logaddexp.reduce([term.value for term in terms])
    result = Taylor.constant(total, len(terms[0].gradient))
    shares = [np.exp(term.value - total) for term in terms]
    # A term that has vanished may have overflowed derivatives.
    terms = [term.where(share > 0, 0.0) for term, share in zip(terms, shares, strict=True)]
    for term, share in zip(terms, shares, strict=True):
        result.gradient[:] += share * term.gradient
    for term, share in zip(terms, shares, strict=True):
        apart = term.gradient - result.gradient
        result.hessian[:] += share * term.hessian + outer(share * apart, apart)
    return result
