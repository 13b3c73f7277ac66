"""What the monthly method leaves out of this study, said beside the headline."""

from django.utils.translation import gettext as _

from engine import Study
from pvproject.phrases import listed


def method_note(study: Study, was_switched: bool) -> str:
    """A monthly study always has it. An hourly one has it just after the switch, to explain why its results moved."""
    if study.method == "hourly" and not was_switched:
        return ""
    missed = listed(_ignored(study.hour_by_hour()))
    if study.method == "hourly":
        return _("Now worked out hour by hour. This counts what the RETScreen method ignores: {inputs}.").format(
            inputs=missed
        )
    return _("The RETScreen method works by the month, so it ignores {inputs}. The hourly method counts them.").format(
        inputs=missed
    )


def _ignored(hourly: Study) -> list[str]:
    if hourly.has_pump:
        applies = {
            _("runs of dull days"): True,
            _("the size of the tank"): hourly.may_have_tank,
            _("how the pump runs in weak sun"): True,
        }
    elif hourly.is_solar_farm:
        applies = {
            _("sale prices by time of day"): True,
            _("the battery"): hourly.has_battery,
            _("the export limit"): hourly.grid.export_limit_kw is not None,
            _("inverter clipping"): True,
        }
    elif hourly.has_grid:
        applies = {
            _("self-consumption"): hourly.finance.export_price_per_kwh is None,
            _("how sun and load match in each hour"): hourly.finance.export_price_per_kwh is not None,
            _("the tariff"): hourly.uses_tariff,
            _("the battery"): hourly.has_battery,
            _("power cuts"): hourly.has_cuts,
            _("the export limit"): hourly.grid.export_limit_kw is not None,
            _("inverter clipping"): True,
        }
    else:
        applies = {
            _("how sun and load match in each hour"): True,
            _("limits on power"): True,
            _("battery fade"): hourly.battery.fade > 0,
            _("the later expansion"): hourly.expands,
            _("the genset's dispatch and reserve"): hourly.has_genset,
        }
    return [words for words, is_used in applies.items() if is_used]
