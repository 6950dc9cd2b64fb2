import numpy as np
import pytest

from tests.forecast.series import EXAMPLE_B, WIND, WIND_VALUES, fleet, frame
from tests.report.pages import HOSTILE, text_of
from wearout.analyses.forecast import KIND
from wearout.pipeline.in_process import outcome_of, read_data
from wearout.report.pages import analysis_page
from wearout.runner.single_file import report_file


def outcome(data, **options):
    settings = KIND.options(**options)
    return outcome_of("series", KIND, settings, read_data(KIND, data, settings))


def page(data, **options):
    return analysis_page(outcome(data, **options))


def test_the_page_says_when_a_baseline_wins():
    wind = page(WIND, unit="Mtoe")
    assert wind.answer.startswith("The forecast for 2021 is about 120 Mtoe (97 to 149 with 95% confidence)")
    assert "A plain baseline wins" in wind.answer
    for shown in ("History and forecast", "Error against order", "too few to trust the bounds"):
        assert shown in text_of(wind.html)


def test_the_page_names_a_grey_winner_and_a_baseline_that_was_left_out():
    assert "the grey model EXGM, which did best" in page(WIND, models=["exgm", "holt"], min_training=6).answer
    held_out = page(WIND, models="ecfgm", order=0.3319, holdout=3)
    assert "but a plain baseline did better" in held_out.answer
    assert "On the 3 held-out periods it was off by 3.0%." in text_of(held_out.html)


@pytest.mark.parametrize(
    ("values", "options", "said"),
    [
        ([1, 2, 4], {}, "too short for a back-test"),
        ([0] * 8, {"holdout": 1}, "made no errors"),
        ([4, 2, 1, -1, -4, -5, -8, -9], {"details": False}, "Only the baselines were run"),
        (np.exp(3.0 * np.arange(8)), {"models": "gm", "horizon": 400}, "There is no forecast"),
    ],
)
def test_awkward_series_get_a_page_that_says_so(values, options, said):
    text = text_of(page(frame(values), **options).html)
    assert said in text
    assert "nan" not in text.split()


def test_a_fleet_is_ranked_and_its_labels_stay_text():
    groups = {HOSTILE[0]: WIND_VALUES, "falling": EXAMPLE_B, "new": [1, 2]}
    made = page(fleet(**groups), by="site", unit=HOSTILE[1])
    assert made.answer.startswith(
        f"A rise is forecast for 1 of 2 groups. The steepest rise is for {HOSTILE[0]}"
    )
    assert "No forecast for new: the series has only 2 periods" in text_of(made.html)
    assert HOSTILE[0] not in made.html and HOSTILE[1] not in made.html
    assert page(fleet(a=[1], b=[2]), by="site").answer.startswith("No group can be forecast")


def test_the_history_follows_a_period_whichever_model_leads():
    before, after = (outcome(WIND, models=model) for model in ("holt", "gm"))
    keys = (KIND.headline(one.results, one.options)[["model", "at"]] for one in (before, after))
    assert next(keys).equals(next(keys))


def test_a_report_without_a_config_recognises_a_series(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "returns.csv").write_text("Month;Returns\nOct 2024;4\nNov 2024;7\nDec 2024;5\n")
    assert report_file("returns.csv").finding.message.startswith("The forecast for Jan 2025 is about 5")
