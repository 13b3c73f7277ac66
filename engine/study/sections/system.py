"""The site, the demand and the equipment."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from engine.messages.marks import _
from engine.study.fuels import Fuel
from engine.study.legal_time import NO_SUMMER_TIME, LegalClock, ZoneName, standard_offset_h
from engine.study.sections.uncertainty import Deviation
from engine.study.types.fields import (
    WHOLE,
    Efficiency,
    Loss,
    Name,
    Paragraph,
    Part,
    Price,
    Row,
    Share,
    Size,
    Text,
    Twelve,
    WithPrices,
    asked_for,
    between,
    each_month,
)
from engine.study.types.marks import KEEPS_DESIGN, means, record, usually, varied_by
from engine.study.types.origins import OfPrice, OfSize

SAME_PLACE_DEG = 0.5
MAX_HEIGHTS = 360
MAX_MORE_ARRAYS = 19
MAX_MORE_GENSETS = 7  # every combination is tried in every hour
USUAL_ANGLE_LIMIT_DEG = 45.0  # of a one-axis tracker, as in SAM
SNOW_FREE_C = 8.0  # in a month this warm, even the coldest days bring rain
ModuleType = Literal[
    "mono_si", "topcon", "hjt", "poly_si", "cdte", "cigs", "user_defined",
    "mono_si_2005", "poly_si_2005", "a_si_2005", "cdte_2005", "cis_2005",
]  # fmt: skip
Latitude = Annotated[float, between(-90, 90)]
Longitude = Annotated[float, between(-180, 180)]
Effect = Annotated[float, between(-0.2, 0.5)]  # a loss that can also be a gain
FuelUse = Annotated[float, between(0, 20)]
Dispatch = Literal["cycle_charging", "load_following", "until_sun"]
LifeHours = Annotated[float, between(100, 1e6)]
Irradiation = Annotated[float, between(0, 14)]
RoofArea = Annotated[float, between(0.1, 1e9)]
ModuleEfficiency = Annotated[float, between(0.01, 0.5), usually(0.15, 0.24, warns_outside=(0.04, 0.26))]
Degradation = Annotated[float, between(0, 0.1), usually(0.003, 0.01, warns_outside=(0, 0.02))]
Growth = Annotated[float, between(-0.2, 0.5), usually(0, 0.1, warns_outside=(-0.05, 0.15))]
Slope = Annotated[float, between(0, 90)]
Azimuth = Annotated[float, between(0, 360)]
# In degrees, at equal steps clockwise from north.
Heights = Annotated[
    Annotated[list[Annotated[float, between(0, 90)]], Field(max_length=MAX_HEIGHTS)] | None,
    AfterValidator(lambda heights: heights or None),
]
FORMER_PLACE = record("Where the climate is for, if the site has since moved", keeps_design=False)
NO_MONTHS = BeforeValidator(lambda months: [None] * 12 if months is None else months)
# Our own round figures. Makers count a battery's life as over when it has lost a fifth of its capacity.
TYPICAL_BATTERIES = {
    "lifepo4": {"efficiency": 0.92, "max_depth_of_discharge": 0.85, "fade": 0.2},
    "lead_acid": {"efficiency": 0.85, "max_depth_of_discharge": 0.6, "fade": 0.2},
    "nicd": {"efficiency": 0.85, "max_depth_of_discharge": 0.6, "fade": 0.2},
    "ideal": {"efficiency": 0.85, "max_depth_of_discharge": 0.6, "fade": 0.0},
}
LITHIUM = TYPICAL_BATTERIES["lifepo4"]
# A small diesel engine, in the project and the base case alike. Our own round figures.
ENGINE_L_PER_KWH, ENGINE_NO_LOAD_FUEL, ENGINE_MIN_LOAD, ENGINE_LIFE_H = 0.33, 0.25, 0.3, 15_000.0


class Site(Part):
    name: Name = ""
    latitude_deg: Latitude
    longitude_deg: Longitude | None = None
    # The standard time that the year's hours keep. With None, and no zone, each series keeps its own clock.
    utc_offset_h: Annotated[float, between(-12, 14)] | None = None
    # Whose summer time tariffs and routines follow. A document without the key takes that of its place.
    time_zone: ZoneName | None = None
    ghi_kwh_m2_d: Twelve[Irradiation]
    diffuse_kwh_m2_d: Annotated[Twelve[Irradiation | None], NO_MONTHS] = each_month(None)
    air_temp_c: Twelve[Annotated[float, between(-80, 55)]]
    month_used: Twelve[Share] = each_month(1.0)
    albedo: Annotated[Twelve[Share | None], NO_MONTHS] = each_month(None)
    horizon_deg: Heights = None
    terrain_deg: Heights = None  # the part of that skyline which came from PVGIS
    source: Annotated[Text, means(_("Source of the climate"))] = ""
    climate_latitude_deg: Annotated[Latitude | None, FORMER_PLACE] = None
    climate_longitude_deg: Annotated[Longitude | None, FORMER_PLACE] = None
    uncertainty: Annotated[Paragraph, record("How sure the climate is")] = ""
    climate_counts_terrain: bool = False  # the shade of hills is already off its irradiation
    # The built-in climate makes the verdict provisional.
    climate_is_built_in: Annotated[bool, record("Whether the climate is the built-in one", keeps_design=False)] = False
    climate_error: Annotated[Deviation | None, record("The usual error of the climate's source, if known")] = None
    climate_is_edited: Annotated[bool, record("Whether the climate was typed over")] = False

    @property
    def standard_offset_h(self) -> float | None:
        return standard_offset_h(self.time_zone) if self.utc_offset_h is None and self.time_zone else self.utc_offset_h

    @property
    def legal_clock(self) -> LegalClock:
        return LegalClock(self.time_zone, self.standard_offset_h or 0.0) if self.time_zone else NO_SUMMER_TIME

    @property
    def has_left_its_climate(self) -> bool:
        pairs = (self.latitude_deg, self.climate_latitude_deg), (self.longitude_deg, self.climate_longitude_deg)
        return any(abs(now - was) > SAME_PLACE_DEG for now, was in pairs if now is not None and was is not None)


class PvArray(Part):
    name: Name = ""
    power_kwp: Annotated[Size | None, KEEPS_DESIGN] = None
    tracking: Literal["fixed", "one_axis", "two_axis", "azimuth"] = "fixed"
    slope_deg: Slope | None = None
    slope_deg_origin: OfSize = None
    # Rain must be able to wash the modules.
    min_slope_deg: Annotated[Slope, means("The least slope of an array whose slope follows the latitude")] = 10.0
    azimuth_deg: Azimuth | None = None
    # `Study.from_dict` gives None the likeliest of these, so that a design's size never changes it.
    surface: Literal["pitched_roof", "single_row", "flat_roof", "ground"] | None = None
    surface_origin: OfSize = None
    max_angle_deg: Annotated[float, between(0, 90)] | None = USUAL_ANGLE_LIMIT_DEG
    ground_cover_ratio: Annotated[float, between(0.01, 1)] | None = None
    row_shading: bool | None = None  # None: as is usual for its mounting and its surface
    backtracking: bool = True  # of a one-axis tracker that stands in rows
    bifaciality: Share = 0.0
    roof_area_m2: RoofArea | None = None
    roof_area_m2_origin: OfSize = None
    module: ModuleType = "mono_si"
    efficiency: ModuleEfficiency | None = None
    noct_c: Annotated[float, between(20, 80)] | None = None
    temp_coefficient_per_c: Annotated[float, between(0, 0.01)] | None = None
    # On the AC side it has an inverter of its own, and `inverter` is the battery's.
    coupling: Literal["dc", "ac"] = "dc"
    inverter_kw: Annotated[Size | None, KEEPS_DESIGN] = None
    inverter_efficiency: Annotated[Efficiency, usually(0.95, 0.99, warns_outside=(0.7, 0.995))] = 0.97
    is_owned: bool = False  # on grid: all the arrays are in today's case too, so they are not bought or resized
    controller: Literal["mppt", "clamped"] = "mppt"
    clamped_ratio: Efficiency | None = None
    array_losses: Annotated[Loss, usually(0.05, 0.15, warns_outside=(0, 0.3))] = 0.12
    conditioning_losses: Annotated[Loss, usually(0, 0.05, warns_outside=(0, 0.15))] = 0.0
    rating_loss: Effect = 0.0
    low_light_loss: Effect = 0.0
    soiling_loss: Loss = 0.0
    monthly_soiling: Twelve[Share] | None = None
    snow: bool = True  # losses by month, or imported output, take its place
    spectrum_loss: Effect = 0.0
    reflection_loss: Loss = 0.0
    degradation: Degradation = 0.005

    @property
    def is_roof_a_guess(self) -> bool:
        return self.roof_area_m2_origin is not None

    @property
    def usually_has_rows(self) -> bool:
        return self.tracking == "one_axis" or self.surface in ("flat_roof", "ground")

    @property
    def has_row_shade(self) -> bool:
        return self.usually_has_rows if self.row_shading is None else self.row_shading

    @property
    def stands_in_rows(self) -> bool:
        """The light on a module's back depends on the rows, as their shade does."""
        return self.has_row_shade or self.bifaciality > 0


