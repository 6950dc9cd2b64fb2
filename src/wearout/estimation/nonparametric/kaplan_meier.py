"""The product-limit estimate, for exact and suspended times with late entry."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from wearout.data.lifetimes import Lifetimes
from wearout.numerics import segments


@dataclass(frozen=True)
class ProductLimit:
    """A step for each distinct failure time of each sample, in order."""

    time: np.ndarray
    failures: np.ndarray
    at_risk: np.ndarray
    reliability: np.ndarray
    offsets: np.ndarray

    @property
    def before(self) -> np.ndarray:
        """Reliability just before each step."""
        previous = np.roll(self.reliability, 1)
        previous[self.offsets[:-1][np.diff(self.offsets) > 0]] = 1.0
        return previous

    @np.errstate(all="ignore")
    def greenwood(self, tail: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Standard errors and log-log bounds. They do not exist once reliability is 0."""
        terms = self.failures / (self.at_risk * np.maximum(self.at_risk - self.failures, 1))
        relative_se = np.where(
            self.reliability > 0, np.sqrt(segments.running_total(terms, self.offsets)), np.nan
        )
        power = np.exp(ndtri(tail) * relative_se / np.log(self.reliability))
        return self.reliability * relative_se, self.reliability**power, self.reliability ** (1 / power)


def kaplan_meier(data: Lifetimes) -> ProductLimit:
    sample, time, failed, leaving = _events(data)
    offsets = segments.offsets_from(np.bincount(sample, minlength=len(data)))
    at_risk = segments.total(leaving, offsets)[sample] - segments.running_total(leaving, offsets) + leaving

    sample, time, leaving, at_risk = (each.compress(failed) for each in (sample, time, leaving, at_risk))
    first = np.flatnonzero((np.diff(time, prepend=np.nan) != 0) | (np.diff(sample, prepend=-1) != 0))
    failures = segments.total(leaving, np.append(first, len(time)))
    at_risk = np.maximum(at_risk[first], failures)
    offsets = segments.offsets_from(np.bincount(sample[first], minlength=len(data)))

    all_failed = failures == at_risk
    log_reliability = segments.running_total(np.log1p(-np.where(all_failed, 0, failures / at_risk)), offsets)
    reliability = np.where(segments.running_total(all_failed, offsets) > 0, 0.0, np.exp(log_reliability))
    return ProductLimit(time[first], failures, at_risk, reliability, offsets)


def _events(data: Lifetimes) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """In order: sample, age, whether units failed, and how many left. At one age, failures come first."""
    late = data.entry > 0
    if not late.any():
        data = data.in_order()
        return segments.owners(data.offsets), data.lower, data.exact, data.count
    sample = segments.owners(data.offsets)
    sample = np.concatenate([sample, sample[late]])
    time = np.concatenate([data.lower, data.entry[late]])
    failed = np.concatenate([data.exact, np.zeros(late.sum(), dtype=bool)])
    leaving = np.concatenate([data.count, -data.count[late]])
    order = np.lexsort((~failed, time, sample))
    return sample[order], time[order], failed[order], leaving[order]
