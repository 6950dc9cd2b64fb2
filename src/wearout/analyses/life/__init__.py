"""How long do these units last?"""

from wearout.analyses.kind import Kind, Stage
from wearout.analyses.life.options import LifeOptions
from wearout.data.options import PopulationOptions

KIND = Kind(
    name="life",
    options=LifeOptions,
    reader="wearout.data.population",
    read_options=PopulationOptions,
    checker="wearout.analyses.life.check",
    follower="wearout.analyses.life.follow_up",
    stages={
        "estimate": Stage(
            "wearout.analyses.life.estimate", reads=("fitted_families", "coefficients", "estimators", "shape")
        ),
        "goodness": Stage(
            "wearout.analyses.life.goodness",
            reads=("wants_goodness_tests", "replicates", "seed"),
            needs=("estimate",),
        ),
        "infer": Stage(
            "wearout.analyses.life.infer",
            reads=(
                "asked_b_lives",
                "asked_times",
                "lead",
                "requirement",
                "estimators",
                "intervals",
                "confidence",
                "bootstrap",
                "tunings",
                "withdrawn",
                "known_sigma",
                "prediction_draws",
                "wants_nonparametric",
                "period_ends",
                "costs",
            ),
            needs=("estimate",),
        ),
        "diagnose": Stage(
            "wearout.analyses.life.diagnose",
            reads=("asked_b_lives", "asked_times", "lead", "wants_residuals"),
            needs=("estimate",),
        ),
    },
)
