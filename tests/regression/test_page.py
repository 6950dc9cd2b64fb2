"""The page, from the real reader and stages."""

import pandas as pd
import pytest

from tests.regression.samples import ARRHENIUS, MOTORS, fatigue_test, life_test
from tests.report.pages import HOSTILE, text_of
from wearout.analyses.regression import KIND
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.pages import Page, analysis_page

REQUIRED = {"requirement": {"b_life": 10, "at_least": 10_000}}


def page(data, **options) -> Page:
    settings = KIND.options(**{"replicates": 19, "intervals": "wald"} | options)
    return analysis_page(outcome_of("parts", KIND, settings, read_data(KIND, data, settings)))


def test_an_accelerated_test_leads_with_life_at_the_use_condition():
    motors = page(
        MOTORS, **ARRHENIUS, **REQUIRED, at={"temp": 130}, unit="hours", intervals=["calibrated", "wald"]
    )
    # survreg's coefficients give a B10 life of 22,797 hours and 0.838 eV.
    assert motors.answer.startswith("Requirement met. At temp=130, 10% of units fail by about 23,000 hours.")
    text = text_of(motors.html)
    for phrase in (
        "activation energy is about 0.84 eV",
        "Beyond the data.",
        "1 rows 22 and 23 failed at 408",
        "Wald",
    ):
        assert phrase in text


def test_the_worst_verdict_leads():
    answer = page(
        MOTORS, **ARRHENIUS, **REQUIRED, at=[{"temp": 130}, {"temp": 200}], diagnostics=False
    ).answer
    assert answer.startswith("Requirement not met. At temp=200")


def test_a_mistyped_value_is_named_by_its_file_and_row(tmp_path):
    data = fatigue_test(stop=200)
    data.loc[41, ["time", "status"]] = 0.5, "failed"
    data[:30].to_csv(tmp_path / "a.csv", index=False)
    (tmp_path / "b.csv").write_text("Rig 2, March\n\n" + data[30:].to_csv(index=False))
    text = text_of(page(tmp_path / "*.csv", family="birnbaum_saunders", linear="load", smooth="gap").html)
    assert "b.csv, row 15 failed at 0.5" in text
    for phrase in (
        "Effect of gap",
        "Residuals of the Gaussian additive model",
        "Precision: leading direction",
    ):
        assert phrase in text


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        ({"linear": "load"}, "For each rise of 10 in load, life is multiplied by about 0.6"),
        ({"transform": {"load": "log"}}, "With load doubled, life is multiplied by about 0.4"),
        (
            {"transform": {"load": "inverse"}},
            "As load rises from 17.5 to 32.5, life is multiplied by about 0.6",
        ),
        ({"linear": ["load", "supplier"]}, "With supplier=B instead of A, life is multiplied by about 1.5"),
        ({"smooth": "load"}, "Along load, life is least at 40.0 and greatest"),
        ({"family": "birnbaum_saunders", "link": "identity"}, "the mean life changes by about −"),
    ],
)
def test_without_use_conditions_the_effects_lead(options, sentence):
    # The truth: exp(-0.5) for each 10 of load, and exp(0.4) for the supplier.
    assert sentence in page(life_test(2000), **options, diagnostics=False, intervals="wald").answer


def test_no_estimate_is_explained():
    assert 'nothing limits the effect of "temp"' in page(MOTORS, where={"temp": [150, 170]}).answer


@pytest.mark.parametrize(
    "options", [{}, {"at": {"load": 5}, "requirement": {"time": 200, "reliability": 0.7}}]
)
def test_groups_stand_side_by_side(options):
    lots = {"north": life_test(), "south": life_test(seed=2), "idle": life_test().assign(status="suspended")}
    fleet = page(pd.concat(lots, names=["site"]).reset_index(0), by="site", **options)
    assert ("of 3 groups" if options else "clearly negative in 2") in fleet.answer
    assert "there are no failures" in text_of(fleet.html)


def test_the_users_text_stays_text():
    data = life_test().replace({"A": HOSTILE[0], "B": HOSTILE[3]}).rename(columns={"load": HOSTILE[1]})
    html = page(data, linear=[HOSTILE[1], "supplier"], at={HOSTILE[1]: 5, "supplier": HOSTILE[0]}).html
    assert HOSTILE[0] in text_of(html)
    assert "<script>window.hacked" not in html
    assert "<img" not in html
