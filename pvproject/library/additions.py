"""Adding a battery or a genset to a study: the inputs and sample costs that it then lacks, as values to put."""

from typing import Any

from engine import Study
from engine.readers import part_named
from engine.study import ONE_ROW_KWP, ORIGIN, schema, to_ac_side
from pvproject.languages import stored
from pvproject.library import scaling
from pvproject.library.examples import job_of
from pvproject.library.lump_sums import is_quoted_sum
from pvproject.library.samples import first_job, in_its_currency, sample

Row = tuple[str, dict[str, Any]]  # its list, and itself
# Rough 2024 US dollars, as in fixtures/starters.
DIESEL_PER_L = 1.3
BATTERY_ROWS: list[Row] = [
    ("initial", {"name": stored("Battery, installed"), "unit_cost": 400, "per": "battery_kwh"}),
    (
        "periodic",
        {
            "name": stored("Battery replacement"),
            "price_of": "Battery, installed",
            "price_share": 0.75,  # the cabling and the place for it are still there
            "per": "battery_kwh",
            "every_years": None,
        },
    ),
]
BATTERY_SITE_KWH_D = 40  # a battery has that price in a starter of up to this size
GENSET_LIFE_H = 15_000.0
PLANNED_BATTERY = {"battery.dispatch": "lowest_bill", "battery.grid_charging": True}
GENSET_ROWS: list[Row] = [
    ("initial", {"name": stored("Genset"), "unit_cost": scaling.SMALL_GENSET_PER_KW, "per": "genset_kw"}),
    (
        "annual",
        {"name": stored("Genset servicing"), "unit_cost": scaling.LEAST_SERVICING_PER_HOUR, "per": "genset_hours"},
    ),
    ("periodic", {"name": stored("Genset replacement"), "price_of": "Genset", "per": "genset_kw", "every_years": None}),
]


def battery_costs(study: Study) -> dict[str, Any]:
    starters_size = scaling.STARTERS_SIZES[first_job(study) or job_of(study)]
    factor = scaling.bulk_factor(max(starters_size / BATTERY_SITE_KWH_D, 1))
    (listed, bought), *renewals = BATTERY_ROWS
    rows = [(listed, bought | {"unit_cost": scaling.scaled(bought["unit_cost"], factor)}), *renewals]
    return _cost_values(study, rows, "battery", {"battery_kwh", "batteries"})


def for_battery(study: Study) -> dict[str, Any]:
    values = battery_costs(study)
    # Sharing a large inverter, the battery would bear all of its standby draw. An existing one takes no battery.
    is_large = (study.array.power_kwp or 0) + study.more_kwp > ONE_ROW_KWP
    needs_own_inverter = study.is_behind_a_meter and (is_large or study.owns_array) and not study.is_ac_coupled
    return values | for_ac_side(study) if values and needs_own_inverter else values


def for_ac_side(study: Study) -> dict[str, Any]:
    return to_ac_side(study) | for_array_inverter(study)


def for_array_inverter(study: Study) -> dict[str, Any]:
    """A second inverter must not look free, so it starts with the rows of the first."""
    if "array_inverter_kw" in study.costs.bases:
        return {}
    values = {}
    for listed in ("initial", "annual", "periodic"):
        for number, row in enumerate(each for each in getattr(study.costs, listed) if each.per == "inverter_kw"):
            own = {"name": stored("{name}, for the array").format(name=row.name)[:200], "per": "array_inverter_kw"}
            copy = row.model_dump(exclude={"id", "price_of"}) | own
            values[f"costs.{listed}.arrayinverter{number}"] = copy
    return values


def plan_for_battery(study: Study) -> dict[str, Any]:
    """A battery that only stores surplus sun stands empty through dear hours and cuts, and looks a poor buy."""
    if not study.is_behind_a_meter or study.battery.dispatch != "self_consumption":
        return {}
    tariff = study.tariff
    has_dear_hours = any(row.hours for row in tariff.energy_rates) or any(row.price for row in tariff.demand_rates)
    if study.grid.outages or study.has_hourly_prices or (study.uses_tariff and has_dear_hours):
        return dict(PLANNED_BATTERY)
    return {}


def for_genset(study: Study) -> dict[str, Any]:
    values = _cost_values(study, GENSET_ROWS, "genset", {"genset_kw", "genset_hours"})
    if values and study.genset.life_hours is None:
        values["genset.life_hours"] = GENSET_LIFE_H
    if values and not study.genset_fuel_price and study.genset.fuel == "diesel":
        values |= sample("genset.fuel_price", in_its_currency(study, DIESEL_PER_L))
    return values


def for_cuts(study: Study) -> dict[str, Any]:
    """A genset counts only where there are cuts, so a study with none gets sample ones."""
    if study.has_cuts:
        return {}
    is_timed = study.grid.random_outage_hours != schema().spec("grid.random_outage_hours").default
    hours = {} if is_timed else {"grid.random_outage_hours": scaling.CUT_HOURS}
    return sample("grid.random_outages", scaling.CUTS_A_YEAR, job_of(study)) | hours


def for_genset_purchase(study: Study) -> dict[str, Any]:
    """For a genset that no initial row prices, at the price of its replacement."""
    priced = [row for row in study.costs.periodic if row.per == "genset_kw" and row.unit_cost]
    if not priced or any(row.per == "genset_kw" for row in study.costs.initial):
        return {}
    price = priced[0].model_dump(include={"unit_cost", "unit_cost_origin", "per"})
    return {"costs.initial.genset": {"name": stored("Genset")} | price}


def _cost_values(study: Study, rows: list[Row], part: str, bases: set[str]) -> dict[str, Any]:
    """The rows to put, which the edit then brings to the job's size.

    There are none for a study that prices the part already, or that has no costs at all.
    """
    if not study.costs.initial or study.costs.bases & bases:
        return {}
    values: dict[str, Any] = {f"costs.{listed}.{part}": dict(row) for listed, row in rows}
    quoted = [row for row in study.costs.initial if is_quoted_sum(row) and part_named(row.name) == part]
    if quoted:  # it is paid for already
        del values[f"costs.initial.{part}"]
        values[f"costs.periodic.{part}"]["price_of"] = max(quoted, key=lambda row: row.unit_cost * row.quantity).name
    for key, row in values.items():
        if dollars := row.get("unit_cost"):
            price = sample(
                f"{key}.unit_cost", in_its_currency(study, dollars), first_job(study) or job_of(study), dollars
            )
            row |= {name: price[f"{key}.{name}"] for name in ("unit_cost", f"unit_cost{ORIGIN}")}
    return values
