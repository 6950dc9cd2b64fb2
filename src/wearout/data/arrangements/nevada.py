"""The warranty "Nevada" table: a row for each month's shipment, and a column for each month's returns."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wearout.data.arrangements.return_periods import Periods, on_one_calendar, period_readings
from wearout.data.cells.numerals import counts
from wearout.data.cells.period_spellings import NUMBER
from wearout.data.cells.statuses import FAILED, INTERVAL, STATUSES, SUSPENDED
from wearout.data.columns.lifetime_headers import is_period, period_in
from wearout.data.columns.roles import Fields
from wearout.data.formats.table import Column
from wearout.data.wording import all_quoted, named_rows
from wearout.errors import InputError

_OTHER_TOOLS = "Tools that put it at 3 find a steeper shape: `return_ages: exact` does the same."


@dataclass(frozen=True)
class Triangle:
    """Each cell's period of service, counted from 1, and whether it has been observed."""

    ages: np.ndarray
    is_observed: np.ndarray
    unit: str | None


def shipments_and_returns(fields: Fields) -> pd.DataFrame:
    shipped = counts(fields["shipped"])
    places = [at for at, column in fields.unused().items() if is_period(column.header)]
    fields.used.update(dict.fromkeys(places, "returns"))
    columns = [fields.table.columns[at] for at in places]
    heads, columns = _return_periods(fields, columns)
    cells = np.column_stack([counts(column, required=False) for column in columns])
    triangle = _triangle(fields, heads, cells)
    returns = np.nan_to_num(cells)
    for column, ages, returned in zip(columns, triangle.ages.T, returns.T, strict=True):
        column.refuse(
            (ages < 1) & (returned > 0), "{cell} units came back before they were shipped. Move them."
        )
    survivors = shipped - returns.sum(axis=1)
    fields["shipped"].refuse(
        survivors < 0,
        "more units came back than the {cell} shipped. Give each month's own returns, not sums.",
    )
    fields.origin.note_left_out(fields.table.rows[shipped == 0], "nothing was shipped")
    fields.unit = triangle.unit
    oldest = np.where(triangle.is_observed, triangle.ages, 0).max(axis=1)
    return _records(fields, triangle.ages, returns, oldest, survivors)


def _return_periods(fields: Fields, columns: list[Column]) -> tuple[Periods, list[Column]]:
    """The periods of return and their columns, the earliest first."""
    headers = [period_in(column.header) for column in columns]
    for periods in period_readings(headers, fields.options.date_order) if len(headers) > 1 else ():
        order = np.argsort(periods.counts)
        if (np.diff(periods.counts[order]) == 1).all():
            return Periods(periods.calendar, periods.counts[order]), [columns[at] for at in order]
    raise InputError(
        f"{fields.origin.name}: looks like a table of shipments and returns, but the headers "
        f"({all_quoted(headers)}) are not one month after another. Give every month a column, headed as "
        "in 2024-01."
    )


def _ship_periods(fields: Fields, heads: Periods) -> Periods:
    for at, column in fields.unused().items():
        found = period_readings(column.as_text().to_pylist(), fields.options.date_order)
        for periods in found:
            is_named = re.search("(?i)ship|month|period|week|year|^column 1$", column.header)
            if heads.calendar in (periods.calendar, NUMBER) and (periods.calendar != NUMBER or is_named):
                fields.used[at], fields.positions["ship_month"] = "the month of shipment", at
                return periods
    raise InputError(
        f"{fields.origin.name}: looks like a table of shipments and returns, but no column gives every row's "
        "month of shipment. Write these months like those in the headers, as in 2024-01."
    )


