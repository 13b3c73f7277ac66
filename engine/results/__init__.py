"""The sections of a study's results that describe its site, plant and energy. Money has its own, in `economics`."""

from engine.arrays import rounded_up
from engine.figures import plain
from engine.hourly.first_year import WEEK_HOURS, WEEKS
from engine.results.bill import against_real_bills
from engine.results.demand import Outline
from engine.results.hourly import Hours
from engine.results.performance import performance_figures
from engine.results.workings import Workings
