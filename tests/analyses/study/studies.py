"""Small studies, and their rows."""

import wearout

WEIBULL = {"family": "weibull", "shape": 2, "scale": 1000}
EXPONENTIAL = {"family": "exponential", "rate": 0.5}


def study(data=None, **options):
    return wearout.analyse(data, kind="study", **options)


def row(results, group, quantity, **wanted):
    rows = results[(results["group"] == group) & (results["quantity"] == quantity)]
    for column, value in wanted.items():
        rows = rows[rows[column] == value]
    (found,) = rows.itertuples()
    return found


def agrees(found, expected, *, its_error=0.0):
    """Within 3.5 standard errors of the simulation, and of the reference if that was simulated too."""
    return abs(found.estimate - expected) <= 3.5 * (found.se**2 + its_error**2) ** 0.5
