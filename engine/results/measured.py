"""A year later: the study's plant under the irradiation that was measured, against its meter."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array, ratio
from engine.economics.risk.measured import Comparison, compared
from engine.model import Model


def measured_results(model: Model) -> Comparison:
    return compared(model.ledger, model.life.first_months.delivered_kwh, _weather_factor(model))


def _weather_factor(model: Model) -> Array:
    """By month. The same plant is run again, since output is not in proportion to the sun on level ground."""
    study, site = model.study, model.study.site
    if not study.measured.has_weather:
        return np.ones(12)
    stated = np.array(study.measured.ghi_kwh_m2_d, float)
    ghi_kwh_m2_d = np.where(np.isnan(stated), site.ghi_kwh_m2_d, stated)
    if study.series.array:  # another tool's hours know nothing of our irradiation
        factor = ratio(ghi_kwh_m2_d, site.ghi_kwh_m2_d, 1)
    else:
        site = site.model_copy(update={"ghi_kwh_m2_d": ghi_kwh_m2_d.tolist()})
        life = Model(study.model_copy(update={"site": site})).life_of(model.plant, replace(model.trend, life_years=1))
        factor = ratio(life.first_months.delivered_kwh, model.life.first_months.delivered_kwh, 1)
    return np.where(np.isnan(stated), 1, factor)
