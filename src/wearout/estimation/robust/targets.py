"""What a minimum divergence estimate is drawn towards: the data as weights on ages."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from wearout.data.lifetimes import Lifetimes
from wearout.distributions.signature import Signature
from wearout.estimation.nonparametric.kaplan_meier import kaplan_meier
from wearout.numerics import segments
from wearout.numerics.quadrature import legendre

# A kernel is followed for this many bandwidths, over panels that are at most two wide.
_KERNEL_REACH = 6.0
# The first panel is cut at these shares of its width, since a density may be infinite at zero.
_NEAR_ZERO = np.exp([-24, -10, -4, -1.5])
_NODES, _WEIGHTS = legendre(8)


@dataclass(frozen=True)
class Target:
    """Each sample's ages in order. Its share `beyond` is known only to outlive the age `end`."""

    time: np.ndarray
    weight: np.ndarray
    offsets: np.ndarray
    # Infinite where nothing survives.
    end: np.ndarray
    beyond: np.ndarray

    def quantile(self, share: float) -> np.ndarray:
        """The first age by which this share of the failures' weight is reached."""
        reached = segments.running_sum(self.weight, self.offsets)
        wanted = (share - 1e-9) * segments.total(self.weight, self.offsets)
        late = reached >= wanted.repeat(np.diff(self.offsets))
        return segments.smallest(np.where(late, self.time, np.inf), self.offsets)


@dataclass(frozen=True)
class Steps(Target):
    """The Kaplan-Meier estimate. Every sample needs a failure."""

    failures: np.ndarray
    at_risk: np.ndarray
    log_reliability: np.ndarray

    @np.errstate(all="ignore")
    def covariance_of_mean(self, at_steps: np.ndarray, at_end: np.ndarray) -> np.ndarray:
        """Greenwood's formula for the weighted mean of a vector, whose entries are the rows given.

        Without censoring it is the sample's covariance, with divisor m, over m.
        """
        sizes, backwards = np.diff(self.offsets), self.offsets[-1] - self.offsets[::-1]
        terms = self.weight * at_steps
        later = np.stack([segments.running_sum(row[::-1], backwards)[::-1] - row for row in terms])
        later += (self.beyond * at_end).repeat(sizes, axis=1)
        change = later - np.exp(self.log_reliability) * at_steps
        left = self.at_risk - self.failures
        variance = np.where(left > 0, self.failures / (self.at_risk * left), 0)
        return segments.total(change[:, None] * change * variance, self.offsets).transpose(2, 0, 1)


@np.errstate(divide="ignore")
def observed(data: Lifetimes) -> Steps:
    steps = kaplan_meier(data)
    log_reliability = segments.running_sum(np.log1p(-steps.failures / steps.at_risk), steps.offsets)
    weight, beyond = _falls(log_reliability, steps.offsets)
    end = np.where(beyond > 0, data.oldest, np.inf)
    return Steps(
        steps.time, weight, steps.offsets, end, beyond, steps.failures, steps.at_risk, log_reliability
    )


def of_components(systems: Steps, signature: Signature) -> Target:
    """The components' reliability that would give the systems the one observed."""
    weight, beyond = _falls(signature.component_log_survival(systems.log_reliability), systems.offsets)
    return Target(systems.time, weight, systems.offsets, systems.end, beyond)


def bandwidths(steps: Steps) -> np.ndarray:
    """Silverman's rule, from the failure times alone."""
    sizes, count = np.diff(steps.offsets), segments.total(steps.failures, steps.offsets)
    rank = segments.running_total(steps.failures, steps.offsets)

    def quartile(share: float) -> np.ndarray:
        place, part = np.divmod(1 + (count - 1) * share, 1)
        below, above = (
            segments.smallest(np.where(rank >= wanted.repeat(sizes), steps.time, np.inf), steps.offsets)
            for wanted in (place, place + 1)
        )
        return below + part * (above - below)

    mean = segments.total(steps.failures * steps.time, steps.offsets) / count
    squares = segments.total(steps.failures * (steps.time / mean.repeat(sizes) - 1) ** 2, steps.offsets)
    deviation, middle = mean * np.sqrt(squares / (count - 1)), (quartile(0.75) - quartile(0.25)) / 1.34
    return 0.9 * np.where(middle > 0, np.minimum(deviation, middle), deviation) * count**-0.2


@np.errstate(invalid="ignore")
def smoothed(steps: Steps) -> Target:
    """A Gaussian kernel estimate at quadrature nodes. Every sample needs two failure times.

    What spills below age zero is lost. What spills past the end of a censored test is reflected, so that
    the failures keep their share.
    """
    bandwidth, owner = bandwidths(steps), segments.owners(steps.offsets)
    panels = np.ceil(steps.end / (2 * bandwidth))
    width = np.where(np.isinf(panels), 2 * bandwidth, steps.end / panels)
    # From here on, ages are in panel widths. A failure too far out to number its panel has no pull anyway.
    age, scatter = np.minimum(steps.time / width[owner], 1e12), (bandwidth / width)[owner]
    first = np.floor(age - _KERNEL_REACH * scatter)
    first = np.where(first < 1, 1 - len(_NEAR_ZERO), first).astype(np.int64)
    stop = np.minimum(np.ceil(age + _KERNEL_REACH * scatter), panels[owner]).astype(np.int64)

    # Neighbouring failures share panels: each adds only those that the one before did not reach.
    reached = np.roll(stop, 1)
    reached[steps.offsets[:-1]] = first[steps.offsets[:-1]]
    added = stop - np.maximum(first, reached)
    panel, ends = segments.ranges(stop - added, added), segments.offsets_from(added)
    low, high = _panel_edge(panel)[:, None], _panel_edge(panel + 1)[:, None]
    span = np.log1p((high - low) / low)
    nodes = low * np.exp(span * _NODES)

    density = np.zeros_like(nodes)
    for block in segments.blocks(stop - first, 8192):
        sizes = (stop - first)[block]
        place = segments.ranges(ends[1:][block] - sizes, sizes)
        failure = np.arange(block.start, block.stop).repeat(sizes)[:, None]
        kernel = sum(
            np.exp(-(((nodes[place] - centre) / scatter[failure]) ** 2) / 2)
            for centre in (age[failure], 2 * panels[owner[failure]] - age[failure])
        )
        np.add.at(density, place, kernel * steps.weight[failure] / (scatter[failure] * np.sqrt(2 * np.pi)))
    return Target(
        (nodes * width[owner].repeat(added)[:, None]).ravel(),
        (density * nodes * span * _WEIGHTS).ravel(),
        ends[steps.offsets] * len(_NODES),
        steps.end,
        steps.beyond,
    )


def spilt_below_zero(steps: Steps) -> np.ndarray:
    """The share of the failures' weight that `smoothed` loses."""
    lost = steps.weight * ndtr(-steps.time / bandwidths(steps).repeat(np.diff(steps.offsets)))
    return segments.total(lost, steps.offsets) / segments.total(steps.weight, steps.offsets)


def _panel_edge(panel: np.ndarray) -> np.ndarray:
    return np.where(panel < 1, _NEAR_ZERO[np.minimum(panel, 0) - 1], panel)


def _falls(log_reliability: np.ndarray, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far reliability falls at each step, and what is left after each sample's last."""
    before = np.roll(log_reliability, 1)
    before[offsets[:-1]] = 0
    return -np.exp(before) * np.expm1(log_reliability - before), np.exp(log_reliability[offsets[1:] - 1])
