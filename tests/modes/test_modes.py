"""A `mode` column, against fits and integrals that are worked out with SciPy. The data are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

import wearout
from tests.modes.references import climbed, row, score, weibull_pdf, weibull_sf
from tests.report.pages import HOSTILE, QUICK, life_page, text_of
from wearout.inference.competing_bounds import MARGIN


def two_modes(size=60):
    rng = np.random.default_rng(2)
    lives = np.array([900 * rng.weibull(0.8, size), 300 * rng.weibull(4, size), rng.uniform(150, 450, size)])
    mode = np.array(["seal", "wear", ""])[lives.argmin(axis=0)]
    return pd.DataFrame(
        {"time": lives.min(axis=0), "status": np.where(mode == "", "suspended", "failed"), "mode": mode}
    )


DATA = two_modes()


def analyse(data, **options):
    return wearout.analyse(data, **QUICK | {"times": [200]} | options)


def of_modes(results):
    return results[results["model"].str.match("mode: |without: |all modes")].reset_index(drop=True)


@pytest.fixture(scope="module")
def results():
    return analyse(DATA)


@pytest.fixture(scope="module")
def fitted(results):
    return {
        mode: [row(results, name, model=f"mode: {mode}").estimate for name in ("shape", "scale")]
        for mode in ("seal", "wear")
    }


def reliability(time, fitted):
    return weibull_sf(time, *fitted["seal"]) * weibull_sf(time, *fitted["wear"])


def test_each_mode_is_fitted_with_the_others_as_suspensions(fitted):
    for mode, values in fitted.items():
        censored = stats.CensoredData.right_censored(DATA["time"], DATA["mode"] != mode)
        assert values == approx(stats.weibull_min.fit(censored, floc=0)[::2], rel=1e-4)


def test_the_modes_reliabilities_multiply(results, fitted):
    assert row(results, "reliability", model="all modes").estimate == approx(reliability(200, fitted))
    assert reliability(row(results, "b_life", model="all modes").estimate, fitted) == approx(0.9)


def test_the_combined_bounds_lie_where_the_profile_likelihood_has_fallen_enough(results, fitted):
    time, mode = DATA["time"].to_numpy(), DATA["mode"].to_numpy()

    def loglik(**modes):
        return sum(
            np.log(np.where(mode == name, weibull_pdf(time, *own), weibull_sf(time, *own))).sum()
            for name, own in modes.items()
        )

    def fall(age, share):
        def ridge(rest):
            hazard = -np.log(share / weibull_sf(age, *rest[1:]))
            return loglik(seal=(rest[0], age / hazard ** (1 / rest[0])), wear=rest[1:])

        return np.sqrt(2 * (loglik(**fitted) - climbed(ridge, [fitted["seal"][0], *fitted["wear"]])[1]))

    life, share = (row(results, quantity, model="all modes") for quantity in ("b_life", "reliability"))
    falls = [fall(life.lower, 0.9), fall(life.upper, 0.9), fall(200, share.lower), fall(200, share.upper)]
    assert falls == approx([score(0.95, MARGIN / np.sqrt((mode != "").sum() / 2))] * 4, abs=0.005)


def test_a_modes_share_is_its_part_of_the_failures_by_the_asked_age(fitted):
    found = analyse(DATA, b_lives=[], times=[250])
    part, _ = integrate.quad(
        lambda t: weibull_pdf(t, *fitted["wear"]) * weibull_sf(t, *fitted["seal"]), 0, 250
    )
    assert row(found, "mode_share_by_age", model="mode: wear").estimate == approx(
        part / (1 - reliability(250, fitted)), rel=1e-4
    )
    assert row(found, "mode_share", model="mode: wear").estimate == approx(
        (DATA["mode"] == "wear").sum() / (DATA["mode"] != "").sum()
    )


def test_removing_one_of_two_modes_leaves_the_others_life(results, fitted):
    left = stats.weibull_min.ppf(0.1, fitted["wear"][0], scale=fitted["wear"][1])
    gain = row(results, "life_gain", model="without: seal")
    assert row(results, "b_life", model="without: seal").estimate == approx(left)
    assert gain.estimate == approx(left / optimize.brentq(lambda t: reliability(t, fitted) - 0.9, 1, 500))
    assert 1 < gain.lower < gain.estimate < gain.upper < np.inf


def test_the_pooled_answer_is_as_without_the_column(results):
    pooled = analyse(DATA, columns={"mode": None})
    assert of_modes(pooled).empty
    assert row(results, "b_life", model="weibull")[1:9] == row(pooled, "b_life", model="weibull")[1:9]


def test_a_rare_mode_gets_a_constant_rate_and_a_blank_one_a_name():
    data = DATA.copy()
    data.loc[data.index[data["mode"] == "wear"][:2], "mode"] = ["rust", ""]
    found = analyse(data)
    assert row(found, "rate", model="mode: rust").estimate == approx(1 / data["time"].sum())
    assert "“rust”" in row(found, "warning", method="thin_mode").note
    assert row(found, "mode_failures", model="mode: (unknown)").estimate == 1


def test_free_text_is_pooled_beyond_ten_modes():
    found = analyse(DATA[:14].assign(status="failed", mode=list("abcdefghijklmn")), times=[])
    assert (found["quantity"] == "mode_failures").sum() == 10
    assert row(found, "mode_failures", model="mode: (other)").estimate == 5


def test_a_group_gets_the_same_rows_in_any_company_and_order(results):
    others = [
        DATA.assign(lot="bare", mode=""),
        DATA.assign(lot="one", mode="x"),
        two_modes(30).assign(lot="z"),
    ]
    found = of_modes(analyse(pd.concat([DATA[::-1].assign(lot="a"), *others]), by="lot"))
    pd.testing.assert_frame_equal(
        found[found["group"] == "a"].assign(group=""), of_modes(results), check_exact=True
    )
    assert set(found["group"]) == {"a", "one", "z"}


def test_one_column_may_be_both_status_and_mode(results):
    data = DATA[["time"]].assign(Outcome=DATA["mode"].replace("", "running"))
    found = analyse(
        data, columns={"status": "Outcome", "mode": "Outcome"}, statuses={"failed": ["seal", "wear"]}
    )
    pd.testing.assert_frame_equal(of_modes(found), of_modes(results))


def test_inspections_and_late_entry_nearly_give_the_exact_ages_fit(fitted):
    start, failed = DATA["time"] // 10 * 10, DATA["status"] == "failed"
    data = DATA.assign(
        time=DATA["time"].mask(failed, start),
        time_end=(start + 10).where(failed),
        status=DATA["status"].mask(failed, "interval"),
    )
    found = analyse(data.assign(entry=np.where(failed, 0, 1e-6)))
    assert row(found, "scale", model="mode: wear").estimate == approx(fitted["wear"][1], rel=0.01)
    assert "middle" in row(found, "warning", method="modes_inspected").note


def test_keeping_one_mode_with_where_is_warned_of():
    with pytest.warns(UserWarning, match="Take it out of `where`"):
        analyse(DATA, where={"mode": "wear"})


@pytest.mark.parametrize("by", [{}, {"by": "lot"}])
def test_the_page_names_the_mode_as_text(by):
    page = life_page(DATA.replace({"seal": HOSTILE[0]}).assign(lot="a"), **by)
    assert f"“{HOSTILE[0]}”" in text_of(page.html)
    assert HOSTILE[0] not in page.html


def test_a_verdict_that_the_modes_do_not_bear_out_is_flagged(results):
    single, joint = (row(results, "b_life", model=model).lower for model in ("weibull", "all modes"))
    assert joint < single
    found = analyse(DATA, requirement={"b_life": 10, "at_least": single})
    assert (row(found, "requirement").note, row(found, "modes_requirement").note) == ("met", "undecided")
    assert "“undecided”" in row(found, "warning", method="modes_differ").note


def test_modes_that_are_all_rare_are_not_combined():
    data = DATA[:4].assign(status="failed", mode=list("aabb"))
    assert np.isnan(row(analyse(data), "b_life", model="all modes").estimate)
    assert "too few to say which matters most" in text_of(life_page(data).html)


def test_dates_with_a_mode_for_each_end_need_no_status():
    data = pd.DataFrame(
        {"start": "2024-01-01", "end": ["2024-02-01", "2024-03-01", None], "mode": ["seal", "belt", None]}
    )
    asked = {"as_of": "2024-06-01", "families": "weibull", "goodness_tests": False}
    results = wearout.analyse(data, **asked)
    assert results.loc[results["quantity"] == "mode_failures", "estimate"].tolist() == [1, 1]
    for doubtful in (["seal", None, None], ["seal", "preventive", None]):
        with pytest.raises(wearout.InputError, match="may say which rows are failures"):
            wearout.analyse(data.assign(mode=doubtful), **asked)
