"""The rows of the model weibull_totals: by the exact law, and by each Laguerre series beside it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.compare.comparisons import Comparison
from wearout.analyses.compare.options import TOTALS, Prior
from wearout.analyses.compare.result_rows import ratio_rows
from wearout.data.wording import all_quoted
from wearout.distributions.laguerre_series import series_error, series_refusal, weibull_series
from wearout.inference.comparison.equal_totals import LEAST_P_VALUE, RatioTest, TotalLaws
from wearout.inference.comparison.total_prediction import Predictive
from wearout.inference.significance import rejects
from wearout.results import rows, warning_rows

_NO_PREDICTION = (
    "No prediction: no one scale could have given all these totals and suit the prior. "
    'Choose groups that are alike with "predict_from".'
)


def total_rows(comparison: Comparison, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    totals = _Totals(comparison, options)
    exact = TotalLaws(options.shape)
    yield from totals.results(exact, "exact")
    ratios = totals.test(exact).each_pair(totals.ratios, totals.level)
    notes = "" if options.sided == "two" else "one-sided"
    yield ratio_rows(comparison, totals.pairs, ratios, TOTALS, "exact", notes)
    yield from totals.warnings()
    for order, base in options.series:
        yield from totals.by_series(order, base)


def total_p_values(comparison: Comparison, options: SimpleNamespace) -> dict[str, float]:
    """The test of equal scales alone, by each method."""
    totals = _Totals(comparison, options)
    laws = {"exact": TotalLaws(options.shape)}
    for order, base in options.series:
        if not series_refusal(options.shape, max(totals.series_errors(order, base).values())):
            laws[f"laguerre_{base}"] = TotalLaws(options.shape, (order, base))
    tests = {method: totals.test(law) for method, law in laws.items()}
    return {method: test.p_value(test.statistic(totals.ratios)) for method, test in tests.items()}


@cache
def _series_error(shape: float, size: int, order: int, base: str) -> float:
    return series_error(weibull_series(shape, size, order, base), shape)


@dataclass
class _Totals:
    comparison: Comparison
    options: SimpleNamespace

    def __post_init__(self) -> None:
        data = self.comparison.data
        self.sizes, self.totals = data.units.astype(int), data.total(data.lower)
        self.pairs, self.level = self.comparison.pairs(self.options), 1 - self.options.confidence
        self.others, self.reference = self.pairs[:, 0], self.pairs[0, 1]
        means = self.totals / self.sizes
        self.ratios = means[self.others] / means[self.reference]

    @cached_property
    def pooled(self) -> list[int]:
        """The groups that the prediction rests on."""
        return sorted({*map(self.comparison.place_of, self.options.predict_from)} or range(len(self.sizes)))

    def test(self, laws: TotalLaws) -> RatioTest:
        sizes = tuple(self.sizes[self.others].tolist())
        return RatioTest(laws, sizes, int(self.sizes[self.reference]), self.options.sided == "two")

    def results(self, laws: TotalLaws, method: str) -> Iterator[pd.DataFrame]:
        test, common = self.test(laws), {"group": self.comparison.name, "model": TOTALS, "method": method}
        statistic, critical = test.statistic(self.ratios), test.critical_value(self.level)
        p_value, note = test.p_value(statistic), f"{self.options.sided}-sided"
        floor = "; the p-value is at most this" if p_value == LEAST_P_VALUE else ""
        yield rows(**common, quantity="equal_scales", estimate=statistic, p_value=p_value, note=note + floor)
        yield rows(**common, quantity="critical_value", estimate=critical, note=note)
        yield from self._powers(test, critical, method)
        if self.options.predict:
            yield self._prediction(laws, method)

    def series_errors(self, order: int, base: str) -> dict[int, float]:
        sizes = sorted({*self.sizes.tolist(), *filter(None, [self.options.predict])})
        return {size: _series_error(self.options.shape, size, order, base) for size in sizes}

    def by_series(self, order: int, base: str) -> Iterator[pd.DataFrame]:
        shape, method = self.options.shape, f"laguerre_{base}"
        common = {"group": self.comparison.name, "model": TOTALS, "method": method}
        sizes, errors = zip(*self.series_errors(order, base).items(), strict=True)
        if refusal := series_refusal(shape, max(errors)):
            yield rows(**common, quantity="equal_scales", note=refusal)
        else:
            yield from self.results(TotalLaws(shape, (order, base)), method)
        yield rows(**common, quantity="series_error", at=sizes, estimate=errors)
        one = weibull_series(shape, 1, order, base)
        yield rows(**common, quantity="base_shape", estimate=one.shape)
        yield rows(**common, quantity="series_coefficient", at=range(order + 1), estimate=one.coefficients)

    def warnings(self) -> Iterator[pd.DataFrame]:
        name, pooled = self.comparison.name, self.pooled
        if self.options.sided == "one":
            sentence = "The test is one-sided: it cannot see a group that lasts less long than the reference."
            yield warning_rows(name, "one_sided", sentence)
        if self.options.predict and len(pooled) > 1:
            sizes, means = self.sizes[pooled].tolist(), (self.totals / self.sizes)[pooled]
            test = RatioTest(TotalLaws(self.options.shape), tuple(sizes[:-1]), sizes[-1], two_sided=True)
            if rejects(test.p_value(test.statistic(means[:-1] / means[-1])), self.level):
                sentence = (
                    "The prediction pools groups that seem to differ. "
                    '"predict_from" chooses those that the future units will be like.'
                )
                yield warning_rows(name, "unequal_pool", sentence)
        if self.options.prior and self.options.prior.scale:
            sentence = "The prior's scale is in the unit of the data. In another unit it is another prior."
            yield warning_rows(name, "prior_unit", sentence)

    def _powers(self, test: RatioTest, critical: float, method: str) -> Iterator[pd.DataFrame]:
        common, labels = {"model": TOTALS, "method": method}, self.comparison.labels
        alone = [case for case in self.options.power_at if not isinstance(case, dict)]
        for ratio in alone:
            # Groups of one size have one power.
            by_size = {
                size: test.power(critical, np.where(np.arange(len(self.others)) == at, ratio, 1.0))
                for size, at in {size: at for at, size in enumerate(test.sizes)}.items()
            }
            powers = np.clip([by_size[size] for size in test.sizes], 0, 1)
            yield rows(
                **common,
                group=self.comparison.names[self.others],
                quantity="power",
                at=ratio,
                estimate=powers,
            )
        together = [case for case in self.options.power_at if isinstance(case, dict)]
        for number, case in enumerate(together, 1):
            scales = np.ones(len(labels))
            scales[[*map(self.comparison.place_of, case)]] = [*case.values()]
            ratios = scales[self.others] / scales[self.reference]
            yield rows(
                **common,
                group=self.comparison.name,
                quantity="joint_power",
                at=number,
                estimate=np.clip(test.power(critical, ratios), 0, 1),
                note="true ratios " + ", ".join(f"{label}: {ratio:g}" for label, ratio in case.items()),
            )

    def _prediction(self, laws: TotalLaws, method: str) -> pd.DataFrame:
        prior, pooled, future = self.options.prior or Prior(), self.pooled, self.options.predict
        law = Predictive(
            laws, self.sizes[pooled].tolist(), self.totals[pooled], future, (prior.shape, prior.scale)
        )
        median, lower, upper = map(law.quantile, (0.5, self.level / 2, 1 - self.level / 2))
        source = f"the median, from {all_quoted(self.comparison.labels[place] for place in pooled)}"
        return rows(
            group=self.comparison.name,
            model=TOTALS,
            quantity="predicted_total",
            at=future,
            estimate=median,
            lower=lower,
            upper=upper,
            method=method,
            note=source if law.exists else _NO_PREDICTION,
        )
