"""Dividing a study into blocks, and joining their tallies."""

from collections.abc import Iterable, Iterator
from itertools import islice

import pandas as pd

from wearout.analyses.block import ROUND, Block
from wearout.analyses.study.cells import Cell, cells_of
from wearout.analyses.study.measures import measures, result_rows
from wearout.analyses.study.options import StudyOptions
from wearout.analyses.study.sizing import cell_table, sizing_rows
from wearout.analyses.study.tally import added_up
from wearout.data.dataset import Dataset
from wearout.errors import InputError
from wearout.results import Tables, stack, warning_rows

# Long enough to dwarf a job's start, and short enough to keep every core busy to the end.
SECONDS_PER_JOB = 5.0
_BLOCK_SIZES = tuple(ROUND * rounds for rounds in (1, 2, 5, 10, 20, 50, 100, 200))


def blocks(dataset: Dataset | None, options: StudyOptions) -> list[Block]:
    return [block for cell in cells_of(dataset, options)[0] for block in _blocks_of(cell, options)]


def conclude(outputs: Iterable[Tables], dataset: Dataset | None, options: StudyOptions) -> Tables:
    """`outputs` has the tables of the blocks in their order. Only one is held at a time."""
    (cells, refused), remaining, scores = cells_of(dataset, options), iter(outputs), []
    for cell in cells:
        own = islice(remaining, sum(1 for _ in _blocks_of(cell, options)))
        totals = added_up(tables["tallies"] for tables in own)
        if totals.empty:
            raise InputError(
                f"study{f', {cell.label}' if cell.label else ''}: no sample gave an answer that this truth "
                'can score. Check "quantities" against "of", and that the design gives enough failures.'
            )
        scores.append(measures(totals, cell))
    described, scored = cell_table(cells), pd.concat(scores, ignore_index=True)
    reasons = [f'Group "{group}" was not studied: {reason}' for group, reason in refused.items()]
    warnings = warning_rows(list(refused), "not_studied", reasons)
    results = stack([result_rows(scored), sizing_rows(described, scored, options), warnings])
    return {"results": results, "scores": scored, "cells": described}


def _blocks_of(cell: Cell, options: StudyOptions) -> Iterator[Block]:
    """Their size does not depend on `samples`, so more samples leave the earlier blocks as they are."""
    recipe, seconds = cell.subject.recipe, cell.subject.seconds()
    fitting = [size for size in _BLOCK_SIZES if size * seconds <= SECONDS_PER_JOB]
    size = options.samples_per_job or max(fitting, default=ROUND)
    for start in range(0, cell.samples, size):
        stop = min(start + size, cell.samples)
        yield Block(recipe, start, stop, seconds * (stop - start))
