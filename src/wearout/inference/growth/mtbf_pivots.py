"""The pivots of Tian et al. for the MTBF at the last failure, and for the ratio of two such MTBFs."""

from dataclasses import dataclass

import numpy as np

from wearout.distributions.chi_square_product import ChiSquareProduct
from wearout.estimation.power_law import PowerLawFits
from wearout.inference.growth.equal_height import Region, equal_height_region, equal_tailed_region


@dataclass(frozen=True)
class Pivot:
    """At the true value of a quantity, `constant` times that value to the `power` (1 or -1) follows `law`."""

    law: ChiSquareProduct
    constant: np.ndarray
    power: int

    def statistic(self, null: float) -> np.ndarray:
        return self.constant * null**self.power

    def equal_tailed(self, tail: float) -> Region:
        return self.values_in(equal_tailed_region(self.law, tail))

    def shortest(self, confidence: float) -> Region:
        law, scale = self._law_of_value()
        region = equal_height_region(law, confidence)
        return Region(scale * region.low, scale * region.high, region.below, region.above)

    @np.errstate(divide="ignore")
    def values_in(self, region: Region) -> Region:
        """The values of the quantity that put the pivot in this region."""
        if self.power > 0:
            return Region(region.low / self.constant, region.high / self.constant, region.below, region.above)
        return Region(self.constant / region.high, self.constant / region.low, region.above, region.below)

    def density(self, values: np.ndarray) -> np.ndarray:
        """The density, on the quantity's own scale, that the intervals are cut from. For a single pivot."""
        law, scale = self._law_of_value()
        return np.exp(law.take(np.zeros(len(values), int)).at(np.log(values / scale)).log_density) / values

    def _law_of_value(self) -> tuple[ChiSquareProduct, np.ndarray]:
        return (self.law, 1 / self.constant) if self.power > 0 else (self.law.reciprocal(), self.constant)


def mtbf_pivot(fits: PowerLawFits) -> Pivot:
    """Exact for single systems that ended at a failure, and approximate for those that did not."""
    degrees, constant = _g_terms(fits)
    return Pivot(ChiSquareProduct.of(degrees), constant, -1)


def ratio_pivot(first: PowerLawFits, second: PowerLawFits) -> Pivot:
    """For the second system's MTBF over the first's."""
    (first_degrees, first_constant), (second_degrees, second_constant) = _g_terms(first), _g_terms(second)
    return Pivot(ChiSquareProduct.of(first_degrees, second_degrees), first_constant / second_constant, 1)


def _g_terms(fits: PowerLawFits) -> tuple[list[np.ndarray], np.ndarray]:
    """The degrees of freedom of 2βS and 2λT^β, and C, for which C / MTBF is their product."""
    data = fits.data
    # Grouped counts tell as much about the shape as this many timed failures would.
    timed = -fits.peak.curvature * fits.shape**2 if data.grouped else data.timed_failures
    at_failure = data.is_failure_truncated
    # A set end falls between failures n and n + 1, so its degrees of freedom fall between theirs.
    degrees = [2 * (timed - at_failure), 2 * data.failures + ~at_failure]
    return degrees, 4 * data.failures * timed * fits.mtbf
