"""The study stage: draw a block's samples, analyse them as the groups of a fleet, and tally the answers."""

import json
from types import SimpleNamespace

import pandas as pd

from wearout.analyses import kind_named
from wearout.analyses.block import ROUND, Block
from wearout.analyses.study.drawing import Chance
from wearout.analyses.study.groups import Group
from wearout.analyses.study.subjects import Subject, subject_class
from wearout.analyses.study.tally import marks, tallied
from wearout.results import Tables

# These bound the memory: the records that are analysed at once, and the samples whose marks are held.
ROWS_AT_ONCE = 200_000
SAMPLES_AT_ONCE = 20 * ROUND


def run(records: pd.DataFrame, options: SimpleNamespace, earlier: Tables) -> Tables:
    """`earlier` may hold the tallies of the block's first samples, which are then not drawn again."""
    block = Block.of(records)
    subject, tallies, start = _subject(block.recipe), [], block.start
    if earlier and len(earlier["tallies"]):
        tallies, start = [earlier["tallies"]], ROUND * (earlier["tallies"]["round"].max() + 1)
    at_once = max(1, ROWS_AT_ONCE // max(1, subject.rows_per_sample))
    for held in _pieces(range(start, block.stop), SAMPLES_AT_ONCE):
        tallies.append(tallied(pd.concat([_marks(subject, batch) for batch in _pieces(held, at_once)])))
    return {"tallies": pd.concat(tallies, ignore_index=True)}


def _subject(recipe: str) -> Subject:
    given = json.loads(recipe)
    options = kind_named(given["kind"]).options.model_validate(given["of"])
    return subject_class(given["kind"])(
        options, [Group(**group) for group in given["groups"]], given["asked"]
    )


def _marks(subject: Subject, numbers: range) -> pd.DataFrame:
    scored = subject.scored()
    drawn = subject.draw(Chance(subject.options.seed, numbers))
    results = subject.analyse(drawn.records)
    return marks(results[results["quantity"].isin(scored)], subject, drawn, numbers)


def _pieces(numbers: range, size: int) -> list[range]:
    return [numbers[first : first + size] for first in range(0, len(numbers), size)]
