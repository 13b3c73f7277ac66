"""A study repeated at many sites, under one budget. The application imports from here."""

from engine.programme.all_sites import design_key, positions_of, programme_results, run_programme, running
from engine.programme.one_site import Outcome, targets_missed
from engine.programme.site_study import Climates, ClimateSource, SiteClimate, climates_in, with_climates
from engine.programme.totals import ProgrammeResults, SiteResults, Totals
