"""A programme's results as tables, worded once for the page, the report and the workbook."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from engine import Study
from engine.programme import ProgrammeResults, SiteResults, targets_missed
from pvproject.finance.cost_sheet import BASES
from pvproject.languages.retelling import retold
from pvproject.number_format import NumberFormat, digits_for, digits_to_check
from pvproject.phrases import listed
from pvproject.sheets.declaring import key_figures


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    unit: str = ""
    digits: int | None = None  # None: three significant figures of its largest value
    is_text: bool = False
    least_digits: int = 0
    is_factor: bool = False  # of the amount: it shows as many decimals as that needs


@dataclass(frozen=True)
class Row:
    values: dict[str, Any]  # by column; one that is left out is an empty cell
    is_total: bool = False
    marked: Collection[str] = ()  # the columns in which it misses the reliability target or the budget


@dataclass(frozen=True)
class ResultTable:
    key: str
    title: str
    columns: list[Column]
    rows: list[Row]
    note: str = ""

    def digits(self, column: Column) -> int:
        if column.is_factor:
            rows = [row.values for row in self.rows if not row.is_total]
            pairs = [(row[column.key], row["amount"]) for row in rows if row.get(column.key) and row.get("amount")]
            return max([column.digits or 0, *(digits_to_check(*pair, 0) for pair in pairs)])
        if column.digits is not None:
            return column.digits
        sizes = [abs(row.values.get(column.key) or 0) for row in self.rows if not row.is_total]
        return max(digits_for(max(sizes, default=0)), column.least_digits)

    def shown(self, numbers: NumberFormat) -> list[tuple[Row, list[tuple[Column, str]]]]:
        """Each row with the text of its cells."""
        writers = [(column, self._writer(column, numbers)) for column in self.columns]
        return [(row, [(column, write(row.values.get(column.key))) for column, write in writers]) for row in self.rows]

    def _writer(self, column: Column, numbers: NumberFormat) -> Callable[[Any], str]:
        if column.is_text:
            return lambda text: text or ""
        digits, write = self.digits(column), numbers.percent if column.unit == "%" else numbers.rounded

        def text(value: float | None) -> str:
            if value is None:
                return ""
            is_count = column.is_factor and not column.unit and value == round(value)  # 15.000 could pass for 15,000
            return write(value, 0 if is_count else digits)

        return text


def result_tables(study: Study, results: ProgrammeResults) -> list[ResultTable]:
    if not results.totals.systems:
        return []
    tables = [_designs(study, results), _sites(study, results), _quantities(study, results)]
    return [table for table in tables if table.rows]


def size_columns(study: Study) -> list[Column]:
    sizes = [
        (True, key_figures.ARRAY),
        (study.hour_by_hour().has_battery, key_figures.BATTERY),
        (study.has_inverter, key_figures.INVERTER),
        (study.hour_by_hour().has_genset, key_figures.GENSET),
        (study.has_pump, key_figures.PUMP),
        (study.has_pump, key_figures.TANK),
    ]
    columns = [Column(size.key.removeprefix("sizes."), str(size.label), size.unit) for has, size in sizes if has]
    return [_as_typed(column, study.programme.designs, column.key) for column in columns]


def _as_typed(column: Column, rows: Iterable[object], name: str) -> Column:
    """With decimals enough for what these rows state, up to three."""
    typed = [value for row in rows if (value := getattr(row, name))]
    decimals = [len(f"{value:.3f}".rstrip("0").partition(".")[2]) for value in typed]
    return replace(column, least_digits=max(decimals, default=0))


def is_over_budget(results: ProgrammeResults) -> bool:
    return round(results.totals.budget_left or 0) < 0


def _funded(systems: int | None, of: int) -> str:
    if systems == of:
        return _("Yes")
    return _("{part} of {whole}").format(part=systems, whole=of) if systems else _("No")


def _system_columns(study: Study) -> list[Column]:
    """What a site's line and a design's both say of a system."""
    name, unit = ("daily_m3", "m³/d") if study.has_pump else ("daily_kwh", "kWh/d")
    supply = [
        Column("served_share", _("Demand met"), "%", 2),
        Column("days_without", _("Days with a shortfall"), "d/yr", 0),
    ]
    return [
        Column("count", _("Systems"), digits=0),
        _as_typed(Column("demand", _("Daily demand"), unit), [*study.programme.designs, *study.programme.sites], name),
        *size_columns(study),
        *([Column("array_kwh", _("Array energy"), "kWh/yr", 0)] if study.has_grid else supply),
        Column("initial_cost", _("Initial cost per system"), study.finance.currency, 0, is_factor=True),
    ]


def _note_on_years(study: Study) -> str:
    if study.has_grid:
        return ""
    years = min(study.optimiser.horizon_years, study.finance.life_years)
    words = ngettext(
        "Demand met and days with a shortfall are those of the first year, in typical weather.",
        "Demand met and days with a shortfall are those of the worst of the first {years} years, in typical weather.",
        years,
    )
    return words.format(years=years)


def design_label(site: SiteResults) -> str:
    labels = {"standard": site.design, "sized": _("Sized for the site"), "study": _("As on the Energy Model")}
    return labels[site.origin]


def _sites(study: Study, results: ProgrammeResults) -> ResultTable:
    currency, totals = study.finance.currency, results.totals
    columns = [
        Column("name", _("Site"), is_text=True),
        Column("place", _("Location used"), is_text=True),
        Column("design", _("Design"), is_text=True),
        *_system_columns(study),
        Column("annual_cost", _("Annual cost per system"), currency, 0),
        Column("npv", _("NPV per system"), currency, 0)
        if study.has_grid
        else Column("life_cycle_cost", _("Life-cycle cost per system"), currency, 0),
        Column("amount", _("Total initial cost"), currency, 0),
    ]
    sources = {"built_in": _("Built in"), "station": _("Station"), "pvgis": "PVGIS", "power": "NASA POWER"}
    if results.has_looked_up_climates:
        columns.insert(2, Column("climate", _("Climate"), is_text=True))
    is_over = is_over_budget(results)
    if is_over:
        columns.append(Column("funded", _("In the budget"), is_text=True))
    countries = {site.location.place.country for site in results.sites if site.location.place}
    rows = []
    for site in results.sites:
        place, outcome = site.location.place, site.outcome
        values: dict[str, Any] = {"name": site.name, "design": design_label(site), "place": _("Not identified")}
        if place:
            values["place"] = retold(
                place.name if len(countries) == 1 or not place.country else f"{place.name}, {place.country}"
            )
        marked = []
        if outcome:
            values |= vars(outcome) | outcome.sizes | {"count": site.count, "amount": site.count * outcome.initial_cost}
            values["climate"] = sources[site.climate or "built_in"]
            values["funded"] = _funded(site.systems_within_budget, site.count)
            marked = targets_missed(study, outcome.served_share, outcome.days_without)
            if is_over and site.systems_within_budget != site.count:
                marked.append("funded")
        else:
            values["design"] = _("Left out")
        rows.append(Row(values, marked=marked))
    if totals.shared_cost:
        shared = dict.fromkeys(("initial_cost", "life_cycle_cost", "amount"), totals.shared_cost)
        rows.append(Row(shared | {"name": _("Shared costs"), "npv": -totals.shared_cost}))
    sums = vars(totals) | totals.sizes | {"name": _("Total"), "count": totals.systems, "amount": totals.initial_cost}
    sums["funded"] = _funded(totals.systems_within_budget, totals.systems)
    rows.append(Row(sums, is_total=True))
    note = _("A line gives one system's figures. The total counts each line as many times as it has systems.")
    return ResultTable("sites", _("Site by site"), columns, rows, f"{note} {_note_on_years(study)}".strip())


def _designs(study: Study, results: ProgrammeResults) -> ResultTable:
    currency = study.finance.currency
    columns = [
        Column("name", _("Design"), is_text=True),
        Column("site", _("Worst-served site"), is_text=True),
        *_system_columns(study),
        Column("amount", _("Total initial cost"), currency, 0),
    ]
    rows = []
    for design in results.designs:
        hardest = design.hardest
        values = {"name": design.name, "site": design.hardest_site, "count": design.systems}
        values |= vars(hardest) | hardest.sizes | {"amount": design.systems * hardest.initial_cost}
        values["days_without"] = design.most_days_without
        rows.append(Row(values, marked=targets_missed(study, hardest.served_share, design.most_days_without)))
    note = _("Demand met and days with a shortfall are each the worst among the design's sites.")
    return ResultTable("designs", _("Design by design"), columns, rows, "" if study.has_grid else note)


def _quantities(study: Study, results: ProgrammeResults) -> ResultTable:
    currency, totals = study.finance.currency, results.totals
    columns = [
        Column("name", _("Item"), is_text=True),
        Column("per", _("Unit"), is_text=True),
        Column("units", _("Quantity"), digits=2, is_factor=True),
        Column("unit_cost", _("Unit cost"), currency, 2, is_factor=True),
        Column("amount", _("Amount"), currency, 0),
    ]
    rows = [
        Row(vars(item) | {"name": retold(item.name), "per": str(BASES.get(item.per, item.per))})
        for item in results.quantities
    ]
    if totals.contingency:
        rows.append(Row({"name": _("Contingency"), "amount": totals.contingency, "rate": study.costs.contingency}))
    if totals.shared_cost:
        rows.append(Row({"name": _("Shared costs"), "amount": totals.shared_cost}))
    rows.append(Row({"name": _("Total"), "amount": totals.initial_cost}, is_total=True))
    if study.programme.budget is not None:
        rows.append(Row({"name": _("Budget"), "amount": study.programme.budget}))
        rows.append(Row({"name": _("Budget remaining"), "amount": totals.budget_left}, is_total=True))
    return ResultTable("quantities", _("Bill of quantities"), columns, rows, _whole_units(study, results))


def _whole_units(study: Study, results: ProgrammeResults) -> str:
    """Known only where the bill of materials gives one module's and one battery's size."""
    unit, sizes = study.bill_of_materials, results.totals.sizes
    if not unit.enabled:
        return ""
    count = round(sizes["modules"])
    words = ngettext("{count} module of {power_w:.0f} W", "{count} modules of {power_w:.0f} W", count)
    items = [words.format(count=count, power_w=unit.module_w)]
    if sizes["battery_kwh"]:
        count = round(sizes["batteries"])
        words = ngettext(
            "{count} battery of {volts:g} V, {ah:g} Ah", "{count} batteries of {volts:g} V, {ah:g} Ah", count
        )
        items.append(words.format(count=count, volts=unit.battery_unit_v, ah=unit.battery_unit_ah))
    return _("Rounded up at each site, that is {items}.").format(items=listed(items))
