"""The estimate stage: every estimator, at every tuning value, for every group."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.components.fits import fitted_by, reasons, system_family, table_of
from wearout.analyses.life.stored_fits import loglik_rows
from wearout.data.lifetimes import Lifetimes
from wearout.estimation.maximum_likelihood import Fits
from wearout.estimation.robust import targets
from wearout.estimation.system_peaks import highest_peak
from wearout.results import Tables, rows, stack


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    (labels, data), system = Lifetimes.from_records(records), system_family(options)
    mle = highest_peak(system, data)
    fitted = {estimator: fitted_by(estimator, mle) for estimator in options.fitted}
    facts = {"units": data.units, "failures": data.failures, "oldest": np.maximum(data.oldest, 0)}
    chances = system.signature.chances
    results = [
        *(rows(group=labels, quantity=name, estimate=values) for name, values in facts.items()),
        rows(
            group=labels.repeat(len(chances)),
            quantity="signature",
            at=np.tile(np.arange(1, len(chances) + 1), len(labels)),
            estimate=np.tile(chances, len(labels)),
        ),
        loglik_rows(mle, labels).assign(note=pd.array(reasons(mle), dtype="str")),
        _bandwidth_rows(
            labels, [fits for (name, tuning), fits in fitted.items() if name == "mde_kernel" and tuning]
        ),
    ]
    tables = [table_of(labels, estimator, fits) for estimator, fits in fitted.items()]
    return {"results": stack(results), "fits": pd.concat(tables, ignore_index=True)}


def _bandwidth_rows(labels: np.ndarray, kernel_fits: list[Fits]) -> pd.DataFrame:
    smoothed = np.flatnonzero(np.any([fits.exists for fits in kernel_fits], axis=0))
    if not len(smoothed):
        return stack([])
    widths = targets.bandwidths(targets.observed(kernel_fits[0].data.take(smoothed)))
    return rows(group=labels[smoothed], estimator="mde_kernel", quantity="bandwidth", estimate=widths)
