"""The MTBF shown at each confidence, and the power of the test."""

import numpy as np
from matplotlib.axes import Axes

from wearout.analyses.rate.curves import confidence_curve, power_curve
from wearout.report import plotting, words
from wearout.report.parts import Figure, Key
from wearout.report.rate.findings import Findings

# With few failures the curve's ends run over many decades, and would squeeze its middle.
_WIDEST = 100.0


def confidence_plot(findings: Findings) -> Figure:
    curve = confidence_curve(findings.evidence)
    curve = curve[(curve["mtbf"] > 0) & np.isfinite(curve["mtbf"])]
    middle, required, level = curve["mtbf"].median(), findings.threshold, findings.options.confidence
    reach = curve["mtbf"].clip(middle / _WIDEST, middle * _WIDEST)
    left, right = plotting.padded_range(np.append(reach, required or np.nan), log=True)

    def draw(axes: Axes) -> None:
        # A requirement far to the left must still be seen to lie under the curve.
        mtbf = np.append(curve["mtbf"], min(left, curve["mtbf"].min()))
        confidence = np.append(curve["confidence"], curve["confidence"].max())
        axes.plot(mtbf, confidence, color=plotting.BLUE)
        if required:
            axes.plot([left, required, required], [level, level, 0], color=plotting.RED, lw=1, dashes=(3, 3))
            axes.plot(required, level, "D", color=plotting.RED, markersize=4.5, clip_on=False)
        plotting.number_axis(axes, "x", left, right, log=True)
        plotting.share_axis(axes, "y")

    svg = plotting.plot("confidence", draw, x_title=findings.mtbf_header, y_title="Confidence", height=220)
    caption = words.joined(
        "The confidence with which the MTBF is at least each value.",
        "The requirement is met if its mark lies under the curve." if required else "",
    )
    keys = [Key("Requirement", "diamond", plotting.RED)] if required else []
    return Figure("What the data show", svg, keys, caption)


def power_plot(findings: Findings) -> Figure | None:
    if findings.options.rate is None:
        return None
    curve = power_curve(findings.evidence)

    def draw(axes: Axes) -> None:
        axes.plot(curve["multiple"], curve["power"], color=plotting.BLUE)
        axes.axhline(findings.size, color=plotting.INK, linewidth=1, dashes=(4, 3))
        least, greatest = curve["multiple"].min(), curve["multiple"].max()
        plotting.number_axis(axes, "x", least, greatest, log=True)
        if 2 <= greatest < 5:
            # Round numbers in even steps would all lie above 1.
            ticks = [tick for tick in (0.25, 0.5, 1, 2, 4) if least <= tick <= greatest]
            plotting.labelled_axis(axes, "x", least, greatest, ticks, [*map(words.given, ticks)])
        plotting.share_axis(axes, "y")

    x_title = "True rate ÷ specified rate"
    svg = plotting.plot("power", draw, x_title=x_title, y_title="Chance of rejecting", height=220)
    keys = [Key(f"{words.given_percent(findings.size)} level", "dashed", plotting.INK)]
    return Figure(
        "Power of the test", svg, keys, "Where the curve is low, a test like this misses the difference."
    )
