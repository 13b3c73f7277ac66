"""A year of bills: by month, or by periods between two dates."""

import re
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np
from pydantic import ValidationError

from engine.arrays import Array
from engine.messages import Message
from engine.months import MONTH_DAYS, MONTH_OF_DAY, each_hour
from engine.readers.choices import NeedsChoice, Notes, Unrecognised
from engine.readers.loads.bill_columns import TIMES_OF_USE, bill_roles, names_the_whole
from engine.readers.loads.readings import Loads, hourly_loads
from engine.readers.numbers import Mark, ReadError
from engine.readers.tables.cells import added, figures, has, is_number, short
from engine.readers.tables.columns import TIME, is_row_of_units, with_units
from engine.readers.tables.electricity_words import ELECTRICITY, OTHER_SUPPLY, READING
from engine.readers.tables.matcher import Match, ask_about, match
from engine.readers.tables.table import Rows, column
from engine.readers.tables.units import figure_and_unit
from engine.readers.times.month_layout import find_months, with_serials_as_dates
from engine.readers.times.months import named_month
from engine.readers.times.stamps import DAY_MIN, calendar, date_range, hour_of_year, is_date, read_stamps
from engine.readers.times.year import MIN_COVERAGE, check_whole_year, means
from engine.study.sections.bills import Bills

_FEWEST_BILLS = 4
MAX_ROWS = 150
_MIN_PERIOD_DAYS = 20
_MAX_DATES = 6  # of one bill
_PAYMENT_DAY = r"due\b|pa(?:id|y)|echeance|fallig|vencim|scadenza|verval"
_DAYS = r"^(?:(?:no|number) (?:of )?|bill\w* |service )?(?:days|jours|dias|tage|giorni)\b"
_READ_ON = r"read|end\b|ending|to$|releve|lectura|leitura|lettura|ablese|opname"
_BILLED_ON = r"(?:bill\w*|statement|invoice|issue) date|rechnungsdatum|factuurdatum|(?:date|fecha) de (?:la )?factur"
_LETTERS_FIRST = re.compile(r"(?:[RNKP]|Rs|RM|Rp|[KUT][Ss]h|N\$|GH₵|S/)\.?\s?(\d.*)")


def _says_when(text: str) -> bool:
    return not is_number(text) and bool(is_date(text) or date_range(text) or named_month(text))


def _by_label(table: Rows) -> dict[str, Rows]:
    """A table for each label of the column that tells apart the bills which share their dates, if there is one."""
    bills = [
        row for row in table if any(map(_says_when, row)) and any(is_number(figure_and_unit(text)[0]) for text in row)
    ]
    columns = [column(bills, at) for at in range(len(table[0]))]
    dated = [cells for cells in columns if all(_says_when(text) or re.fullmatch(r"20\d\d", text) for text in cells)]
    periods = list(zip(*dated, strict=True))
    if not periods or len(periods) - len(set(periods)) < _FEWEST_BILLS:
        return {}
    parting = [
        at
        for at, cells in enumerate(columns)
        if len(set(cells)) * _FEWEST_BILLS <= len(bills) == len(set(zip(periods, cells, strict=True)))
    ]
    if not parting:
        return {}
    at = max(parting, key=lambda at: any(has(OTHER_SUPPLY, text) for text in columns[at]))
    labels = dict.fromkeys(columns[at])
    return {label: [row for row in table if row[at] == label or row not in bills] for label in labels}


def _supplies(table: Rows, notes: Notes) -> list[Rows]:
    """A table may list several meters, or gas and water too. Between meters of electricity, the user chooses."""
    tables = _by_label(table) or {"": table}
    # A “Gas station” may be one of the sites, so the label that is left must name electricity.
    left = [(number, label) for number, label in enumerate(tables, 1) if not has(OTHER_SUPPLY, label)]
    guess = str(left[0][0]) if len(left) == 1 and has(ELECTRICITY, left[0][1]) else None
    return notes.choose_series(Message("label_bills"), {short(label, 200): own for label, own in tables.items()}, guess)


