"""The worked examples and the starters, from fixtures/examples and fixtures/starters."""

import json
from typing import Any

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.data_folder import FIXTURES
from engine.readers import read_study
from pvproject.library.samples import as_samples

EXAMPLES = {
    "supermarket": _("Twelve bills, a time-of-use tariff and load-shedding. Should it buy PV, and a battery?"),
    "factory": _("Cash, a dollar loan while the cedi falls, a PPA or a lease: which way should it pay?"),
    "house": _("A family's roof with a battery, and a feed-in price that is fixed for 20 years."),
    "dynamic-tariff": _("A heat pump, a car, and a battery that trades on a made-up year of hourly prices."),
    "roof": _("A commercial roof on the grid, with a loan and income tax."),
    "clinic": _("Lights, a vaccine fridge and a laboratory on PV and batteries, in place of a genset."),
    "neuquen": _("The RETScreen monthly method's own case: a 500 W telecom station on PV, battery and diesel."),
    "pump": _("Water for 500 people and their cattle, in place of a diesel pump."),
    "solar-farm": _("20 MW on trackers, sold for 20 years. How much will a lender lend on its P90?"),
    "resort": _("An island hotel on gensets of 250, 400 and 400 kW. How much PV and battery let them stop?"),
    "mini-grid": _("300 households, 20 shops and 2 mills buy their electricity. What tariff or grant makes it pay?"),
    "irrigation": _("Drip irrigation of 3 ha of vegetables from a 60 m well, in place of a butane pump."),
}
MOST_HOUSE_KWH_D = 80  # a larger load of a household's shape is a lodge's or a hamlet's
STARTERS = FIXTURES / "starters"
NOWHERE = {"site": {"latitude_deg": 0, "ghi_kwh_m2_d": [0] * 12, "air_temp_c": [0] * 12}}


def example(slug: str) -> Study:
    return read_study((FIXTURES / "examples" / f"{slug}.json").read_bytes())


def _starter_file(job: str) -> dict[str, Any]:
    document: dict[str, Any] = json.loads((STARTERS / f"{job}.json").read_text("utf-8"))
    return document


def starter_document(job: str) -> dict[str, Any]:
    """A job's equipment, costs and finance, with no site or demand yet."""
    return {name: part for name, part in _starter_file(job).items() if name != "guesses"}


def starter_study(job: str) -> Study:
    """At no place. Its prices are samples, as are the `guesses` that its file lists."""
    return as_samples(Study.from_dict(starter_document(job) | NOWHERE), job, _starter_file(job)["guesses"])


def job_of(study: Study) -> str:
    """The job whose questions describe a load of this study's kind."""
    if study.has_pump:
        return "irrigation" if study.crops else "water"
    if study.has_grid and study.owns_array:
        return "battery"
    if study.has_grid:
        is_house = study.is_home and study.demand.daily_kwh <= MOST_HOUSE_KWH_D
        return "solar-farm" if study.is_solar_farm else "house" if is_house else "business"
    return "mini-grid" if study.has_customers else "hybrid" if study.is_hybrid else "stand-alone"
