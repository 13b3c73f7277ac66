"""The assumptions that this release corrects: those that reach a stored project unasked, and those that wait."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.study import USUAL_FRICTION, schema
from pvproject.sheets.declaring.layout import Text


@dataclass(frozen=True)
class NewKey:
    """An input that earlier releases lacked, so that a stored study takes its default."""

    words: Text
    former_value: Any  # with which it changes nothing


@dataclass(frozen=True)
class Correction:
    """A stored value that is only there because it was once the default."""

    words: Text
    applies: Callable[[Study], bool]
    # Empty where only the owner knows the right value, who is then shown its cell.
    inputs: dict[str, Any] = field(default_factory=dict)


def _defaults(*keys: str) -> dict[str, Any]:
    return {key: schema().spec(key).default for key in keys}


ARITHMETIC = "arithmetic"  # the cause of whatever the new keys do not explain
# The causes of a net present value that is now withheld.
NO_DEMAND, FREE_EXPANSION = "no_demand", "free_expansion"
NEW_KEYS: dict[str, NewKey] = {
    "inverter.standby": NewKey(_("An inverter on a battery draws a little power in every hour."), 0.0),
    "battery.foresight": NewKey(_("The battery is run on forecasts, and does not know the future."), "perfect"),
    "battery.heeds_wear": NewKey(_("The battery does not cycle for less than the wear that it causes."), False),
    "site.time_zone": NewKey(_("The tariff's periods and the hours of use follow the site's summer time."), None),
    "demand.variation": NewKey(_("The load varies from day to day and from hour to hour, as real ones do."), 0.0),
    "genset.load_reserve": NewKey(_("The gensets and the battery hold a reserve for a rise in the load."), 0.0),
    "genset.pv_reserve": NewKey(_("The gensets and the battery hold a reserve for passing cloud."), 0.0),
    "array.snow": NewKey(_("Snow lies on the modules in cold months."), False),
}
# Those that are new even to a project which had the first corrections (`Upgrade.had_first_corrections`).
LATER_KEYS = ("battery.heeds_wear", "genset.load_reserve", "genset.pv_reserve")
# By the key of the cell that each concerns.
CORRECTIONS = {
    "method": Correction(
        _("Work it out hour by hour, in place of month by month."),
        lambda study: study.method == "monthly",
        _defaults("method"),
    ),
    "array.degradation": Correction(
        _("Let the array lose 0.5% of its output each year."),
        lambda study: not study.array.degradation,
        _defaults("array.degradation"),
    ),
    "array.row_shading": Correction(
        _("Count the shade between rows, which trackers, flat roofs and fields have."),
        lambda study: study.array.row_shading is False and study.array.usually_has_rows and not study.series.array,
        _defaults("array.row_shading"),
    ),
    "array.max_angle_deg": Correction(
        _("Let the trackers turn no further than 45°."),
        lambda study: study.array.tracking == "one_axis" and study.array.max_angle_deg is None,
        _defaults("array.max_angle_deg"),
    ),
    "pump.friction": Correction(
        _("Count the pipe's own friction alone, without the usual 10% on top."),
        lambda study: study.has_pump and study.pump.pipe_length_m > 0 and study.pump.friction == USUAL_FRICTION,
        _defaults("pump.friction"),
    ),
    "battery.fade": Correction(
        _("Let the battery lose a fifth of its capacity over its life."),
        lambda study: study.has_battery and not study.battery.fade and study.battery.chemistry != "ideal",
        _defaults("battery.fade"),
    ),
    "genset.no_load_fuel": Correction(
        _("Count the fuel that the genset burns at light load."),
        lambda study: study.has_genset and not study.genset.no_load_fuel,
        _defaults("genset.no_load_fuel", "genset.min_load"),
    ),
    "base_case.no_load_fuel": Correction(
        _("Count the fuel that the base case's genset burns at light load."),
        lambda study: study.simulates_base_case and not study.base_case.no_load_fuel,
        _defaults("base_case.no_load_fuel", "base_case.min_load"),
    ),
    "costs.salvage": Correction(
        _("Credit the life that is left in the equipment at the end."),
        lambda study: bool(study.costs.periodic) and not study.costs.salvage,
        _defaults("costs.salvage"),
    ),
    "finance.export_price_per_kwh": Correction(
        _("Exports earn the full price of the electricity that is bought. Few suppliers pay that."),
        lambda study: study.has_grid and study.has_loads and study.finance.export_price_per_kwh is None,
    ),
    "finance.debt_rate": Correction(
        _("The loan bears no interest."), lambda study: bool(study.finance.debt_ratio) and not study.finance.debt_rate
    ),
    "genset.fuel_price": Correction(
        _("The genset's fuel is free."), lambda study: study.has_genset and not study.genset_fuel_price
    ),
    "irrigation.rain_mm.0": Correction(
        _("No rain is counted, so the crops seem to need more pumping than they do."),
        lambda study: study.irrigates and not any(study.irrigation.rain_mm),
    ),
    "finance.inflation": Correction(
        _("Prices never rise, though the discount rate is taken to include inflation."),
        lambda study: not study.finance.inflation and not study.finance.energy_escalation,
    ),
}


def held_back(study: Study) -> dict[str, Correction]:
    return {key: correction for key, correction in CORRECTIONS.items() if correction.applies(study)}
