"""Comparing two runs' results, and the words for it."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from wearout.data.dataset import Source
from wearout.pipeline import history
from wearout.pipeline.changes import Current, compare
from wearout.pipeline.config import checked_analysis
from wearout.pipeline.files import sha256
from wearout.pipeline.history import Finding, Run
from wearout.pipeline.inputs import InputFile
from wearout.pipeline.result_changes import Drift, drift
from wearout.report import changes as report
from wearout.results import overall_verdict, rows


def state(results, files=("a.csv",), **written):
    inputs = tuple(InputFile(name, "") for name in files)
    finding = Finding("ok", "", overall_verdict(results), inputs=inputs)
    now = Current(finding, written, results, results[results["quantity"] == "b_life"], None)
    return SimpleNamespace(**vars(now), run=Run(4, "2024-03-01T10:00:00+00:00", {}, {}, {}))


def verdicts(notes, **columns):
    return rows(group=list(notes), quantity="requirement", note=list(notes.values()), **columns)


def b10(estimates):
    return rows(group=list(estimates), quantity="b_life", at=10, estimate=list(estimates.values()))


def news(before, after):
    lines = report.text_lines(compare(state(before), state(after)))
    return lines[: lines.index("The data are the same.")]


def test_the_overall_flip_comes_first_and_then_the_groups_bad_news():
    before = verdicts({"A": "undecided", "B": "met", "C": "met", "F": "met"}, estimate=1)
    after = verdicts({"A": "met", "B": "met", "C": "undecided", "D": "not met", "E": "met"}, estimate=2)
    assert news(before, after) == [
        'The overall verdict went from "undecided" to "not met".',
        'Group D is new, with the verdict "not met".',
        'The verdict for C went from "met" to "undecided".',
        'The verdict for A went from "undecided" to "met".',
        'Group F is gone; its verdict was "met".',
    ]
    changes = compare(state(before), state(after))
    assert " ".join(news(before, after)[:3]) + " 2 more verdicts" in report.summary(changes)
    table = changes.table().fillna({"group": ""})
    assert table.loc[0, ["quantity", "note_after"]].tolist() == ["overall_verdict", "not met"]
    assert table["group"].tolist() == ["", "D", "C", "A", "F", "B", "E"]


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        (
            {"A": "met", "B": "not met"},
            {"A": "met"},
            [
                'The overall verdict went from "not met" to "met".',
                'Group B is gone; its verdict was "not met".',
            ],
        ),
        (
            {"": "undecided", "A": "met"},
            {"": "met", "A": "not met"},
            [
                'The overall verdict went from "undecided" to "met".',
                'The verdict for A went from "met" to "not met".',
            ],
        ),
        ({"A": "not met"}, {"A": "not met", "B": "not met"}, ['Group B is new, with the verdict "not met".']),
        ({"": "met"}, {"A": "met", "B": "met"}, []),
        ({}, {"A": "met", "B": "not met"}, ['There is now a verdict: "not met".']),
        ({"A": "met"}, {}, ['There is no longer a verdict; it was "met".']),
    ],
    ids=["gone", "pooled", "no worse", "by added", "requirement added", "requirement dropped"],
)
def test_verdicts_that_come_and_go(before, after, expected):
    assert news(verdicts(before), verdicts(after)) == expected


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


def test_a_bound_that_moved_is_shown_and_ranked_where_there_is_no_estimate():
    def fleet(estimate, lower, note):
        nan = float("nan")
        figures = {"estimate": [estimate, nan, nan], "lower": [nan, lower, nan]}
        return state(rows(group=["A", "B", "C"], quantity="b_life", at=10, note=note, **figures))

    assert report.text_lines(compare(fleet(100, 2400, "one reason"), fleet(110, 4800, "another")))[-2:] == [
        "B: B10 life: no estimate (at least 2,400) -> no estimate (at least 4,800)",
        "A: B10 life: 100 -> 110",
    ]


# The first two are 31 days apart, so that one grows into the other's age.
JUNE = [
    "2024-01-01,,S",
    "2024-02-01,,S",
    "2024-03-01,,S",
    "2024-03-01,2024-05-01,S",
    "2024-01-01,2024-04-01,F",
]


@pytest.fixture(params=["with ids", "without ids"])
def dated(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(lines, as_of):
        first = "id" if request.param == "with ids" else "remark"
        text = "\n".join([f"{first},start,end,status", *(f"P{n},{line}" for n, line in enumerate(lines))])
        Path("a.csv").write_bytes(content := text.encode())
        history.keep_inputs(inputs := (InputFile("a.csv", sha256(content)),))
        past = state(b10({"": 1}), kind="life", data=["a.csv"], as_of=as_of)
        analysis = checked_analysis("pumps", past.written, "config.yaml")
        past.name, past.finding = "pumps", Finding("ok", "", data_version=text + as_of, inputs=inputs)
        past.dataset = analysis.kind.read([Source("a.csv", content)], analysis.options)
        return past

    return run


def test_moving_as_of_edits_nothing(dated):
    changes = compare(dated(JUNE, "2024-06-30"), dated(JUNE, "2024-07-31"))
    assert "0 rows added, 0 removed and 0 edited; 3 still running changed only in age" in report.summary(
        changes
    )
    assert changes.table().set_index("quantity").loc["rows_aged", "estimate_after"] == 3


@pytest.mark.parametrize("edit", ["2024-03-01,2024-07-10,F", "2024-02-20,,S"], ids=["failed", "other start"])
def test_real_edits_stand_out_from_ageing_in_either_direction(dated, edit):
    june = dated(JUNE, "2024-06-30")
    july = dated([*JUNE[:2], edit, *JUNE[3:], "2024-07-15,,S"], "2024-07-31")
    for changes, other in ((compare(june, july), "added"), (compare(july, june), "removed")):
        places = {how: found["row"].tolist() for how, found in vars(changes.rows).items() if len(found)}
        assert (places, changes.aged) == ({"edited": [4], other: [7]}, 2)
