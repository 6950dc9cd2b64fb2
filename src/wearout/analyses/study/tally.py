"""Each sample's answers set against the truth, and the sums from which every measure follows."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.special import ndtri

from wearout.analyses.block import ROUND
from wearout.analyses.study.drawing import LABEL_DIGITS
from wearout.analyses.study.subjects.subject import Drawn, Key, Subject
from wearout.results import MET, NOT_MET

KEY = list(Key._fields)
# Text, of which the first that is not empty stands for all.
_REMARKS = ["hypothesis", "reason"]
# The values of which a count and the sums of these many powers are kept, as "error0", "error1" and so on.
_POWERS = {
    **dict.fromkeys(("error", "se"), 4),
    **dict.fromkeys(("truth", "width", "log_ratio", "own_square", "mle_square", "square_gap"), 2),
    **dict.fromkeys(("covered", "within_se", "lower_holds", "upper_holds", "rejected"), 1),
    **dict.fromkeys(("met", "not_met", "truly_met", "false_pass"), 1),
}
_SUMS = [f"{name}{power}" for name, most in _POWERS.items() for power in range(most + 1)]


@np.errstate(all="ignore")
def marks(results: pd.DataFrame, subject: Subject, drawn: Drawn, numbers: range) -> pd.DataFrame:
    """A row for each answer that the truth can judge. A mark is NaN where the answer lacks what it needs."""
    found = results.assign(
        sample=results["group"].str[:LABEL_DIGITS].astype(int) - 1,
        part=results["group"].str[LABEL_DIGITS + len(" / ") :],
    ).sort_values("sample", kind="stable", ignore_index=True)
    truth, truly_met = np.full((2, len(found)), np.nan)
    hypothesis, place = np.full(len(found), "", dtype=object), found["sample"].to_numpy() - numbers.start
    is_verdict = (found["quantity"] == "requirement").to_numpy()
    for rows in _places(found):
        key = Key(*found.loc[rows[0], KEY])
        value = (subject.is_met if is_verdict[rows[0]] else subject.true_value)(key, drawn)
        if value is not None:
            (truly_met if is_verdict[rows[0]] else truth)[rows] = np.broadcast_to(value, len(numbers))[
                place[rows]
            ]
        hypothesis[rows] = subject.hypothesis(key)

    estimate, lower, upper, se, p_value = found[["estimate", "lower", "upper", "se", "p_value"]].to_numpy().T
    error, is_tested = estimate - truth, (hypothesis != "") & ~np.isnan(p_value)
    is_bounded = ~(np.isnan(truth) | np.isnan(lower) | np.isnan(upper))
    is_met = (found["note"] == MET).to_numpy()
    confidence = subject.options.confidence
    # A simulated p-value can equal the level, which 1 - confidence may miss by a rounding error.
    level = (1 - confidence) * (1 + 1e-9)
    is_lacking = np.where(np.isnan(truth), ~is_tested, np.isnan(error)) & ~is_verdict
    table = found[[*KEY, "sample"]].assign(
        hypothesis=hypothesis,
        reason=found["note"].where(is_lacking, ""),
        truth=truth,
        error=error,
        se=_where(~np.isnan(error), se),
        within_se=_where(np.isfinite(error + se), np.abs(error) <= ndtri((1 + confidence) / 2) * se),
        covered=_where(is_bounded, (lower <= truth) & (truth <= upper)),
        lower_holds=_where(is_bounded, lower <= truth),
        upper_holds=_where(is_bounded, truth <= upper),
        width=_where(is_bounded, upper - lower),
        log_ratio=_where(is_bounded & (lower > 0), np.log(upper / lower)),
        rejected=_where(is_tested, p_value <= level),
        met=_where(is_verdict, is_met),
        not_met=_where(is_verdict, found["note"] == NOT_MET),
        truly_met=truly_met,
        false_pass=(1 - truly_met) * is_met,
    )
    return _beside_mle(table[~np.isnan(truth) | (hypothesis != "") | is_verdict])


@np.errstate(all="ignore")
def tallied(marked: pd.DataFrame) -> pd.DataFrame:
    """The sums for each key in each round. `marked` is in the order of the samples."""
    sums: dict[str, np.ndarray] = {}
    for name, most in _POWERS.items():
        values = marked[name].to_numpy()
        is_finite = np.isfinite(values)
        sums |= {f"{name}{power}": np.where(is_finite, values**power, 0.0) for power in range(most + 1)}
    table = marked[[*KEY, *_REMARKS]].assign(round=marked["sample"] // ROUND).reset_index(drop=True)
    return _summed(pd.concat([table, pd.DataFrame(sums)], axis=1), ["round", *KEY])


def added_up(tallies: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The sums for each key. Rounds are added one by one, so the blocks they came in leave no trace."""
    total = pd.DataFrame()
    for block in tallies:
        total = _summed(pd.concat([total, block], ignore_index=True) if len(total) else block, KEY)
    return total


def point_of(keys: pd.DataFrame) -> pd.Series:
    """`at`, where it says what is estimated. On a robust estimator's parameters it is the tuning instead."""
    is_tuning = keys["estimator"].str.startswith("mde") & ~keys["quantity"].isin(["b_life", "reliability"])
    return keys["at"].mask(is_tuning)


def _summed(table: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    groups = table.groupby(by, sort=False, dropna=False)
    codes = groups.ngroup().to_numpy()
    first = table[by].take(np.unique(codes, return_index=True)[1]).reset_index(drop=True)
    remarks = {
        name: table[name].where(table[name] != "").groupby(codes).first().fillna("").astype("str").array
        for name in _REMARKS
    }
    # bincount adds in the order of the rows, which a grouped sum does not promise.
    sums = {name: np.bincount(codes, table[name].to_numpy()) for name in _SUMS}
    return pd.concat([first, pd.DataFrame(remarks | sums)], axis=1)


def _places(found: pd.DataFrame) -> list[np.ndarray]:
    codes = found.groupby(KEY, sort=False, dropna=False).ngroup().to_numpy()
    return (
        np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1]) if len(codes) else []
    )


def _beside_mle(table: pd.DataFrame) -> pd.DataFrame:
    """Add the squared errors of other estimators and of maximum likelihood, on samples that have both."""
    same = table[["sample", "part", "model", "quantity"]].assign(at=point_of(table).fillna(-1))
    is_mle = table["estimator"] == "mle"
    base = same[is_mle].assign(base=table["error"][is_mle]).drop_duplicates(list(same))
    mle_square = same.merge(base, "left", on=list(same))["base"].to_numpy() ** 2
    own_square = table["error"].to_numpy() ** 2
    is_paired = ~is_mle.to_numpy() & np.isfinite(own_square + mle_square)
    return table.assign(
        own_square=_where(is_paired, own_square),
        mle_square=_where(is_paired, mle_square),
        square_gap=_where(is_paired, mle_square - own_square),
    )


def _where(applies: np.ndarray, values: np.ndarray | pd.Series) -> np.ndarray:
    return np.where(applies, values, np.nan)
