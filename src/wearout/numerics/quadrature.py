"""Distribution functions from smooth densities known on even grids."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import special

from wearout.numerics import segments


def legendre(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Gauss's nodes and weights between 0 and 1."""
    nodes, weights = special.roots_legendre(count)
    return (nodes + 1) / 2, weights / 2


@np.errstate(all="ignore")
def two_point_rule(point: np.ndarray, weight: np.ndarray, bins: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The two weighted points that have each bin's first three moments: all the earlier, then the later."""
    units = segments.total(weight, bins)
    mean = segments.total(weight * point, bins) / units
    gap = point - mean.repeat(np.diff(bins))
    variance, third = (segments.total(weight * power, bins) / units for power in (gap * gap, gap * gap * gap))
    is_spread = (np.diff(bins) > 1) & (variance > 0)
    lean = np.where(is_spread, third / variance / 2, 0)
    reach = np.where(is_spread, np.sqrt(variance + lean**2), 0)
    later = np.where(is_spread, (1 - lean / reach) / 2, 0)
    return np.append(mean + lean - reach, mean + lean + reach), np.append(units * (1 - later), units * later)


@dataclass(frozen=True)
class TabulatedDistributions:
    """One distribution for each row of a table. Errors fall as the fourth power of the spacing."""

    first: np.ndarray
    spacing: np.ndarray
    # Probability for each unit of spacing, and up to each node.
    density: np.ndarray
    cumulative: np.ndarray
    # The logarithm of the integral before it was scaled to 1.
    log_mass: np.ndarray

    @classmethod
    def from_log_density(cls, nodes: np.ndarray, log_density: np.ndarray) -> Self:
        peak = log_density.max(axis=1, keepdims=True)
        relative = np.maximum(log_density - peak, -700)
        density = np.exp(relative)
        # The trapezoid rule with Euler and Maclaurin's end correction.
        slope = density * np.gradient(relative, axis=1)
        cumulative = np.cumsum(density, axis=1) - density / 2 - slope / 12
        cumulative = cumulative - cumulative[:, :1]
        mass = cumulative[:, -1:]
        spacing = (nodes[:, -1] - nodes[:, 0]) / (nodes.shape[1] - 1)
        return cls(
            nodes[:, 0], spacing, density / mass, cumulative / mass, peak[:, 0] + np.log(mass[:, 0] * spacing)
        )

    def cdf(self, row: np.ndarray, point: np.ndarray) -> np.ndarray:
        """Cubic Hermite interpolation, in the given rows."""
        last = self.density.shape[1] - 1
        position = np.clip((point - self.first[row]) / self.spacing[row], 0, last)
        node = np.minimum(np.nan_to_num(position).astype(int), last - 1)
        t = position - node
        start, gain = self.cumulative[row, node], self.cumulative[row, node + 1] - self.cumulative[row, node]
        bulge = (1 - t) * (self.density[row, node] - gain) - t * (self.density[row, node + 1] - gain)
        return np.clip(start + t * gain + t * (1 - t) * bulge, 0, 1)
