"""What follows from something that the user has just typed. It is stored like any input, so it can be seen and changed.

Nothing here acts on a study that is only opened, uploaded or taken back a step.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from math import isclose
from typing import Any

from django.utils.translation import gettext as _

from engine import Study
from engine.economics import prices_in_use
from engine.results import Outline
from engine.study import (
    ABSENT,
    ONE_ROW_KWP,
    ORIGIN,
    TYPICAL_BATTERIES,
    USUAL_ANGLE_LIMIT_DEG,
    USUAL_FRICTION,
    Currency,
    correlation_of,
    schema,
    to_dc_side,
)
from pvproject.library import additions
from pvproject.library.sample_rules import INDOORS_C
from pvproject.library.samples import DOLLAR
from pvproject.number_format import significant
from pvproject.projects.document import Document, get
from pvproject.projects.siting import proposed_currency

PRICES_FROM_BILLS = ("finance.", "tariff.", "bills.", "customers.", "genset.", "base_case.")
ENERGY_OF_SOURCE = {"shape": "demand.daily_kwh", "bills": "bills.annual_kwh"}
MAKES_A_HOME_BATTERY = ("battery.enabled", "bills.building", "demand.shape", "demand.source")


@dataclass(frozen=True)
class Assumption:
    cause: str  # the key that was typed, beside which the user is told
    key: str
    value: Any
    words: str


def assumptions(before: Document, after: Document, study: Study, typed: Collection[str]) -> list[Assumption]:
    """`study` is the document `after`, with its hourly series."""
    return [
        *_times_of_loads(before, after, typed),
        *_energy_of_load(before, after, typed),
        *_place_of_battery(before, after, typed),
        *_figures_of_chemistry(before, after, typed),
        *_costs_of_parts(study, typed),
        *_side_of_array(before, study, typed),
        *_purchase_of_genset(study, typed),
        *_size_of_owned_genset(study, typed),
        *_friction_of_pipe(before, study, typed),
        *_rows(before, study, typed),
        *_angles_of_tracker(before, after, typed),
        *_price_of_surplus(before, study, typed),
        *_rise_of_sale_price(before, study, typed),
        *_unit_of_demand(before, after, typed),
    ]


def prices_to_empty(before: Study, after: Study, document: Document, ever_set: Collection[str]) -> dict[str, Any]:
    """A stored study has 0 for each price that it never used. One that an edit brings into use is asked for."""
    new = prices_in_use(after).keys() - prices_in_use(before).keys() - set(ever_set)
    return {key: ABSENT for key in new if "*" not in schema().pattern(key) and get(document, key) == 0}


def _angles_of_tracker(before: Document, after: Document, typed: Collection[str]) -> Iterator[Assumption]:
    """A one-axis tracker's slope and azimuth are those of its axis, which have nothing to do with a roof's."""
    cause, mountings = "array.tracking", {before["array"]["tracking"], after["array"]["tracking"]}
    if cause not in typed or len(mountings) == 1 or "one_axis" not in mountings:
        return
    words = _("The slope and azimuth were cleared, since a one-axis tracker's are those of its axis")
    arrays = {"array": after["array"]} | {f"more_arrays.{row['id']}": row for row in after["more_arrays"]}
    for key, array in arrays.items():
        for name in ("slope_deg", "azimuth_deg"):
            if array[name] is not None and not array.get(name + ORIGIN):  # a sample follows by its own rule
                yield Assumption(cause, f"{key}.{name}", None, words)


def _price_of_surplus(before: Document, study: Study, typed: Collection[str]) -> Iterator[Assumption]:
    """The price of exports goes on counting when net metering is chosen."""
    is_new = "tariff.metering" in typed and study.tariff.banks_kwh and before["tariff"]["metering"] != "net_metering"
    if is_new and study.tariff.surplus_price_per_kwh == 0 and study.finance.export_price_per_kwh:
        words = _("Credit that is left at the settlement is paid the price of exports")
        yield Assumption("tariff.metering", "tariff.surplus_price_per_kwh", None, words)


def _rise_of_sale_price(before: Document, study: Study, typed: Collection[str]) -> Iterator[Assumption]:
    """A solar farm's sample price is fixed in dollars, so in a falling currency it rises. A typed one is fixed too."""
    cause = "finance.export_price_per_kwh"
    if cause not in typed or not study.is_solar_farm or not get(before, cause + ORIGIN):
        return
    exchange, rise = Currency.of(study.finance).earlier().get(DOLLAR), study.tariff.export_escalation
    if exchange and rise and isclose(1 + rise, exchange.drift):
        words = _("Taken as fixed in {currency}. Our sample was fixed in dollars").format(
            currency=study.finance.currency
        )
        yield Assumption(cause, "tariff.export_escalation", 0.0, words)


