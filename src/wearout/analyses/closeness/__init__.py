"""Which failure, record or estimator most often lands nearest the truth?"""

from wearout.analyses.closeness.options import ClosenessOptions
from wearout.analyses.kind import Kind, Stage

_SAMPLES = ("baseline", "contenders", "extract")

KIND = Kind(
    name="closeness",
    options=ClosenessOptions,
    reader="wearout.data.sequence_records",
    needs_data=False,
    checker="wearout.analyses.closeness.check",
    stages={
        "estimate": Stage("wearout.analyses.closeness.estimate", reads=(*_SAMPLES, "confidence", "by")),
        "goodness": Stage(
            "wearout.analyses.closeness.goodness",
            reads=(*_SAMPLES, "wants_goodness_tests", "replicates", "seed"),
            needs=("estimate",),
        ),
        "infer": Stage(
            "wearout.analyses.closeness.infer",
            reads=(
                *("baseline", "contenders", "quantiles", "is_one_sample", "field"),
                *("wants_bounds", "replicates", "seed"),
            ),
            needs=("estimate",),
        ),
    },
)
