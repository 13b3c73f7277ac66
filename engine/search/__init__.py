"""Questions that take many runs of a study, and so are answered only when asked. The application imports from here."""

from engine.economics.risk.sensitivity import inputs_in_play
from engine.search.optimiser import Answer, Shown, cheaper_without_genset, optimise, search
from engine.search.price_map import inputs_at, inputs_of_cell, map_inputs, mapping, run_price_map
from engine.search.progress import finish, within
from engine.search.resizing import SizeTable, size_table
from engine.search.risk import analyse_risk
from engine.search.sizing import best_sizes, layout_for_search
from engine.search.tilt import best_tilts
from engine.search.verdicts import second_opinion
from engine.search.worth import battery_worth, has_battery_price, reserve_cost, without_cuts
from engine.search.years import YEARS, Spread, served_range, spread, spreads
