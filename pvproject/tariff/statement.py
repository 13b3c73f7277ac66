"""The quantities behind each month's bill, as a table with a column for each month."""

from collections.abc import Iterator
from functools import partial

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from pvproject.languages.retelling import retold
from pvproject.phrases import month_names
from pvproject.sheets.declaring.layout import Computed, Output, Text, always
from pvproject.sheets.declaring.lines import Cell, Line, Table
from pvproject.sheets.declaring.state import State, filled
from pvproject.sheets.declaring.tables import cell_of
from pvproject.tariff.inputs import in_full
from pvproject.tariff.week import period_names

FIGURES = 5  # so that a quantity × its price gives the amount that is printed
MOST_DIGITS = 2
NOTHING = 1e-6
Quantity = tuple[str, str]  # its label, and the key of its twelve months
HOW = gettext_lazy(
    "Energy billed is what is bought, less the credited share of the credit used, and at least the monthly minimum. "
    "Credit carried forward is that brought forward + what is fed in − the credit used − what is settled. Demand "
    "billed is the highest of the peak, the ratchet and the contract's floor."
)


def _energy(state: State, key: str) -> Iterator[Quantity]:
    labels = {
        "bought_kwh": _("{period}: bought, kWh"),
        "sold_kwh": _("{period}: fed in, kWh"),
        "offset_kwh": _("{period}: credit used, kWh"),
        "billed_kwh": _("{period}: billed, kWh"),
    }
    tariff = state.study.tariff
    for number, name in enumerate(period_names(state.study)):
        period = f"{key}.periods.{number}"
        if not tariff.minimum_kwh and not any(state.value(f"{period}.offset_kwh")):
            shown = ["bought_kwh", "sold_kwh"]  # all that is bought is billed
        else:
            shown = list(labels)
        yield from ((labels[flow].format(period=name), f"{period}.{flow}") for flow in shown)
    if tariff.tier_unit == "kwh_per_kw":
        yield _("Demand that the tiers count, kW"), f"{key}.tier_demand_kw"
    if tariff.banks_kwh:
        yield _("Credit brought forward, kWh"), f"{key}.credit.brought_kwh"
        yield _("Credit settled or lapsed, kWh"), f"{key}.credit.settled_kwh"
        yield _("Credit carried forward, kWh"), f"{key}.credit.carried_kwh"


def _demand(state: State, key: str) -> Iterator[Quantity]:
    labels = {
        "measured": _("{charge}: peak, {unit}"),
        "billed": _("{charge}: billed, {unit}"),
        "excess": _("{charge}: over the contract, {unit}"),
    }
    for number, charge in enumerate(state.value(f"{key}.demand")):
        name = retold(charge["name"]) or _("Demand charge {number}").format(number=number + 1)
        for part, label in labels.items():
            yield label.format(charge=name, unit=filled("{demand}", state.study)), f"{key}.demand.{number}.{part}"


def _fill(key: str, state: State, table: Table) -> None:
    table.columns = [Output(str(month), name) for month, name in enumerate(month_names())]
    for quantities in (list(_energy(state, key)), list(_demand(state, key))):
        largest = max((max(state.value(months)) for _label, months in quantities), default=0)
        digits = min(max(FIGURES - len(f"{largest:.0f}"), 0), MOST_DIGITS)
        for label, months in quantities:
            if max(state.value(months)) > NOTHING:
                field = Output(months, label, digits=digits)
                cells: list[Cell | None] = [cell_of(state, field, f"{months}.{month}") for month in range(12)]
                table.lines.append(Line(label, cells))


def statement(title: Text, case: str) -> Computed:
    fill = partial(_fill, f"bill.statement_{case}")
    return Computed(title, fill, HOW, when=in_full, folded=always, prints_folded=True, manual="tariffs#the-bill")
