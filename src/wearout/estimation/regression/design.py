"""From covariates to the columns of a design matrix, and from its coefficients back to the user's."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from wearout.data.covariate_options import ZERO_CELSIUS
from wearout.data.wording import all_quoted, quoted
from wearout.estimation.regression.splines import Spline

# The reciprocal of Boltzmann's constant, so that an Arrhenius coefficient is in electronvolts.
KELVINS_PER_EV = 11604.518
# The variance of a unit combination of standardised columns, below which they are collinear.
_LEAST_VARIANCE = 1e-10

Covariates = Mapping[str, np.ndarray]


class NoDesign(ValueError):
    """Terms whose effects no data on these units could tell apart. The message names them."""


def constant_terms(names: Iterable[str]) -> NoDesign:
    return NoDesign(
        f"{all_quoted(names)} is the same for every unit, so its effect cannot be estimated. "
        "Leave it out of the terms."
    )


@dataclass(frozen=True)
class Term:
    name: str
    transform: str | None = None
    # Of a categorical term, the reference first.
    levels: tuple[str, ...] = ()
    is_smooth: bool = False

    @property
    def labels(self) -> list[str]:
        return [f"{self.name}={level}" for level in self.levels[1:]] if self.levels else [self.name]

    def columns(self, values: np.ndarray) -> list[np.ndarray]:
        if self.levels:
            return [(values == level).astype(float) for level in self.levels[1:]]
        if self.transform == "arrhenius":
            return [KELVINS_PER_EV / (values + ZERO_CELSIUS)]
        if self.transform:
            return [np.log(values) if self.transform == "log" else 1 / values]
        return [values]


@dataclass(frozen=True)
class Design:
    """Its columns are 1, the linear terms made uncorrelated with variance 1, and the splines."""

    terms: tuple[Term, ...]
    centre: np.ndarray
    whiten: np.ndarray
    splines: dict[str, Spline]
    # For each term, the most that the others inflate the variance of one of its coefficients.
    inflation: dict[str, float]

    @classmethod
    def of(cls, terms: Sequence[Term], covariates: Covariates, count: np.ndarray) -> Self:
        ordered = tuple(sorted(terms, key=lambda term: term.is_smooth))
        centre, deviation, correlation = moments(ordered, covariates, count)
        owners = np.array([term.name for term in ordered for _ in term.labels])
        inflations = np.diag(np.linalg.inv(correlation))
        inflation = {term.name: inflations[owners == term.name].max(initial=1) for term in ordered}
        splines = {}
        for term in (term for term in ordered if term.is_smooth):
            if (spline := Spline.through(term.columns(covariates[term.name])[0], count)) is None:
                raise NoDesign(
                    f"{quoted(term.name)} has fewer than three distinct values, too few for a curve. "
                    "Move it from `smooth` to `linear`."
                )
            splines[term.name] = spline
        linear = slice(len(centre) - len(splines))
        whiten = np.linalg.inv(np.linalg.cholesky(correlation[linear, linear])) / deviation[linear]
        return cls(ordered, centre[linear], whiten, splines, inflation)

    @cached_property
    def linear(self) -> list[Term]:
        return [term for term in self.terms if not term.is_smooth]

    @cached_property
    def smooth(self) -> list[Term]:
        return [term for term in self.terms if term.is_smooth]

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Of the linear coefficients, without the intercept."""
        return tuple(label for term in self.linear for label in term.labels)

    @cached_property
    def smooth_of(self) -> np.ndarray:
        """For each column, the number of its spline, or -1."""
        sizes = [1 + len(self.labels), *map(len, self.splines.values())]
        return np.repeat(np.arange(len(sizes)) - 1, sizes)

    @property
    def roughness(self) -> np.ndarray:
        return np.concatenate([np.zeros(1 + len(self.labels)), *(s.roughness for s in self.splines.values())])

    @cached_property
    def coefficients(self) -> np.ndarray:
        """Rows that turn the columns' coefficients into the intercept and the slopes in the user's units."""
        rows = np.eye(1 + len(self.labels), len(self.smooth_of))
        rows[1:, 1 : len(rows)] = self.whiten.T
        rows[0] -= self.centre @ rows[1:]
        return rows

    def matrix(self, covariates: Covariates, length: int) -> np.ndarray:
        """A row for each column of the design, and an entry for each of `length` cases."""
        matrix = np.ones((len(self.smooth_of), length))
        if self.labels:
            raw = np.array([column for term in self.linear for column in term.columns(covariates[term.name])])
            matrix[1 : 1 + len(raw)] = self.whiten @ (raw - self.centre[:, None])
        for term in self.smooth:
            self.splines[term.name].fill(matrix[self._span(term)], term.columns(covariates[term.name])[0])
        return matrix

    def effect(self, term: Term, values: np.ndarray) -> np.ndarray:
        """Like `matrix`, for one term's part of the predictor. It averages zero over the data."""
        matrix = np.zeros((len(self.smooth_of), len(values)))
        if term.is_smooth:
            self.splines[term.name].fill(matrix[self._span(term)], term.columns(values)[0])
        else:
            for label, column in zip(term.labels, term.columns(values), strict=True):
                place = self.labels.index(label)
                matrix += np.outer(self.coefficients[1 + place], column - self.centre[place])
        return matrix

    def _span(self, term: Term) -> slice:
        places = np.flatnonzero(self.smooth_of == list(self.splines).index(term.name))
        return slice(places[0], places[-1] + 1)


def moments(
    terms: Sequence[Term], covariates: Covariates, count: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The mean, deviation and correlation of the terms as straight lines, unless they are collinear."""
    owners = np.array([term.name for term in terms for _ in term.labels])
    raw = np.array([column for term in terms for column in term.columns(covariates[term.name])])
    raw = raw.reshape(len(owners), len(count))
    if (constant := (span := np.ptp(raw, axis=1)) == 0).any():
        raise constant_terms(owners[constant])
    weight = count / count.sum()
    centre = raw @ weight
    raw -= centre[:, None]
    raw /= span[:, None]
    covariance = (raw * weight) @ raw.T
    deviation = np.sqrt(np.diag(covariance))
    correlation = covariance / np.outer(deviation, deviation)
    variances, axes = np.linalg.eigh(correlation)
    if (idle := variances < _LEAST_VARIANCE).any():
        tied = dict.fromkeys(owners[np.abs(axes[:, idle]).max(axis=1) > 1e-4])
        raise NoDesign(
            f"{all_quoted(tied)} are collinear: one follows from the rest, so their effects cannot be told "
            "apart. Leave one out of the terms."
        )
    return centre, deviation * span, correlation
