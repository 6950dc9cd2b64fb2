"""The rows that a `mode` column adds: each mode's fit, all modes together, and what each one costs."""

from collections.abc import Iterator
from types import SimpleNamespace

import numpy as np
import pandas as pd

from wearout.analyses.life.bounds import interval_rows
from wearout.analyses.life.composite_decisions import composite_estimate_rows
from wearout.analyses.life.mode_caveats import disagreements, mode_warnings
from wearout.analyses.life.mode_counts import modes_by_number
from wearout.distributions import family_named
from wearout.estimation.competing import Competing
from wearout.inference.competing_bounds import CompetingBounds
from wearout.inference.decisions.composite import Composite
from wearout.inference.intervals import intervals
from wearout.inference.quantities import Question, life_quantities, parameters
from wearout.results import Tables, judge, rows, stack

# The `model` of these rows. A mode's name follows the first two.
OF_MODE, WITHOUT, COMBINED = "mode: ", "without: ", "all modes"
# The first family serves the modes too if it is one of these. Otherwise the Weibull does.
MODE_FAMILIES = ("weibull", "lognormal", "loglogistic")
TABLE = "mode_fits"
UNCOMBINED = "No estimate: too many of the failures are of modes too rare to show a shape."


@np.errstate(all="ignore")
def mode_tables(
    records: pd.DataFrame, pooled: pd.DataFrame, first_family: str, options: SimpleNamespace
) -> Tables:
    """`pooled` has the rows of the fits that take no notice of the modes."""
    family = family_named(first_family if first_family in MODE_FAMILIES else "weibull")
    results: list[pd.DataFrame] = []
    stored = []
    for modes, data in modes_by_number(records):
        number = int(modes["modes"].iloc[0])
        results += _count_rows(modes)
        if number == 1:
            continue
        fits = Competing.fit(family, data, number)
        results += [
            *_own_rows(fits, modes, options),
            *_joint_rows(fits, modes, options),
            *mode_warnings(fits, modes),
        ]
        laws, labels = Composite.of_modes(fits), modes["group"].to_numpy(object)[::number]
        reasons = np.where(laws.exists, "", UNCOMBINED)
        results += composite_estimate_rows(records, laws, COMBINED, labels, reasons, options)
        location, spread = fits.point.T.reshape(-1, 2).T
        models = np.where(fits.has_shape, family.name, "exponential")
        stored.append(modes[["group", "mode"]].assign(model=models, location=location, spread=spread))
    joint = stack(results)
    if not stored:
        return {"results": joint}
    answers, combined = _answers(pooled, first_family, options), _answers(joint, COMBINED, options)
    doubts = disagreements(answers, combined, pooled, joint)
    return {"results": stack([joint, doubts]), TABLE: pd.concat(stored, ignore_index=True)}


def _answers(results: pd.DataFrame, model: str, options: SimpleNamespace) -> pd.DataFrame:
    name, at = options.lead
    return results[(results["model"] == model) & (results["quantity"] == name) & (results["at"] == at)]


def gain_percent(lead: tuple[str, float], b_lives: tuple[float, ...]) -> float:
    """The B-life by which the gain from removing a mode is measured."""
    return lead[1] if lead[0] == "b_life" else next(iter(b_lives), 10.0)


def _of_modes(modes: pd.DataFrame, prefix: str = OF_MODE) -> dict[str, np.ndarray]:
    return {"group": modes["group"].to_numpy(object), "model": (prefix + modes["mode"]).to_numpy(object)}


def _count_rows(modes: pd.DataFrame) -> Iterator[pd.DataFrame]:
    shares = modes["failures"] / modes.groupby("group")["failures"].transform("sum")
    yield rows(**_of_modes(modes), quantity="mode_failures", estimate=modes["failures"].to_numpy())
    yield rows(**_of_modes(modes), quantity="mode_share", estimate=shares.to_numpy())


def _own_rows(competing: Competing, modes: pd.DataFrame, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    """Each mode as if it acted alone."""
    for every, chosen in (
        (competing.shaped, competing.has_shape),
        (competing.constant, ~competing.has_shape),
    ):
        if not chosen.any():
            continue
        fits, names = every.take(np.flatnonzero(chosen)), _of_modes(modes[chosen])
        asked = parameters(fits.family) + life_quantities(
            fits.family, options.asked_b_lives, options.asked_times
        )
        questions = [Question(quantity, options.confidence) for quantity in asked]
        for quantity, found in zip(asked, intervals(fits, questions, "calibrated"), strict=True):
            table = interval_rows(fits, names["group"], quantity, found, "calibrated")
            model = pd.array(names["model"].repeat(len(quantity.at)), dtype="str")
            yield table.assign(model=model, note=f"{fits.family.name}; " + table["note"])


def _joint_rows(fits: Competing, modes: pd.DataFrame, options: SimpleNamespace) -> Iterator[pd.DataFrame]:
    labels, bounds = (
        modes["group"].to_numpy(object)[:: fits.modes],
        CompetingBounds(fits, (1 - options.confidence) / 2),
    )
    groups = np.arange(len(labels))
    owner, removed = groups.repeat(fits.modes), np.tile(np.arange(fits.modes), len(labels))

    def bounded(found: np.ndarray, **columns: object) -> pd.DataFrame:
        lacking = [UNCOMBINED, "a bound could not be found"]
        note = np.select([np.isnan(found[0]), np.isnan(found).any(axis=0)], lacking, "")
        return rows(
            **columns,
            estimator="mle",
            estimate=found[0],
            lower=found[1],
            upper=found[2],
            method="calibrated",
            note=note,
        )

    for name, at, find in (
        ("b_life", options.asked_b_lives, bounds.b_lives),
        ("reliability", options.asked_times, bounds.reliabilities),
    ):
        if at:
            yield bounded(
                find(at),
                group=labels.repeat(len(at)),
                model=COMBINED,
                quantity=name,
                at=np.tile(at, len(labels)),
            )
    if options.requirement:
        one_sided, (name, asked) = CompetingBounds(fits, 1 - options.confidence), options.requirement.quantity
        found = (one_sided.b_lives if name == "b_life" else one_sided.reliabilities)((asked,))
        table = bounded(found, group=labels, model=COMBINED, quantity="modes_requirement", at=asked)
        yield table.assign(note=judge(found[1], found[2], options.requirement.threshold))
    without = _of_modes(modes, WITHOUT) | {"estimator": "mle"}
    for percent in options.asked_b_lives:
        life = fits.log_b_life(fits.point[:, owner], owner, percent, removed)
        yield rows(**without, quantity="b_life", at=percent, estimate=np.exp(life.value))
    for time in options.asked_times:
        hazard = fits.log_cumulative_hazard(fits.point[:, owner], owner, np.full(len(owner), time), removed)
        yield rows(**without, quantity="reliability", at=time, estimate=np.exp(-np.exp(hazard.value)))
    percent = gain_percent(options.lead, options.asked_b_lives)
    yield bounded(bounds.gains(percent), **_of_modes(modes, WITHOUT), quantity="life_gain", at=percent)

    name, at = options.lead
    age = (
        np.exp(fits.log_b_life(fits.point, groups, at).value)
        if name == "b_life"
        else np.full(len(groups), at)
    )
    yield rows(
        **_of_modes(modes),
        estimator="mle",
        quantity=f"mode_share_by_{'b_life' if name == 'b_life' else 'age'}",
        at=at,
        estimate=fits.shares(age).T.ravel(),
    )
