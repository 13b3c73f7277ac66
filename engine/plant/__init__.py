"""What both methods share: the equipment, the demand, and the energy account."""

from engine.plant.battery import yearly_wear
from engine.plant.loads.demand import load_kwh_d
from engine.plant.loads.profiles import series_summary, year_kwh_of_shape
from engine.plant.loads.variation import is_typical
from engine.plant.loads.village import RATING_PER_MOTOR_KW
from engine.plant.module import NAMED_LOSSES
