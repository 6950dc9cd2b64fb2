"""The diagnose stage: what the reader should know before trusting a fit."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.growth.samples import Samples
from wearout.data.histories import Histories
from wearout.results import Tables, stack, warning_rows

FEW_FAILURES = 5
# Ages beyond this multiple of the test's length are far past the data.
FAR_PAST = 2.0


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    samples = Samples.of(records, options)
    data, exists = samples.data, samples.stored_fits(earlier).exists
    recorded = Samples.of(records, SimpleNamespace(**vars(options) | {"truncation": "auto"})).data
    warnings = {
        "few_failures": (
            (data.failures if data.grouped else data.timed_failures) < FEW_FAILURES,
            f"The fit rests on fewer than {FEW_FAILURES} failures, so go by the bounds and not the estimate.",
        ),
        "ends_ignored": (
            data.over_systems(recorded.end > data.end) > 0,
            "Truncation is set to failure, so the time after the last failure is not counted.",
        ),
        "no_ends": (
            _lacks_ends(data) & (options.truncation == "auto"),
            "Systems without an end row are taken to have stopped at their last failure. If they ran on, or "
            "if others ran without failing, the MTBF is understated: give every system an end row.",
        ),
        "extrapolation": (
            max(options.times, default=0.0) > FAR_PAST * data.last_end,
            "Some of the ages asked for are far past the data. Their bounds assume that the trend goes on.",
        ),
    }
    return {
        "results": stack(
            warning_rows(samples.labels[np.flatnonzero(applies & exists)], code, sentence)
            for code, (applies, sentence) in warnings.items()
        )
    }


def _lacks_ends(data: Histories) -> np.ndarray:
    return (data.systems > 1) & (data.over_systems(data.ends_at_failure) > 0)
