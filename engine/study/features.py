"""Which demand and equipment a study has. It keeps the inputs that it does not use, for when it is switched back."""

from engine.study.layout import ground_cover
from engine.study.legal_time import NO_SUMMER_TIME, LegalClock
from engine.study.sections.system import SNOW_FREE_C
from engine.study.sections.uncertainty import UNKNOWN_ERROR
from engine.study.sections.whole import Sections


class Features(Sections):
    """Other code asks these, and never tests `application`."""

    # The kind of study, and its site.

    @property
    def has_grid(self) -> bool:
        return self.application == "on_grid"

    @property
    def is_off_grid(self) -> bool:
        """Electric loads, with no grid to fall back on."""
        return self.application == "off_grid"

    @property
    def has_pump(self) -> bool:
        return self.application == "pumping"

    @property
    def is_behind_a_meter(self) -> bool:
        """On grid and hour by hour, as a battery, power cuts and a tariff need."""
        return self.has_grid and self.method == "hourly"

    @property
    def has_cuts(self) -> bool:
        return self.is_behind_a_meter and self.grid.has_outages

    @property
    def is_metered(self) -> bool:
        """It has been built, and its output is given. A pump's is water, which this does not compare."""
        return self.measured.has_energy and not self.has_pump

    @property
    def rests_on_built_in_climate(self) -> bool:
        return self.site.climate_is_built_in and not (self.series.weather or self.series.array)

    @property
    def climate_error(self) -> float:
        """Of its source. Imported output rests on another tool's climate."""
        return UNKNOWN_ERROR if self.series.array or self.site.climate_error is None else self.site.climate_error

    @property
    def may_have_snow(self) -> bool:
        """Some month is cold enough, and neither typed losses nor imported output already stand for it."""
        return min(self.site.air_temp_c) < SNOW_FREE_C and not self.array.monthly_soiling and not self.series.array

    @property
    def counts_snow(self) -> bool:
        return self.array.snow and self.may_have_snow

    # The demand.

    @property
    def has_loads(self) -> bool:
        """On grid, the monthly method needs a load only to tell the exports apart, where they have their own price."""
        has_export_price = self.finance.export_price_per_kwh is not None
        return self.is_off_grid or self.is_behind_a_meter or (self.has_grid and has_export_price)

    @property
    def lists_no_load(self) -> bool:
        return self.demand.source == "appliances" and not self.loads and not self.added_loads

    @property
    def has_customers(self) -> bool:
        return self.is_off_grid and self.demand.source == "customers"

    @property
    def may_add_loads(self) -> bool:
        """A mini-grid has a class of customers for each load."""
        return self.has_loads and not self.has_customers

    @property
    def adds_loads(self) -> bool:
        return self.may_add_loads and bool(self.added_loads)

    @property
    def uses_bills(self) -> bool:
        return self.has_loads and self.demand.source == "bills"

    @property
    def is_billed_through_cuts(self) -> bool:
        """So that the bills leave out the load in the cuts."""
        return self.uses_bills and self.has_cuts and self.bills.metered_in_cuts

    @property
    def bills_leave_out_array(self) -> bool:
        """So that what the site takes from its array must be added to them."""
        return self.owns_array and self.uses_bills and not self.bills.show_whole_use

    @property
    def is_home(self) -> bool:
        if self.demand.source == "bills":
            return self.bills.building == "home"
        return self.demand.source == "shape" and self.demand.shape == "household"

    @property
    def clock(self) -> LegalClock:
        """That loads follow. The monthly method has its noon at 12:00 all year, and so no summer time."""
        return self.site.legal_clock if self.method == "hourly" else NO_SUMMER_TIME

    @property
    def month_factors(self) -> list[float]:
        """Bills state each month's energy themselves."""
        return [1.0] * 12 if self.uses_bills else self.demand.month_factors

    @property
    def irrigates(self) -> bool:
        """Some of the water may come whenever the sun shines, since the soil holds it."""
        return self.has_pump and (bool(self.crops) or self.pump.timing == "with_the_sun")

    @property
    def may_have_tank(self) -> bool:
        """Irrigation has none unless the user sets a size, or leaves it to be suggested for other uses."""
        if not self.irrigates:
            return self.has_pump
        has_other_uses = bool(self.water_uses) and self.pump.timing == "daytime"
        return has_other_uses if self.pump.tank_m3 is None else self.pump.tank_m3 > 0

    # The arrays and the inverters.

    @property
    def more_kwp(self) -> float:
        """Of the arrays after the first."""
        return sum(row.power_kwp for row in self.more_arrays)

    @property
    def roof_cover(self) -> float:
        """The modules' area for each m² of roof."""
        return ground_cover(self) if self.array.has_row_shade else 1.0

    @property
    def owns_array(self) -> bool:
        """So that the project is what is added to it."""
        return self.is_behind_a_meter and self.array.is_owned

    @property
    def owned_sizes(self) -> tuple[str, ...]:
        """Of an array that the site has. The cost rows that follow them are the same with the project and without."""
        return ("array_kwp", "array_m2", "modules", self.array_inverter) if self.owns_array else ()

    @property
    def has_inverter(self) -> bool:
        return not self.has_pump or self.pump.motor == "ac"

    @property
    def is_ac_coupled(self) -> bool:
        """The array has an inverter of its own. The monthly method knows of one inverter only."""
        return self.array.coupling == "ac" and self.method == "hourly" and not self.has_pump

    @property
    def array_inverter(self) -> str:
        """The size of the inverter that the array's power passes."""
        return "array_inverter_kw" if self.is_ac_coupled else "inverter_kw"

    @property
    def counts_part_load(self) -> bool:
        """Only the hours tell how the inverter is loaded."""
        return self.inverter.part_load and self.method == "hourly" and not self.has_pump

    @property
    def can_clamp(self) -> bool:
        """Only a battery or a DC pump can hold the array at its own voltage."""
        return (self.is_off_grid and not self.is_ac_coupled) or not self.has_inverter

    @property
    def is_clamped(self) -> bool:
        return self.can_clamp and self.array.controller == "clamped"

    # The battery, the gensets and any expansion.

    @property
    def has_battery(self) -> bool:
        return self.is_off_grid or (self.is_behind_a_meter and self.battery.enabled)

    @property
    def is_hybrid(self) -> bool:
        return self.is_off_grid and self.genset.enabled

    @property
    def has_genset(self) -> bool:
        """On grid, a genset counts only where there are power cuts."""
        return self.genset.enabled and (self.is_off_grid or self.has_cuts)

    @property
    def has_ac_genset(self) -> bool:
        """Where the array is on the AC side, everything is."""
        return self.has_genset and (self.genset.bus == "ac" or self.is_ac_coupled)

    @property
    def has_several_gensets(self) -> bool:
        return self.has_genset and bool(self.more_gensets)

    @property
    def owns_genset(self) -> bool:
        """So that the project does not buy it."""
        return self.has_genset and self.genset.is_owned

    @property
    def keeps_gensets(self) -> bool:
        """No search resizes one that the site has, or several, which are a choice among the sizes that are sold."""
        return self.owns_genset or self.has_several_gensets

    @property
    def backs_up_today(self) -> bool:
        """On grid, its own genset carries the site through the cuts. It is then no part of the cost of energy."""
        return self.has_cuts and self.owns_genset

    @property
    def has_dispatch_chosen(self) -> bool:
        """By the optimiser, along with the sizes."""
        return self.is_hybrid and self.optimiser.chooses_dispatch

    @property
    def expands(self) -> bool:
        return self.is_off_grid and self.method == "hourly" and self.expansion.adds_anything
