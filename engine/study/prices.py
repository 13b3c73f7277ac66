"""The cells that hold one kind of price, for whatever moves them together."""

from engine.study.document import Study


def electricity_prices(study: Study) -> dict[str, float]:
    """By key. Fixed and minimum charges are no part of them."""
    prices = {"finance.energy_price_per_kwh": study.finance.energy_price_per_kwh}
    if not study.uses_tariff:
        return prices
    if study.buys_by_the_hour:
        prices = {"tariff.buy_factor": study.tariff.buy_factor or 0.0}
    for name, rows in ("energy_rates", study.energy_rates), ("demand_rates", study.tariff.demand_rates):
        prices |= {f"tariff.{name}.{index}.price": row.price for index, row in enumerate(rows)}
    return prices | {"tariff.surcharge_per_kwh": study.tariff.surcharge_per_kwh}


def export_prices(study: Study) -> dict[str, float]:
    """By key, those that are stated and count. An export with none earns the price of electricity."""
    tariff, prices = study.tariff, {}
    if study.has_loads and study.has_grid:
        prices["finance.export_price_per_kwh"] = study.finance.export_price_per_kwh
    if study.uses_tariff and tariff.banks_kwh:
        if tariff.surplus_price_per_kwh is not None:
            prices = {"tariff.surplus_price_per_kwh": tariff.surplus_price_per_kwh}
    elif study.sells_by_the_hour:
        prices = {"tariff.sell_factor": tariff.sell_factor, "tariff.sell_fee_per_kwh": tariff.sell_fee_per_kwh}
    else:
        rows = enumerate(study.energy_rates)
        prices |= {f"tariff.energy_rates.{index}.export_price": row.export_price for index, row in rows}
    if (study.uses_tariff or study.is_solar_farm) and tariff.export_years is not None:
        prices["tariff.export_price_after"] = tariff.export_price_after
    return {key: price for key, price in prices.items() if price}


def building_costs(study: Study) -> dict[str, float]:
    """By key, the unit costs of what the project buys at the start."""
    costs = {
        f"costs.initial.{index}.unit_cost": row.unit_cost
        for index, row in enumerate(study.costs.initial)
        if not study.prices_todays_genset(row)
    }
    for index, array in enumerate(study.more_arrays):
        costs[f"more_arrays.{index}.extra_cost_per_kwp"] = array.extra_cost_per_kwp
    return costs
