"""Money and emissions. Each line of the accounts is written once, in a `Book` of numbers or of formulas.

The names here are those that the application needs: the workbook's to keep the ledger in formulas, and a few facts.
"""

from engine.economics.base_case import engine_key
from engine.economics.break_even import prices_to_solve, solved
from engine.economics.contract.ways import compare_ways
from engine.economics.cost_sheet import breakdown
from engine.economics.costs import price_of, quote_for, quotes_followed
from engine.economics.emissions import FUELS, basis_of
from engine.economics.financing.lender import LEAST_COVERAGE, lenders_view
from engine.economics.funding import sources_and_uses
from engine.economics.indicators import closed_forms, flows_for_irr, per_connection, shown_lines
from engine.economics.irr import scan_for
from engine.economics.ledger import Design, Ledger
from engine.economics.missing_prices import expansion_looks_free, prices_in_use
from engine.economics.output import Output
from engine.economics.risk.exceedance import exceeded_energy
from engine.economics.risk.measured import compared
from engine.economics.timeline import Timeline, inflation_in, timeline_of
from engine.economics.viability import Terms
from engine.plant.wear import Replacements
from engine.tariff.billed_years import PricedKwh
