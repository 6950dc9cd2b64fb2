"""Do these groups differ?"""

from wearout.analyses.compare.options import CompareOptions
from wearout.analyses.kind import Kind, Stage

_MODEL = ("model", "shape", "confidence")
_SIMULATION = ("replicates", "seed")

KIND = Kind(
    name="compare",
    options=CompareOptions,
    reader="wearout.data.labelled_records",
    checker="wearout.analyses.compare.check",
    stages={
        "estimate": Stage("wearout.analyses.compare.estimate", reads=_MODEL),
        "goodness": Stage(
            "wearout.analyses.compare.goodness", reads=(*_MODEL, *_SIMULATION, "wants_goodness_tests")
        ),
        "infer": Stage(
            "wearout.analyses.compare.infer",
            reads=(
                *(*_MODEL, *_SIMULATION, "reference"),
                *("sided", "series", "power_at", "predict", "predict_from", "prior"),
            ),
            needs=("estimate",),
        ),
    },
)