class MoreArray(Row):
    """With the first array's module, mounting and losses. An empty angle is the first array's too."""

    power_kwp: Annotated[Size, KEEPS_DESIGN] = 0.0
    slope_deg: Slope | None = None
    azimuth_deg: Azimuth | None = None
    keeps_size: bool = False  # it stands apart from the roof, as a carport does, and no search resizes it
    # It comes on top of the cost rows, which price every array alike.
    extra_cost_per_kwp: Annotated[Price, varied_by("initial_cost")] = 0.0


MoreArrays = Annotated[list[MoreArray], Field(max_length=MAX_MORE_ARRAYS)]


class Inverter(Part):
    efficiency: Annotated[Efficiency, usually(0.9, 0.98, warns_outside=(0.7, 0.995))] = 0.95
    power_kw: Annotated[Size | None, KEEPS_DESIGN] = None
    power_kw_origin: OfSize = None
    part_load: bool = False
    standby: Annotated[float, between(0, 0.1)] = 0.006  # of its rating, drawn in every hour if it is on a battery


class Load(Row):
    current: Literal["ac", "dc"] = "ac"
    correlation: Literal["positive", "zero", "negative"] = "negative"
    quantity: Annotated[float, between(0, 1e6)] = 1.0
    power_w: Size = 0.0
    hours_per_day: Annotated[float, between(0, 24)] = 24.0
    days_per_week: Annotated[float, between(0, 7)] = 7.0
    start_hour: Annotated[float, between(0, 24)] | None = None


