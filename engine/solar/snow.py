"""Snow on the modules, by the model of Marion et al. (2013), averaged over a month's cold and mild spells.

In that model a snowfall covers the row, and the snow then slides down it in each hour that is warm or bright enough.
The snowfalls are not known, so they are estimated from the month's temperature and cloud.
"""

import numpy as np

from engine.arrays import Array, ratio
from engine.study.sections.system import SNOW_FREE_C

# Snow slides while the air's °C is above the light ÷ -80 W/m², each hour by this share of the row × the slope's sine.
SLIDING_KW_M2_PER_C, SLIDE_PER_H = 0.08, 0.197
STRINGS = 2  # up a row's slope. One that is partly covered gives nothing
# The rest are our own round figures.
SPELLS_C = np.array([-6, -4, -2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 4, 6])  # against the month's mean, equally likely
DAYS_LIGHT = np.array([0.3, 1, 1.7])  # dull, middling and bright days, against the mean one
DAILY_SWING_C = 6.0
SNOWS_BELOW_C, RAINS_ABOVE_C = 0.0, SNOW_FREE_C + SPELLS_C.min()
CLEARNESS, WET_DAYS = (0.35, 0.7), (1 / 3, 1 / 30)  # the share of days with a fall, under dull and clear skies
HALVED_PER_C = 10  # below freezing, as the water that the air can hold is
LONGEST_COVER_DAYS = 30
SETTLES_DEG = (45, 90)  # on all of a gentler slope, and on none of a wall

_DAY_C = DAILY_SWING_C / 2 * np.cos(np.pi * (np.arange(24) + 0.5 - 14) / 12)


def snow_loss(air_temp_c: Array, clearness: Array, plane_kw_m2: Array, slope_deg: Array) -> Array:
    """The share of each month's output. The light and the slope are for the 24 hours of each month's mean day."""
    spell_c = air_temp_c[:, None] + SPELLS_C
    snowy_share = np.interp(spell_c, (SNOWS_BELOW_C, RAINS_ABOVE_C), (1, 0))
    moisture = 2 ** (np.minimum(spell_c, 0) / HALVED_PER_C)
    falls_per_day = np.interp(clearness, CLEARNESS, WET_DAYS)[:, None] * moisture * snowy_share

    # Months by spells by kinds of day by hours. The step is spread over a degree, so that no hour comes in all at once.
    by_light_c = plane_kw_m2[:, None, None, :] * DAYS_LIGHT[:, None] / SLIDING_KW_M2_PER_C
    slides = np.clip(spell_c[:, :, None, None] + _DAY_C + by_light_c + 0.5, 0, 1).mean(axis=2)
    slide_per_day = SLIDE_PER_H * (slides * np.sin(np.radians(slope_deg))[:, None, :]).sum(axis=-1)

    # A string is covered if snow has fallen within the time that it takes to clear.
    clear_days = ratio(np.arange(1, STRINGS + 1) / STRINGS, slide_per_day[..., None], np.inf)
    covered = 1 - np.exp(-falls_per_day[..., None] * np.minimum(clear_days, LONGEST_COVER_DAYS))
    return covered.mean(axis=(1, 2)) * np.interp(slope_deg.mean(axis=-1), SETTLES_DEG, (1, 0))
