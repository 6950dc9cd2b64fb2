"""Do these totals meet the specified failure rate?"""

from wearout.analyses.kind import Kind, Stage
from wearout.analyses.rate.options import RateOptions

_MODEL = ("lists_labels", "stopped_at_failure", "shape")

KIND = Kind(
    name="rate",
    options=RateOptions,
    reader="wearout.data.total_records",
    checker="wearout.analyses.rate.check",
    stages={
        "estimate": Stage("wearout.analyses.rate.estimate", reads=(*_MODEL, "infers_stopping")),
        "goodness": Stage("wearout.analyses.rate.goodness", reads=(*_MODEL, "simulation", "confidence")),
        "infer": Stage(
            "wearout.analyses.rate.infer",
            reads=(*_MODEL, "confidence", "unit", "rate", "power_at", "requirement"),
            needs=("estimate",),
        ),
    },
)
