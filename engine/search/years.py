"""How much the first year's hourly results vary from one year's weather to another's."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.arrays import ratio
from engine.evaluation import Results
from engine.hourly.reliability import outages
from engine.model import Model
from engine.months import each_hour, month_sums
from engine.plant.assembly import plant_of
from engine.plant.sizes import Sizes
from engine.results.years import ROUNDING, served_share
from engine.search.progress import finish
from engine.solar.weather import made_sky_at
from engine.study import Study

YEARS = 20
# Standard deviations of a month's irradiation: what a year's months share, and what each has alone.
# Together they give 8% for a month and 3% for a year; docs/hourly.md has the records behind that.
SHARED, ALONE = 0.02, 0.078

# For each figure: its value in the typical year, and its low, median and high over the others.
Spread = dict[str, dict[str, float]]


def spread(study: Study) -> Spread:
    """Over made-up years, each with its own means and dull spells."""
    return finish(spreads(study, [Model(study).sizes]))[0]


def served_range(study: Study, results: Results) -> tuple[float, float, float]:
    """The least, the median and the most of the first year's demand that those years meet.

    A plant that meets all of it with no sun at all, as a large genset does, meets it in any weather.
    """
    model = results.model
    in_the_dark = model.hourly_life_of(model.plant, replace(model.trend, sunshine=0.0, life_years=1)).first_year
    if served_share(in_the_dark) > 1 - ROUNDING:
        return 1.0, 1.0, 1.0
    shares = spread(study)["served_share"]
    return shares["low"], shares["median"], shares["high"]


def spreads(study: Study, designs: Sequence[Sizes]) -> Generator[float, None, list[Spread]]:
    """The same for several designs, which share the making of the years."""
    typical, years = Model(study.hour_by_hour()), []
    for model in _other_years(typical):
        years.append([_figures(model, sizes) for sizes in designs])
        yield len(years) / YEARS
    return [
        _summed_up(_figures(typical, sizes), others)
        for sizes, others in zip(designs, zip(*years, strict=True), strict=True)
    ]


def _other_years(typical: Model) -> Iterator[Model]:
    study, luck = typical.study, np.random.RandomState(0).standard_normal((YEARS, 13))
    luck = (luck - luck.mean(axis=0)) / luck.std(axis=0)
    # An imported array has only its own year, so in the others our model stands in, scaled to its months.
    scale = each_hour(ratio(month_sums(typical.kw_per_kwp), month_sums(typical.array_hours.output_kw), 1))
    for year, draws in enumerate(luck, 1):
        ghi = np.array(study.site.ghi_kwh_m2_d) * (1 + SHARED * draws[12] + ALONE * draws[:12])
        model = Model(study, made_sky_at(study.site, ghi, year))
        model.kw_per_kwp = model.array_hours.output_kw * scale
        yield model


def _figures(model: Model, sizes: Sizes) -> dict[str, float]:
    life = model.hourly_life_of(plant_of(model.book, sizes), replace(model.trend, life_years=1))
    year = life.first_year
    return {
        **year.flows,
        **vars(outages(life.first.run.is_short, np.array(model.study.site.month_used))),
        "days_without": life.days_without[0],
        "served_share": float(served_share(year)),
    }


def _summed_up(typical: dict[str, float], years: Sequence[dict[str, float]]) -> Spread:
    found = {}
    for name, value in typical.items():
        low, median, high = np.quantile([year[name] for year in years], [0, 0.5, 1]).tolist()
        found[name] = {"typical": float(value), "low": low, "median": median, "high": high}
    return found
