"""Published analyses, as recomputed independently where the print is wrong."""

import pytest
from pytest import approx

from tests.field import EXPECTED, FIELD, needs_field_data
from tests.repairs import ELECTRONICS, ENGINE, LOST, SECOND, bounds, growth, row, system

FIELD_FILES = [
    name for name, entry in EXPECTED.items() if isinstance(entry, dict) and entry.get("kind") == "growth"
]


def seven_digits(value):
    return approx(value, rel=5e-7)


@pytest.fixture(scope="module")
def engine():
    return growth(ENGINE, requirement={"mtbf": 200}, replicates=20_000)


@pytest.fixture(scope="module")
def compared():
    return growth(ELECTRONICS, ratio=[1, 2], truncation="failure")


def test_engine_estimates(engine):
    assert (row(engine, "shape").estimate, row(engine, "mtbf").estimate) == seven_digits(
        (0.6760839, 298.1509)
    )


def test_engine_intervals(engine):
    # The paper's quantile route prints 202.4210 to 501.0324, and 188.4262 to 476.7423.
    assert bounds(row(engine, "mtbf")) == seven_digits((202.5387, 501.4028))
    assert bounds(row(engine, "mtbf", method="shortest")) == seven_digits((188.5719, 477.1925))
    assert bounds(row(engine, "mtbf", method="equal_height")) == seven_digits((209.5320, 531.2472))
    assert row(engine, "mtbf_miss", method="shortest").lower == seven_digits(0.01085897)


def test_engine_equal_height_test(engine):
    test = row(engine, "mtbf_test", method="equal_height")
    assert (test.estimate, test.p_value) == seven_digits((8825.265, 0.02977971))
    # The printed region, 3251.067 to 8360.43, has unequal heights.
    assert bounds(test) == seven_digits((3322.470, 8423.787))
    assert row(engine, "mtbf_miss", method="equal_height").upper == seven_digits(0.01423625)
    assert row(engine, "mtbf_pivot_mode").estimate == seven_digits(5386.710)


def test_engine_fit(engine):
    test = row(engine, "cramer_von_mises")
    assert test.estimate == seven_digits(0.09221503)
    assert test.p_value == approx(0.31, abs=0.015)


def test_electronic_systems_at_their_last_failures(compared):
    # The paper's 38.77768 and 25.01278 both use the first system's time-truncated shape.
    assert [row(compared, "shape", name).estimate for name in "12"] == seven_digits([0.5122094, 0.5828297])
    assert [row(compared, "mtbf", name).estimate for name in "12"] == seven_digits([38.49988, 21.82456])


def test_electronic_systems_ratio(compared):
    assert bounds(row(compared, "mtbf_ratio")) == seven_digits((0.1576916, 1.693382))
    assert bounds(row(compared, "mtbf_ratio", method="shortest")) == seven_digits((0.08853570, 1.425061))
    test = row(compared, "mtbf_ratio_test", method="equal_height")
    assert (test.estimate, *bounds(test), test.p_value) == seven_digits(
        (0.7840277, 0.06941444, 1.117288, 0.155785)
    )
    assert row(compared, "mtbf_ratio_pivot_mode").estimate == seven_digits(0.2921200)


@pytest.mark.parametrize(
    ("records", "shape", "mtbf", "distance", "p_value"),
    [
        (
            ELECTRONICS[:11],
            (0.5085369, 0.2438632, 0.8688254),
            (39.32851, 16.57160, 119.6299),
            0.08863300,
            0.38,
        ),
        (
            ELECTRONICS[11:],
            (0.5672604, 0.3174913, 0.8883155),
            (23.50478, 11.56614, 55.92278),
            0.03658454,
            0.88,
        ),
        (
            system([LOST] * 3 + SECOND[3:], 200),
            (0.6037742, 0.3119789, 0.9902922),
            (22.08331, 10.48551, 56.95526),
            0.02113276,
            0.96,
        ),
    ],
)
def test_electronic_systems_at_200_hours(records, shape, mtbf, distance, p_value):
    results = growth(records, replicates=20_000)
    for quantity, expected in (("shape", shape), ("mtbf", mtbf)):
        found = row(results, quantity)
        assert (found.estimate, *bounds(found)) == seven_digits(expected)
    assert row(results, "cramer_von_mises").estimate == seven_digits(distance)
    assert row(results, "cramer_von_mises").p_value == approx(p_value, abs=0.015)


@needs_field_data
@pytest.mark.parametrize("name", FIELD_FILES)
def test_field_data(name):
    expected = EXPECTED[name]
    steps = {step["time"]: step["value"] for step in expected.get("mcf", [])}
    results = growth(FIELD / name, confidence=0.9, times=[*steps])
    assert row(results, "end").note == expected["terminated"]
    for fact in ("systems", "failures", "end"):
        assert row(results, fact).estimate == expected.get(fact, 1)
    assert {age: row(results, "mcf", at=age).estimate for age in steps} == approx(steps, rel=1e-9)

    renamed = {"beta": "shape", "beta_unbiased": "shape_bias_corrected"}
    for key, value in expected["power_law"].items():
        if key == "mtbf_90":
            assert bounds(row(results, "mtbf")) == approx((value["lower"], value["upper"]), rel=1e-7)
        elif key == "laplace_p":
            assert row(results, "laplace").p_value == approx(value, rel=1e-8)
        elif key == "cramer_von_mises_m":
            assert row(results, "cramer_von_mises").note.startswith(f"{value} failures")
        else:
            assert row(results, renamed.get(key, key)).estimate == approx(value, rel=1e-8)
    if pearson := expected.get("chi_square"):
        test = row(results, "chi_square")
        assert (test.estimate, test.p_value) == approx((pearson["statistic"], pearson["p"]), rel=1e-7)
        assert test.note.startswith(f"{pearson['df']} degrees")
        assert f"{pearson['smallest_expected']:.3g}" in test.note


@needs_field_data
def test_the_nist_handbooks_bias_corrected_estimates():
    printed, results = EXPECTED["growth_nist_1500h.csv"]["published"], growth(FIELD / "growth_nist_1500h.csv")
    found = [row(results, f"{name}_bias_corrected").estimate for name in ("shape", "lambda", "mtbf")]
    assert found == approx([printed[f"{name}_unbiased"] for name in ("beta", "lambda", "mtbf")], rel=2e-6)
