"""The built-in world: its towns, its climate and its weather stations. Nothing here uses the network."""

from engine.solar.clock import clock_offset_h
from engine.study.layout import TROPICS_DEG
from engine.world import places
from engine.world.climate import climate_at
from engine.world.coordinates import read_positions
from engine.world.currencies import currency_of
from engine.world.globe import check_position
from engine.world.locating import Location, locate_all
from engine.world.names import fold
from engine.world.places import Place, place_at, search
from engine.world.stations import nearest_station
