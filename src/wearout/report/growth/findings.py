"""The rows of a growth analysis that the page asks for, and their numbers as text."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wearout.analyses.growth.options import GrowthOptions
from wearout.analyses.growth.samples import Samples
from wearout.estimation.power_law import PowerLawFits
from wearout.report import fleet, words
from wearout.report.findings import CommonFindings, Row

IMPROVING, WORSENING, UNCLEAR = "improving", "worsening", "unclear"


@dataclass(frozen=True)
class Findings(CommonFindings):
    options: GrowthOptions

    @property
    def threshold(self) -> float | None:
        return self.options.required_mtbf

    @property
    def mtbf_header(self) -> str:
        return words.titled_with_unit("MTBF", self.unit)

    @property
    def age_header(self) -> str:
        return words.titled_with_unit("Age", self.unit)

    @cached_property
    def samples(self) -> pd.DataFrame:
        """Each sample's MTBF row, indexed by its label, with its facts, trend and verdict."""
        samples, shape = self.judged(self.of_groups("mtbf")), self.of_groups("shape")
        for quantity in ("systems", "failures", "end"):
            samples[quantity] = self.of_groups(quantity)["estimate"]
        trends = np.select([shape["upper"] < 1, shape["lower"] > 1], [IMPROVING, WORSENING], UNCLEAR)
        return samples.assign(trend=pd.Series(trends, shape.index))

    @cached_property
    def groups(self) -> pd.DataFrame:
        """The named samples by risk."""
        return by_risk(self.samples.drop(index="", errors="ignore"))

    @property
    def fitted(self) -> pd.DataFrame:
        return self.groups.dropna(subset="estimate")

    @cached_property
    def label_columns(self) -> tuple[str, ...]:
        """What the named samples' labels are made of."""
        by = tuple(self.options.by)
        names_systems = self.options.fits_systems and (self.design.groups.systems > 1).any()
        return (*by, "system") if names_systems else by

    @property
    def noun(self) -> str:
        return "system" if (self.groups["systems"] == 1).all() else "group"

    @cached_property
    def design(self) -> Samples:
        return Samples.of(self.records, self.options)

    def fit(self, label: str) -> PowerLawFits:
        return self._fits.take(np.flatnonzero(self.design.labels == label))

    def whole(self, quantity: str, **wanted: object) -> Row:
        """The first such row for all the records together, which has the recommended method. Or None."""
        return next(self.rows(quantity, group="", **wanted).itertuples(), None)

    def shown(self, row: Row) -> words.Bounded:
        """A row's numbers as text. None rounds across the value that it is judged against."""
        thresholds = {
            "mtbf": self.threshold,
            "mtbf_ratio": self.options.required_ratio or 1.0,
            "requirement": self.threshold or self.options.required_ratio,
            "shape": 1.0,
            "growth_rate": 0.0,
        }
        threshold, share = thresholds.get(row.quantity), row.quantity == "reliability"
        return words.bounded(row.estimate, row.lower, row.upper, threshold=threshold, share=share)

    def name(self, label: str) -> str:
        return fleet.group_name(label, self.label_columns)

    def named(self, labels: Sequence[str] | pd.Index | pd.Series) -> str:
        names = fleet.named(pd.Index(labels), self.label_columns)
        return (
            words.counted(len(labels), self.noun) if names == words.counted(len(labels), "group") else names
        )

    def time(self, text: str) -> str:
        return words.with_unit(text, self.unit)

    @cached_property
    def _fits(self) -> PowerLawFits:
        return self.design.stored_fits(self.outcome.tables)


def by_risk(rows: pd.DataFrame) -> pd.DataFrame:
    """One that is shown to fail outranks one that has too little data."""
    severity = rows["verdict"].map(fleet.VERDICT_ORDER).astype(float)
    return rows.iloc[np.lexsort([rows["estimate"], severity])]


def age_text(age: float) -> str:
    """As the user wrote it, unless it has the many digits of a computed one."""
    return words.given(round(age) if age >= 1e6 else float(f"{age:.6g}"))
