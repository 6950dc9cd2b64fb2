"""Plots as inline SVG, the same bytes every time.

A plot is laid out for a phone's width; on wider screens the style sheet makes its lettering finer.
"""

import io
import math
import re
import warnings
from collections.abc import Callable, Sequence

import numpy as np
from markupsafe import Markup, escape
from matplotlib import figure, style, ticker
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from numpy.typing import ArrayLike

from wearout.report import words

INK, GREY, BLUE, PALE_BLUE = "#1d2733", "#66717e", "#1f5fa8", "#1f5fa829"
RED, AMBER, GREEN, PURPLE = "#b3372b", "#a86a00", "#1e7347", "#7a4aa3"
# For lines that are told apart by colour alone. Red comes late, so few plots set it against green.
SERIES = (BLUE, AMBER, GREEN, PURPLE, RED, GREY)

# In points, which are the SVG's units.
WIDTH = 360
_LETTER_WIDTH = 6.3
_LONGEST_TITLE = 48
_STYLE = {
    "svg.fonttype": "none",
    "font.size": 11.5,
    "text.parse_math": False,
    "text.color": GREY,
    "lines.linewidth": 2,
    "lines.markersize": 4,
    "lines.markeredgewidth": 0,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.edgecolor": "#aab3bd",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e6e9ed",
    "grid.linewidth": 1,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.major.pad": 1,
    "ytick.major.pad": 4,
    # The style sheet centres these, whatever size it gives them.
    "ytick.alignment": "baseline",
}


def plot(name: str, draw: Callable[[Axes], None], *, x_title: str, y_title: str, height: int = 250) -> Markup:
    """Call `draw` on fresh axes. `name` must be unique in the page: the SVG's ids are made from it."""
    with style.context(["default", _STYLE, {"svg.hashsalt": name}]), warnings.catch_warnings():
        # The browser sets the text, in fonts of its own.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        sheet = figure.Figure(figsize=(WIDTH / 72, height / 72), dpi=72, frameon=False)
        axes = sheet.add_axes((0, 0, 1, 1), facecolor="none")
        draw(axes)
        _lay_out(sheet, axes, height, x_title, y_title)
        output = io.StringIO()
        no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        FigureCanvasSVG(sheet).print_svg(output, metadata=no_metadata)
    description = f"{y_title} against {x_title}" if y_title else x_title
    return _inline(output.getvalue(), height, description)


def dots(axes: Axes, x: ArrayLike, y: ArrayLike) -> None:
    """Data points, finer where there are many."""
    axes.plot(x, y, "o", color=INK, markersize=4 if np.size(x) < 100 else 2.4)


def number_axis(axes: Axes, side: str, low: float, high: float, *, log: bool = False) -> None:
    """Give the "x" or "y" side its limits and a few round ticks."""
    if log:
        axes.set(**{f"{side}scale": "log"})
    ticks = _log_ticks(low, high) if log else _linear_ticks(low, high)
    labels = _tick_labels(ticks)
    if side == "x":
        widest = max(map(len, labels), default=1) + 2
        step = math.ceil(len(ticks) * widest * _LETTER_WIDTH / (0.9 * WIDTH)) or 1
        ticks, labels = ticks[::step], labels[::step]
    labelled_axis(axes, side, low, high, ticks, labels)


def share_axis(axes: Axes, side: str, low: float = 0, high: float = 1) -> None:
    """An axis of shares, labelled in percent."""
    ticks = _linear_ticks(low, high)
    room = 0.02 * (high - low)
    labelled_axis(axes, side, low - room, high + room, ticks, [words.given_percent(tick) for tick in ticks])


def labelled_axis(
    axes: Axes, side: str, low: float, high: float, ticks: ArrayLike, labels: Sequence[str]
) -> None:
    axis = axes.xaxis if side == "x" else axes.yaxis
    axis.set_minor_locator(ticker.NullLocator())
    axis.set_major_locator(ticker.FixedLocator(np.asarray(ticks).tolist()))
    axis.set_major_formatter(ticker.FixedFormatter(labels))
    axes.set(**{f"{side}lim": (low, high)})


def padded_range(values: ArrayLike, *, log: bool = False, room: float = 0.05) -> tuple[float, float]:
    """Limits that hold every value that the axis can show, with some room to spare."""
    numbers = np.asarray(values, dtype=float)
    numbers = numbers[np.isfinite(numbers) & ((numbers > 0) | (not log))]
    if not numbers.size:
        return (0.1, 10.0) if log else (0.0, 1.0)
    low, high = (np.log10 if log else np.asarray)([numbers.min(), numbers.max()])
    spare = room * (high - low) if high > low else 0.3 if log else abs(high) / 2 or 1.0
    low, high = float(low - spare), float(high + spare)
    return (10 ** max(low, -300), 10 ** min(high, 300)) if log else (low, high)


