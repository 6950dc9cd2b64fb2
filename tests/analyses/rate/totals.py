"""Totals to analyse, and rows to pick from the results."""

import pandas as pd

import wearout
from tests.field import ROOT

LIGHTS = ROOT / "data" / "indicator_lights.csv"


def totals(failures, hours, **columns) -> pd.DataFrame:
    return pd.DataFrame({"failures": failures, "hours": hours, **columns})


def analysed(data, **options) -> pd.DataFrame:
    return wearout.analyse(data, kind="rate", **options)


def row(results: pd.DataFrame, quantity: str, group: str = "", **wanted) -> pd.Series:
    """The first such row."""
    wanted |= {"quantity": quantity, "group": group}
    return results[(results[list(wanted)] == pd.Series(wanted)).all(axis=1)].iloc[0]


def warning_codes(results: pd.DataFrame) -> list[str]:
    return results.loc[results["quantity"] == "warning", "method"].tolist()
