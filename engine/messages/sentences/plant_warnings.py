"""Warnings about the site, the demand and the plant. The modeller reads them beside the cell in question."""

from engine.messages.marks import Advice, Sentences, _, ngettext

_YEARLY_USE_IN_DOUBT = _("The bills are incomplete or do not match the yearly use, which should be confirmed.")
_PEAKS_IN_DOUBT = _("The peak demand on some bills does not fit their energy, so the load's peaks should be confirmed.")
_NO_LOAD = _("No demand is counted for the site, which should be confirmed.")
_CUSTOMERS_IN_DOUBT = _("The customers' numbers, use or tariffs are incomplete, so the results cannot be relied on.")
_DIFFUSE_IN_DOUBT = _("The share of diffuse light is in doubt, and with it the sun on the array.")
_CLOCK_IN_DOUBT = _("The site's clock is in doubt, so the hours of sun and of use may be out of step.")
_SMALL_TANK = _("The tank holds less than a day's need, so water may run short after a dull day.")

SENTENCES: Sentences = {
    # Any input.
    "unusual_share": Advice(
        _("Unusual: most projects have {low:percent} to {high:percent}%"),
        _(
            "An unusual figure, {value:percent}%, is taken for “{key:label}”, and should be confirmed: "
            "most projects have {low:percent} to {high:percent}%."
        ),
    ),
    "unusual_fuel": Advice(
        _("Unusual: most projects have {low:g} to {high:g} on diesel"),
        _(
            "An unusual figure, {value:g}, is taken for the genset's fuel for each kWh, and should be confirmed: "
            "most projects have {low:g} to {high:g} on diesel."
        ),
    ),
    "metered_far_off": Advice(
        _("This is {times:.2g} times the expected output. Check that it is each month's own, in kWh"),
        _("The metered output is so far from the expected that its unit should be checked."),
    ),
    # The climate.
    "climate_left_behind": Advice(
        _("The climate is still that of the old coordinates: fetch or type this place's"),
        _("The sunshine is in doubt: the climate is still that of the old coordinates."),
    ),
    "too_much_sun": Advice(
        _("More sun than a clear sky gives in {months:months}: check the unit and the latitude's sign"),
        _("The figures for sunshine look wrong, with more sun than a clear sky gives in {months:months}."),
    ),
    "too_little_sun": Advice(
        _("Very little sun in {months:months}: check the unit and the latitude's sign"),
        _("The figures for sunshine look wrong, with very little sun in {months:months}."),
    ),
    "low_sun": Advice(
        _("The sun stays low in {months:months}, when the method is least certain"),
        _("The sunshine is in doubt: the sun stays low in {months:months}, when the method is least certain."),
    ),
    "too_hot": Advice(
        _("Hotter than any place on Earth: are these daily highs, or °F?"),
        _("The temperatures are higher than any place's, so the output may be understated."),
    ),
    "too_much_diffuse": Advice(
        _("More diffuse light than the whole irradiation in {months:months}, so all counts as diffuse"),
        _DIFFUSE_IN_DOUBT,
    ),
    "diffuse_guessed": Advice(
        _(
            "Beyond 60° of latitude, a month's sun on the array is off by 10 to 14% without the diffuse irradiation. "
            "Look it up or type it in: that nearly halves the error"
        ),
        _DIFFUSE_IN_DOUBT,
    ),
    "weather_from_elsewhere": Advice(
        _("The hourly weather file is from another latitude, so it is not used"),
        _("The calculation leaves out the hourly weather file, which is from another latitude."),
    ),
    "hills_counted_twice": Advice(
        _(
            "PVGIS's climate already has the shade of hills, so any hill here counts twice. "
            "Give only buildings and trees, or start from PVGIS's skyline"
        ),
        _("The shade of hills may be counted twice, which would understate the output."),
    ),
    "terrain_counted_once": _("PVGIS's climate already has this terrain's shade, so it is not taken off again"),
    "zone_needs_longitude": Advice(
        _("The weather cannot follow the time zone until the longitude is entered"), _CLOCK_IN_DOUBT
    ),
    "clock_far_from_sun": Advice(
        _("On this clock the sun is highest at about {hour}:00. Check the time zone and the longitude"), _CLOCK_IN_DOUBT
    ),
    # The array.
    "faces_pole": Advice(
        _("The array faces away from the equator (0 is north, 180 is south)"),
        _("An array faces away from the equator, which lowers its output."),
    ),
    "roof_too_small": Advice(
        _("The roof holds {room_kwp:,.1f} kWp, but {built_kwp:,.1f} kWp is counted"),
        _("The array may not fit: the roof holds {room_kwp:,.1f} kWp, but {built_kwp:,.1f} kWp is counted."),
    ),
    "guessed_roof_full": Advice(
        _("This area is a guess: it holds {room_kwp:,.1f} kWp, and {built_kwp:,.1f} kWp is counted. Measure the roof"),
        _(
            "The roof's area is a guess, with room for {room_kwp:,.1f} kWp. Measure it, to be sure that "
            "{built_kwp:,.1f} kWp fits."
        ),
    ),
    "import_stands_for_arrays": _("The imported output stands for every array, with its own shade and losses"),
    "import_ignores_orientation": _(
        "The imported output stands, and does not follow this: import another for a new orientation"
    ),
    "mppt_assumed": _("An inverter tracks the maximum power point, so an MPPT is assumed"),
    "no_suggested_array": Advice(
        _("No size can be suggested, so {power_kwp:g} kWp is used"),
        _("The array's size needs another look: no size can be suggested, so {power_kwp:g} kWp is used."),
    ),
    "dark_months": Advice(
        _("No array can meet the demand in {months:months}; the suggestion leaves that out"),
        _("The array's size needs another look: no array can meet the demand in {months:months}."),
    ),
    "dirt_counted_twice": Advice(
        _("If the array losses already allow for dirt, it is now counted twice"),
        _("Dirt on the modules may be counted twice, which would understate the output."),
    ),
    # The method.
    "monthly_method_ignores": Advice(
        ngettext(
            "The monthly method ignores {inputs}: choose the hourly one to count it",
            "The monthly method ignores {inputs}: choose the hourly one to count them",
        ),
        _("The calculation leaves something out: the monthly method ignores {inputs}."),
    ),
    "the_tariff": _("the tariff"),
    "the_export_limit": _("the export limit"),
    "the_power_cuts": _("the loss of power in cuts"),
    "the_ac_side": _("the array's own inverter"),
    "the_part_load_curve": _("the inverter's part-load curve"),
    "the_battery_fade": _("the battery's fade"),
    "the_battery_power": _("the battery's power limit"),
    "the_load_following": _("load following"),
    "the_until_sun_rule": _("charging until the sun takes over"),
    "the_several_gensets": _("which of the gensets need to run (it takes them as one large one)"),
    "the_spinning_reserve": _("the spinning reserve"),
    "the_least_running_time": _("the genset's least running time"),
    "the_expansion": _("the expansion with its cost"),
    "methods_differ": _(
        "The methods differ on {results}. Trust the hourly one, which sees dull spells, power limits and when "
        "energy is used"
    ),
    "the_unmet_demand": _("the unmet demand"),
    "the_pv_delivered": _("the PV energy delivered"),
    "the_fuel": _("the fuel"),
    # The demand.
    "no_demand": Advice(_("There is no demand yet"), _NO_LOAD),
    "no_load_series": Advice(_("No series has been imported yet"), _NO_LOAD),
    "no_billed_load": Advice(
        _("The study has no load: if the site uses any, enter its yearly energy or each bill's"), _NO_LOAD
    ),
    "all_exported": Advice(_("The study has no load, so every kWh is exported"), _NO_LOAD),
    "customers_on_grid": Advice(_("Customers by class are for a mini-grid, so on grid there is no load"), _NO_LOAD),
    "no_first_customers": Advice(
        _("Connect somebody in the first year: the later years are scaled from it"), _CUSTOMERS_IN_DOUBT
    ),
    "no_customer_tariff": Advice(_("No class has a tariff yet, so the energy earns nothing"), _CUSTOMERS_IN_DOUBT),
    "untimed_loads": Advice(
        _(
            "{share:.0%} of the load has no start hour and so runs from sunset, on the battery. "
            "Give daytime loads their start"
        ),
        _("The demand is in doubt: {share:.0%} of the load has no start hour and so runs from sunset, on the battery."),
    ),
    # The bills that give the demand.
    "bills_estimated": Advice(
        _("The energy of {months:months} is estimated from the other months"), _YEARLY_USE_IN_DOUBT
    ),
    "twelve_bills_differ": _("Ignored: the twelve bills add up to {total_kwh:,.0f} kWh"),
    "bills_exceed_year": Advice(
        _("Ignored: the bills that are given already add up to {total_kwh:,.0f} kWh"), _YEARLY_USE_IN_DOUBT
    ),
    "peak_does_not_fit": Advice(
        _("Does not fit the bill's energy, so {used_kw:,.1f} kW is used: check both, and their units"), _PEAKS_IN_DOUBT
    ),
    "low_load_factor": Advice(
        _("Unusual: the month's mean load is only {mean_kw:,.2f} kW. Check the units"), _PEAKS_IN_DOUBT
    ),
    "split_without_energy": Advice(
        _("One time of use says nothing without the month's energy, in {months:months}"),
        _("The bills' split by time of use is in doubt: the month's energy is missing in {months:months}."),
    ),
    "split_without_periods": Advice(
        _("The tariff gives no hours for peak and off-peak in {months:months}: enter its periods"),
        _(
            "The bills' split by time of use is in doubt: the tariff gives no hours for peak and off-peak "
            "in {months:months}."
        ),
    ),
    "split_does_not_add_up": Advice(
        _("The times of use do not add up to the energy in {months:months}: their shares are kept"),
        _("The bills' split by time of use is in doubt: it does not add up to the energy in {months:months}."),
    ),
    "billed_month_cut_short": Advice(
        _("Less than the billed energy is counted in {months:months}: bills already allow for closing"),
        _("The demand may be understated: less than the billed energy is counted in {months:months}."),
    ),
    # Whether the demand is met.
    "short_of_array": Advice(
        _("{unmet_percent:.3g}% of the demand is not met, against a target of {target:percent}% met"),
        _(
            "The array's size needs another look: {unmet_percent:.3g}% of the demand is not met, "
            "against a target of {target:percent}% met."
        ),
    ),
    "short_of_other_parts": Advice(
        _(
            "{unmet_percent:.3g}% of the demand is not met, against a target of {target:percent}% met. "
            "A larger array alone would not mend it: check {parts}"
        ),
        _("A larger array alone would not meet the demand, so the other parts need another look too."),
    ),
    "the_battery": _("the battery"),
    "the_genset": _("the genset"),
    "the_base_genset": _("the genset used for comparison"),
    "the_inverter": _("the inverter"),
    "the_dark_months": _("any dark months"),
    "the_pump": _("the pump"),
    "the_head": _("its head"),
    "the_well": _("the well"),
    "the_tank": _("the tank"),
    "expansion_too_late": Advice(
        _("After the project's end, so the expansion is never built"),
        _("The planned expansion is not counted in these figures."),
    ),
    # The inverter and the connection.
    "inverter_below_peak": Advice(
        _("Less than the AC loads draw together"),
        _("The inverter may be too small: it gives less than the AC loads draw together."),
    ),
    "clipping_not_counted": Advice(
        _("The inverter will clip the array's output, which the monthly method does not count"),
        _("The inverter may be too small: it will clip the array's output, which the monthly method does not count."),
    ),
    "inverter_far_too_small": Advice(
        _("The array is {times:.1f} times this, and few inverters take over twice their rating"),
        _("The inverter may be too small: the array is {times:.1f} times its rating, and few take over twice that."),
    ),
    "motor_too_large": Advice(
        _("Starting a {motor_kw:g} kW motor takes about {needed_kw:g} kW: raise this, or fit a soft starter"),
        _("Starting a {motor_kw:g} kW motor takes about {needed_kw:g} kW, which is more than {part} gives."),
    ),
    "connection_below_inverter": Advice(
        _("Smaller than the inverter, which most utilities would refuse"),
        _("The connection to the grid is smaller than the inverter, which most utilities would refuse."),
    ),
    "connection_below_peak": Advice(
        _("Smaller than the load's peak of {peak_kw:,.0f} kW"),
        _("The connection to the grid is smaller than the load's peak of {peak_kw:,.0f} kW."),
    ),
    # The battery.
    "battery_switch_ignored": _("Ignored off grid: for a system with no battery, set its capacity to 0"),
    "capacity_given_twice": _("Ignored, since the capacity is also given in kWh"),
    "battery_too_cold": Advice(
        _("LiFePO4 must not be charged near freezing: heat it in {months:months}"),
        _("The battery must not be charged near freezing, so it needs a heated room."),
    ),
    "discharge_too_deep": Advice(
        _("So deep a discharge ruins a lead-acid battery quickly"),
        _("The battery is discharged so deeply that it would wear out early."),
    ),
    "charge_not_settled": Advice(
        _("So large that its charge has not settled after a year: the results are uncertain"),
        _("The battery is so large that its charge has not settled after a year, so the results are uncertain."),
    ),
    "reserve_never_used": Advice(
        _("No power cuts are given, so the reserve is never used"),
        _("The battery keeps a reserve for power cuts, but none are counted, so it is never used."),
    ),
    "no_reserve": Advice(
        _("With no reserve, the battery may be empty when a cut comes"),
        _("The battery keeps no reserve, so it may be empty when a power cut comes."),
    ),
    "plan_dropped": ngettext(
        "No plan gives a lower bill in year {years}, so the battery falls back on self-consumption",
        "No plan gives a lower bill in years {years}, so the battery falls back on self-consumption",
    ),
    "span_of_years": _("{first} to {last}"),
    # The genset.
    "genset_below_metered_peak": Advice(
        _("Even with the battery's help, too small for the metered peak of {peak_kw:,.1f} kW"),
        _("Even with the battery's help, the genset is too small for the metered peak of {peak_kw:,.1f} kW."),
    ),
    "genset_tiny": Advice(
        _("Smaller than the gensets usually sold"),
        _("The genset's size needs another look: it is smaller than those usually sold."),
    ),
    "genset_oversized": Advice(
        _("{times:.0f} times the peak load: it may run lightly loaded"),
        _("The genset's size needs another look: it is {times:.0f} times the peak load."),
    ),
    "genset_dumps": Advice(
        _("Too large for its minimum load: {share:.0%} of what it makes is dumped"),
        _("The genset's size needs another look: it is too large for its minimum load."),
    ),
    "genset_never_charges": Advice(
        _("The genset never charges the battery: this is not above the lowest charge allowed"),
        _("As it is set, the genset never charges the battery."),
    ),
    "cycle_charging_wastes_sun": Advice(
        _(
            "The genset fills a battery that the sun would have filled, and could burn {share:.0%} less fuel in the "
            "first year: choose load following"
        ),
        _(
            "As it is set, the genset fills a battery that the sun would have filled, and could burn {share:.0%} less "
            "fuel in the first year."
        ),
    ),
    "battery_just_lasts": Advice(
        _(
            "Close to a size at which the genset runs far more: with {smaller_by:.0%} less capacity it would make "
            "{then_kwh:,.0f} kWh a year, not {now_kwh:,.0f}. Allow a margin, or choose load following"
        ),
        _("The battery is close to a size at which the genset runs far more, so the results are uncertain."),
    ),
    # Whole modules and batteries.
    "whole_modules_larger": Advice(
        _(
            "Whole modules make {whole_kwp:,.2f} kWp where {modelled_kwp:,.2f} is modelled: adopt the whole-unit "
            "sizes, or choose smaller modules"
        ),
        _("Whole modules would make {whole_kwp:,.2f} kWp, which is more than the {modelled_kwp:,.2f} modelled."),
    ),
    "whole_batteries_larger": Advice(
        _(
            "Whole batteries make {whole_kwh:,.2f} kWh where {modelled_kwh:,.2f} is modelled: adopt the whole-unit "
            "sizes, or choose smaller batteries"
        ),
        _("Whole batteries would make {whole_kwh:,.2f} kWh, which is more than the {modelled_kwh:,.2f} modelled."),
    ),
    "high_current": Advice(
        _("Up to {current_a:,.0f} A will flow: a higher voltage saves cable and loss"),
        _("The battery's voltage is low for this power: up to {current_a:,.0f} A will flow."),
    ),
    "bank_voltage_differs": Advice(
        _("These batteries add up to {bank_v:g} V, not the bus's {bus_v:g} V"),
        _("The batteries do not suit the system's voltage: they add up to {bank_v:g} V, not {bus_v:g} V."),
    ),
    # Pumping.
    "no_head": Advice(
        _("The total head is zero, so pumping takes no energy"),
        _("No lift has been entered, so pumping is taken to need no energy."),
    ),
    "pump_cannot_lift": Advice(
        _("This pump cannot lift water to a head of {head_m:.0f} m"),
        _("The pump may not suit this well: it cannot lift water to a head of {head_m:.0f} m."),
    ),
    "pump_too_efficient": Advice(
        _("The pump would be {efficiency:.0%} efficient: check the units of its flow and power"),
        _("The pump's figures look wrong: it would be {efficiency:.0%} efficient."),
    ),
    "pump_has_one_power": Advice(
        _(
            "At this head the table has one power, so the pump gives nothing below {start_kw:.3g} kW. "
            "Add its slower speeds, or use this point as a typical pump's duty point"
        ),
        _("The pump may not suit this well: by its maker's table it gives nothing below {start_kw:.3g} kW."),
    ),
    "head_below_table": Advice(
        _("The head is below the table's lowest, so the pump is taken to give no more than it does there"),
        _("The pump may not suit this well: the head is below the lowest in its maker's table."),
    ),
    "narrow_pipe": Advice(
        _("Friction adds {loss_m:,.0f} m to the head: a wider pipe needs less array"),
        _("The pipe is narrow: friction adds {loss_m:,.0f} m to the head."),
    ),
    "weak_well": Advice(
        _(
            "The busiest month needs {hours:,.0f hours} a day at this yield, and only an oversized array pumps for "
            "more than {most_hours}"
        ),
        _(
            "The well may not give enough water: the busiest month needs {hours:,.0f hours} a day at its yield, "
            "and only an oversized array pumps for more than {most_hours}."
        ),
    ),
    "uses_need_tank": Advice(
        _("The listed uses need a tank of their own: here they draw on the soil's store too"), _SMALL_TANK
    ),
    "tank_below_a_day": Advice(
        _("Less than a day's need. The monthly method assumes enough: check with the hourly one"), _SMALL_TANK
    ),
    "monthly_overstates_water": Advice(
        _(
            "The monthly method has the pump at its full-power efficiency all day, and no dull spells, so it "
            "overstates the water. The hourly one follows the pump's curve, the well and the pipe"
        ),
        _(
            "The monthly method has the pump at its full-power efficiency all day, and no dull spells, so it "
            "overstates the water."
        ),
    ),
    "pump_rating_not_counted": Advice(
        _("The pump's rating would limit the water, which only the hourly method counts"),
        _("The pump's rating would limit the water, which this calculation leaves out."),
    ),
}