def shortened(label: str, length: int) -> str:
    """Cut from the middle: part numbers tend to differ at their ends."""
    label = " ".join(label.split())
    head = (length - 1) // 2
    return label if len(label) <= length else f"{label[:head]}…{label[head + 1 - length :]}"


def shortened_apart(labels: Sequence[str], length: int) -> list[str]:
    """All cut at the same place, which is the middle unless another tells more of them apart."""
    whole = [" ".join(label.split()) for label in labels]

    def cut(label: str, start: int, head: int) -> str:
        if len(label) <= length:
            return label
        if start:
            return f"…{label[start : start + length - 2]}…"
        return f"{label[:head]}…{label[len(label) + head + 1 - length :]}"

    heads = sorted(range(length), key=lambda head: abs(head - (length - 1) // 2))
    starts = range(1, max(map(len, whole), default=0) - length + 2)
    places = [*((0, head) for head in heads), *((start, 0) for start in starts)]
    return max(([cut(label, *place) for label in whole] for place in places), key=lambda cuts: len({*cuts}))


def _linear_ticks(low: float, high: float) -> list[float]:
    ticks = ticker.MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
    # Rounding removes the noise of sums such as 0.1 + 0.2.
    decimals = 3 - math.floor(math.log10(high - low))
    return [tick for tick in (round(float(tick), decimals) for tick in ticks) if low <= tick <= high]


def _log_ticks(low: float, high: float) -> list[float]:
    decades = math.log10(high) - math.log10(low)
    if decades < 1:
        return _linear_ticks(low, high)
    leading = (1, 2, 5) if decades < 1.9 else (1, 3) if decades < 2.8 else (1,)
    stride = math.ceil(decades / 6.5)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks = [float(f"{digit}e{power}") for power in powers if power % stride == 0 for digit in leading]
    return [tick for tick in ticks if low <= tick <= high]


def _tick_labels(ticks: Sequence[float]) -> list[str]:
    """In full while that is short; otherwise all in powers of ten, so that one axis has one style."""
    if all(tick == 0 or 1e-5 <= abs(tick) < 1e7 for tick in ticks):
        return [words.given(tick) for tick in ticks]
    return [words.in_powers_of_ten(tick).replace(" ", "") for tick in ticks]


def _lay_out(sheet: figure.Figure, axes: Axes, height: int, x_title: str, y_title: str) -> None:
    """Margins from the labels' lengths: Matplotlib's layout engines would draw everything twice."""
    labels = axes.yaxis.get_major_formatter().format_ticks(axes.yaxis.get_majorticklocs().tolist())
    longest = max(map(len, labels), default=0)
    left, right = 12 + _LETTER_WIDTH * 1.1 * max(longest, 2), 22
    top, bottom = 22 if y_title else 4, 34
    axes.set_position(
        (left / WIDTH, bottom / height, 1 - (left + right) / WIDTH, 1 - (top + bottom) / height)
    )
    middle = (left + WIDTH - right) / 2
    sheet.text(middle / WIDTH, 5 / height, shortened(x_title, _LONGEST_TITLE), ha="center")
    sheet.text(1 / WIDTH, 1 - 12 / height, shortened(y_title, _LONGEST_TITLE))


def _inline(document: str, height: int, description: str) -> Markup:
    """Drop the file's prologue, whose style would apply to the whole page, and ids that would repeat."""
    drawing = document[document.index('<g id="figure_1">') :]
    drawing = re.sub(r'<g id="([\w.]+?)(?:_\d+)?"', r'<g class="\1"', drawing)
    # Text is escaped by now, so these patterns find only markup and path data.
    drawing = re.sub(r"<[^>]+>", lambda tag: _compact(tag[0]), drawing)
    drawing = re.sub(r">\s+<", "><", drawing)
    opening = f'<svg viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{escape(description)}">'
    return Markup(opening + drawing.strip())


def _compact(tag: str) -> str:
    tag = re.sub(r'font-family: [^;"]*;? ?| transform="rotate\(-0 [^"]*"', "", " ".join(tag.split()))
    return re.sub(r"(\.\d\d)\d+", r"\1", tag).replace("xlink:href", "href")
