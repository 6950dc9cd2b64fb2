"""Is this repairable system improving, and what is its MTBF now?"""

from wearout.analyses.growth.options import GrowthOptions
from wearout.analyses.kind import Kind, Stage

# The options that say which samples there are.
_DESIGN = ("truncation", "fits_pools", "fits_systems")

KIND = Kind(
    name="growth",
    options=GrowthOptions,
    reader="wearout.data.repair_records",
    checker="wearout.analyses.growth.check",
    stages={
        "estimate": Stage("wearout.analyses.growth.estimate", reads=_DESIGN),
        "goodness": Stage(
            "wearout.analyses.growth.goodness", reads=(*_DESIGN, "simulation"), needs=("estimate",)
        ),
        "infer": Stage(
            "wearout.analyses.growth.infer",
            reads=(
                *_DESIGN,
                "confidence",
                "times",
                "ratio",
                "required_mtbf",
                "required_ratio",
                "wants_nonparametric",
            ),
            needs=("estimate",),
        ),
        "diagnose": Stage("wearout.analyses.growth.diagnose", reads=(*_DESIGN, "times"), needs=("estimate",)),
    },
)
