"""Files and numbers as people save and type them. The application imports from here, not from the modules inside."""

from engine.readers.angles import compass_point_deg, read_angle, with_compass_letters, with_o_as
from engine.readers.arithmetic import Sum, is_sum, read_sum
from engine.readers.array_output import ArrayOutput, read_array_output
from engine.readers.choices import Grid, NeedsChoice, Option, Reading, Unusable, named_source
from engine.readers.climate.monthly_means import Climate
from engine.readers.climate.reader import read_climate
from engine.readers.climate.roles import names_irradiation
from engine.readers.customers import Customers, has_customer_headings, read_customers, usual_shape
from engine.readers.files.archives import checked_zip
from engine.readers.files.json_values import parse_json
from engine.readers.horizon import Horizon, read_horizon
from engine.readers.limits import MAX_FILE_BYTES
from engine.readers.loads.appliance_header import has_appliance_header
from engine.readers.loads.reader import read_loads, read_village_loads
from engine.readers.loads.readings import Loads
from engine.readers.metered_output import MeteredOutput, read_metered_output
from engine.readers.numbers import Mark, ReadError, decimal_mark, number_text, read_number, tidy
from engine.readers.other_units import OtherUnit, in_other_unit, unit_named
from engine.readers.pasted import PastedColumns, Target, headings_row, match_pasted
from engine.readers.pump_table import PumpTable, has_pump_header, read_pump_table
from engine.readers.sites import Sites, has_site_headings, read_sites
from engine.readers.study_file import read_study, study_file_warnings
from engine.readers.tables.cells import fold, has, is_number
from engine.readers.tables.lists import entries
from engine.readers.tables.prices import Price, PriceUnit, price_parts, price_unit, read_price
from engine.readers.tables.quotes import Quote, QuoteLine, part_named, read_quote
from engine.readers.tables.text_columns import text_columns
from engine.readers.tariffs.hourly_prices import ReadPrices, read_prices
from engine.readers.tariffs.printed import Charge, read_charges
from engine.readers.tariffs.reader import ReadTariff, read_tariff
from engine.readers.times.months import named_month
from engine.readers.typed_units import TypedEnergy, currency_named, typed_energy, without_unit
