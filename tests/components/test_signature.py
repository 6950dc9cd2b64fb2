from itertools import permutations
from math import comb, factorial

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from wearout.distributions import family_named
from wearout.distributions.signature import Signature
from wearout.distributions.system import system_of


def test_the_papers_two_systems():
    assert Signature.from_cut_sets([[1], [2, 3, 4]]).chances == (1 / 4, 1 / 4, 1 / 2, 0)
    assert Signature.from_cut_sets([[1, 2], [1, 3], [1, 4]]).chances == (0, 1 / 2, 1 / 4, 1 / 4)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.lists(st.integers(1, 6), min_size=1, max_size=4), min_size=1, max_size=5))
def test_counting_sets_agrees_with_counting_orderings(cut_sets):
    names = {name for cut in cut_sets for name in cut}
    fatal = [min(max(map(order.index, cut)) for cut in cut_sets) for order in permutations(names)]
    expected = np.bincount(fatal, minlength=len(names)) / factorial(len(names))
    assert Signature.from_cut_sets(cut_sets).chances == approx(expected)


def test_ten_redundant_pairs_survive_while_no_pair_is_complete():
    chances = Signature.from_cut_sets([[pair, -pair] for pair in range(1, 11)]).chances
    assert 1 - np.cumsum(chances) == approx([comb(10, i) * 2**i / comb(20, i) for i in range(1, 21)])


@pytest.mark.parametrize("chances", [(0.25, 0.25, 0.5, 0), (0,) * 9 + (0.5, 0.5) + (0,) * 9, (0, 0, 1)])
@pytest.mark.parametrize("score", [-30, -3, 0.5, 5])
def test_a_system_keeps_its_digits_in_both_tails(chances, score):
    n = len(chances)

    def survival(z):
        working = mpmath.exp(-mpmath.exp(z))
        terms = [comb(n, j) * (1 - working) ** j * working ** (n - j) for j in range(n)]
        return sum(chance * sum(terms[: i + 1]) for i, chance in enumerate(chances))

    def log_density(z):
        working = mpmath.exp(-mpmath.exp(z))
        terms = [
            s * n * comb(n - 1, j) * (1 - working) ** j * working ** (n - j) for j, s in enumerate(chances)
        ]
        return z + mpmath.log(sum(terms))

    standard = system_of(family_named("weibull"), Signature(chances)).standard
    with mpmath.workdps(200):
        log_survival = float(mpmath.log(survival(mpmath.mpf(score))))
        curve = [float(value) for value in mpmath.diffs(log_density, score, 2)]
    assert standard.log_survival(np.array([score])) == approx([log_survival], rel=1e-11, abs=0)
    assert np.ravel(standard.log_density(np.array([float(score)]))) == approx(curve, rel=1e-9, abs=1e-10)
    assert standard.score(np.array([log_survival])) == approx([score], abs=1e-9)