def _triangle(fields: Fields, heads: Periods, cells: np.ndarray) -> Triangle:
    ships, is_filled = _ship_periods(fields, heads), ~np.isnan(cells)
    returned = on_one_calendar(ships, heads)
    lags = None if returned is None else returned - ships.counts[:, None]
    unit = heads.unit or ships.unit or ("years" if heads.counts[0] > 1900 else None)
    if lags is None or _runs_by_age(heads, cells, lags):
        if heads.counts[0] > 1:
            raise InputError(
                f"{fields.origin.name}: the returns by age must start at month 0 or 1. Add them."
            )
        ages = np.broadcast_to(np.arange(len(heads.counts)) + 1, cells.shape)
        when = ages + ships.counts[:, None]
        fields.origin.notes.append("The columns of returns were read as ages in service.")
    else:
        own_month = lags == 0
        is_padded = is_filled[lags < 0].any()
        starts_at_once = (cells[own_month] > 0).any() or (is_filled[own_month].any() and not is_padded)
        ages, when = lags + starts_at_once, np.broadcast_to(heads.counts, cells.shape)
        fields["shipped"].refuse(
            ages[:, 0] > 1,
            "this shipment was in service before the first month of returns. Add the missing months, "
            "with 0 if nothing came back.",
        )
        fields.origin.notes.append(
            f"Units entered service at the start of {'' if starts_at_once else 'the period after '}"
            "their period of shipment."
        )
    is_observed = (ages >= 1) & (when <= _last_period(fields, when, ages, cells))
    return Triangle(ages, _within_warranty(fields, ages, is_filled, is_observed), unit)


def _runs_by_age(heads: Periods, cells: np.ndarray, lags: np.ndarray) -> bool:
    """Under 1, 2, 3 the columns may be ages in service. Then every row starts in the first of them."""
    before_shipment = cells[lags < 0]
    is_corner_filled = np.isnan(cells).any() and not np.isnan(before_shipment).all()
    return (
        heads.calendar == NUMBER
        and heads.counts[0] < 2
        and (is_corner_filled or bool((before_shipment > 0).any()))
    )


def _last_period(fields: Fields, when: np.ndarray, ages: np.ndarray, cells: np.ndarray) -> int:
    """The latest period for which returns are known. A form may hold zeros for those still to come."""
    if np.isnan(cells).all():
        raise InputError(f"{fields.origin.name}: gives no returns. Write 0 for each month without any.")
    last = when[~np.isnan(cells)].max()
    eventful = when[(cells > 0) | ((ages == 1) & ~np.isnan(cells))].max(initial=when.min())
    if last > eventful + 1:
        fields.origin.warnings.append(
            f"The last {last - eventful} periods hold only zeros, and were read as past, without returns. "
            "If they are still to come, the life is overstated: empty these cells."
        )
    return last


def _within_warranty(
    fields: Fields, ages: np.ndarray, is_filled: np.ndarray, is_observed: np.ndarray
) -> np.ndarray:
    """Empty cells are zeros, unless they are exactly those past one age, where the warranty has ended."""
    is_gap, last_age = is_observed & ~is_filled, ages[is_filled].max()
    if not is_gap.any():
        return is_observed
    if (ages[is_gap] > last_age).all():
        fields.origin.warnings.append(
            f"No cell is filled past age {last_age}, so the units in "
            f"{named_rows(fields.table.rows[is_gap.any(axis=1)])} were taken to be out of warranty from then "
            "on. If none came back, write 0."
        )
        return is_observed & ~is_gap
    remarks = fields.origin.warnings if ages[is_observed].max() > last_age + 2 else fields.origin.notes
    remarks.append(
        f"Empty cells of past months were read as no returns. If the warranty ends at age {last_age}, "
        "write 0 in each empty cell up to that age."
    )
    return is_observed


def _records(
    fields: Fields, ages: np.ndarray, returns: np.ndarray, oldest: np.ndarray, survivors: np.ndarray
) -> pd.DataFrame:
    rows, _ = cells = np.nonzero(returns)
    age, is_exact = ages[cells].astype(float), fields.options.return_ages == "exact"
    fields.origin.notes.append(
        "A return in the third month of service was read as a failure "
        + ("at age 3." if is_exact else f"between ages 2 and 3. {_OTHER_TOOLS}")
    )
    failures = pd.DataFrame(
        {
            "time": age if is_exact else age - 1,
            "status": FAILED if is_exact else INTERVAL,
            "count": returns[cells],
            "time_end": np.nan if is_exact else age,
        },
        rows,
    )
    running = pd.DataFrame({"time": oldest.astype(float), "status": SUSPENDED, "count": survivors})
    records = pd.concat([failures, running[survivors > 0]]).sort_index(kind="stable")
    return records.assign(status=pd.Categorical.from_codes(records["status"], STATUSES))
