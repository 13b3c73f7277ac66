"""The figures by which a lender compares one solar farm with another."""

from django.utils.translation import gettext_lazy as _

from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Output, Section

PERFORMANCE = Section(
    _("The plant in figures"),
    [
        Output(
            "performance.dc_ac_ratio",
            _("Ratio of array to inverters (DC/AC)"),
            "",
            _("The array's nominal power ÷ the inverters' capacity."),
            digits=2,
        ),
        Output(
            "performance.open_plane_kwh_m2",
            _("Sun on the modules' front"),
            "kWh/m²",
            _("In a year, before any shade or loss."),
            when=when.own_array_model,
        ),
        Output(
            "performance.performance_ratio",
            _("Performance ratio"),
            "%",
            _("Energy delivered ÷ (nominal power × the sun on the modules' front). Light on their back raises it."),
            digits=1,
            when=when.own_array_model,
        ),
        Output(
            "performance.capacity_factor",
            _("Capacity factor (AC)"),
            "%",
            _("Energy delivered ÷ (the inverters' capacity × 8,760 hours)."),
            digits=1,
        ),
        Output(
            "performance.ground_ha",
            _("Ground that the rows take"),
            "ha",
            _("The array's area ÷ the ground cover ratio. Roads, fences and the substation need more."),
        ),
    ],
    when=when.solar_farm,
    place="side",
    manual="hourly#performance-ratio",
)
