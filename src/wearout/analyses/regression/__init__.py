"""What drives life, and what is it at use conditions?"""

from wearout.analyses.kind import Kind, Stage
from wearout.analyses.regression.options import RegressionOptions
from wearout.data.covariate_options import CovariateOptions

_MODEL = ("family", "link", "linear", "smooth", "transform", "reference")
_ANSWERS = ("at", "asked_b_lives", "asked_times", "lead", "confidence")

KIND = Kind(
    name="regression",
    options=RegressionOptions,
    reader="wearout.data.covariate_records",
    read_options=CovariateOptions,
    checker="wearout.analyses.regression.check",
    stages={
        "estimate": Stage(
            "wearout.analyses.regression.estimate", reads=(*_MODEL, "other_families", "smoothing", "edf")
        ),
        "goodness": Stage(
            "wearout.analyses.regression.goodness",
            reads=(*_MODEL, "wants_shape_checks", "confidence"),
            needs=("estimate",),
        ),
        "infer": Stage(
            "wearout.analyses.regression.infer",
            reads=(*_MODEL, *_ANSWERS, "other_families", "intervals", "requirement"),
            needs=("estimate",),
        ),
        "diagnose": Stage(
            "wearout.analyses.regression.diagnose",
            reads=(*_MODEL, *_ANSWERS, "other_families", "wants_diagnostics", "replicates", "seed"),
            needs=("estimate",),
        ),
    },
)
