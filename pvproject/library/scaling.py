"""How sample prices follow size and country. See docs/starting.md.

One rule serves for all: at `scale` times the size that a sample is for, it is multiplied by a power of that scale.
"""

from pvproject.number_format import significant

# Our own round figure: one-off work, or a machine, of twice the size costs about 60% more.
WHOLE_COST_POWER = 0.7
LEAST_WORK = 0.25  # of the sample's: the smallest job still takes a visit
LEAST_MACHINE = 0.5  # of the sample's price for each kW
# NREL's 2024 prices for each kWp fall from 2,780 on homes to 1,240 for utilities, which are some 20,000 times larger.
BULK_POWER, MOST_BULK = -0.08, 100
# Rough 2024 US dollars. The large genset's figures are those of the 1,800 kW one in Microgrids.py's example.
SMALL_GENSET_KW, SMALL_GENSET_PER_KW, LARGE_GENSET_PER_KW = 7.5, 880.0, 400.0
SERVICING_PER_KW_HOUR, LEAST_SERVICING_PER_HOUR = 0.02, 0.2
LARGE_DIESEL_L_PER_KWH = 0.27  # our own round figure
# The battery's voltage for loads of up to so many kW. These are our own round figures.
VOLTS_UP_TO_KW = {0.3: 12.0, 1: 24.0, 15: 48.0, 100: 384.0, 1000: 768.0}
HIGHEST_V = 1200.0
UTILITY_PER_KWP = 620.0  # half of NREL's 2024 price for the United States. No size makes an array cheaper
WITH_TRACKERS = {"mounting": 1.8, "upkeep": 1.25}  # by the id of a solar farm's row. Our own round figures
# With its motor or engine, which has no alternator or controls. A petrol or gas engine is lighter than a diesel.
TODAYS_PUMP_PER_KW = {"diesel": 410.0, "gasoline": 290.0, "butane": 330.0, "electricity": 220.0}
CUTS_A_YEAR, CUT_HOURS = 50.0, 3.0  # for a genset to back up, where a study has none
KWH_D_PER_KWP = 4  # for the size of a job that has no load
# What each starter's samples are for: kWh a day, but m³ a day for water and hectares for irrigation.
STARTERS_SIZES = {
    "house": 4000 / 365, "business": 100_000 / 365, "battery": 3000 / 365, "stand-alone": 5, "hybrid": 50,
    "resort": 8000, "mini-grid": 195, "water": 20, "irrigation": 3, "solar-farm": KWH_D_PER_KWP * 20_000,
}  # fmt: skip


def work_factor(scale: float) -> float:
    """Of a cost that is paid once for the whole job, or once a year."""
    return max(scale**WHOLE_COST_POWER, LEAST_WORK)


def machine_factor(scale: float) -> float:
    """Of a pump's or an engine's price for each kW."""
    return max(scale ** (WHOLE_COST_POWER - 1), LEAST_MACHINE)


def bulk_factor(scale: float) -> float:
    """Of a price for each kWp, kWh or the like, of parts that are bought by the number."""
    return min(scale, MOST_BULK) ** BULK_POWER


def country_factor(country_code: str, application: str) -> int:
    """NREL's costs on the grid in the United States are about twice Europe's, which the samples have."""
    return 2 if country_code == "USA" and application == "on_grid" else 1


def scaled(dollars: float, factor: float) -> float:
    return dollars if factor == 1 else significant(dollars * factor, 2)


def genset_per_kw(power_kw: float) -> float:
    factor = max(power_kw / SMALL_GENSET_KW, 1) ** (WHOLE_COST_POWER - 1)
    return max(scaled(SMALL_GENSET_PER_KW, factor), LARGE_GENSET_PER_KW)


def todays_pump_per_kw(power_kw: float, runs_on: str) -> float:
    per_kw = TODAYS_PUMP_PER_KW.get(runs_on, TODAYS_PUMP_PER_KW["butane"])
    return scaled(per_kw, machine_factor(max(power_kw / SMALL_GENSET_KW, 1)))


def genset_per_hour(power_kw: float) -> float:
    return significant(max(SERVICING_PER_KW_HOUR * power_kw, LEAST_SERVICING_PER_HOUR), 2)


def diesel_l_per_kwh(sample: float, scale: float) -> float:
    """A larger engine burns less, and the fuel of a small one would flatter what the project saves."""
    return max(scaled(sample, max(scale, 1) ** BULK_POWER), min(sample, LARGE_DIESEL_L_PER_KWH))


def battery_voltage_v(peak_kw: float) -> float:
    return next((volts for most_kw, volts in VOLTS_UP_TO_KW.items() if peak_kw <= most_kw), HIGHEST_V)
