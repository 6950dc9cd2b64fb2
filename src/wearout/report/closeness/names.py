"""Variables and targets in words."""

from wearout.analyses.closeness.contender import POWERS, Contender
from wearout.report import words

_ESTIMATORS = {
    "mle": "maximum likelihood",
    "median_unbiased": "median-unbiased",
    "least_mse": "least mean squared error",
}


def b_life(quantile: float) -> str:
    return f"B{words.given_percent(quantile).removesuffix('%')} life"


def member_noun(member: Contender) -> str:
    """What the members of its sequence are called."""
    if member.upper_record or member.lower_record:
        record = "record" if member.k in (None, 1) else f"{member.k}-record"
        return f"{'upper' if member.upper_record else 'lower'} {record}"
    return "failure"


def described(contender: Contender) -> str:
    number, units = words.ordinal(contender.number), words.counted(contender.units, "unit")
    match contender.form:
        case "rank":
            withdrawn = f" ({sum(contender.withdrawals):,} withdrawn)" if contender.withdrawals else ""
            return f"the {number} failure of {units}{withdrawn}"
        case "upper_record" | "lower_record":
            return f"the {number} {member_noun(contender)}"
        case "current_upper" | "current_lower":
            return f"the {number} {contender.form.replace('_', ' ')} record"
        case "median_of" | "mean_of":
            return f"the {contender.form.removesuffix('_of')} life of {units}"
        case "estimator":
            return f"the {_ESTIMATORS[contender.estimator or 'mle']} estimate from {units}"
    powers = [
        f"{name} fitted" if name in (contender.fit or ()) else f"{name} {words.given(power)}"
        for name, power in zip(POWERS, contender.powers, strict=True)
        if power != 1 or name in (contender.fit or ())
    ]
    weights = f" ({', '.join(powers)})" if powers else ""
    if contender.group is not None:
        return f"a life of group {contender.group}{weights}"
    return f"a weighted life{weights}" if powers else "a new life from the baseline"
