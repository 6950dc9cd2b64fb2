"""Pages made by the real reader and stages, for the report's tests."""

import re
from html import unescape
from pathlib import Path

import numpy as np
import pandas as pd

from wearout.analyses.life import KIND
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.pipeline.outcome import Outcome
from wearout.report.pages import Page, analysis_page

DATA = Path(__file__).resolve().parents[2] / "data"
FANS, CRACKS, BEARINGS = (DATA / name for name in ("genfan.csv", "cracks.csv", "ball_bearings.csv"))
QUICK = {"families": ["weibull"], "goodness_tests": False}
HOSTILE = (
    "<script>window.hacked = 1</script>",
    '"><img src=x onerror="window.hacked = 1">',
    "=1+1",
    r"$\frac{$",
)


def life_outcome(data, **options) -> Outcome:
    settings = KIND.options(**QUICK | options)
    return outcome_of("parts", KIND, settings, read_data(KIND, data, settings))


def life_page(data, **options) -> Page:
    return analysis_page(life_outcome(data, **options))


def text_of(html: str) -> str:
    markup = r"<(style|script)>.*?</\1>|<[^>]+>"
    return " ".join(unescape(re.sub(markup, " ", html, flags=re.DOTALL)).split())


def weibull_sample(size: int, *, shape: float = 2, scale: float = 100) -> np.ndarray:
    """Evenly spaced quantiles: an invented sample with no chance in it."""
    return scale * (-np.log1p(-(np.arange(size) + 0.5) / size)) ** (1 / shape)


def fleet_of(scales: dict[str, float], size: int = 12) -> pd.DataFrame:
    times = np.outer(list(scales.values()), weibull_sample(size, scale=1))
    return pd.DataFrame({"part": np.repeat(list(scales), size), "time": times.ravel(), "status": "failed"})
