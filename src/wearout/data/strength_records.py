"""Stresses and strengths: the records of `labelled_records`, whose "time" is no age."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from wearout.data import labelled_records, lifetime_records
from wearout.data.dataset import Dataset, Source
from wearout.data.options import ReadOptions

_ZERO = (
    "a stress or strength must be above zero. If it was too small to measure, give the least value that "
    "could have been measured, with the status left. If there truly was none, delete the row: the answer "
    "then holds only for cases above zero."
)

recognises = labelled_records.recognises


def read(data: Sequence[Source] | pd.DataFrame, options: ReadOptions) -> Dataset:
    return labelled_records.read_by(partial(lifetime_records.parse, at_zero=_ZERO), data, options)
