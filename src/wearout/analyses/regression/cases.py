"""Cases by their content, and where they stand in today's files."""

import numpy as np
import pandas as pd

from wearout.analyses.life.cases import case_table, describe
from wearout.analyses.regression.conditions import described
from wearout.analyses.regression.groups import Group
from wearout.data.covariate_records import PREFIX, covariates_of
from wearout.data.dataset import PLACE
from wearout.data.lifetimes import limits

_LIMITS = ("lower", "upper", "entry")


def case_notes(group: Group, cases: np.ndarray) -> list[str]:
    conditions = ({name: values[case] for name, values in group.covariates.items()} for case in cases)
    lives = describe(case_table(group.data, cases))
    return [
        "; ".join(filter(None, [life, described(at)])) for life, at in zip(lives, conditions, strict=True)
    ]


def empty_cases(records: pd.DataFrame) -> pd.DataFrame:
    """The columns of `case_contents`, so that every shard's table has them."""
    kinds = {
        PREFIX + name: float if of.dtype == float else "str" for name, of in covariates_of(records).items()
    }
    kinds = {"group": "str", "case": float, **dict.fromkeys(_LIMITS, float), **kinds}
    return pd.DataFrame({name: pd.Series([], dtype=kind) for name, kind in kinds.items()})


def case_contents(group: Group, cases: np.ndarray) -> pd.DataFrame:
    """`case` is the `at` of their results rows."""
    content = {name: getattr(group.data, name)[cases] for name in _LIMITS}
    content |= {PREFIX + name: values[cases] for name, values in group.covariates.items()}
    return pd.DataFrame({"group": group.label, "case": cases + 1.0, **content})


def places(records: pd.DataFrame, cases: pd.DataFrame) -> pd.DataFrame:
    """The group, case, file and row of every record of these cases, in the order of the files."""
    found = pd.DataFrame(dict(zip(_LIMITS, limits(records), strict=True)), index=records.index)
    is_near = found["lower"].isin(cases["lower"])
    keys = [name for name in cases.columns if name != "case"]
    others = records.loc[is_near, [*(name for name in keys if name not in _LIMITS), *PLACE]]
    others = others.astype(dict.fromkeys(others.select_dtypes("category"), "str"))
    return found[is_near].join(others).merge(cases, on=keys)[["group", "case", *PLACE]]