class Demand(Part):
    source: Literal["appliances", "shape", "series", "bills", "customers"] = "appliances"
    shape: Literal["household", "office", "factory", "village", "night", "level"] = "household"
    daily_kwh: Size = 0.0  # of a working day
    daily_kwh_origin: OfSize = None
    load_factor: Efficiency | None = None  # a working day's mean ÷ the most that runs at once, which no hour passes
    days_per_week: Annotated[float, between(0, 7)] = 7.0
    variation: Annotated[float, between(0, 3)] = 1.0  # of a made-up load: 1 is typical of its kind, and 0 repeats
    growth: Growth = 0.0
    line_losses: Annotated[float, between(0, 0.5)] = 0.0  # between a mini-grid's plant and its customers
    month_factors: Twelve[Annotated[float, between(0, 10)]] = each_month(1.0)


class Battery(Part):
    enabled: bool = True  # on grid; an off-grid system always has one
    chemistry: Literal["lead_acid", "nicd", "lifepo4", "ideal"] = "lifepo4"
    voltage_v: Annotated[float, between(1, 2000)] = 48.0
    voltage_v_origin: OfSize = None
    capacity_ah: Annotated[Size | None, KEEPS_DESIGN] = None
    capacity_kwh: Annotated[Size | None, KEEPS_DESIGN] = None  # overrides the above
    power_kw: Size | None = None
    efficiency: Annotated[Efficiency, usually(0.75, 0.95, warns_outside=(0.6, 1))] = LITHIUM["efficiency"]
    controller_efficiency: Efficiency = 0.97
    max_depth_of_discharge: Efficiency = LITHIUM["max_depth_of_discharge"]
    autonomy_days: Annotated[float, between(0.01, 60), KEEPS_DESIGN] = 3.0
    temperature_c: Annotated[float, between(-80, 70)] | None = None
    temperature_c_origin: OfSize = None
    max_charge_per_h: Annotated[float, between(0.01, 20)] | None = None
    max_discharge_per_h: Annotated[float, between(0.01, 20)] | None = None
    cycle_life: Annotated[float, between(10, 1e6)] | None = None
    calendar_life_years: Annotated[float, between(1, 100)] | None = None
    fade: Annotated[float, between(0, 0.9), usually(0.2, 0.3, warns_outside=(0, 0.4))] = LITHIUM["fade"]
    # On grid.
    dispatch: Literal["self_consumption", "lowest_bill"] = "self_consumption"
    grid_charging: bool = False
    exports: bool = False  # when it is run for the lowest bill
    reserve: Share = 0.0
    foresight: Literal["forecast", "perfect"] = "forecast"
    heeds_wear: Annotated[bool, means("Whether the plan for the lowest bill weighs the wear of a cycle")] = True

    @model_validator(mode="before")
    @classmethod
    def _typical_of_its_chemistry(cls, given: Any) -> Any:
        """A lead-acid battery must not get lithium's efficiency and depth for saying nothing of its own."""
        if not isinstance(given, dict):
            return given
        return TYPICAL_BATTERIES.get(str(given.get("chemistry")), {}) | given


