"""A design's lists, dealt out to its groups."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from wearout.analyses.study.design import Censoring, Design, as_list
from wearout.errors import InputError


@dataclass(frozen=True)
class Group:
    """It holds only what JSON can."""

    label: str
    truth: dict[str, Any]
    # 0 if the design does not say.
    n: int
    # The share of units that follow `outliers` instead of the truth.
    share: float
    outliers: dict[str, Any]
    failures: int = 0
    time: float = 0.0
    removed: Sequence[int] = ()
    ages: Sequence[float] = ()
    shares: Sequence[float] = ()
    inspections: Sequence[float] = ()
    lost: int = 0
    # Whether every sample has exactly its share of outliers.
    fixed_share: bool = False

    @property
    def is_timed(self) -> bool:
        return bool(self.time or self.ages)

    @property
    def is_censored(self) -> bool:
        return bool(self.is_timed or self.inspections or any(self.removed) or 0 < self.failures < self.n)


def groups_of(design: Design, labels: Sequence[str] = (), family: str = "") -> list[Group]:
    """`labels` and `family` are the studied kind's defaults."""
    truth = {"family": family} | design.truth
    if not design.truth:
        raise InputError(
            '"truth" is missing. Give it, as in "truth: {family: weibull, shape: 2, scale: 1000}", '
            'or name "data" to take it from.'
        )
    schemes = design.censoring or (Censoring(),)
    lists = {
        "n": design.n,
        "censoring": schemes,
        "labels": design.labels or labels,
        **{f"truth.{name}": _listed(name, value) for name, value in truth.items()},
        **{f"contamination.{name}": _listed(name, value) for name, value in design.contamination.items()},
        **{
            f"censoring.{name}": getattr(one, name)
            for one in schemes
            for name in ("failures", "time", "lost")
        },
    }
    longest = max(lists, key=lambda name: len(lists[name]))
    count = len(lists[longest])
    for name, values in lists.items():
        if len(values) not in (0, count) and (len(values) > 1 or name == "labels"):
            raise InputError(
                f'"{longest}" lists {count} groups, but "{name}" {len(values)}. Give one value for each '
                'group, or one for all. To try several values in turn, put them in "grid".'
            )
    names = lists["labels"] or [str(place + 1) for place in range(count)]
    if len(set(names)) < count or not all(names):
        raise InputError('"labels": each group needs a name of its own.')
    return [_group(design, truth, _pick(schemes, at), at, label) for at, label in enumerate(names)]


def _group(design: Design, truths: dict[str, Any], scheme: Censoring, place: int, label: str) -> Group:
    truth, outliers = (
        {name: _pick(_listed(name, value), place) for name, value in entries.items()}
        for entries in (truths, design.contamination)
    )
    if outliers and "share" not in outliers:
        raise InputError('contamination: "share" is missing. Write, say, {share: 0.1, scale: 9000}.')
    is_fixed = outliers.pop("fixed", False)
    if (share := outliers.pop("share", 0)) and not outliers:
        raise InputError("contamination: say how these units differ, as in {share: 0.1, scale: 9000}.")
    if outliers.get("family", truth["family"]) == truth["family"]:
        outliers = truth | outliers

    n, failures = _pick(design.n, place), _pick(scheme.failures, place)
    if scheme.removed:
        on_test = len(scheme.removed) + sum(scheme.removed)
        if n not in (0, on_test):
            raise InputError(
                f'"removed" has {len(scheme.removed):,} failures and withdraws {sum(scheme.removed):,} '
                f'units, which makes {on_test:,}, but "n" is {n:,}. Change one, or leave "n" out.'
            )
        n = on_test
    if 0 < failures < 1:
        if not n:
            raise InputError('censoring: "failures" below 1 is a share of "n". Give "n", or their number.')
        failures = max(1, int(failures * n + 0.5))
    if is_fixed and share:
        share = _whole_units(share, n)
    return Group(
        label,
        truth,
        n,
        share,
        outliers if share else {},
        failures=int(failures),
        time=_pick(scheme.time, place),
        removed=list(scheme.removed),
        ages=list(scheme.ages),
        shares=list(scheme.shares),
        inspections=sorted(set(scheme.inspections)),
        lost=_pick(scheme.lost, place),
        fixed_share=bool(is_fixed and share),
    )


def _whole_units(share: float, n: int) -> float:
    """The share, rounded down. In floating point, 0.29 × 100 falls just short of 29."""
    if not (units := int(share * n + 1e-9)):
        raise InputError(
            f'contamination: a "fixed" share of {share:g} is less than one unit. Raise "share" or "n", '
            'or leave "fixed" out.'
        )
    return units / n


def _listed(name: str, value: Any) -> list[Any]:
    """A value for each group, or one for all. One group's coefficients are a list already."""
    if name != "coefficients":
        return as_list(value)
    if isinstance(value, Mapping):
        return [value.get("stress"), value.get("strength")]
    return value if isinstance(value, list) and value and isinstance(value[0], list) else [as_list(value)]


def _pick(values: Sequence[Any], place: int) -> Any:
    return values[place % len(values)] if values else 0