def _rows(before: Document, study: Study, typed: Collection[str]) -> Iterator[Assumption]:
    """An array that is mounted anew, or outgrows one row, has the shade that is usual for what it has become."""
    old, array = before["array"], study.array
    for name in ("tracking", "surface"):
        if f"array.{name}" not in typed or old[name] == getattr(array, name):
            continue
        words = _("The shade between rows is as usual for this mounting")
        if array.row_shading is False or (array.row_shading and name == "surface"):
            yield Assumption(f"array.{name}", "array.row_shading", None, words)
        if array.tracking == "one_axis" and array.max_angle_deg is None:
            yield Assumption(f"array.{name}", "array.max_angle_deg", USUAL_ANGLE_LIMIT_DEG, words)
    has_outgrown = (old["power_kwp"] or 0) <= ONE_ROW_KWP < (array.power_kwp or 0)
    if "array.power_kwp" in typed and has_outgrown and array.surface == "single_row" and array.row_shading is None:
        yield Assumption(
            "array.power_kwp", "array.surface", "ground", _("Taken to stand in rows, which shade each other")
        )


def _unit_of_demand(before: Document, after: Document, typed: Collection[str]) -> Iterator[Assumption]:
    """A utility whose bills state the peak in kVA charges by the kVA. Only the first price given decides."""
    causes = [key for key in typed if key.startswith("tariff.demand_rates.") and key.endswith(".price")]
    if not causes or any(row["price"] for row in before["tariff"]["demand_rates"]):
        return
    if (
        after["tariff"]["demand_unit"] == "kw"
        and any(after["bills"]["peak_kva"])
        and not any(after["bills"]["peak_kw"])
    ):
        yield Assumption(min(causes), "tariff.demand_unit", "kva", _("Taken as a price per kVA, as on the bills"))


def _costs_of_parts(study: Study, typed: Collection[str]) -> Iterator[Assumption]:
    """A part that is switched on must not look free."""
    for cause in ("battery.enabled", "genset.enabled"):
        if cause not in typed:
            continue
        values, words = {}, _("Its sample costs were added to the Cost Analysis")
        if cause == "battery.enabled" and study.has_battery:
            values = additions.for_battery(study)
            # Only a battery that is new to the study: one switched off and on again keeps its strategy.
            if values and additions.plan_for_battery(study):
                values |= additions.PLANNED_BATTERY
                words = _("Its sample costs were added, and it is run for the lowest bill")
        elif cause == "genset.enabled" and study.has_genset:
            values = additions.for_genset(study)
        yield from (Assumption(cause, key, value, words) for key, value in values.items())


def _side_of_array(before: Document, study: Study, typed: Collection[str]) -> Iterator[Assumption]:
    """On grid, the one inverter that is left is the array's."""
    cause = "array.coupling"
    if cause in typed and study.has_grid and (before["array"]["coupling"], study.array.coupling) == ("ac", "dc"):
        words = _("The battery now shares the array's inverter")
        yield from (Assumption(cause, key, value, words) for key, value in to_dc_side(study).items() if key != cause)


def _purchase_of_genset(study: Study, typed: Collection[str]) -> Iterator[Assumption]:
    """A genset that the site turns out not to have must not look free."""
    if "genset.is_owned" not in typed or not study.has_genset or study.owns_genset:
        return
    rows = [row for row in study.costs.initial if row.per == "genset_kw" and row.quantity == 0]
    values = {f"costs.initial.{row.id}.quantity": 1.0 for row in rows} or additions.for_genset_purchase(study)
    words = _("Its purchase is counted on the Cost Analysis")
    yield from (Assumption("genset.is_owned", key, value, words) for key, value in values.items())


def _size_of_owned_genset(study: Study, typed: Collection[str]) -> Iterator[Assumption]:
    """The site's genset is the one that was typed for the base case, and not one that we sized."""
    genset, today = study.genset, study.base_case
    if "genset.is_owned" not in typed or "genset.power_kw" in typed or not study.shares_genset:
        return
    is_ours = genset.power_kw_origin or genset.power_kw in (None, study.optimiser.last_search.genset_kw)
    if is_ours and today.power_kw not in (None, genset.power_kw) and not today.power_kw_origin:
        words = _("Its capacity is the one typed for the base case")
        yield Assumption("genset.is_owned", "genset.power_kw", today.power_kw, words)


