"""The series of Erdinc, Bilgil and Ozturk (2024), and ways to ask about them."""

from pathlib import Path

import numpy as np
import pandas as pd

import wearout

WIND = Path(__file__).resolve().parents[2] / "data" / "wind_energy.csv"
WIND_VALUES = pd.read_csv(WIND)["value"].to_numpy()
# The paper's rivals were fitted to these, for 2009 to 2017.
WIND_ROUNDED = [6.2, 10.1, 15.9, 21.7, 31.9, 35.3, 42.0, 53.6, 66.8]
EXAMPLE_A = [13.21, 18.82, 26.45, 36.04, 42.34, 51, 59.12]
EXAMPLE_B = [120.21, 131.83, 143.45, 150.02, 134.34, 121.04, 110.15]


def frame(values, first: int = 1) -> pd.DataFrame:
    return pd.DataFrame({"period": first + np.arange(len(values)), "value": values})


def fleet(**groups) -> pd.DataFrame:
    return pd.concat([frame(values).assign(site=name) for name, values in groups.items()], ignore_index=True)


def forecast(data, **options) -> pd.DataFrame:
    return wearout.analyse(
        frame(data) if isinstance(data, list | np.ndarray) else data, "forecast", **options
    )


def rows_of(results: pd.DataFrame, quantity: str, model: str | None = None) -> pd.DataFrame:
    rows = results[results["quantity"] == quantity]
    return rows if model is None else rows[rows["model"] == model]


def value(results: pd.DataFrame, quantity: str, model: str, at: float | None = None) -> float:
    rows = rows_of(results, quantity, model)
    return rows.loc[rows["at"].isna() if at is None else rows["at"] == at, "estimate"].item()


def warning_codes(results: pd.DataFrame) -> set[str]:
    return set(rows_of(results, "warning")["method"])
