"""A new version of the data, against what the one before it predicted."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import wearout
from tests.decisions.fleets import seen_at
from tests.report.pages import HOSTILE, QUICK, life_outcome, text_of
from wearout.pipeline.changes import compare
from wearout.pipeline.history import Finding, Run
from wearout.report import changes as report


def state(records, **options):
    outcome = life_outcome(records, intervals="wald", **options)
    return SimpleNamespace(
        name="parts",
        run=Run(4, "2024-03-01T10:00:00+00:00", {}, {}, {}),
        finding=Finding("ok", "", data_version=outcome.data_version),
        written={"kind": "life", "data": "a.csv", **QUICK, **options},
        results=outcome.results,
        headline=outcome.kind.headline(outcome.results, outcome.options),
        dataset=outcome.dataset,
    )


def followed(before, after, **options):
    changes = compare(state(before, **options), state(after, **options))
    return changes, changes.table().set_index("quantity")


def counted(failures, age):
    return pd.DataFrame({"time": [50, age], "status": ["failed", "suspended"], "count": [failures, 10**7]})


def test_the_prediction_is_the_earlier_fits_hazard_over_the_running_of_old_and_new_units():
    before, after = seen_at(500, scale=600), seen_at(700, scale=600)
    law, (_, table) = wearout.fit(before, "weibull").distribution(), followed(before, after)
    row = table.loc["new_failures"]
    assert row["estimate_before"] == approx(law.logsf(before["time"]).sum() - law.logsf(after["time"]).sum())
    assert row["estimate_after"] == (after["status"] == "failed").sum() - (before["status"] == "failed").sum()


@pytest.mark.parametrize("new", [3, 12, 40])
def test_at_a_constant_rate_the_p_value_is_the_exact_conditional_tests(new):
    row = followed(counted(10, 100), counted(10 + new, 150), families=["exponential"])[1].loc["new_failures"]
    assert row["p_value_after"] == approx(stats.binom.sf(new - 1, 10 + new, 1 / 3), rel=0.01)


def test_the_last_forecast_stands_beside_what_happened():
    before, after = seen_at(700), seen_at(900)
    stated = life_outcome(before, horizon=200).rows("expected_failures").iloc[0]
    changes, table = followed(before, after, horizon=200)
    row, failed = table.loc["last_forecast"], (after["status"] != before["status"]).sum()
    assert row[["estimate_before", "upper_before", "estimate_after"]].tolist() == [
        stated["estimate"],
        stated["upper"],
        failed,
    ]
    assert f"Failures came as predicted by run 4: {failed} new failures" in report.summary(changes)


def test_only_the_parts_that_got_worse_are_flagged_even_one_that_never_failed():
    scales = {"a": 1000, "b": 1000, "c": 1000, HOSTILE[0]: 1e5}
    before, after = (
        pd.concat(
            [
                seen_at(date, scale=scale, seed=seed).assign(part=part)
                for seed, (part, scale) in enumerate(scales.items())
            ]
        )
        for date in (800, 900)
    )
    after.loc[after["part"].isin(["a", HOSTILE[0]]) & (after.index < 40), "status"] = "failed"
    changes, table = followed(before, after, by="part")
    tests, p_values = (
        table.loc["getting_worse"].set_index("group"),
        table.loc["new_failures"].set_index("group"),
    )
    assert set(tests.index[tests["note_after"] == "worse"]) == {"a", HOSTILE[0]}
    assert tests["p_value_after"].tolist() == approx(
        stats.false_discovery_control(p_values.loc[tests.index, "p_value_after"])
    )
    html = report.section(changes, [], changes.headline, "hours")
    assert "of 4 groups compared with run 4" in text_of(html) and HOSTILE[0] not in html


@pytest.mark.parametrize(
    "after", [seen_at(1000, seed=2), seen_at(1000)[:60], seen_at(900).assign(status="failed")]
)
def test_other_data_or_a_mere_correction_is_not_compared(after):
    changes, table = followed(seen_at(900), after)
    assert (
        table.loc["new_failures", "note_after"].startswith("not compared")
        and "getting_worse" not in table.index
    )
    assert "The failures were not compared" in report.section(changes, [], changes.headline, "")


def test_inspections_predict_as_many_failures_as_an_unchanged_law_gives():
    def inspected(times):
        ages = np.arange(times + 1.0)
        left = np.round(1e6 * np.exp(-((ages / 3) ** 2)))
        found = {"time": ages[:-1], "time_end": ages[1:], "status": "interval", "count": -np.diff(left)}
        return pd.concat(
            [pd.DataFrame(found), pd.DataFrame({"time": [times], "status": "suspended", "count": left[-1]})]
        )

    row = followed(inspected(3), inspected(5))[1].loc["new_failures"]
    assert row["estimate_before"] == approx(row["estimate_after"], rel=1e-4)