def _friction_of_pipe(before: Document, study: Study, typed: Collection[str]) -> Iterator[Assumption]:
    """The usual share stood for a pipe that was not described."""
    cause, is_first = "pump.pipe_length_m", not before["pump"]["pipe_length_m"]
    if cause in typed and is_first and study.pump.pipe_length_m and study.pump.friction == USUAL_FRICTION:
        yield Assumption(cause, "pump.friction", None, _("The pipe's own friction takes the place of the usual share"))


def currency_reading(study: Study, key: str, text: str) -> str:
    """A price typed from a local bill must not pass unnoticed for dollars."""
    if not key.startswith(PRICES_FROM_BILLS) or not schema().spec(key).is_money or not text.strip():
        return ""
    local = proposed_currency(study)
    if study.finance.currency != "USD" or not local or "USD" in text.upper() or "$" in text:
        return ""
    return _("Read as US dollars. To type {currency}, first convert the project on the Cost Analysis").format(
        currency=local
    )


def _times_of_loads(before: Document, after: Document, typed: Collection[str]) -> Iterator[Assumption]:
    """A choice that already went against the load's hours is the user's own, and stays."""
    old_loads = {load["id"]: load for load in before["loads"]}
    for load in after["loads"]:
        row, old = f"loads.{load['id']}", old_loads.get(load["id"])
        causes = [key for key in (f"{row}.start_hour", f"{row}.hours_per_day") if key in typed]
        # A new row runs for 24 hours until others are typed, which says nothing of it.
        was_timed = old and old["hours_per_day"] < 24
        followed = correlation_of(old["start_hour"], old["hours_per_day"]) if old and was_timed else "negative"
        follows = correlation_of(load["start_hour"], load["hours_per_day"])
        is_told = follows != "zero" or f"{row}.hours_per_day" in causes
        if causes and is_told and load["correlation"] == followed != follows:
            words = {
                "positive": _("Taken as a daytime load"),
                "zero": _("Taken as a constant load"),
                "negative": _("No longer taken as a daytime load"),
            }
            yield Assumption(causes[0], f"{row}.correlation", follows, words[follows])


def _energy_of_load(before: Document, after: Document, typed: Collection[str]) -> Iterator[Assumption]:
    """A site uses as much whether a daily shape or a kind of building gives its hours."""
    old_key, key = (ENERGY_OF_SOURCE.get(document["demand"]["source"]) for document in (before, after))
    if "demand.source" not in typed or not old_key or not key or get(before, old_key + ORIGIN):
        return

    def kwh_d(document: Document, values: dict[str, float]) -> float:
        return Outline(Study.without_series(document).with_inputs({"added_loads": [], **values})).load_kwh_d

    if not kwh_d(after, {}) and (used := kwh_d(before, {})) and (for_one := kwh_d(after, {key: 1.0})):
        words = _("The year's energy is kept")
        yield Assumption("demand.source", key, significant(used / for_one, 5), words)


def _figures_of_chemistry(before: Document, after: Document, typed: Collection[str]) -> Iterator[Assumption]:
    """Lead-acid must not keep lithium's figures. One below the old type's usual figure is the user's own caution."""
    cause = "battery.chemistry"
    if cause not in typed:
        return
    old, new = (TYPICAL_BATTERIES[document["battery"]["chemistry"]] for document in (before, after))
    words = _("Its efficiency and depth of discharge followed the type: check them against the datasheet")
    for name in ("efficiency", "max_depth_of_discharge"):
        value = after["battery"][name]
        follows = value == old[name] != new[name] or value > old[name] > new[name]
        if follows and f"battery.{name}" not in typed:
            yield Assumption(cause, f"battery.{name}", new[name], words)


def _place_of_battery(before: Document, after: Document, typed: Collection[str]) -> Iterator[Assumption]:
    causes, key = [key for key in MAKES_A_HOME_BATTERY if key in typed], "battery.temperature_c"
    if not causes:
        return
    old, new = (Study.without_series(document) for document in (before, after))
    was_at_home, temperature_c = old.has_battery and old.is_home, new.battery.temperature_c
    if new.has_battery and new.is_home and not was_at_home and temperature_c is None:
        words = _("A home's battery is taken to stand indoors, at {temperature_c:g} °C").format(temperature_c=INDOORS_C)
        yield Assumption(causes[0], key, INDOORS_C, words)
    elif was_at_home and not new.is_home and temperature_c == INDOORS_C:
        yield Assumption(causes[0], key, None, _("The battery is no longer taken to stand indoors"))
