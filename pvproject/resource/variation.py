"""How much a made-up load varies."""

import numpy as np
from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.plant import is_typical
from pvproject.sheets.declaring.layout import Input


def can_vary(study: Study) -> bool:
    """By the monthly method it sets only the peak, which an appliance list states."""
    if study.adds_loads:
        return True
    if study.demand.source == "series":
        return study.series.load is not None and is_typical(np.array(study.series.load.power_kw))
    return study.demand.source != "appliances" or study.method == "hourly"


VARIATION = Input(
    "demand.variation",
    _("Variation"),
    "%",
    _("From day to day and hour to hour. 100 is typical; 0 repeats exactly"),
    when=can_vary,
)
