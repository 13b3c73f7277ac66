"""From the hours at the meter to the utility's bill."""

from engine.tariff.bill import PARTS
from engine.tariff.billed_years import BilledYears
from engine.tariff.listed import Listed
from engine.tariff.meter import Usage
from engine.tariff.periods import Period, merged
from engine.tariff.prices import Prices
from engine.tariff.rates import Rates
