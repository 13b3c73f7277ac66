"""An hourly study for each way in which a workbook estimates other sizes."""

from tests.studies import example

PEAK = {"days": "weekdays", "hours": "16-21"}
OFFICE = {
    "method": "hourly",
    "demand": {"source": "shape", "shape": "office", "daily_kwh": 900, "days_per_week": 5},
    "finance": {"export_price_per_kwh": 0.03},
}
TARIFF = {
    "energy_rates": [PEAK | {"price": 0.3}, {"hours": "22-6", "price": 0.07}],
    "demand_rates": [{"name": "Any time", "price": 8}, PEAK | {"name": "Peak", "price": 12}],
}
BATTERY = {"enabled": True, "capacity_kwh": 150, "fade": 0.2}
CUTS = {"outages": [{"start_hour": 14, "hours": 4}], "lost_load_per_kwh": 1}
STUDIES = {
    **{name: example(name, method="hourly") for name in ("clinic", "hybrid", "pump", "irrigation", "mini-grid")},
    "supermarket": example("supermarket"),
    "growth": example("hybrid", method="hourly", demand={"growth": 0.04}, battery={"fade": 0.2}),
    "two roofs": example("roof", **OFFICE, more_arrays=[{"power_kwp": 60, "slope_deg": 40, "azimuth_deg": 270}]),
    "cuts": example("roof", **OFFICE, battery=BATTERY, grid=CUTS),
    "cuts and a small genset": example(
        "roof", **OFFICE, battery=BATTERY, grid=CUTS, genset={"enabled": True, "power_kw": 20, "fuel_price": 1.2}
    ),
    "tariff": example("roof", **OFFICE, tariff=TARIFF, battery=BATTERY),
    "lowest bill": example(
        "roof", **OFFICE, tariff=TARIFF, battery=BATTERY | {"dispatch": "lowest_bill", "grid_charging": True}
    ),
}
