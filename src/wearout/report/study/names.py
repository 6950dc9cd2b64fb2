"""What was estimated, and by which method, in the reader's words."""

import math
from typing import Any

import pandas as pd

from wearout.report import words

_SPELLED = {
    **{
        word: word.upper() for word in ("mtbf", "mle", "umvue", "amle", "mde", "cat", "lr", "anore", "bmoppe")
    },
    **{word: word.capitalize() for word in ("wald", "crow", "poisson", "weibull", "fisher", "laguerre")},
    **{word: word.capitalize() for word in ("student", "laplace", "gaussian", "bartlett")},
}
_PHRASES = {
    "equal_tailed": "equal-tailed",
    "equal_height": "equal-height",
    "doubled_tail": "doubled-tail",
    "plug_in": "plug-in",
    "half_normal": "half-normal",
    "log_rank": "log-rank test",
    "laplace": "Laplace test",
    **{name: f"{title} test" for name, title in words.DISTANCE_TESTS.items()},
    "mtbf_bias_corrected": "bias-corrected MTBF",
    "shape_bias_corrected": "bias-corrected shape",
}


def spelled(name: str) -> str:
    parts = name.replace("chi_square", "chi-square").split("_")
    return _PHRASES.get(name) or " ".join(_SPELLED.get(part, part) for part in parts)


def quantity_name(row: Any) -> str:
    """It reads on from "the"."""
    quantity, point = row.quantity, row.point
    if quantity.startswith("b_life"):
        name = f"B{words.given(point)} {spelled(quantity.removeprefix('b_'))}"
    elif quantity.startswith("withdrawn_at_"):
        stage = quantity.removeprefix("withdrawn_at_")
        name = f"{words.ordinal(int(point))} failure among the units withdrawn at stage {stage}"
    elif quantity.startswith(("equal_", "common_")):
        name = f"test of {spelled(quantity)}"
    elif math.isnan(point) or quantity == "requirement":
        name = spelled(quantity)
    else:
        name = f"{spelled(quantity)} {'against' if quantity.endswith('_test') else 'at'} {words.given(point)}"
    return f"{name} ({row.part})" if row.part else name


def estimator_names(rows: pd.DataFrame) -> list[str]:
    """Of the rows of one topic, with only the parts that tell them apart."""
    has_models = rows["model"].nunique() > 1
    return [
        ", ".join(filter(None, [spelled(row.model) * has_models, spelled(row.estimator), _tuning(row)]))
        for row in rows.itertuples()
    ]


def method_names(rows: pd.DataFrame) -> list[str]:
    estimators = estimator_names(rows)
    differ = len(set(estimators)) > 1
    return [
        ", ".join(filter(None, [estimator * differ, spelled(method.partition(" at tuning")[0])]))
        for estimator, method in zip(estimators, rows["method"], strict=True)
    ]


def share(value: float) -> str:
    return words.MISSING if math.isnan(value) else f"{value:.1%}"


def _tuning(row: Any) -> str:
    if math.isnan(row.point) and not math.isnan(row.at):
        return f"tuning {words.given(row.at)}"
    return row.method.partition(" at ")[2]
