"""Options that the data cannot serve.

Under `by` it is enough that one group can. The others get empty rows that say why.
"""

import numpy as np
import pandas as pd

from wearout.analyses.life.options import HALF_NORMAL_ESTIMATORS, PIVOT_FAMILIES, LifeOptions, WithdrawnUnit
from wearout.data.lifetimes import Lifetimes
from wearout.data.schemes import Schemes, Withdrawal, why_not_progressive
from wearout.data.wording import counted, listed, quoted
from wearout.errors import InputError


def check(records: pd.DataFrame, options: LifeOptions) -> None:
    _check_progressive(records, options)
    if any(options.tunings) and not options.by:
        _check_tuning(records, options)


def _check_tuning(records: pd.DataFrame, options: LifeOptions) -> None:
    from wearout.analyses.life.robust import check_tuning
    from wearout.distributions import family_named
    from wearout.estimation.maximum_likelihood import maximum_likelihood

    mle = maximum_likelihood(family_named(options.robust_family), Lifetimes.from_records(records)[1])
    for tuning in filter(None, options.tunings):
        check_tuning(records["file"].iloc[0], mle, "mde", tuning)


def _check_progressive(records: pd.DataFrame, options: LifeOptions) -> None:
    needs = [
        *(f"`estimators: {name}`" for name in options.estimators if name in HALF_NORMAL_ESTIMATORS),
        *(f"`intervals: {name}`" for name in options.intervals if name in PIVOT_FAMILIES),
        *["`withdrawn`"] * bool(options.withdrawn),
    ]
    if not needs:
        return
    labels, data = Lifetimes.from_records(records)
    file, reasons = records["file"].iloc[0], why_not_progressive(data)
    suited = np.flatnonzero(reasons == "")
    if not len(suited):
        raise InputError(
            f"{file}: {needs[0]} needs a test whose units ran from new and left only as another failed, "
            f"but {_in_group(labels[0])}{reasons[0]}. Give the units withdrawn at each failure in a "
            f"`removed` column, or leave out {listed(needs)}."
        )
    data = data.take(suited)
    for asked in options.withdrawn:
        withdrawal = Withdrawal.at(data, asked.stage)
        if withdrawal.units.max() < asked.rank:
            nearest = np.lexsort((data.failures, withdrawal.units))[-1]
            raise InputError(
                f"{file}: `withdrawn` asks for rank {asked.rank} at stage {asked.stage}, but "
                + _in_group(labels[suited[nearest]])
                + _shortfall(data.take([nearest]), asked, int(withdrawal.units[nearest]))
            )


def _in_group(label: str) -> str:
    return f"no group allows it: in {quoted(label)}, " if label else ""


def _shortfall(data: Lifetimes, asked: WithdrawnUnit, units: int) -> str:
    if units:
        return f"only {counted(units, 'unit')} left the test there. Ask for a rank of at most {units}."
    problem = "no unit left the test there"
    if asked.stage > data.failures[0]:
        problem = f"the test ended at stage {data.failures[0]:.0f}"
    stages = [str(stage) for stage in np.flatnonzero(Schemes.of(data).removed) + 1]
    if not stages:
        return f"{problem}. No unit was withdrawn at all: give their numbers in a `removed` column."
    return f"{problem}. Stages count the failures in order of age, and units left at {listed(stages)}."
