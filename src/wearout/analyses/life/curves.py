"""What the plots of one group show. Everything is drawn from the stored fits."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wearout.analyses.life.bounds import answer
from wearout.analyses.life.caveats import b_life
from wearout.analyses.life.compound_curves import compound_grid
from wearout.analyses.life.compounds import leading_compound, stored_compounds
from wearout.analyses.life.nonparametric import nonparametric_rows
from wearout.analyses.life.options import LifeOptions
from wearout.analyses.life.stored_fits import stored_fits, stored_models, stored_rows
from wearout.data.lifetimes import Lifetimes
from wearout.diagnostics.residuals import residual_lifetimes
from wearout.estimation.compounds.fits import CompoundFits
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.rank_regression import can_rank, median_ranks
from wearout.inference.quantities import Question, Reliability
from wearout.results import Tables

MOST_POINTS = 400
MOST_TIED_POINTS = 10
GRID = 36
# Past this many cases the band is found at fewer ages. It is then so nearly straight that nothing shows.
CASES_FOR_FULL_BAND = 3000


@dataclass(frozen=True)
class Fitted:
    family: str
    log_time: bool
    # From probabilities of failure to heights on the family's own paper, where the fit is a straight line.
    paper: Callable[[ArrayLike], np.ndarray]
    # time, probability, its lower and upper bound, and hazard.
    grid: pd.DataFrame
    # Probabilities on the grid, by label.
    others: dict[str, np.ndarray]


@dataclass(frozen=True)
class Curves:
    # time and probability: the plotting positions.
    points: pd.DataFrame
    # time and reliability after each step.
    steps: pd.DataFrame
    steps_name: str
    fitted: Fitted | None


def group_curves(records: pd.DataFrame, tables: Tables, options: LifeOptions, group: str) -> Curves:
    labels, fits = _lead_fit(records, tables, group)
    data = fits.data
    lead = leading_compound(tables, labels, data) or fits
    steps = _steps(data)
    if can_rank(data)[0]:
        time, probability = _without_long_ties(*median_ranks(data))
    else:
        # An inspection shows the share failed by its age. An exact failure is plotted halfway up its step.
        time, after = steps["time"].to_numpy(), steps["reliability"].to_numpy()
        probability = 1 - (
            after if data.has_inspections[0] else (after + np.concatenate([[1], after])[:-1]) / 2
        )
        if lead.exists[0]:
            # Steps are among the units that reached the first entry age. The fit supplies the rest.
            entry = data.entry.min(keepdims=True)
            reached = np.exp(lead.log_survival(0, entry)) if entry[0] else np.ones(1)
            probability, steps["reliability"] = 1 - (1 - probability) * reached, after * reached
    points = pd.DataFrame({"time": time, "probability": probability})[probability < 1]
    if isinstance(lead, CompoundFits):
        fits = stored_fits(tables["fits"], "weibull", labels, data)
    fitted = _fitted(fits, lead, labels, tables, options) if lead.exists[0] else None
    return Curves(
        _thinned(points), _thinned(steps), "Turnbull" if data.has_inspections[0] else "Kaplan-Meier", fitted
    )


def with_compounds(curves: Curves, records: pd.DataFrame, tables: Tables, lead: str, group: str) -> Curves:
    """With the Weibull and every compound family as the other lines."""
    assert curves.fitted is not None
    labels, data = Lifetimes.from_records(records[records["group"] == group])
    compounds = [fits for fits in stored_compounds(tables, labels, data) if not fits.is_at_edge[0]]
    fitted: list[Fits | CompoundFits] = [stored_fits(tables["fits"], "weibull", labels, data), *compounds]
    others = {
        fits.family.title: -np.expm1(fits.log_survival(0, curves.fitted.grid["time"].to_numpy()))
        for fits in fitted
        if fits.exists[0] and fits.family.name != lead
    }
    return replace(curves, fitted=replace(curves.fitted, others=others))


def residual_points(records: pd.DataFrame, tables: Tables, options: LifeOptions, group: str) -> pd.DataFrame:
    """The residuals' own cumulative hazard, which follows the diagonal if the family fits."""
    labels, fits = _lead_fit(records, tables, group)
    if not fits.exists[0] or leading_compound(tables, labels, fits.data):
        return pd.DataFrame({"residual": [], "cumulative_hazard": []})
    steps = _steps(residual_lifetimes(fits))
    after = steps["reliability"].to_numpy()
    level = after if fits.data.has_inspections[0] else (after + np.concatenate([[1], after])[:-1]) / 2
    return _thinned(
        pd.DataFrame({"residual": steps["time"][level > 0], "cumulative_hazard": -np.log(level[level > 0])})
    )


def _lead_fit(records: pd.DataFrame, tables: Tables, group: str) -> tuple[np.ndarray, Fits]:
    labels, data = Lifetimes.from_records(records[records["group"] == group])
    return labels, stored_fits(tables["fits"], stored_models(tables["fits"])[0], labels, data)


def _steps(data: Lifetimes) -> pd.DataFrame:
    steps = nonparametric_rows("", data, 0.95).dropna(subset="estimate")
    return pd.DataFrame({"time": steps["at"], "reliability": steps["estimate"]})


