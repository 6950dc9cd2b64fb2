"""The numbers depend on the design alone."""

from dataclasses import replace

import pandas as pd
import pytest
from pytest import approx

import wearout
from tests.analyses.study.studies import EXPONENTIAL, WEIBULL, study
from wearout.analyses.study import KIND, simulate
from wearout.analyses.study.cells import cells_of
from wearout.analyses.study.drawing import Chance
from wearout.pipeline.progress import Progress
from wearout.pipeline.shards import block_name, block_shard
from wearout.results import KEY

SPARSE = {"of": {"intervals": "likelihood"}, "truth": WEIBULL, "n": 8, "censoring": {"time": 500}}
GROWTH = {"of": "growth", "truth": {"shape": 0.6, "scale": 9}, "n": 2, "censoring": {"ages": [20, 50]}}


@pytest.mark.parametrize("design", [SPARSE, GROWTH])
def test_no_digit_depends_on_the_blocks_or_batches(design, monkeypatch):
    whole = study(**design, samples=120)
    monkeypatch.setattr(simulate, "ROWS_AT_ONCE", 300)
    pd.testing.assert_frame_equal(study(**design, samples=120, samples_per_job=50), whole, check_exact=True)
    assert not whole.duplicated(list(KEY)).any()


def test_a_block_carries_on_from_its_first_samples():
    options = KIND.options(of="rate", truth=EXPONENTIAL, n=3, samples=170)
    (block,) = KIND.blocks(None, options)
    first, whole = (
        simulate.run(block_shard(part).records, options, {}) for part in (replace(block, stop=100), block)
    )
    # Marked, to show that these samples are not drawn again.
    for tables in (first, whole):
        tables["tallies"].loc[0, "covered1"] = -1
    pd.testing.assert_frame_equal(
        simulate.run(block_shard(block).records, options, first)["tallies"], whole["tallies"]
    )


def test_new_cells_samples_and_wording_leave_the_old_blocks_alone():
    def names(**options):
        return {block_name(block) for block in KIND.blocks(None, KIND.options(truth=WEIBULL, **options))}

    before = names(samples=20_000, grid=[{"n": 10}])
    assert before < names(samples=27_000, grid=[{"n": 20}, {"n": 10, "name": "ten"}], title="Plan", power=0.9)
    assert not before & names(samples=20_000, grid=[{"n": 10}], seed=2)


def test_the_time_unit_changes_no_share():
    hours = study(**SPARSE, samples=60)
    seconds = study(
        **SPARSE | {"truth": WEIBULL | {"scale": 3.6e6}, "censoring": {"time": 1.8e6}}, samples=60
    )
    is_share = hours["quantity"].str.endswith(("coverage", "_rate"))
    assert seconds["estimate"][is_share].tolist() == approx(hours["estimate"][is_share].tolist())


@pytest.mark.parametrize("model", ["weibull", "inverse_gaussian", "weibull_totals"])
def test_the_short_way_through_compare_gives_the_p_values_of_the_analysis(model):
    of = {"model": model, "replicates": 39} | ({"shape": 2, "order": 2} if model == "weibull_totals" else {})
    ((cell,), _) = cells_of(None, KIND.options(of={"kind": "compare", **of}, truth=WEIBULL, n=[6, 7]))
    records = cell.subject.draw(Chance(1, range(2))).records
    named = records.assign(sample="s" + records["group"].astype(str)).drop(columns="group")
    short = cell.subject.analyse(records.assign(group=named["sample"].astype("category")))
    both = short.merge(wearout.analyse(named, "compare", by="sample", **of), on=list(KEY))
    assert len(both) == len(short) > 0
    assert both["p_value_x"].tolist() == approx(both["p_value_y"].tolist())


def test_time_left_follows_the_cost_of_what_is_left(capsys):
    times = iter([0, 0, 5, 60, 400])
    progress = Progress(clock=lambda: next(times))
    for samples, cost in [(900, 1.0), (100, 1.0), (1000, 10.0)]:
        progress.expect(samples, cost)
    for samples, cost in [(900, 1.0), (100, 1.0), (1000, 10.0)]:
        progress.advance(samples, cost)
        progress.show()
    assert capsys.readouterr().err == "Simulated 1,000 of 2,000 samples; about 5 minutes left.\n"
