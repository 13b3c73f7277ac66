"""The crops, and the weather that sets their need for water."""

from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _

from engine.readers import has, named_month
from pvproject.phrases import Phrase
from pvproject.sheets.declaring import when
from pvproject.sheets.declaring.layout import Figure, Input, Months, Output, Rows, Section
from pvproject.sheets.declaring.result_charts import Plot, by_month
from pvproject.sheets.declaring.state import State

CROPS = {
    "vegetables": _("Small vegetables"),
    "tomato": _("Tomatoes"),
    "pepper": _("Peppers"),
    "onion": _("Onions"),
    "potato": _("Potatoes"),
    "melon": _("Melons"),
    "green_beans": _("Green beans"),
    "dry_beans": _("Dry beans and pulses"),
    "maize": _("Maize"),
    "wheat": _("Wheat or barley"),
    "groundnut": _("Groundnuts"),
    "cotton": _("Cotton"),
    "alfalfa": _("Alfalfa"),
    "sugar_cane": _("Sugar cane"),
    "banana": _("Bananas"),
    "citrus": _("Citrus"),
    "olive": _("Olives"),
    "date_palm": _("Date palms"),
    "grapes": _("Table grapes"),
}
METHODS = {"drip": _("Drip"), "sprinkler": _("Sprinkler"), "surface": _("Surface")}
SETTINGS = {"inland": _("Inland"), "arid": _("Inland and arid"), "coast": _("On the coast")}
TIMINGS = {"daytime": _("Evenly, 06:00 to 18:00"), "with_the_sun": _("With the sun (irrigation)")}

has_crops = when.all_of(when.pumping, when.is_set("crops"))
lists_water = when.all_of(when.pumping, when.any_of(when.is_set("water_uses"), when.unused("crops")))
irrigates = when.is_set("irrigates")

CROP_ROWS = Rows(
    _("Crops to irrigate"),
    "crops",
    [
        Input("crops.*.name", _("Field")),
        Input("crops.*.kind", _("Crop"), choices=CROPS),
        Input("crops.*.area_ha", _("Area"), "ha"),
        Input("crops.*.planting_month", _("Planted"), choices=dict(MONTHS), also_read=named_month),
        Input("crops.*.season_days", _("Season"), "days", follows="water.crops.*.season_days"),
        Input("crops.*.peak_coefficient", _("Peak Kc"), follows="water.crops.*.peak_coefficient"),
        Input(
            "crops.*.method",
            _("Watered by"),
            choices=METHODS,
            also_read=lambda text: "sprinkler" if has("pivo", text) else None,
        ),
        Input("crops.*.efficiency", _("Efficiency"), "%", follows="water.crops.*.efficiency"),
        Output(
            "water.crops.*.m3",
            _("Water"),
            "m³/yr",
            _("Area × (Kc × reference evapotranspiration − useful rain) ÷ efficiency, over the season (FAO-56)."),
            total="water.crops_m3",
            digits=0,
        ),
    ],
    add=_("Add a crop"),
    note=_(
        "One row for each planting, from the first of its month. Kc, the crop coefficient, is the crop's use of water "
        "as a share of that of grass. Efficiency is the share of the water pumped that reaches the roots. "
        "Empty cells take typical values."
    ),
    when=when.pumping,
    folded=when.unused("crops"),
    leading=["kind", "area_ha", "planting_month", "m3"],
    manual="irrigation#the-crops-need",
)
FIELD = Section(
    _("The field"),
    [
        Input("irrigation.setting", _("Setting"), "", _("For the air's dryness"), choices=SETTINGS, when=has_crops),
        Input("irrigation.altitude_m", _("Altitude"), "m", when=has_crops),
        Input("irrigation.wind_m_s", _("Mean wind"), "m/s", _("At 2 m. Where not known, 2"), when=has_crops),
        Input(
            "irrigation.soil_days",
            _("Water held by the soil"),
            "days",
            _("Of the need: about 1 in sand, 2 to 4 in loam"),
            when=when.hourly,
        ),
    ],
    when=when.any_of(has_crops, when.all_of(irrigates, when.hourly)),
    leading=[],
    manual="irrigation#running-with-the-sun",
)


def _yearly_rain(state: State) -> str:
    return _("{rain} mm of rain a year").format(rain=state.numbers.rounded(state.value("water.rain_mm"), 0))


CROP_MONTHS = Months(
    _("Rain and evaporation"),
    [
        Input("irrigation.rain_mm", _("Rain"), "mm", total="water.rain_mm", also_headed="^(?:rain|precip)"),
        Input("irrigation.reference_mm_d", _("A station's ETo, if known"), "mm/d"),
        Output(
            "water.monthly.reference_mm_d",
            _("ETo in use"),
            "mm/d",
            _("The station's, or else FAO-56's Penman-Monteith equation on the site's sun and temperature."),
            total="water.reference_mm_d",
            digits=2,
        ),
        Output(
            "water.monthly.useful_rain_mm",
            _("Useful rain"),
            "mm",
            Phrase(_("{light} × rain − 10 mm or, above 75 mm, {heavy} × rain − 25 mm."), light=0.6, heavy=0.8),
            digits=0,
        ),
        Output(
            "water.monthly.crops_m3_d",
            _("Irrigation need"),
            "m³/d",
            _("The water to be pumped for all the crops, on the month's mean day."),
            total="water.crops_m3_d",
        ),
    ],
    note=_("ETo, the reference evapotranspiration, is the water that well-watered grass uses."),
    when=has_crops,
    folded=lambda study: set(study.irrigation.reference_mm_d) == {None},
    prints_folded=True,
    in_brief=_yearly_rain,
    manual="irrigation#reference-evapotranspiration",
)
NEED_CHART = Figure(
    _("Water needed"), by_month("m³/d", Plot("demand.monthly.water_m3_d", _("Need"), "blue")), when=has_crops
)