@dataclass(frozen=True)
class _Sheet:
    """A row for each bill, and how each counts in the months."""

    header: list[str]
    rows: Rows
    title: str
    days: Array  # of each bill in each month: bills by 12
    times_at: list[int]  # the columns that say when

    def totals(self, per_bill: Array) -> Array:
        """Each bill is spread evenly over its days. A month that is billed in several years gets their mean."""
        days = self.days * ~np.isnan(per_bill)[:, None]
        per_day = np.nan_to_num(per_bill) / self.days.sum(1)
        covered = days.sum(0)
        return np.where(
            covered >= MIN_COVERAGE * MONTH_DAYS, per_day @ days / np.maximum(covered, 1) * MONTH_DAYS, np.nan
        )

    def peaks(self, per_bill: Array) -> Array:
        """Each month's peak is that of the bill which covers most of it."""
        is_main = (self.days == self.days.max(0)) & (self.days > 0)
        bills, months = np.nonzero(is_main)
        return means(months, per_bill[bills], 12)


def _periods_between(dated: dict[int, list[str]]) -> tuple[Array, Array] | None:
    """Each bill's start and end, where it gives a first and a last day."""
    count = min(_MAX_DATES, *map(len, dated.values()))
    days = read_stamps(date for dates in dated.values() for date in dates[:count])[0].reshape(-1, count) // DAY_MIN
    # Some dates are the bill's own. The period is as long as from one bill to the next, and ends where that starts.
    cycle = np.median(np.diff(np.sort(days[:, 0])))
    pairs = [(starts, ends) for starts, ends in permutations(days.T, 2) if abs(np.median(ends - starts) - cycle) <= 5]
    if cycle < _MIN_PERIOD_DAYS or not pairs:
        return None
    starts, ends = max(pairs, key=lambda pair: max(np.isin(pair[1] + gap, pair[0]).sum() for gap in (0, 1)))
    if np.isin(ends + 1, starts).sum() > np.isin(ends, starts).sum():
        ends = ends + 1  # the last day is included
    return starts, ends


def _closes_its_period(headings: str, notes: Notes) -> bool:
    """A bill is written after the use, but some tables date each by the month that it is for."""
    if has(_READ_ON, headings) or not has(_BILLED_ON, headings):
        return has(_READ_ON, headings)
    offered = {"before": Message("label_days_before_its_date"), "month": Message("label_month_of_its_date")}
    if notes.choose("billed", Message("label_a_bill_is_for"), offered, "before") == "month":
        return False
    notes.warn(Message("bills_before_date"))
    return True


def _periods_before(
    dated: dict[int, list[str]], header: list[str], rows: Rows, notes: Notes
) -> tuple[Array, Array] | None:
    """Each bill's start and end from one date: it covers the days that it states, or those since the last."""
    days_at = next((at for at, text in enumerate(header) if has(_DAYS, text)), None)
    headings = " ".join(text for at, text in enumerate(header) if is_date(rows[0][at]))
    if not _closes_its_period(headings, notes):
        return None
    ends = read_stamps(dates[0] for dates in dated.values())[0] // DAY_MIN
    ends += (calendar((ends + 1) * DAY_MIN)[2] == 1).all()  # a reading on a month's last day closes that month
    if days_at is not None and np.isin(lengths := figures(column(rows, days_at), header[days_at]), range(1, 367)).all():
        return ends - lengths.astype(int), ends
    in_order = np.unique(ends)
    if len(in_order) < len(ends):
        return None
    # The first bill is as long as the usual one, or starts where the last ends a year on, if that is as likely.
    usual, rest_of_year = np.median(np.diff(in_order)), 365 - np.ptp(in_order)
    rest_of_year += any(hour_of_year(np.arange(in_order[0] - 31, in_order[-1]) * DAY_MIN) < 0)
    first = in_order[0] - int(rest_of_year if abs(rest_of_year - usual) <= 5 else usual)
    return np.append(first, in_order[:-1])[np.searchsorted(in_order, ends)], ends


def _without_currency_letters(table: Rows) -> Rows:
    """The study's currency is not known here, so “R 1,200.50” or “KSh 900” is money by its place alone."""

    def bare(text: str) -> str:
        found = _LETTERS_FIRST.fullmatch(text)
        return f"${found[1]}" if found and is_number(found[1]) else text

    return [list(map(bare, row)) for row in table]


