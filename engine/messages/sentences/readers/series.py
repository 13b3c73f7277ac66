"""What is said of a year of weather, load or output, and of its dates and times."""

from engine.messages.marks import Sentences, _, ngettext

SENTENCES: Sentences = {
    # Dates and times.
    "row_has_no_date": _("The row “{row}” has no date"),
    "not_a_date": _("“{text}” is not a date"),
    "not_a_time": _("“{text}” is not a time of day"),
    "date_invalid": _("A record has no valid date and time (year {year:g}, month {month:g}, day {day:g})"),
    "time_invalid": _("Record {record} has no valid time of day"),
    "hour_invalid": _("An hour of the day is missing, or is not between 0 and 24"),
    "offsets_mixed": _("Some time stamps have an offset from UTC and some do not"),
    "one_time_stamp": _("Every record has the same time stamp"),
    "not_a_year_of_values": ngettext(
        "The file has {count:,} value and no time stamp: a year needs 8,760 (hourly), 17,520 (half-hourly) or 35,040 "
        "(quarter-hourly)",
        "The file has {count:,} values and no time stamps: a year needs 8,760 (hourly), 17,520 (half-hourly) or 35,040 "
        "(quarter-hourly)",
    ),
    "starts_at_midnight": _("The first value is taken to start at midnight on 1 January."),
    "leap_day_left_out": _("29 February is left out."),
    "summer_time_removed": _("The clock changes for summer time: those hours are moved back to standard time."),
    "stamps_are_ends": _("Each time stamp is taken as the end of its interval."),
    "times_moved": _("The times are moved from {zone} to {site_zone}."),
    "times_moved_and_rounded": _(
        "The times are moved from {zone} to {site_zone}, to the nearest whole hour ({shift_h:+} h)."
    ),
    "daylight_misfits_zone": _("The daylight does not fit the file's time zone: hours are moved by {shift_h:+} h."),
    "zone_from_daylight": _("The file names no time zone: its daylight fits {zone} when moved by {shift_h:+} h."),
    "times_not_local": _("The times are not local: they are moved by {shift_h:+} h to put noon at midday."),
    "times_kept_in_utc": _("The times are in UTC and are kept so: choose the site's time zone if it differs."),
    "first_day_assumed": _(
        "The file gives no year: no weekend shows in its values, so 1 January is taken to be a {day}."
    ),
    "first_day_from_weekends": _(
        "The file gives no year: from where its weekends fall, 1 January is taken to be a {day}."
    ),
    "days_moved": _("Days are moved by up to three, so that weekdays land on those of a year that starts on a Monday."),
    # Gaps and years.
    "part_of_year": _("The file covers only part of a year: it lacks figures for {months:months}"),
    "part_of_year_fillable": _(
        "The file covers only part of a year: it lacks figures for {months:months}. They can be filled from the rest"
    ),
    "filled_with_mean_week": ngettext(
        "{count:,} missing hour is filled with the mean week, which ignores the seasons.",
        "{count:,} missing hours are filled with the mean week, which ignores the seasons.",
    ),
    "filled_with_mean_day": ngettext(
        "{count:,} missing hour is filled with the mean day, which ignores the seasons.",
        "{count:,} missing hours are filled with the mean day, which ignores the seasons.",
    ),
    "hours_filled": _("“{label}” is missing in {count:,} of the hours, which are filled from the days around."),
    "too_many_gaps": _("“{label}” has too many gaps and is left out."),
    "irradiation_gaps": _("Missing irradiation in {count:,} of the records is left out of the means."),
    "days_skipped": _("The file skips {count:,} of its days."),
    "month_repeated": _("The table gives a month more than once: keep one value for each month, or for each year's"),
    "means_of_years": _("The months are means over the years {first:.0f} to {last:.0f}."),
    "means_of_table_years": _("The months are means over the table's years."),
    "typical_months": _(
        "The months are means over the years {first} to {last}. The hours are those of each month's most typical year, "
        "scaled to that mean."
    ),
    "typical_year": _("Of the years {first} to {last}, {year} is nearest the mean, and is scaled to it."),
    "latest_year_used": _("The file spans more than a year: the latest reading of each hour of the year is used."),
    "register_subtracted": _("The values only ever rise, so they are taken as a meter's register and subtracted."),
    "register_without_stamps": _(
        "The values only ever rise, like a meter's register: give the load in each step, or time stamps"
    ),
    # Weather.
    "not_weather": _(
        "The file is not a weather format that is known here (EPW, TMY2, TMY3, PVGIS, NASA POWER), a table of weather "
        "with time stamps, nor a table with the twelve months down or across"
    ),
    "json_not_weather": _("The JSON holds no series of climate data"),
    "no_ghi": _("The file has no irradiation on a horizontal surface (GHI)"),
    "ghi_all_zero": _("The file has no irradiation on a horizontal surface (GHI): every value is zero"),
    "ghi_not_among": _(
        "The file has no irradiation on a horizontal surface (GHI) that is named as such. It has {names:quoted}"
    ),
    "power_no_ghi": _("The file has no irradiation on a horizontal surface (GHI): at NASA POWER, ask for {parameter}"),
    "pvgis_no_ghi": _(
        "The file has no irradiation on a horizontal surface (GHI): at PVGIS, download a TMY, or monthly data with "
        "“Global horizontal irradiation” ticked"
    ),
    "pvgis_on_a_slope": _(
        "The file has no irradiation on a horizontal surface (GHI), only on a slope of {slope_deg:g}°: at PVGIS, "
        "download a TMY, or hourly data at a slope of 0"
    ),
    "pvgis_tilted": _(
        "The file has no irradiation on a horizontal surface (GHI), only on a tilted or tracking plane: at PVGIS, "
        "download a TMY, or hourly data at a slope of 0"
    ),
    "dates_invalid": _("The table has a row with no valid date"),
    "several_places": _("The file holds several places: download a single point, with each date once"),
    "position_out_of_range": _("The file gives “{label}” as {angle:g}, which is not between -{limit} and {limit}"),
    "ghi_impossible": _("The irradiation is not between 0 and 14 kWh/m² a day in {months:months}"),
    "taken_as_horizontal": _("“{name}” is taken as irradiation on a horizontal surface."),
    "ghi_from_beam": _("The file has no GHI, so it is worked out from the beam and diffuse irradiance."),
    "beam_not_hourly": _("GHI can be worked out from beam and diffuse only if they are given for every hour"),
    "beam_needs_latitude": _(
        "The file has beam and diffuse irradiance but no latitude, which is needed to add them: enter it"
    ),
    "irradiation_cumulative": _(
        "The irradiation adds up through each day, so each value is taken less the one before."
    ),
    "nights_dark": _("The nights have no readings, and are taken as dark."),
    "averaged_to_hours": _("Records less than an hour apart are averaged to hours."),
    "no_air_temperature": _("The data have no mean air temperature."),
    "air_temperature_left_out": _(
        "The air temperature is left out, as it is missing or impossible in {months:months}."
    ),
    "diffuse_left_out": _("The diffuse irradiation is left out, as it is missing or impossible in {months:months}."),
    "built_in_climate_used": _("The built-in climate is used instead. {cause}"),
    "built_in_climate_rough": _("The built-in climate has little data here, so it is only a rough estimate."),
    # An array's output.
    "not_array_output": _("The file is not a year of an array's output, with a row for each hour"),
    "output_too_coarse": _("The values are {step_h:g hours} apart: export the output hour by hour"),
    "not_metered_output": _("The file has no row for each day, or for each of three months or more"),
    "not_by_day_or_month": _("The rows are not hours, days or months: export the output by one of those"),
    "period_repeated": _("A day or a month has several rows: export the whole plant's output, with one row for each"),
    "when_meter_was_read": _("The figures are a meter's running total: say when in each month it was read"),
    "outer_zeros_left_out": _(
        "The zeros before the first output and after the last are left out. Empty any month in which the plant "
        "started, or that was not yet over."
    ),
    "thin_months_left_out": _("Too many days are missing in {months:months}, so those figures are left out."),
    "missing_days_filled": _("The few days that are missing in {months:months} are taken as their month's mean."),
    "no_whole_month": _("The file covers no whole month"),
    "twelve_of_many_months": _(
        "The file covers {count} months, of which twelve are taken. Set their year of operation."
    ),
    "irradiation_taken_as_level": _(
        "The irradiation is taken as that on level ground. Leave its column out if the sensor slopes with the modules."
    ),
    "output_zero": _("The output is zero all year"),
    "rated_size_assumed": _("The file gives no rated size. Its values look like those of 1 kWp, and are taken so."),
    "rated_size_needed": _("The file does not give the array's rated size: enter it in kWp"),
    "output_taken_as_dc": _(
        "The file does not say where the output is measured: it is taken to be before the inverter."
    ),
    "inverter_efficiency_needed": _(
        "The file has only AC output. Enter the efficiency of its inverter, so that this loss is not counted twice"
    ),
    "output_is_ac": _(
        "The output is AC, so it is divided by an inverter efficiency of {percent:g}%. What that inverter clipped "
        "stays lost."
    ),
    "peak_impossible": _(
        "A peak of {peak_kw:,.4g} kW is impossible for {rated_kwp:g} kWp: check the unit and the rated size"
    ),
    "output_at_night": _("The values do not fall to zero at night, so they are not an array's output"),
    "yield_unusual": _("{kwh_per_kwp:,.0f} kWh a year for each kWp is unusual: check the unit and the rated size."),
    # Prices.
    "not_prices": _("The file is not a year of prices, with a row for each hour, half hour or quarter hour"),
    "prices_too_coarse": _("The prices are {step_h:g hours} apart: give one at least every hour"),
    "price_too_large": _("A price is impossibly large"),
    "several_price_series": _("The file holds several series of prices, {names:quoted}: choose one"),
    "rate_needed": _("The prices are in {listed} and the project is in {own}: enter the exchange rate"),
    # Loads.
    "not_loads": _(
        "The file is neither a load series, a typical day, twelve bills, nor an appliance list with headings such as "
        "Appliance, Power W and Hours"
    ),
    "values_across_row": _("The values run across one row: put them down a column"),
    "no_readings": _("The file has no usable readings of electricity used"),
    "only_other_readings": _("The file has no usable readings of electricity used, only {names:quoted}"),
    "several_series": _("The file holds several series, {names:quoted}: choose one, or add them"),
    "readings_added": _("These readings are added together: {names:quoted}."),
    "site_exports": _("The site also exports, so what it imports is less than its load by what it generates and uses."),
    "load_from_balance": _("The load is what the site imports, and what it generates and does not export."),
    "load_never_positive": _("The load is never above zero: give consumption as positive figures"),
    "negative_loads": _("Negative values, {count:,} in all, are taken as no load."),
    "spikes_left_out": _(
        "Readings over {ratio} times the usual peak, {count:,} in all, are taken as faults and left out."
    ),
    "load_too_large": _("The load is impossibly large"),
    "load_zero": _("The load is zero all year"),
    "readings_too_coarse": _(
        "The readings are {step_h:g hours} apart: a load series needs one at least every hour. Twelve monthly totals "
        "can be read too"
    ),
    "stamps_shared": _("Many readings share a time stamp: give one meter's readings, each with its time of day"),
    "dates_shared": _("Many readings share a date: give each its time of day, or give one total for each day"),
    "rows_repeat": _("Most rows are repeated: say whether they are copies, or like meters or inverters to be added"),
    "multiplier_unclear": _("The meter has a multiplier of {factor:g}: say whether the figures already include it"),
    "repeats_averaged": _("Readings that repeat a time stamp, {count:,} in all, are averaged."),
    "daily_totals_as_bills": _("The file has only a total for each day, so it gives each month's energy, as bills do."),
    "day_in_shares": _("The day gives shares and no energy: give kW or kWh for each hour"),
    "day_has_gap": _("The typical day has a gap: give a value for each of its hours"),
    "values_as_one_day": _("The {count} values are taken as one day, from midnight."),
    "one_day_for_all": _("The one day stands for every day of the year, which ignores weekends and seasons."),
    "days_ignore_weekends": _("The typical days stand for the whole year, which ignores weekends."),
    "days_ignore_seasons": _("The typical days stand for the whole year, which ignores the seasons."),
    "too_many_series": _("The file holds more than {most} series of readings: give one site's"),
    "green_button_invalid": _("The Green Button file has a start, a time zone or a multiplier that is not valid"),
    "green_button_in_wh": _("The file states no unit: its values are taken as Wh, as is usual in Green Button."),
    "nem13": _("A NEM13 file holds only a meter's totals: ask for NEM12, or give twelve monthly totals"),
    "nem12_interval_invalid": _("A NEM12 interval of “{text}” minutes is not valid"),
    "nem12_day_incomplete": _("The NEM12 day {day} does not have {count} values"),
    # Bills.
    "hours_level": _("Bills do not say when in the day energy is used, so each month's hours are level."),
    "bills_before_date": _("Each bill is taken to be for the days before its date."),
    "bill_period_invalid": _("A bill's period ends before it starts, or lasts over 200 days: check its dates"),
    "twelve_values_as_months": _("The twelve values are taken as January to December."),
    "bill_negative": _("A bill's energy is negative: give what was used, not the balance after exports"),
    "bill_impossible": _("A bill's peak is negative, or one of its figures is impossibly large"),
    "bill_energy_needed": _("Choose the column for “Energy used”, or those for its times of use"),
    "total_below_parts": _("“{name}” is less than its times of use, so it is not their total: choose what it is"),
    "times_of_use_left_out": _("The times of use add up to more than “{name}”, so they are left out."),
    "peaks_not_added": _("The bills are added, but not their peaks, which need not fall at the same time."),
    "bills_spread": _("Each bill is spread evenly over its days, to give calendar months."),
    "bills_averaged": _("A month that is billed in several years is their mean."),
}
