"""The estimate stage: each side is fitted as a sample of lives would be."""

from types import SimpleNamespace

import pandas as pd

from wearout.analyses.life import estimate
from wearout.analyses.stress_strength.sides import of_side, side_records
from wearout.results import Tables, stack

_NAMES = {"failures": "measured", "oldest": "highest"}


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    results, fits = [], []
    for side, part in side_records(records, options).items():
        if part.empty:
            return {"results": stack([])}
        asked = SimpleNamespace(
            fitted_families=options.fitted_families,
            coefficients=getattr(options.coefficients, side, None),
            estimators=("mle",),
            shape=None,
        )
        found = estimate.run(part, asked, {})
        results.append(of_side(found["results"].replace({"quantity": _NAMES}), side))
        fits.append(found["fits"].assign(side=side))
    return {"results": stack(results), "fits": pd.concat(fits, ignore_index=True)}
