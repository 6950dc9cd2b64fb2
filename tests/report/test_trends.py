"""The band of a figure across versions, read back from the axes that it is drawn on."""

from math import inf, nan
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.figure import Figure

from wearout.report import plotting
from wearout.report.trends import trend_figure
from wearout.results import KEY, rows


@pytest.fixture
def drawn(monkeypatch):
    def draw(*figures, quantity="mtbf"):
        axes = Figure().add_subplot()
        monkeypatch.setattr(plotting, "plot", lambda name, draw, **titles: draw(axes))
        *past, today = (rows(quantity=quantity, estimate=e, lower=low, upper=up) for e, low, up in figures)
        versions = [SimpleNamespace(headline=headline, run=SimpleNamespace(number=1)) for headline in past]
        assert trend_figure("trend", "MTBF", today.iloc[0][list(KEY)], versions, today, "hours")
        return axes

    return draw


def is_shaded(axes, x, y):
    return any(path.contains_point((x, y)) for path in axes.collections[0].get_paths())


@pytest.mark.parametrize("upper", [2.9e6, 1e300, inf, nan])
def test_a_far_bound_runs_off_the_plot(drawn, upper):
    axes = drawn((72_000, 12_000, upper), (4_600, 3_200, 6_900))
    top = axes.get_ylim()[1]
    assert 100_000 < top < 300_000
    assert is_shaded(axes, 0.9, top) and not is_shaded(axes, 0.01, 11_000)
    assert np.abs(axes.collections[0].get_paths()[0].vertices).max() < 1e4 * top


@pytest.mark.parametrize("lower", [0, nan])
def test_a_band_without_a_lower_bound_reaches_zero(drawn, lower):
    axes = drawn((100, lower, 150), (100, 90, 110))
    assert axes.get_ylim()[0] == 0 and is_shaded(axes, 0.001, 1)


def test_without_failures_the_lower_bound_is_followed(drawn):
    axes = drawn((nan, 2_400, inf), (nan, 4_800, inf))
    assert is_shaded(axes, 0.5, 3_700) and not is_shaded(axes, 0.5, 3_500)
    assert axes.get_ylim()[0] < 2_400 and is_shaded(axes, 0.5, axes.get_ylim()[1])


def test_a_rate_of_zero_takes_its_scale_from_the_upper_bound(drawn):
    assert 4e-4 < drawn((0, 0, 4e-4), (0, 0, 2e-4), quantity="rate").get_ylim()[1] < 5e-4


def test_a_reliability_is_not_shaded_above_all(drawn):
    axes = drawn((nan, 0.8, nan), (0.95, 0.9, 0.99), quantity="reliability")
    assert is_shaded(axes, 0.01, 0.999) and not is_shaded(axes, 0.01, 1.001)


def test_a_version_without_bounds_leaves_a_gap_and_its_neighbours_keep_theirs(drawn):
    axes = drawn((100, 50, 200), (100, nan, nan), (100, 80, 120))
    assert not is_shaded(axes, 1, 100)
    assert [line[:, 1].tolist() for line in axes.collections[1].get_segments()[::2]] == [[50, 200], [80, 120]]
