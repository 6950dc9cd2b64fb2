"""Comparing two runs' results, and the words for it."""

from types import SimpleNamespace

from wearout.pipeline.changes import Current, Drift, compare, drift
from wearout.pipeline.history import Finding, Run
from wearout.pipeline.inputs import InputFile
from wearout.report import changes as report
from wearout.results import rows


def state(results, files=("a.csv",), **written):
    finding = Finding("ok", "", inputs=tuple(InputFile(name, "") for name in files))
    now = Current(finding, written, results, results[results["quantity"] == "b_life"], None)
    return SimpleNamespace(**vars(now), run=Run(4, "2024-03-01T10:00:00+00:00", {}, {}, {}))


def verdicts(notes, **columns):
    return rows(group=list(notes), quantity="requirement", note=list(notes.values()), **columns)


def b10(estimates):
    return rows(group=list(estimates), quantity="b_life", at=10, estimate=list(estimates.values()))


def test_flips_come_with_the_bad_news_first_and_without_groups_that_are_new():
    before = verdicts({"A": "undecided", "B": "met", "C": "met"}, estimate=1)
    after = verdicts({"A": "met", "B": "met", "C": "not met", "D": "not met"}, estimate=2)
    flips = compare(state(before), state(after)).verdicts
    assert flips[["group", "note_before", "note_after"]].to_numpy().tolist() == [
        ["C", "met", "not met"],
        ["A", "undecided", "met"],
    ]


def test_a_flip_is_seen_when_the_family_changes_with_it():
    before, after = verdicts({"": "met"}, model="weibull"), verdicts({"": "undecided"}, model="lognormal")
    assert (
        report.text_lines(compare(state(before), state(after)))[0]
        == 'The verdict went from "met" to "undecided".'
    )


def test_only_rows_that_differ_are_listed():
    nan = float("nan")
    changes = compare(
        state(b10({"A": 1, "B": nan, "C": 3, "E": nan})), state(b10({"A": 1, "B": nan, "D": 4, "E": 5}))
    )
    assert changes.table()["group"].tolist() == ["D", "E", "C"]


def test_a_fleets_largest_move_comes_first():
    changes = compare(state(b10({"A": 100, "B": 100})), state(b10({"A": 110, "B": 50})))
    assert report.text_lines(changes)[-2:] == ["B: B10 life: 100 -> 50", "A: B10 life: 100 -> 110"]


def test_a_file_that_has_left_a_pattern_and_a_changed_option_are_named():
    before, after = state(b10({"": 1}), ["a.csv", "b.csv"]), state(b10({"": 2}), confidence=0.9)
    assert (
        report.summary(compare(before, after))
        == "Since run 4 (2024-03-01): b.csv no longer read; confidence changed."
    )


def test_drift_tells_moved_figures_from_rows_that_came_or_went():
    nan, inf = float("nan"), float("inf")
    before = b10({"A": 100, "B": nan, "C": inf, "gone": 1})
    assert drift(before, b10({"A": 75, "B": nan, "C": inf, "new": 1, "too": 2})) == Drift(1, 1, 2, 0.25)
    assert drift(before, b10({"A": 100, "B": 5, "C": 5, "gone": 1})) == Drift(2, 0, 0, 1)
    assert drift(before, before) == Drift(0, 0, 0, 0)


def test_a_label_stays_text_in_the_page():
    after = b10({"<script>": 2})
    html = report.section(compare(state(b10({"<script>": 1})), state(after)), [], after, "hours")
    assert "<script>" not in html and "&lt;script&gt;" in html
