"""The infer stage: the closeness of the two variables, and the closest of a whole sequence."""

from collections.abc import Callable, Iterator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd
from scipy import special

from wearout.analyses.closeness.baseline import SPREAD_BOUNDS, baselines_of, family_of
from wearout.analyses.closeness.contender import MOST_UNITS
from wearout.analyses.closeness.duel import first_wins, is_simulated
from wearout.analyses.closeness.ranking import Field, field_of
from wearout.analyses.closeness.variables import in_blocks
from wearout.errors import InputError
from wearout.results import Tables, rows, stack

TOO_FAR = "No estimate: a variable or the target lies too far into the baseline's tail to compute."
_TOO_MANY = f'No estimate: a test can have up to {MOST_UNITS:,} units. Give "n".'
# Closeness need not be monotone in the shape, so the ends of its bounds are not enough.
_SHAPES_TRIED = 7


def ranking_method(quantile: float) -> str:
    """Tells apart the "closest" rows of several quantiles, whose `at` is the failure's number."""
    return f"quantile_{quantile!r}"


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    settings, results = earlier["settings"], []
    if options.field:
        settings = _with_test_size(settings, options)
    refused, usable = settings[settings["reason"] != ""], settings[settings["reason"] == ""]
    found = partial(rows, model=options.baseline.family)
    for quantile in options.quantiles or (np.nan,):
        refusal = partial(found, group=refused["group"], at=quantile, note=refused["reason"])
        if options.contenders:
            results.append(refusal(quantity="closeness", method=_dependence(options)))
            results += [_duel_rows(block, quantile, options) for block in in_blocks(usable)]
        if options.field:
            results.append(refusal(quantity="closest_number"))
            for _, alike in usable.groupby("test_size"):
                results += _ranking_rows(alike, quantile, options)
        if options.quantiles and _has_scale(settings, options):
            target = _aimed(usable, quantile, options)["target"]
            results.append(found(group=usable["group"], quantity="quantile", at=quantile, estimate=target))
    return {"results": stack(results)}


def _with_test_size(settings: pd.DataFrame, options: SimpleNamespace) -> pd.DataFrame:
    if options.contenders or options.field.units:
        return settings.assign(test_size=options.field.units)
    if "units" not in settings:
        raise InputError('"n" is missing. Give the number of units on test, or "first" and "second".')
    too_many = (settings["units"] > MOST_UNITS) & (settings["reason"] == "")
    return settings.assign(test_size=settings["units"], reason=settings["reason"].mask(too_many, _TOO_MANY))


def _has_scale(settings: pd.DataFrame, options: SimpleNamespace) -> bool:
    return "units" in settings or len(options.baseline.parameters) == len(
        family_of(options.baseline).parameters
    )


def _aimed(settings: pd.DataFrame, quantile: float, options: SimpleNamespace) -> pd.DataFrame:
    """With each row's target age, or NaN where that underflows or overflows."""
    if not options.quantiles:
        return settings
    baselines, case = baselines_of(options.baseline, settings), np.arange(len(settings))
    odds = np.full(len(case), special.logit(quantile))
    target = baselines.age(case, odds)
    return settings.assign(target=np.where(abs(baselines.odds(case, target) - odds) < 1e-7, target, np.nan))


def _standardised(settings: pd.DataFrame, quantile: float, options: SimpleNamespace) -> pd.DataFrame:
    """The location changes no chance, and a large one would cost digits."""
    return _aimed(settings.assign(location=0.0), quantile, options)


def _dependence(options: SimpleNamespace) -> str:
    return "same_sample" if options.is_one_sample else "independent"


def _duel_rows(block: pd.DataFrame, quantile: float, options: SimpleNamespace) -> pd.DataFrame:
    def chances_of(settings: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        return first_wins(_standardised(settings, quantile, options), options)

    chance, se = chances_of(block)
    if is_simulated(options):
        note, bounds = f"{options.replicates:,} simulated means", {}
    else:
        note, bounds = "", _bounds(block, chance, options, lambda settings: chances_of(settings)[0])
    return rows(
        group=block["group"],
        model=options.baseline.family,
        quantity="closeness",
        at=quantile,
        estimate=chance,
        se=se,
        **bounds,
        method=_dependence(options),
        note=np.where(np.isnan(chance), TOO_FAR, note),
    )


def _ranking_rows(alike: pd.DataFrame, quantile: float, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    field = field_of(options.field, int(alike["test_size"].iloc[0]), quantile)
    chances_of = partial(_chances, field, quantile, options)
    chances, labels = chances_of(alike), alike["group"].to_numpy()
    bounds = _bounds(alike, chances, options, chances_of)
    is_lost = np.isnan(chances).any(axis=1)
    found = partial(rows, model=options.baseline.family)
    yield found(
        group=labels,
        quantity="closest_number",
        at=quantile,
        estimate=np.where(is_lost, np.nan, field.numbers[chances.argmax(axis=1)]),
        note=np.where(is_lost, TOO_FAR, ""),
    )
    yield found(
        group=labels[~is_lost].repeat(len(field.numbers)),
        quantity="closest",
        at=np.tile(field.numbers, (~is_lost).sum()),
        **{name: values[~is_lost].ravel() for name, values in {"estimate": chances, **bounds}.items()},
        method=ranking_method(quantile),
    )


def _chances(field: Field, quantile: float, options: SimpleNamespace, settings: pd.DataFrame) -> np.ndarray:
    cases = _standardised(settings, quantile, options)
    return field.chances(baselines_of(options.baseline, cases), cases["target"].to_numpy())


def _bounds(
    settings: pd.DataFrame,
    estimate: np.ndarray,
    options: SimpleNamespace,
    chances_of: Callable[[pd.DataFrame], np.ndarray],
) -> dict[str, np.ndarray]:
    """The range of the chances, over the shapes within the bounds of a fitted baseline's."""
    ends = settings.reindex(columns=SPREAD_BOUNDS).to_numpy(float)
    if not options.wants_bounds or not np.isfinite(ends).all():
        return {}
    spreads = np.linspace(ends[:, 0], ends[:, 1], _SHAPES_TRIED)
    tried = [estimate, *(chances_of(settings.assign(spread=spread)) for spread in spreads)]
    return {"lower": np.min(tried, axis=0), "upper": np.max(tried, axis=0)}
