import re

import matplotlib
import pytest

from tests.report.pages import text_of
from wearout.report import plotting


def line_plot(name="line", *, low=1.0, high=10.0, log=False, title="Age"):
    def draw(axes):
        plotting.dots(axes, [low, high], [0, 1])
        plotting.number_axis(axes, "x", low, high, log=log)
        plotting.labelled_axis(axes, "y", 0, 1, [], [])

    return plotting.plot(name, draw, x_title=title, y_title="")


def test_a_plot_is_the_same_whatever_the_users_matplotlib_settings():
    plain = line_plot()
    with matplotlib.rc_context({"text.usetex": True, "axes.facecolor": "black", "font.size": 30}):
        assert line_plot() == plain


def test_plots_with_different_names_share_no_id():
    first, second = (set(re.findall(r' id="([^"]+)"', line_plot(name))) for name in "ab")
    assert first and not first & second


@pytest.mark.parametrize("title", [r"$\frac{$ 1.23456", "</text><script>", "時間"])
def test_a_title_stays_text(title):
    assert text_of(line_plot(title=title)).endswith(title)


@pytest.mark.parametrize(
    ("low", "high", "log", "expected"),
    [
        (200, 15_000, True, "200 500 1,000 2,000 5,000 10,000"),
        (39_800, 41_600, True, "40,000 40,500 41,000 41,500"),
        (0, 0.31, False, "0 0.1 0.2 0.3"),
        (5e-9, 2e-6, True, "10⁻⁸ 3×10⁻⁸ 10⁻⁷ 3×10⁻⁷ 10⁻⁶"),
    ],
)
def test_ticks_are_round_at_any_scale(low, high, log, expected):
    assert text_of(line_plot(low=low, high=high, log=log)) == f"{expected} Age"
