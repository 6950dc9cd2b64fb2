"""The rows that a forecast page leads with."""

import pandas as pd

from wearout.analyses.forecast.options import ForecastOptions


def of_lead(results: pd.DataFrame, quantity: str) -> pd.DataFrame:
    """The rows of a quantity under each group's lead model."""
    leads = results.loc[results["quantity"] == "lead", ["group", "model"]]
    return results[results["quantity"] == quantity].merge(leads, on=["group", "model"])


def headline(results: pd.DataFrame, options: ForecastOptions) -> pd.DataFrame:
    """The lead model's forecasts, or with `by` each group's next one.

    They do not name the model, so that the history follows a period's forecast when the lead changes.
    """
    forecasts = of_lead(results, "forecast").assign(model="", estimator="")
    return forecasts.drop_duplicates("group", ignore_index=True) if options.by else forecasts


def period(note: object) -> str:
    """The label that the note of a period's row starts with."""
    return str(note).partition(". ")[0]
