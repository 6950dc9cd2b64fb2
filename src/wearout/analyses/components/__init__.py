"""How long do components last, given only system failures?"""

from wearout.analyses.components.options import ComponentsOptions
from wearout.analyses.kind import Kind, Stage

_MODEL = ("family", "signature", "cut_sets")
_ASKED = ("asked_b_lives", "asked_times", "lead")

KIND = Kind(
    name="components",
    options=ComponentsOptions,
    reader="wearout.data.lifetime_records",
    checker="wearout.analyses.components.check",
    stages={
        "estimate": Stage("wearout.analyses.components.estimate", reads=(*_MODEL, "fitted")),
        "goodness": Stage(
            "wearout.analyses.components.goodness",
            reads=(*_MODEL, "wants_goodness_tests", "replicates", "seed"),
            needs=("estimate",),
        ),
        "infer": Stage(
            "wearout.analyses.components.infer",
            reads=(*_MODEL, *_ASKED, "fitted", "robust", "requirement", "confidence", "simulation"),
            needs=("estimate",),
        ),
        "diagnose": Stage(
            "wearout.analyses.components.diagnose",
            reads=(*_MODEL, *_ASKED, "fitted", "robust", "wants_tuning_path"),
            needs=("estimate", "infer"),
        ),
    },
)
