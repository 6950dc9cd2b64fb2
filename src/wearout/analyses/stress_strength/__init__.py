"""How likely is strength to exceed stress?"""

from wearout.analyses.kind import Kind, Stage
from wearout.analyses.stress_strength.options import StressStrengthOptions

_SIDES = ("stress", "strength")

KIND = Kind(
    name="stress_strength",
    options=StressStrengthOptions,
    reader="wearout.data.strength_records",
    checker="wearout.analyses.stress_strength.check",
    stages={
        "estimate": Stage(
            "wearout.analyses.stress_strength.estimate", reads=(*_SIDES, "fitted_families", "coefficients")
        ),
        "goodness": Stage(
            "wearout.analyses.stress_strength.goodness",
            reads=(*_SIDES, "family", "wants_goodness_tests", "replicates", "seed"),
            needs=("estimate",),
        ),
        "infer": Stage(
            "wearout.analyses.stress_strength.infer",
            reads=(*_SIDES, "family", "confidence", "requirement"),
            needs=("estimate",),
        ),
        "diagnose": Stage(
            "wearout.analyses.stress_strength.diagnose",
            reads=(*_SIDES, "fitted_families"),
            needs=("estimate", "infer"),
        ),
    },
)
