"""Numbers as a reader wants them: no more digits than the data supports, and bounds rounded outward."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

MISSING = "–"
DISTANCE_TESTS = {
    "anderson_darling": "Anderson-Darling",
    "cramer_von_mises": "Cramér-von Mises",
    "kolmogorov_smirnov": "Kolmogorov-Smirnov",
}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Enough to tell any two doubles apart.
_ALL_DIGITS = 17
# A share this close to none or all is a tail of the model, about which data say nothing.
_LEAST_SHARE = Decimal("1e-9")


@dataclass(frozen=True)
class Bounded:
    """An estimate and its bounds as text. A bound that the data does not give is empty."""

    estimate: str
    lower: str
    upper: str

    @property
    def about(self) -> str:
        """The estimate, for a sentence."""
        return self.estimate if self.estimate.startswith(("over", "under")) else f"about {self.estimate}"

    @property
    def span(self) -> str:
        """The bounds, for a table."""
        if self.lower and self.upper:
            return f"{self.lower} to {self.upper}"
        if self.lower or self.upper:
            return f"at least {self.lower}" if self.lower else f"at most {self.upper}"
        return "no bounds"

    @property
    def between(self) -> str:
        """The bounds, for a sentence. Empty if there are none."""
        if self.lower and self.upper:
            return f"between {self.lower} and {self.upper}"
        return self.span if self.lower or self.upper else ""


def bounded(
    estimate: float, lower: float, upper: float, *, threshold: float | None = None, share: bool = False
) -> Bounded:
    """Round to the digits that the interval's width supports; a `share` becomes a percentage.

    Bounds are rounded outward, and nothing is rounded across the `threshold` that a verdict rests on.
    """
    distances = (abs(float(bound) - float(estimate)) for bound in (lower, upper))
    below, above = (distance if distance > 0 else math.inf for distance in distances)

    def text(value: float, margin: float, rounding: str) -> str:
        size = min(value, 1 - value) if share else abs(value)
        digits = _supported_digits(size, margin)
        return _rounded_text(value, digits, rounding, threshold, share)

    has_lower = math.isfinite(lower) and lower != 0
    has_upper = math.isfinite(upper) and not (share and upper >= 1)
    return Bounded(
        text(estimate, min(below, above), ROUND_HALF_EVEN),
        text(lower, below, ROUND_FLOOR) if has_lower else "",
        text(upper, above, ROUND_CEILING) if has_upper else "",
    )


def number(value: float, digits: int = 3) -> str:
    """A value to so many significant digits: 3,140, 0.0520 or 3.14 × 10¹²."""
    return _rounded_text(value, digits, ROUND_HALF_EVEN, None, share=False)


def rounded_up(value: float, digits: int = 3) -> str:
    """An amount that is needed, so that less would not do."""
    return _rounded_text(value, digits, ROUND_CEILING, None, share=False)


def percent(share: float, digits: int = 2) -> str:
    """A share, with its digits counted from the nearer of 0% and 100%: 99.9987%."""
    return _rounded_text(share, digits, ROUND_HALF_EVEN, None, share=True)


def given(value: float) -> str:
    """A value that the user wrote, with all its digits and no more."""
    return _written(Decimal(f"{value:.15g}").normalize())


def in_powers_of_ten(value: float) -> str:
    return _scientific(Decimal(f"{value:.15g}").normalize()) if value else "0"


def given_percent(share: float) -> str:
    return f"{(Decimal(f'{share:.15g}') * 100).normalize():f}%"


def fixed(value: float, decimals: int = 1) -> str:
    """For log-likelihoods and the like, of which only differences matter."""
    return f"{value:z,.{decimals}f}".replace("-", "−") if math.isfinite(value) else MISSING


def p_value(value: float, level: float = 0.05) -> str:
    """Never rounded onto or across the test's `level`."""
    if math.isnan(value):
        return MISSING
    if value < 0.001:
        return "< 0.001"
    threshold = level if value <= level else math.nextafter(level, 1)
    return f"{_rounded(value, 2, ROUND_HALF_EVEN, threshold, share=False):f}"