def _by_periods(table: Rows, notes: Notes) -> _Sheet | None:
    dated = {}
    top = [
        row for row in table if sum(map(bool, row)) > 2 and not any(is_date(text) or is_number(text) for text in row)
    ]
    paid_at = {at for row in top for at, text in enumerate(row) if has(_PAYMENT_DAY, text)}
    for at, row in enumerate(table):
        cells = [text for place, text in enumerate(row) if place not in paid_at]
        dates = [date for text in cells for date in date_range(text) or [text] if is_date(date)]
        if dates and any(is_number(figure_and_unit(text)[0]) for text in row):
            dated[at] = dates
    paired = {at: dates for at, dates in dated.items() if len(dates) >= 2}
    dated = paired if len(paired) >= 4 else dated
    if len(dated) < 4:
        return None
    above, rows = list(table[: min(dated)]), [table[at] for at in dated]
    header = above.pop() if above else [""] * len(table[0])
    if above and is_row_of_units(header) and all(above[-1][:2]):
        header = with_units(above.pop(), header)
    periods = _periods_between(dated) if dated is paired else _periods_before(dated, header, rows, notes)
    if periods is None:
        return None
    starts, ends = periods
    # A period that spans others is their total.
    is_bill = ((starts[:, None] <= starts) & (ends[:, None] >= ends)).sum(1) < 4
    starts, ends, rows = starts[is_bill], ends[is_bill], [row for row, kept in zip(rows, is_bill, strict=True) if kept]
    if not rows or not ((ends > starts) & (ends - starts <= 200)).all():
        raise ReadError(Message("bill_period_invalid"))
    # 29 February counts as another day of February.
    hours = (hour_of_year(np.arange(start, end) * DAY_MIN) for start, end in zip(starts, ends, strict=True))
    spread = np.array([np.bincount(np.where(h < 0, 1, MONTH_OF_DAY[h // 24]), minlength=12) for h in hours])
    times_at = [at for at, text in enumerate(rows[0]) if is_date(text) or date_range(text)]
    return _Sheet(header, rows, " ".join(map(" ".join, above)), spread, times_at)


def _by_months(table: Rows, notes: Notes) -> _Sheet | None:
    values = [text for row in table for text in row if is_number(text)]
    words = [text for row in table for text in row if text and not is_number(text)]
    if len(values) == 12 and len(words) <= 1 and 1 in (len(table), len(table[0])):
        notes.warn(Message("twelve_values_as_months"))
        return _Sheet(["".join(words)], [[text] for text in values], "consumption", np.diag(MONTH_DAYS), [])
    try:
        layout = find_months(table)
    except Unrecognised:
        return None
    header, rows, months, at = layout.header, layout.rows, layout.months, layout.month_at
    years = [place for place, text in enumerate(header) if re.fullmatch(r"(?:\D+ )?20\d\d(?: \D+)?", text)]
    headings = {re.sub(r"20\d\d", "", text).strip() for place, text in enumerate(header) if place != at}
    if len(years) > 1 and len(headings) == 1:  # the same figure for several years
        rows = [[row[at], row[place]] for place in years for row in rows]
        header, months, at = [header[at], headings.pop()], np.tile(months, len(years)), 0
    return _Sheet(header, rows, layout.title, np.diag(MONTH_DAYS)[months], [at])


def _month_kwh(sheet: _Sheet, found: Match, role: str, mark: Mark, notes: Notes) -> Array:
    per_bill = np.zeros(len(sheet.rows))
    for pick in found.picks[role]:
        values = found.converted(role, pick, mark)
        rises = np.diff(values)
        if "previous" in found and role == "load":
            values = values - found.figures("previous", mark) * found.factor(role, pick, found.rows[0])
        elif has(READING, pick.column.words) and ((rises > 0).all() or (rises < 0).all()):
            notes.warn(Message("register_subtracted"))
            values = np.append(np.nan, rises) if rises[0] > 0 else np.append(-rises, np.nan)
        per_bill += values * (sheet.days.sum(1) if pick.unit == "kwh_d" else 1)
    per_bill *= np.nan_to_num(found.figures("multiplier", mark), nan=1)
    if (per_bill < 0).any():
        raise ReadError(Message("bill_negative"))
    return sheet.totals(per_bill)


def _energies(sheet: _Sheet, found: Match, mark: Mark, notes: Notes) -> dict[str, Array]:
    """Each month's total, and its times of use if they agree with that."""
    split = {f"{role}_kwh": _month_kwh(sheet, found, role, mark, notes) for role in TIMES_OF_USE if role in found}
    parts_kwh = added(np.reshape(list(split.values()), (-1, 12)))
    if "load" not in found and len(split) < 2:
        raise NeedsChoice(Message("bill_energy_needed"))
    energy_kwh = _month_kwh(sheet, found, "load", mark, notes) if "load" in found else parts_kwh
    check_whole_year(np.isnan(energy_kwh))
    is_guessed = "load" in found and "load_column" not in notes.choices
    is_in_doubt = is_guessed and len(split) > 1 and not names_the_whole(found.column("load"))
    if (parts_kwh > 1.02 * energy_kwh).any():
        name = found.column("load").name
        if is_guessed:
            raise NeedsChoice(Message("total_below_parts", name=name))
        notes.warn(Message("times_of_use_left_out", name=name))
        split = {}
    elif is_in_doubt and (energy_kwh > 1.02 * parts_kwh).any():
        ask_about(found.column("load"), notes)
        energy_kwh = parts_kwh
    return {"energy_kwh": energy_kwh} | split


def bill_loads(source: Message, months: dict[str, Array], notes: Notes) -> Loads:
    """`months` has twelve values, or NaN, for some of the lists in a study's `bills`."""
    loads = hourly_loads(source, each_hour(months["energy_kwh"] / MONTH_DAYS / 24))
    lists = {name: [None if np.isnan(v) else round(v, 4) for v in values.tolist()] for name, values in months.items()}
    try:
        bills = Bills.model_validate(lists)
    except ValidationError:
        raise ReadError(Message("bill_impossible")) from None
    notes.warn(Message("hours_level"))
    return replace(loads, bills=bills)


def read_bills(table: Rows, notes: Notes) -> Loads | None:
    """None for a table that has no months. Bills say nothing of the hours, so each month's load is level."""
    if not 0 < len(table) <= MAX_ROWS or len(table[0]) > MAX_ROWS:
        return None
    each = []
    for rows in _supplies(_without_currency_letters(with_serials_as_dates(table)), notes):
        if (months := _months(rows, notes)) is None:
            return None
        each.append(months)
    if len(each) > 1:
        notes.warn(Message("peaks_not_added"))
        shared = [name for name in each[0] if not name.startswith("peak") and all(name in own for own in each)]
        each = [{name: np.sum([own[name] for own in each], 0) for name in shared}]
    return bill_loads(Message("source_bills"), each[0], notes)


def _months(rows: Rows, notes: Notes) -> dict[str, Array] | None:
    sheet = _by_periods(rows, notes) or _by_months(rows, notes)
    if sheet is None:
        return None
    roles = bill_roles(sheet.header, sheet.title)
    found = match(roles, sheet.header, sheet.rows, notes, sheet.title, dict.fromkeys(sheet.times_at, TIME))
    mark = found.mark(notes)
    months = _energies(sheet, found, mark, notes)
    for role in "peak_kw", "peak_kva":
        peaks = sheet.peaks(found.figures(role, mark))
        months[role] = np.where(peaks == 0, np.nan, peaks)  # a tariff without a demand charge bills none
    months["amount"] = sheet.totals(found.figures("amount", mark))
    found.name_unused(notes)
    if (np.count_nonzero(sheet.days, axis=1) > 1).any():
        notes.warn(Message("bills_spread"))
        months |= {name: values.round(2) for name, values in months.items() if not name.startswith("peak")}
    if (sheet.days.sum(0) > 1.5 * MONTH_DAYS).any():
        notes.warn(Message("bills_averaged"))
    return months
