"""What is said of a list of appliances, sites or customers, a pump's table, a skyline and a tariff."""

from engine.messages.marks import Sentences, _

SENTENCES: Sentences = {
    # Appliances.
    "no_appliances": _("The list has headings but no appliances"),
    "too_many_appliances": _("The list has more than {most} appliances"),
    "no_appliance_has_power": _("No row of the list gives a power"),
    "appliances_without_power": _("Left out for lack of a power: {names:quoted}."),
    "totals_left_out": _("Left out as totals: {names:quoted}."),
    "daytime_loads": _("Taken as daytime loads, from their start hours: {names:quoted}."),
    "hours_beyond_day": _("The hours of “{name}” add up to {hours:g}, which is more than a day"),
    "appliance_out_of_range": _("“{text}” under “{label}” for “{name}” is not a number from 0 to {high:,.0f}"),
    "current_unknown": _("“{text}” under “{label}” for “{name}” should be AC or DC"),
    "correlation_unknown": _(
        "“{text}” under “{label}” for “{name}” should be With the sun, Constant, or Night or on and off"
    ),
    "range_unclear": _("The list gives ranges such as “{text}”: choose which end to use, or give single figures"),
    "range_end_used": _("Each range is read by the choice “{choice}”."),
    "horsepower_at_shaft": _("A horsepower is taken as 746 W. That is at the shaft: the motor draws more."),
    "hours_from_energy": _("Missing hours a day are worked out from the daily energy."),
    "power_from_nameplate": _("The power is taken as volts times amperes, which overstates that of an AC motor."),
    "total_power_divided": _("The total power of each row is divided by its quantity."),
    "quantity_assumed": _("“Quantity” is not given: 1 is assumed."),
    "quantity_assumed_for": _("“Quantity” is not given for {names:quoted}: 1 is assumed."),
    "hours_assumed": _("“Hours a day” is not given: 24 hours are assumed, which may be far too many."),
    "hours_assumed_for": _(
        "“Hours a day” is not given for {names:quoted}: 24 hours are assumed, which may be far too many."
    ),
    "days_assumed": _("“Days a week” is not given: 7 are assumed."),
    "days_assumed_for": _("“Days a week” is not given for {names:quoted}: 7 are assumed."),
    "current_assumed": _("“AC or DC” is not given: AC is assumed."),
    "current_assumed_for": _("“AC or DC” is not given for {names:quoted}: AC is assumed."),
    "correlation_assumed": _("“When it runs” is not given: “Night or on and off” is assumed."),
    "correlation_assumed_for": _("“When it runs” is not given for {names:quoted}: “Night or on and off” is assumed."),
    # Sites.
    "no_sites": _("The list has no sites"),
    "too_many_sites": _("The list is too long: a programme holds at most {most} sites"),
    "read_without_headings": _(
        "The list has no headings, so its columns were taken by their order: check what each is."
    ),
    "coordinate_in_too_many_columns": _("A coordinate has at most three columns: degrees, minutes and seconds"),
    "one_coordinate_column": _("The list has a column for only one of latitude and longitude"),
    "no_place_column": _("No column is named as a town or as coordinates: choose which is what"),
    "demand_not_water": _("For a whole site, the demand must be water, such as m³ a day, not “{name}”"),
    "demand_not_energy": _("For a whole site, the demand must be energy, such as kWh a day, not “{name}”"),
    "site_name_too_long": _("A name holds at most 200 characters"),
    "site_demand_unusable": _("“{text}” is not a usable demand"),
    "one_coordinate": _("It has only one of latitude and longitude"),
    "coordinates_not_degrees": _(
        "Its coordinates are not a latitude and a longitude in degrees. From a GIS, export WGS 84"
    ),
    "site_count_invalid": _("The number of systems must be a whole number from 0 to {most:,}, not {number:g}"),
    # Customers.
    "customers_need_headings": _("The list needs headings, such as Class, How many and Each uses (kWh a day)"),
    "customer_class_count": _("The list must have 1 to {most} classes of customer"),
    "customers_incomplete": _("The number of customers or their use is missing in {count} of the rows: type it in."),
    "class_use_shared": _("“{name}” is taken as the whole class's use, and is shared among its customers."),
    "shape_unknown": _("“{text}” is not one of the daily shapes, so the evening peak is taken."),
    # A pump's table.
    "not_a_pump_table": _(
        "No table was found with headings for the head, the flow and the power (or the voltage and current)"
    ),
    "too_many_points": _("The table is too long: a pump's may have {most} points"),
    "lines_left_out": _("Lines without figures, {count} in all, are left out, such as “{line}”."),
    "points_left_out": _("Rows that lack a head, a power or a flow, {count} in all, are left out."),
    "no_whole_point": _("No row of the table has a head, a power and a flow"),
    "pump_input_needed": _("The table needs a column for the motor's electric input, or for its voltage and current"),
    "power_from_current": _("Where no power is given it is voltage × current, which holds for a DC supply only."),
    "figure_impossible": _("A figure under “{label}” is negative or far too large: check it and its unit"),
    "efficiency_impossible": _("With these units the pump would be {efficiency:.0%} efficient: check them"),
    # A skyline.
    "not_a_skyline": _("The file holds no skyline: it needs a column of azimuths and one of heights, in degrees"),
    "skyline_too_long": _("A skyline may have at most {most:,} lines"),
    "too_many_heights": _("A skyline may have at most {most} heights without their azimuths"),
    "no_heights": _("The file has no heights beside its azimuths"),
    "heights_missing": _("Some heights are missing"),
    "too_few_heights": _("A skyline needs at least two heights"),
    "height_impossible": _("“{text}” is not a height of up to 90 degrees"),
    "heights_below_level": _("Heights below the level are taken as 0."),
    "heights_at_equal_steps": _("With no azimuths, the heights are taken to be at equal steps, clockwise from north."),
    "azimuth_missing": _("A height has no azimuth"),
    "azimuths_beyond_circle": _("The azimuths go round more than once: they must be 0 to 360, or −180 to 180"),
    "azimuth_zero_unclear": _("Some azimuths are negative: choose where 0 is"),
    "azimuths_left_out": _("Azimuths with no height are left out: {count} of them."),
    "skyline_gap": _("The heights leave a gap of {gap_deg:g}°, across which the skyline is drawn straight."),
    # A tariff. A `field` is named as in the record.
    "tariff_not_json": _("A tariff must be a JSON file from the US Utility Rate Database (URDB), and this is not JSON"),
    "too_many_records": _("The file holds more than {most} records: download the one that you need"),
    "no_priced_record": _(
        "The file has no URDB record with energy or demand prices. From the API, ask for detail=full"
    ),
    "several_tariffs": _("The file holds {count} tariffs: choose one"),
    "record_unfit": _("The record does not fit a study. {field}: {cause}"),
    "record_too_many_rows": _("The record does not fit a study: tariff.{field} may have at most {most} rows"),
    "charge_unit_unknown": _("{field} is “{unit}”, which is none of $/day, $/month and $/year"),
    "demand_unit_unknown": _("Demand is priced in “{unit}”, which is none of kW, kVA and hp"),
    "field_not_twelve": _("{field} must be a list of 12 values, one for each month"),
    "field_not_periods": _("{field} must be a list of at most {most} periods"),
    "field_not_tiers": _("{field} must be a list of 1 to {most} tiers"),
    "field_not_schedule": _("{field} must give the period of 24 hours in each of 12 months"),
    "period_has_no_price": _("{field} names period {period:g}, but there are prices for 0 to {last} only"),
    "field_not_a_number": _("{field} holds “{text}” where a number belongs"),
    "tiers_out_of_order": _("{field}: tier {tier} must have a “max” above the tier before it"),
    "demand_months_missing": _("flatdemandmonths must say which demand price each month has"),
    "no_export_price": _("The record has no export price: enter one if exports are paid."),
    "netted_by_instant": _("The utility nets each instant and we net each hour, which overstates the saving a little."),
    "net_metered": _("Exports are net metered, as the record says. Check that a new system of this size qualifies."),
    "net_billing_assumed": _("The record does not say how exports are metered, so net billing is assumed."),
    "fuel_adjustments_included": _(
        "The prices include the monthly fuel adjustments, {mean_price:.4g} a kWh on average."
    ),
    "no_energy_prices": _("The record has no energy prices, so the study's one price applies in every hour."),
    "tier_has_no_rate": _("A tier has no rate, so only its adjustment, if any, is charged."),
    "negative_price_left_out": _("A negative price is left out: it is taken as 0."),
    "export_tiers_left_out": _("Export prices by tier are left out: each period's first is used."),
    "tiers_left_out": _("Tiers counted in “{unit}” are left out, so the price below them goes on."),
    "demand_units_mixed": _(
        "Some demand charges are in kW and others in kVA. All are billed in the unit of the first."
    ),
    "daily_demand_prices": _("Daily demand prices are charged on the month's peak, for a mean month of 30.4 days."),
    "demand_window": _(
        "The utility meters demand over {minutes:g minutes}: give the load as bills, or readings of that step."
    ),
    "ratchet_left_out": _("The ratchet is left out, since there is no all-hours demand charge for it to act on."),
    "ratchet_on_all_hours": _("The ratchet is put on the all-hours demand charge, and not on those by time of use."),
    "ratchet_memory_left_out": _("The ratchet's memory beyond one year is left out."),
    "coincident_charge_left_out": _("The coincident demand charge is left out: it rests on the utility's own peak."),
    "reactive_charge_left_out": _("The charge for reactive power (kVAr) is left out."),
    "further_meters_left_out": _("The fixed charge for further meters is left out."),
    "monthly_minimum_left_out": _("The minimum of {amount:g} a month is left out, since a tariff has one minimum."),
    "yearly_minimum_left_out": _("The minimum of {amount:g} a year is left out, since a tariff has one minimum."),
    "remarks_left_out": _("These remarks in the record are left out: {names:quoted}."),
    "record_has_end_date": _("The record's end date is {date}: check that it is in force."),
}
