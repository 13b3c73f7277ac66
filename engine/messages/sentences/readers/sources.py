"""Where a climate, a load or a table came from, and how far a climate can be trusted."""

from engine.messages.marks import Sentences, _

SENTENCES: Sentences = {
    "source_named": _("{source}, {name}"),
    # Climates.
    "source_built_in": _("Built-in world climate, from NASA GLDAS and MERRA-2"),
    "source_station": _("Monthly means of the typical year at {name}, from {publisher}"),
    "source_weather_file": _("{format} weather file"),
    "source_weather_table": _("Weather table"),
    "source_month_table": _("Monthly table"),
    "source_power_climatology": _("NASA POWER climatology"),
    "source_power_monthly": _("NASA POWER monthly data"),
    "source_power_daily": _("NASA POWER daily data"),
    "source_power_hourly": _("NASA POWER hourly data"),
    "source_pvgis_monthly": _("PVGIS monthly radiation"),
    "source_pvgis_hourly": _("PVGIS hourly data"),
    "source_pvgis_typical": _("PVGIS typical year"),
    # Loads.
    "source_appliances": _("Appliance list"),
    "source_bills": _("Twelve bills"),
    "source_daily_totals": _("Daily totals"),
    "source_typical_day": _("A typical day"),
    "source_load_series": _("Load series of {count:,} values"),
    "source_meter": _("Meter readings"),
    "source_meter_format": _("{format} meter readings"),
    # The rest.
    "source_prices": _("A year of prices"),
    "source_output": _("Hourly output of {rated_kwp:g} kWp"),
    "source_makers_output": _("{maker} output of {rated_kwp:g} kWp"),
    "source_pump_point": _("A pump's table of one point"),
    "source_pump_table": _("A pump's table of {count} points"),
    "source_terrain": _("PVGIS terrain"),
    "source_skyline": _("Table of azimuths and heights"),
    "source_heights": _("List of heights"),
    "source_urdb": _("URDB"),
    # A climate's uncertainty.
    "uncertain_built_in": _(
        "At 22 stations worldwide it is off on average by 5% in yearly irradiation (8% in a month) and by 0.7 °C in "
        "yearly temperature (1.5 °C in a month). Mountains and coasts can be off by 20% or more."
    ),
    "uncertain_extrapolated": _(
        "It is extrapolated from larger lands. At 13 US island and coastal stations like this it is off on average "
        "by 12% in yearly irradiation (at worst 68%) and 2.6 °C in a month. Not checked at the poles."
    ),
    "uncertain_monsoons": _(
        "The months' temperatures follow the sun and know nothing of monsoons, so a rainy season can be several "
        "degrees too warm and the dry months before it too cool."
    ),
    "uncertain_station": _(
        "A typical year of a station {distance_km:.0f} km away, whose irradiation may be modelled rather than "
        "measured. It fits less well if the site is at another height or nearer the sea."
    ),
    "uncertain_one_year": _(
        "One year of hours, typical or actual: any other year differs, and the irradiation may be modelled."
    ),
    "uncertain_own_figures": _("The file's own figures, whose origin and accuracy are not known."),
    "uncertain_power": _(
        "Satellite and model means over a grid cell tens of kilometres wide, blind to local cloud and height."
    ),
    "uncertain_pvgis": _(
        "Satellite or reanalysis estimates, not ground measurements; least sure in mountains, snow and on coasts."
    ),
    # Pfeifroth et al. 2024, Earth System Science Data 16, 5243.
    "uncertain_sarah_3": _(
        "Satellite estimates, whose monthly means are published as about 5 W/m² (0.12 kWh/m² a day) off at stations."
    ),
}
