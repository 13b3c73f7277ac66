"""How much the hourly results vary from one year's weather to another's."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.common import ratio
from engine.model import Model
from engine.solar.sky import Sky
from engine.solar.weather import made_sky
from engine.study import Study
from engine.study.system import Site

YEARS = 20
# Standard deviations of a month's irradiation: what a year's months share, and what each has alone.
# Together they give 8% for a month and 3% for a year; docs/hourly.md has the records behind that.
SHARED, ALONE = 0.02, 0.078

Spread = dict[str, dict[str, float]]


def spread(study: Study) -> Spread:
    """The lowest, median and highest of each figure over made-up years, each with its own means and dull spells."""
    return spreads([study])[0]


def spreads(studies: Sequence[Study]) -> list[Spread]:
    """The same for several designs at one site, which share the making of the years."""
    years = [[year_figures(study, sky) for study in studies] for sky in _skies(studies[0].site)]
    return [_summed_up(of_one) for of_one in zip(*years, strict=True)]


def year_figures(study: Study, sky: Sky | None = None) -> dict[str, float]:
    """Under this sky, or the study's own."""
    model = Model(study.model_copy(update={"method": "hourly"}))
    if sky:
        model.sky = sky
    totals = model.totals
    served = 1 - float(ratio(totals["unmet_kwh"], totals["load_kwh"]))
    return totals | model.year.reliability | {"served_share": served}


def _skies(site: Site) -> Iterator[Sky]:
    luck = np.random.RandomState(0).standard_normal((YEARS, 13))
    luck = (luck - luck.mean(axis=0)) / luck.std(axis=0)
    for year, draws in enumerate(luck, 1):
        ghi = np.array(site.ghi_kwh_m2_d) * (1 + SHARED * draws[12] + ALONE * draws[:12])
        yield made_sky(site.latitude_deg, ghi, np.array(site.air_temp_c), year)


def _summed_up(years: Sequence[dict[str, float]]) -> Spread:
    columns = {name: [year[name] for year in years] for name in years[0]}
    return {
        name: {"low": float(min(values)), "median": float(np.median(values)), "high": float(max(values))}
        for name, values in columns.items()
    }
