"""Sun geometry and irradiation on the array."""

from engine.solar.mean_day import SNOW_COVER_C
from engine.solar.skyline import height_rad
from engine.solar.sun import sun_path_deg
