"""Sites on the grid that are simple enough to work out by hand."""

from tests.studies import example, merged, plain, run

SUN = ([0] * 9 + [1] * 6 + [0] * 9) * 365
EVENINGS = {"outages": [{"start_hour": 18, "hours": 4}]}
IDEAL = {"chemistry": "ideal", "efficiency": 1, "controller_efficiency": 1, "max_depth_of_discharge": 1}
GENSET = {"bus": "ac", "power_kw": 20, "dispatch": "load_following", "fuel_per_kwh": 0.4, "no_load_fuel": 0.25}


def site(load_kw=(10,) * 24, **sections):
    document = {
        "method": "hourly",
        "site": example("roof")["site"],
        "array": {"power_kwp": 0},
        "inverter": {"efficiency": 1, "power_kw": 100},
        "demand": {"source": "series"},
        "series": {"load": {"power_kw": list(load_kw) * 365}, "array": {"kw_per_kwp": SUN}},
        "finance": {"energy_price_per_kwh": 0.2, "export_price_per_kwh": 0, "life_years": 4, "discount_rate": 0},
    }
    return plain(merged(document, **sections))


def lowest_bill(tariff, load_kw=(10,) * 24, **battery):
    battery = IDEAL | {"capacity_kwh": 20, "dispatch": "lowest_bill", "grid_charging": True} | battery
    return site(load_kw, tariff=tariff, battery=battery)


def saving(document):
    bill = run(document)["bill"]
    return sum(bill["without"]) - sum(bill["with"])


DEAR_EVENINGS = {"energy_rates": [{"hours": "17-21", "price": 0.5}]}

# It runs 1,460 hours a year in the evening cuts, so it lasts two years. A new one costs 2,000.
OWNED = GENSET | {"is_owned": True, "fuel_price": 1.5, "life_hours": 2920}
BACKUP = IDEAL | {"capacity_kwh": 40, "reserve": 1, "grid_charging": True}

KWH = [31_000, 29_000, 30_000, 27_000, 26_000, 25_000, 26_500, 27_500, 27_000, 28_000, 29_500, 33_000]


def billed(name="roof", latitude_deg=40, method="hourly", **bills):
    return example(name, method=method, site={"latitude_deg": latitude_deg}, demand={"source": "bills"}, bills=bills)
