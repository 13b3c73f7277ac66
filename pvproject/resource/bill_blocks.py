"""The load from a yearly total or twelve bills."""

import re
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.messages import Message
from engine.readers import Loads, ReadError, named_month, read_loads
from engine.world import TROPICS_DEG
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Input, Months, Output

BUILDINGS = {
    "home": _("Home or flats"),
    "office": _("Office"),
    "shop": _("Shop"),
    "supermarket": _("Supermarket"),
    "restaurant": _("Restaurant"),
    "hotel": _("Hotel"),
    "school": _("School"),
    "clinic": _("Day clinic"),
    "hospital": _("Hospital"),
    "warehouse": _("Warehouse"),
    "factory": _("Factory or workshop"),
    "level": _("The same day and night"),
}
in_use = when.is_set("uses_bills")
_keeps_hours = when.all_of(in_use, when.is_set("bills.keeps_hours"))
_leave_out_array = when.is_set("bills_leave_out_array")
_has_seasons = when.all_of(in_use, when.no(when.equals("bills.building", "factory", "level")))


def _has_kva(study: Study) -> bool:
    return study.uses_bills and any(kva is not None for kva in study.bills.peak_kva)


def _may_be_split(study: Study) -> bool:
    has_periods = study.uses_tariff and any(rate.hours or rate.days != "every_day" for rate in study.energy_rates)
    return study.uses_bills and (has_periods or study.bills.has_split)


def _may_rise_in_winter(study: Study) -> bool:
    """Bills state the seasons themselves, and the tropics have no winter."""
    has_winter = study.bills.winter_rise > 0 or abs(study.site.latitude_deg) > TROPICS_DEG
    return study.uses_bills and has_winter and None in study.bills.month_kwh


def _has_only_a_total(study: Study) -> bool:
    bills = study.bills
    months = (*bills.energy_kwh, *bills.peak_kw, *bills.peak_kva, *bills.amount)
    return bills.annual_kwh is not None and not bills.has_split and all(value is None for value in months)


def bill_values(loads: Loads) -> dict[str, Any]:
    """By key. A file's bills take the place of all that was known of the energy."""
    return {f"bills.{name}": months for name, months in loads.to_dict()["bills"].items()} | {"bills.annual_kwh": None}


def bill_warnings(loads: Loads) -> list[Message]:
    """In a study, the building gives the hours."""
    return [warning for warning in loads.warnings if warning.code != "hours_level"]


def _read_pasted(data: bytes, table: list[list[str]], choices: dict[str, str]) -> tuple[dict[str, Any], Loads] | None:
    """Several lines of figures under names, whose dates and order are the utility's."""
    edges = [*table[0][1:], *(row[0] for row in table[1:] if row)]
    names = [text for text in edges if re.search(r"^\D*[^\W\d]{2}", text) and not named_month(text)]
    if len(names) < 2 or min(len(table), len(table[0])) < 3:
        return None
    loads = read_loads(data, choices)
    if loads.bills is None:
        raise ReadError(str(_("What was pasted is not a table of bills")))
    return bill_values(loads), replace(loads, warnings=bill_warnings(loads))


BUILDING_FIELDS = [
    *Input(
        "bills.annual_kwh",
        _("Yearly energy"),
        "kWh/yr",
        _("Or type “375 a month”, or give the bills below"),
        follows="demand.billed.year_kwh",
        when=in_use,
    ).but_when(_leave_out_array, label=_("Bought in a year"), follows=""),
    Input(
        "bills.show_whole_use",
        _("These figures are"),
        "",
        _("What the site takes from its array is added to what it buys"),
        choices={False: _("What is bought"), True: _("All that the site uses")},
        when=when.all_of(in_use, when.is_set("owns_array")),
    ),
    Output(
        "demand.billed.year_kwh",
        _("All that the site uses"),
        "kWh/yr",
        _("The use that, beside the array and hour by hour, leaves as much to buy as the bills show."),
        when=_leave_out_array,
    ),
    Input("bills.building", _("Kind of building"), "", _("Gives the hours of use"), choices=BUILDINGS, when=in_use),
    Input(
        "bills.air_conditioned",
        _("Air conditioning"),
        "",
        _("Adds load on summer afternoons"),
        choices={True: _("Yes"), False: _("No")},
        when=_has_seasons,
    ),
    Input(
        "bills.winter_rise",
        _("Extra use in midwinter"),
        "%",
        _("Above the mean, and as much below it in midsummer. For light and heating"),
        when=_may_rise_in_winter,
    ),
    Input(
        "bills.days_per_week",
        _("Working days a week"),
        "",
        _("From Monday. Empty: the usual week of its kind"),
        when=_keeps_hours,
    ),
    Input("bills.opens_h", _("Opens at"), "h", _("Such as 7:30"), follows="demand.billed.opens_h", when=_keeps_hours),
    Input(
        "bills.closes_h",
        _("Closes at"),
        "h",
        _("0 to 24 is round the clock"),
        follows="demand.billed.closes_h",
        when=_keeps_hours,
    ),
    Input("bills.power_factor", _("Power factor"), "", _("Turns a peak in kVA into kW"), when=_has_kva),
    Input(
        "bills.metered_in_cuts",
        _("Billed during the power cuts"),
        "",
        _("Then the load in the cuts is added to the bills' energy"),
        when=when.all_of(when.is_set("uses_bills"), when.cuts),
    ),
    Input(
        "bills.metered_in_cuts",
        _("Metered during the power cuts"),
        "",
        _("Then the load is put back where the meter shows none"),
        when=when.all_of(when.equals("demand.source", "series"), when.cuts),
    ),
]
BILLS = Months(
    _("Bills"),
    [
        Input("bills.energy_kwh", _("Energy"), "kWh"),
        Input("bills.peak_kw", _("Peak demand"), "kW"),
        Input("bills.peak_kva", _("Or apparent peak"), "kVA"),
        Input("bills.amount", _("Amount paid"), "{currency}"),
        Input("bills.on_peak_kwh", _("Energy in peak hours"), "kWh", when=_may_be_split),
        Input("bills.shoulder_kwh", _("Energy in shoulder hours"), "kWh", when=_may_be_split),
        Input("bills.off_peak_kwh", _("Energy off-peak"), "kWh", when=_may_be_split),
        Output(
            "demand.billed.energy_kwh",
            _("Modelled energy"),
            "kWh",
            _(
                "The bill's, with what any existing array supplies. Months without one share the rest of the yearly "
                "energy, by the building's seasons."
            ),
            total="demand.billed.year_kwh",
        ),
        Output(
            "demand.billed.peak_kw",
            _("Modelled peak"),
            "kW",
            _("The highest hour: the bill's peak, or else the usual one for this kind of building."),
        ),
        Output("demand.billed.load_factor", _("Load factor"), "%", _("The month's mean load ÷ its peak.")),
    ],
    read_pasted=_read_pasted,
    is_one_record=True,
    note=_("Give what you have and leave the rest empty. The hours keep each month's energy and peak."),
    when=in_use,
    folded=_has_only_a_total,
    prints_folded=True,
    manual="loads#energy-and-peak",
)
