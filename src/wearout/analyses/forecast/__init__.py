"""What comes next in this short series?"""

from wearout.analyses.forecast.options import ForecastOptions
from wearout.analyses.kind import Kind, Stage

_MODELS = ("models", "order", "order_step", "max_order", "holdout", "horizon")

KIND = Kind(
    name="forecast",
    options=ForecastOptions,
    reader="wearout.data.series_records",
    checker="wearout.analyses.forecast.check",
    stages={
        "estimate": Stage("wearout.analyses.forecast.estimate", reads=(*_MODELS, "wants_details")),
        "goodness": Stage("wearout.analyses.forecast.goodness", reads=(*_MODELS, "min_training")),
        "infer": Stage(
            "wearout.analyses.forecast.infer",
            reads=("models", "holdout", "horizon", "confidence"),
            needs=("estimate", "goodness"),
        ),
    },
)
