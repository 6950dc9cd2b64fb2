"""The density power divergence between a family and each sample's target (Basu et al. 1998).

Under censoring the survivors are one more outcome, beside the ages up to the end of the test, and ages are
in units of that end. Weighting the failures alone, as Zhu, Ng and Chan (2024) do, is not consistent.
"""

import numpy as np

from wearout.distributions.family import Family
from wearout.estimation.maximum_likelihood import location_jet
from wearout.estimation.robust.power_integral import power_integral, raised
from wearout.estimation.robust.targets import Steps, Target
from wearout.numerics import segments
from wearout.numerics.jets import gradient_and_hessian, substitute
from wearout.numerics.newton import maximise

# Ages evaluated at a time, and what a sample's integral counts as.
_BLOCK, _INTEGRAL = 16384, 20
# The objective is scaled to curve like the log-likelihood of this many failures, whatever the sample.
_NOMINAL_FAILURES = 10
# A fit this much narrower than the data, as a logarithm, is closing in on a single failure time.
_COLLAPSE = 9.0


class Agreement:
    """The divergence's negative, up to a factor and a constant for each sample."""

    @np.errstate(all="ignore")
    def __init__(self, family: Family, target: Target, tuning: float) -> None:
        self.family, self.target, self.tuning = family, target, tuning
        self._points, self._sizes = family.to_axis(target.time), np.diff(target.offsets)
        self._failed = segments.total(target.weight, target.offsets)
        early, self._centre, late = (family.to_axis(target.quantile(share)) for share in (0.25, 0.5, 0.75))
        whole = self._points[target.offsets[1:] - 1] - self._points[target.offsets[:-1]]
        self._width = np.where(late > early, late - early, whole)
        # In this unit of time a typical density is about 1.
        self._log_unit = family.log_time * self._centre + np.log(self._width / self._failed)
        self._survivors_factor = np.exp(tuning * (self._log_unit - np.log(np.abs(target.end))))

    @np.errstate(all="ignore")
    def through_quartiles(self) -> tuple[np.ndarray, np.ndarray]:
        """A location and spread that no outlier can move."""
        family = self.family
        early, middle, late = family.standard.score(np.log1p(-np.outer([0.25, 0.5, 0.75], self._failed)))
        spread = np.log(self._width / (late - early))
        return self._centre - family.offset(middle, spread), spread

    @np.errstate(all="ignore")
    def climb(self, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """In rows, the location, spread and value of the peak that each start leads to. NaN if none."""
        samples = np.flatnonzero(np.isfinite(location + spread))
        centre, narrowest = (
            self._centre[samples],
            np.minimum(np.log(self._width), spread)[samples] - _COLLAPSE,
        )

        def objective(point: np.ndarray, which: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
            score, spread = point.T.copy()
            location = location_jet(self.family, centre[which], score, spread)
            agreement = self.jet(samples[which], location[0], spread)
            agreement *= _NOMINAL_FAILURES / self._failed[samples[which]]
            agreement[0, spread < narrowest[which]] = np.nan
            return agreement[0], *gradient_and_hessian(substitute(agreement, location))

        found = np.full((3, len(location)), np.nan)
        if len(samples):
            score = self.family.score(centre - location[samples], spread[samples])
            start = np.column_stack([score, spread[samples]])
            peaks = maximise(objective, start, least_curvature=1e-4, most_steps=80)
            score, spread = peaks.point.T.copy()
            at_peak = np.stack([centre - self.family.offset(score, spread), spread, peaks.value])
            found[:, samples] = np.where(peaks.verified, at_peak, np.nan)
        return found

    @np.errstate(all="ignore")
    def jet(self, samples: np.ndarray, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """With its derivatives in (location, spread)."""
        result = np.empty((6, len(samples)))
        for block in segments.blocks(self._sizes[samples] + _INTEGRAL, _BLOCK):
            result[:, block] = self._jet(samples[block], location[block], spread[block])
        return result

    @np.errstate(all="ignore")
    def sandwich(self, steps: Steps, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """The covariance of the estimates, where the target is `steps` itself."""
        everyone = np.arange(len(location))
        pull = self._failures(everyone, location, spread)[0][1:3]
        at_end = raised(self._log_survival(everyone, location, spread), self.tuning)[1:3]
        middle = steps.covariance_of_mean(
            pull, np.where(steps.beyond > 0, at_end * self._survivors_factor, 0)
        )
        _, _, _, xx, xy, yy = self.jet(everyone, location, spread)
        bread = (np.array([[yy, -xy], [-xy, xx]]) / (xx * yy - xy**2)).transpose(2, 0, 1)
        return (bread[:, :, :, None, None] * middle[:, None, :, :, None] * bread[:, None, None]).sum(3).sum(2)

    def _jet(self, samples: np.ndarray, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        family, target, tuning = self.family, self.target, self.tuning
        terms, ages = self._failures(samples, location, spread)
        result = segments.total(terms * target.weight[ages], segments.offsets_from(self._sizes[samples]))
        end = family.to_axis(target.end[samples]) - location
        log_unit = self._log_unit[samples] - family.log_time * location
        result -= power_integral(family, tuning, spread, end, log_unit)
        if len(censored := np.flatnonzero(target.beyond[samples] > 0)):
            chosen = samples[censored]
            log_survival = self._log_survival(chosen, location[censored], spread[censored])
            survivors = target.beyond[chosen] * raised(log_survival, tuning) - raised(
                log_survival, 1 + tuning
            )
            result[:, censored] += self._survivors_factor[chosen] * survivors
        return result

    def _failures(
        self, samples: np.ndarray, location: np.ndarray, spread: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Each age's term before it is weighted, and its place in the target."""
        sizes = self._sizes[samples]
        ages = segments.ranges(self.target.offsets[samples], sizes)
        log = self.family.density_jet(self._points[ages] - location.repeat(sizes), spread.repeat(sizes))
        log[0] += self._log_unit[samples].repeat(sizes) - self.family.log_time * self._points[ages]
        return raised(log, self.tuning), ages

    def _log_survival(self, samples: np.ndarray, location: np.ndarray, spread: np.ndarray) -> np.ndarray:
        return self.family.survival_jet(self.family.to_axis(self.target.end[samples]) - location, spread)
