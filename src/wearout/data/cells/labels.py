"""Columns as labels: the groups of `by` and the filter of `where`."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from wearout.data.columns.roles import Fields
from wearout.data.formats.table import Column, clean, spread
from wearout.data.wording import all_quoted, quoted
from wearout.errors import InputError, did_you_mean

BLANK = "(blank)"
_JOINT = " / "
# YAML reads yes and no as true and false.
_SAME_WORD = {"yes": "true", "no": "false"}


def loosely(text: str) -> str:
    """The text without the differences of case, punctuation and number format that YAML and people make."""
    folded = unicodedata.normalize("NFKC", clean(text)).casefold().rstrip(".")
    if re.fullmatch(r"[+-]?\d{1,15}([.,]\d+)?", folded):
        return repr(float(folded.replace(",", "."))).removesuffix(".0")
    return _SAME_WORD.get(folded) or re.sub(r"(?<=[^\W\d])[\s_-]+(?=[^\W\d])", " ", folded)


def one_label(text: str, length: int) -> pd.Categorical:
    return pd.Categorical.from_codes(np.zeros(length, np.int8), dtype=_only(text), validate=False)


@lru_cache(maxsize=256)
def _only(text: str) -> pd.CategoricalDtype:
    # Making one takes as long as reading thousands of rows.
    return pd.CategoricalDtype([text])


def labels(columns: Sequence[Column], length: int) -> pd.Categorical:
    """Each row's cells joined into one label, with the categories in order. Without columns, ""."""
    if not columns:
        return one_label("", length)
    codes, words = columns[0].distinct
    if not pa.types.is_integer(columns[0].cells.type) or columns[0].cells.null_count:
        words = _distinguishable(words, joined=len(columns) > 1)
    for column in columns[1:]:
        more_codes, more_words = column.distinct
        codes, pairs = pd.factorize(codes.astype(np.int64) * len(more_words) + more_codes)
        left, right = np.divmod(pairs, len(more_words))
        more_words = _distinguishable(more_words, joined=True)
        words = pc.binary_join_element_wise(
            words.take(left), more_words.take(right), pa.scalar(_JOINT, words.type)
        )
    order = pc.sort_indices(words).to_numpy()
    rank = np.argsort(order).astype(np.min_scalar_type(-len(words) - 2))
    return pd.Categorical.from_codes(
        spread(rank, codes), pd.Index(words.take(order), dtype="str"), validate=False
    )


def _distinguishable(words: pa.Array, *, joined: bool) -> pa.Array:
    """Name the empty label, and quote any label that could be taken for it or for two labels joined."""
    pattern = r'^"*\(blank\)"*$' + (r'|^"|(^| )/( |$)' if joined else "")
    confusable = pc.match_substring_regex(words, pattern)
    escaped = ['"' + word.replace('"', '""') + '"' for word in words.filter(confusable).to_pylist()]
    words = pc.replace_with_mask(words, confusable, pa.array(escaped, words.type))
    return pc.if_else(pc.equal(words, ""), pa.scalar(BLANK, words.type), words)


def lookalike_warning(categories: pd.Index) -> list[str]:
    """Labels stay as typed, so a slip of case or number format splits a group in two."""
    words = pa.array(categories)
    if len(words) < 2 or pc.all(pc.ascii_is_decimal(words)).as_py():
        return []
    folded = pc.utf8_lower(pc.utf8_normalize(words, "NFKD"))
    folded = pc.replace_substring_regex(folded, r"\.0?$", "")
    if pc.count_distinct(folded).as_py() == len(categories):
        return []
    keys = pd.Index(folded.to_pylist())
    alike = categories[keys == keys[keys.duplicated()][0]]
    return [f"The labels {all_quoted(alike)} were kept apart. If they mean the same, spell them alike."]


def apply_where(
    files: Sequence[Fields], where: Mapping[str, Sequence[str]]
) -> tuple[list[Fields], list[str]]:
    """The files with only the rows that are wanted, and a warning for each value that no file has."""
    kept, warnings = list(files), []
    for name, values in where.items():
        present = {word for fields in files for word in fields.named(name, "where").words}
        meant = {value: _meant_by(value, present) for value in values}
        for value in (value for value, words in meant.items() if not words):
            problem = f"No row has {quoted(value)} under {quoted(name)}, which `where` asks for."
            if present and not any(meant.values()):
                raise InputError(
                    f"{files[0].origin.name}: {problem} {did_you_mean(value, sorted(present)[:200])}"
                )
            warnings.append(problem)
        wanted = [word for words in meant.values() for word in words]
        reason = f"`where` keeps other values of {quoted(name)}"
        kept = [
            replace(
                fields, table=fields.table.leave_out(~fields.named(name, "where").equal_to(*wanted), reason)
            )
            for fields in kept
        ]
    return kept, warnings


def _meant_by(value: str, present: set[str]) -> list[str]:
    """The label as typed, so that 7 is not also 007, or else the labels that are loosely the same."""
    value = clean(value)
    if value in present:
        return [word for word in (value, f"{value}.0") if word in present]
    key = "" if value == BLANK else loosely(value)
    return [word for word in present if loosely(word) == key]