def counted(count: float, noun: str, plural: str = "") -> str:
    """Such as "1 failure", "no failures" or "1,200 failures"."""
    if count == 1:
        return f"1 {noun}"
    return f"{f'{count:,.0f}' if count else 'no'} {plural or noun + 's'}"


def ordinal(place: int) -> str:
    """Such as "1st", "12th" or "23rd"."""
    ending = "th" if place % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(place % 10, "th")
    return f"{place:,}{ending}"


def singular(unit: str) -> str:
    is_plural = len(unit) > 3 and unit.endswith("s") and unit.isalpha()
    return unit[:-1] if is_plural else unit


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}" if unit else text


def titled_with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def listed(items: Sequence[str], conjunction: str = "and") -> str:
    """Such as "a, b and c"."""
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if len(items) > 1 else "".join(items)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    """A note, which may be a mere phrase, as a sentence."""
    return capitalised(text) + ("." if text and not text.endswith((".", "?")) else "")


def joined(*sentences: str) -> str:
    return " ".join(text for text in sentences if text)


def _supported_digits(size: float, margin: float) -> int:
    """Two digits, or as many as make the last one step by at most a quarter of the margin."""
    if not 0 < size < math.inf or margin == math.inf:
        return 2
    needed = math.floor(math.log10(size)) - math.floor(math.log10(margin) - math.log10(4)) + 1
    return min(max(needed, 2), 8)


def _rounded_text(value: float, digits: int, rounding: str, threshold: float | None, share: bool) -> str:
    if math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "infinite" if value > 0 else "minus infinity"
    if not share:
        return _written(_rounded(value, digits, rounding, threshold, share))
    if min(value, 1 - value) < _LEAST_SHARE and (threshold is None or _is_plain_share(threshold)):
        return _extreme_share(value, rounding)
    return f"{_rounded(value, digits, rounding, threshold, share).scaleb(2):f}%"


def _is_plain_share(share: float) -> bool:
    return min(share, 1 - share) > _LEAST_SHARE


def _extreme_share(share: float, rounding: str) -> str:
    is_high = share > 0.5
    edge = f"{((1 - _LEAST_SHARE) if is_high else _LEAST_SHARE).scaleb(2):f}%"
    if rounding == ROUND_HALF_EVEN:
        return f"{'over' if is_high else 'under'} {edge}"
    if is_high:
        return edge if rounding == ROUND_FLOOR else "100%"
    return edge if rounding == ROUND_CEILING else "0%"


def _rounded(value: float, digits: int, rounding: str, threshold: float | None, share: bool) -> Decimal:
    # From the shortest decimal form, or 0.3 would round down to 0.29.
    exact = Decimal(repr(float(value)))
    size = min(exact, 1 - exact) if share else exact
    if not size:
        return exact.normalize()
    for kept in range(digits, _ALL_DIGITS):
        rounded = exact.quantize(Decimal(1).scaleb(size.adjusted() - kept + 1), rounding)
        if threshold is None:
            return rounded
        # A bound that is rounded onto the threshold would hide which side it lies on.
        hides_side = rounding != ROUND_HALF_EVEN and float(rounded) == threshold != value
        if (float(rounded) >= threshold) == (value >= threshold) and not hides_side:
            return rounded
    return exact


def _written(value: Decimal) -> str:
    is_short = not value or -5 < value.adjusted() < 12
    return f"{value:z,f}".replace("-", "−") if is_short else _scientific(value)


def _scientific(value: Decimal) -> str:
    power = value.adjusted()
    leading = f"{value.scaleb(-power):f}".replace("-", "−")
    tens = f"10{str(power).translate(_SUPERSCRIPTS)}"
    return tens if leading == "1" else f"{leading} × {tens}"