class Genset(WithPrices):
    # Switching the genset off keeps its inputs for when it is switched on again.
    enabled: bool = True
    power_kw: Annotated[Size | None, KEEPS_DESIGN] = None
    power_kw_origin: OfSize = None
    fuel: Fuel = "diesel"
    fuel_per_kwh: Annotated[FuelUse, usually(0.3, 0.6, warns_outside=(0.2, 1.5), kind="fuel")] = ENGINE_L_PER_KWH
    fuel_per_kwh_origin: OfSize = None
    # None follows the base case's, if that is for the same fuel.
    fuel_price: Annotated[Price | None, varied_by("fuel_price")] = asked_for(None)
    fuel_price_origin: OfPrice = None
    charger_efficiency: Efficiency = 0.95
    dispatch: Dispatch = "load_following"
    set_point: Share = 0.8
    min_run_hours: Annotated[int, between(1, 24), WHOLE] = 1
    # Of the load and of the array's output. HOMER and REopt both have these as standard.
    load_reserve: Share = 0.1
    pv_reserve: Share = 0.25
    min_load: Share = ENGINE_MIN_LOAD
    no_load_fuel: Loss = ENGINE_NO_LOAD_FUEL
    bus: Literal["dc", "ac"] = "ac"
    life_hours: LifeHours | None = ENGINE_LIFE_H
    is_owned: bool = False  # so it is not bought or resized. On grid, today's case has it too


class MoreGenset(Row):
    """With the first genset's fuel, minimum load and life. An empty figure is the first's too."""

    power_kw: Size = 0.0
    power_kw_origin: OfSize = None
    fuel_per_kwh: FuelUse | None = None
    no_load_fuel: Loss | None = None


MoreGensets = Annotated[list[MoreGenset], Field(max_length=MAX_MORE_GENSETS)]
