"""How much the hourly results vary from one year's weather to another's."""

import numpy as np

from engine.common import ratio
from engine.model import Model
from engine.solar.weather import made_sky
from engine.study import Study

YEARS = 20
# Standard deviations of a month's irradiation: what a year's months share, and what each has alone.
# Together they give 8% for a month and 3% for a year; docs/hourly.md has the records behind that.
SHARED, ALONE = 0.02, 0.078


def spread(study: Study) -> dict[str, dict[str, float]]:
    """The lowest, median and highest of each figure over made-up years, each with its own means and dull spells."""
    site, hourly = study.site, study.model_copy(update={"method": "hourly"})
    luck = np.random.RandomState(0).standard_normal((YEARS, 13))
    luck = (luck - luck.mean(axis=0)) / luck.std(axis=0)
    years = []
    for year, draws in enumerate(luck, 1):
        model, ghi = Model(hourly), np.array(site.ghi_kwh_m2_d) * (1 + SHARED * draws[12] + ALONE * draws[:12])
        model.sky = made_sky(site.latitude_deg, ghi, np.array(site.air_temp_c), year)
        totals = model.totals
        years.append(
            totals | model.year.reliability | {"served_share": 1 - ratio(totals["unmet_kwh"], totals["load_kwh"])}
        )
    return {
        name: dict(
            zip(
                ("low", "median", "high"),
                np.quantile([each[name] for each in years], [0, 0.5, 1]).tolist(),
                strict=True,
            )
        )
        for name in years[0]
    }