def _without_long_ties(time: np.ndarray, probability: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Many failures at one rounded age would trail far below a line that fits. Their middle one is kept."""
    _, start, tied = np.unique(time, return_index=True, return_counts=True)
    kept = (tied <= MOST_TIED_POINTS).repeat(tied)
    kept[start + tied // 2] = True
    return time[kept], probability[kept]


def _thinned(table: pd.DataFrame) -> pd.DataFrame:
    """Both ends are kept densest, since probability paper spreads them most."""
    if len(table) > MOST_POINTS:
        from_end = np.geomspace(1, len(table) / 2, MOST_POINTS // 4)
        evenly = np.linspace(0, len(table) - 1, MOST_POINTS // 2)
        table = table.iloc[
            np.unique(np.concatenate([from_end - 1, evenly, len(table) - from_end]).astype(int))
        ]
    return table.reset_index(drop=True)


@np.errstate(all="ignore")
def _plain_grid(fits: Fits, labels: np.ndarray, options: LifeOptions, time: np.ndarray) -> pd.DataFrame:
    family = fits.family
    log_survival = fits.log_survival(0, time)
    log_density = family.log_density(family.to_axis(time) - fits.location, fits.spread.repeat(len(time)))
    lower, upper = _band(fits, labels, options, time)
    grid = {
        "time": time,
        "probability": -np.expm1(log_survival),
        "lower": lower,
        "upper": upper,
        "hazard": np.exp(log_density - log_survival) / (time if family.log_time else 1),
    }
    return pd.DataFrame(grid)


@np.errstate(all="ignore")
def _fitted(
    fits: Fits, lead: Fits | CompoundFits, labels: np.ndarray, tables: Tables, options: LifeOptions
) -> Fitted:
    """The paper is that of `fits`: a compound family has none of its own."""
    family, time = fits.family, _grid(fits, options)
    grid = (
        _plain_grid(lead, labels, options, time)
        if isinstance(lead, Fits)
        else compound_grid(lead, options, time)
    )

    @np.errstate(all="ignore")
    def paper(probabilities: ArrayLike) -> np.ndarray:
        score = family.standard.score(np.log1p(-np.atleast_1d(np.asarray(probabilities, dtype=float))))
        height = family.offset(score, np.full_like(score, fits.spread[0])) * np.exp(-fits.spread[0])
        return np.where(np.isinf(score), score, height).reshape(np.shape(probabilities))

    return Fitted(
        family.name, family.log_time, paper, grid, _others(fits, labels, tables, grid["time"].to_numpy())
    )


def _grid(fits: Fits, options: LifeOptions) -> np.ndarray:
    data = fits.data
    marked = [*(b_life(fits, percent)[0] for percent in options.asked_b_lives), *options.asked_times]
    if options.requirement and options.requirement.at_least:
        marked.append(options.requirement.at_least)
    ages = np.array(
        [data.upper.min(), *data.lower[data.inspected & (data.lower > 0)][:1], data.oldest[0], *marked]
    )
    ages = ages[(ages > 0) & np.isfinite(ages)]
    margin = max((ages.max() / ages.min()) ** 0.1, 1.001)
    first, last = ages.min() / margin**1.5, ages.max() * min(margin, 1.3)
    # Probability paper wants even steps in log time, and the other plots want them in time.
    return np.unique(
        np.concatenate([np.geomspace(first, last, GRID), np.linspace(first, last, GRID)[1:-1], ages])
    )


def _band(fits: Fits, labels: np.ndarray, options: LifeOptions, time: np.ndarray) -> list[np.ndarray]:
    family = fits.family
    ages = time if fits.data.sizes[0] <= CASES_FOR_FULL_BAND else np.append(time[:-1:6], time[-1])
    # A two-sided band could cover a requirement that the one-sided bound has decided.
    sides = 1 if options.requirement else 2
    question = Question(Reliability(family, "reliability", tuple(ages)), options.confidence, sides)
    (found,) = answer(fits, labels, [question], options.intervals[0], options.bootstrap)
    scores = (
        family.standard.score(np.clip(np.log(bound[0]), -700, -1e-300))
        for bound in (found.upper, found.lower)
    )
    along = [np.interp(family.to_axis(time), family.to_axis(ages), score) for score in scores]
    return [-np.expm1(family.standard.log_survival(score)) for score in along]


def _others(fits: Fits, labels: np.ndarray, tables: Tables, time: np.ndarray) -> dict[str, np.ndarray]:
    family, others = fits.family, {}
    if "lines" in tables:
        line = stored_rows(tables["lines"], family.name, labels).iloc[0]
        if not line["reason"]:
            offset = family.to_axis(time) - line["location"]
            others["rank regression"] = -np.expm1(
                family.log_survival(offset, np.full_like(offset, line["spread"]))
            )
    results = tables["results"]
    gaps = results[(results["quantity"] == "aicc_delta") & (results["group"] == labels[0])].set_index(
        "model"
    )["estimate"]
    if ((results["method"] == "better_family") & (results["group"] == labels[0])).any():
        compounds = {each.family.name: each for each in stored_compounds(tables, labels, fits.data)}
        better = compounds.get(gaps.idxmin()) or stored_fits(tables["fits"], gaps.idxmin(), labels, fits.data)
        others[better.family.title] = -np.expm1(better.log_survival(0, time))
    return others
