from math import inf, nan

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wearout.report import words
from wearout.report.words import Bounded, bounded

PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", ",")
AGES = st.floats(1e-9, 1e15)
SHARES = st.floats(1e-13, 1 - 1e-13)


def read(text):
    """The number that a reader takes from the text."""
    if text.endswith("%"):
        return float(f"{text[:-1]}e-2")
    plain = text.translate(PLAIN)
    if "×" in text:
        return float(plain.replace(" × 10", "e"))
    return float(f"1e{plain[2:]}") if set(text) & set("⁰¹²³⁴⁵⁶⁷⁸⁹") else float(plain)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ((3137.2, 1420.9, 5555.1), ("3,100", "1,400", "5,600")),
        ((33.4812, 33.3789, 33.5841), ("33.48", "33.37", "33.59")),
        ((16.09, 14.08, 47_334_942), ("16.1", "14.0", "48,000,000")),
        ((5.31e-7, 1.78e-7, 9.21e-7), ("5.3 × 10⁻⁷", "1.7 × 10⁻⁷", "9.3 × 10⁻⁷")),
        ((2.34e12, 1.11e12, 4.44e12), ("2.3 × 10¹²", "1.1 × 10¹²", "4.5 × 10¹²")),
        ((0.6, 0.3, 1.1), ("0.60", "0.30", "1.1")),
        ((-2610, -10_090, 483), ("−2,600", "−11,000", "490")),
    ],
)
def test_digits_follow_the_width_of_the_interval(values, expected):
    assert bounded(*values) == Bounded(*expected)


def test_a_high_reliability_keeps_its_nines():
    shown = bounded(0.999987, 0.999912, 0.9999981, share=True)
    assert shown == Bounded("99.9987%", "99.9912%", "99.99981%")


def test_a_reliability_that_is_one_in_floating_point_is_not_called_certain():
    assert bounded(1.0, 1.0, 1.0, share=True) == Bounded("over 99.9999999%", "99.9999999%", "")


@pytest.mark.parametrize(
    ("lower", "upper", "expected"),
    [(20, inf, "at least 20"), (0, 90, "at most 90"), (0, inf, "no bounds"), (nan, nan, "no bounds")],
)
def test_open_bounds_are_put_in_words(lower, upper, expected):
    assert bounded(50, lower, upper).span == expected


def test_a_bound_that_just_meets_the_requirement_gets_the_digits_to_show_it():
    assert bounded(3137, 1426.3, 5555, threshold=1425).lower == "1,426"


@settings(max_examples=300)
@given(st.lists(AGES, min_size=3, max_size=3).map(sorted))
def test_bounds_are_rounded_outward(values):
    lower, estimate, upper = values
    shown = bounded(estimate, lower, upper)
    assert read(shown.lower) <= lower and upper <= read(shown.upper)


@settings(max_examples=300)
@given(st.data(), st.booleans(), st.sampled_from([-1e-3, -1e-15, 0, 1e-15, 1e-3]), st.sampled_from([0, 2]))
def test_no_bound_is_rounded_across_the_requirement(data, share, nudge, side):
    values = sorted(data.draw(st.lists(SHARES if share else AGES, min_size=3, max_size=3)))
    threshold = values[side] * (1 + nudge)
    shown = bounded(values[1], values[0], values[2], threshold=threshold, share=share)
    text = shown.upper if side else shown.lower
    assert (read(text) >= threshold) == (values[side] >= threshold) or (share and threshold >= 1)


def test_a_p_value_is_not_rounded_across_five_percent():
    assert [words.p_value(p) for p in (0.0497, 0.2345, 0.0005)] == ["0.0497", "0.23", "< 0.001"]


def test_what_the_user_wrote_is_shown_as_written():
    assert (words.given(1234.5), words.given(8000.0), words.given_percent(0.999)) == (
        "1,234.5",
        "8,000",
        "99.9%",
    )


def test_counts_agree_with_their_nouns():
    counts = [words.counted(count, "failure") for count in (0, 1, 3e6)]
    assert counts == ["no failures", "1 failure", "3,000,000 failures"]


def test_a_bound_with_room_to_spare_is_not_rounded_onto_the_requirement():
    assert bounded(3137, 1562, 5555, threshold=1500).lower == "1,560"
