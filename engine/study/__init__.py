"""The inputs: types, units, ranges and defaults. The application imports from here, not from the modules inside."""

from engine.study.coupling import to_ac_side, to_dc_side
from engine.study.daytime import correlation_of
from engine.study.document import Study, schema
from engine.study.exchange import NOMINAL_RATES, Currency, Exchange, converted
from engine.study.fuels import FUELS_SOLD, Fuel
from engine.study.layout import ONE_ROW_KWP
from engine.study.legal_time import zone_at, zones_with
from engine.study.migrations import completed, is_from_earlier_release, released_choice
from engine.study.prices import building_costs, electricity_prices, export_prices
from engine.study.sections.added_loads import INPUTS_OF_KIND, AddedLoad
from engine.study.sections.bills import Bills
from engine.study.sections.contract import PRICE_KEYS
from engine.study.sections.financing import Financing
from engine.study.sections.money import (
    AT_ELECTRICITY_PRICE,
    BURNING,
    PARTS,
    PRICED_BY,
    PUMPING_ONLY,
    STATED,
    THROUGH_THE_LINES,
    TODAYS_PUMPS,
    Conversion,
    CostBasis,
    CostGroup,
    Finance,
    InitialCost,
    real_rate,
)
from engine.study.sections.price_map import MapAxis, MapCell, MapInput, PriceMap
from engine.study.sections.programme import MAX_DESIGNS
from engine.study.sections.report import Report as ReportWords
from engine.study.sections.series import HourlyArray, HourlyLoad, HourlyPrices, HourlyWeather, Photo
from engine.study.sections.sizing import SIZE_KEYS
from engine.study.sections.system import SAME_PLACE_DEG, SNOW_FREE_C, TYPICAL_BATTERIES, USUAL_ANGLE_LIMIT_DEG, Load
from engine.study.sections.uncertainty import Uncertainty
from engine.study.sections.water import USUAL_FRICTION
from engine.study.tables import grid_factors
from engine.study.times import days_in, days_named, half_hours_in, months_in, months_text, runs_text
from engine.study.types.errors import StudyError
from engine.study.types.fields import ABSENT, MAX_ROWS, MAX_YEARS, clean_text
from engine.study.types.origins import ORIGIN
from engine.study.types.specs import Spec
