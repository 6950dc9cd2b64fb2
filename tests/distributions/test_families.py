import mpmath
import numpy as np
import pytest
from pytest import approx

import wearout
from tests.samples import SCIPY, truth
from wearout.distributions import family_named

SHARES = np.array([1e-6, 0.01, 0.3, 0.9, 0.9999])


@pytest.mark.parametrize("name", SCIPY)
def test_calling_a_family_gives_its_textbook_distribution(name):
    ours = getattr(wearout.distributions, name)(**SCIPY[name][1])
    assert ours.ppf(SHARES) == approx(truth(name).ppf(SHARES))


@pytest.mark.parametrize("parameters", [{"shape": 2}, {"shape": -1, "scale": 1}, {"beta": 2, "eta": 1}])
def test_wrong_parameters_are_refused(parameters):
    with pytest.raises(wearout.InputError, match="shape"):
        wearout.distributions.weibull(**parameters)


@pytest.mark.parametrize("name", SCIPY)
@pytest.mark.parametrize("kind", ["density", "survival", "offset"])
def test_derivatives_equal_finite_differences(name, kind):
    family, step = family_named(name), 1e-4
    x = np.array([-1.5, -0.2, 0.4, 1.1])
    y = np.full(4, -0.3 if family.has_spread else 0.0)
    # The first variable is the location, which lowers the offset, or else the score.
    function, jet, sign = {
        "density": (family.log_density, family.density_jet, -1),
        "survival": (family.log_survival, family.survival_jet, -1),
        "offset": (family.offset, family.offset_jet, 1),
    }[kind]

    def at(i, j):
        return function(x + sign * i * step, y + j * step)

    differences = [
        at(0, 0),
        (at(1, 0) - at(-1, 0)) / (2 * step),
        (at(0, 1) - at(0, -1)) / (2 * step),
        (at(1, 0) - 2 * at(0, 0) + at(-1, 0)) / step**2,
        (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * step**2),
        (at(0, 1) - 2 * at(0, 0) + at(0, -1)) / step**2,
    ]
    assert jet(x, y) == approx(np.array(differences), rel=1e-4, abs=1e-4)


@pytest.mark.parametrize("name", SCIPY)
def test_scores_and_offsets_are_inverse(name):
    family = family_named(name)
    scores = family.standard.score(np.log1p(-SHARES))
    spread = np.full(len(scores), 0.4 if family.has_spread else 0.0)
    assert family.score(family.offset(scores, spread), spread) == approx(scores, rel=1e-7)


@pytest.mark.parametrize("name", ["gamma", "inverse_gaussian"])
@np.errstate(divide="ignore")
def test_survival_keeps_its_digits_where_a_probability_underflows(name):
    # The reference integrates the density numerically, against its value at the start.
    family, offset, spread = family_named(name), 8.0, np.array([-0.5])

    def log_density(point):
        return family.log_density(np.array([float(point)]), spread)[0]

    rest = mpmath.quad(
        lambda x: mpmath.exp(log_density(x) - log_density(offset)), offset + np.r_[0, 1e-3, 0.02]
    )
    expected = log_density(offset) + float(mpmath.log(rest))
    assert expected < -800
    assert family.log_survival(np.array([offset]), spread)[0] == approx(expected, abs=1e-6)
