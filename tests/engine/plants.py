"""Plants that several tests study, and the balances that every plant must keep."""

import json

import numpy as np
import pytest

from tests.studies import Dice, example, merged, plain, random_study, run


def hourly_study(seed, kind=None, extreme=False):
    dice, document = Dice(seed + 1000), random_study(seed, kind, extreme)
    return merged(
        document,
        method="hourly",
        loads=random_study(seed, "hybrid")["loads"],
        battery={
            "enabled": dice.pick(True, False),
            "max_charge_per_h": dice.pick(None, 0.05),
            "max_discharge_per_h": dice.pick(None, 0.03),
        },
        inverter={"power_kw": dice.pick(None, 0.4, 3)},
        genset={
            "dispatch": dice.pick("cycle_charging", "load_following"),
            "min_load": dice.pick(0, 0.3),
            "no_load_fuel": dice.pick(0, 0.25),
            "bus": dice.pick("ac", "dc"),
        },
        pump={"power_kw": dice.pick(None, 0.5), "min_power": dice.pick(0, 0.2), "tank_m3": dice.pick(None, 0, 5)},
    )


def plant(method="hourly", **sections):
    return plain(merged({"method": method, "application": "off_grid", "site": example("clinic")["site"]}, **sections))


def level_load(power_kw):
    return {"source": "shape", "shape": "level", "daily_kwh": 24 * power_kw}


def unexplained(node, path=""):
    """The keys of undefined results that have no reason beside them."""
    for key, value in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        is_explained = isinstance(node, dict) and (key.endswith("_note") or node.get(f"{key}_note"))
        if value is None and not is_explained:
            yield f"{path}.{key}"
        if not (is_explained and isinstance(value, list)):  # a list has one reason for all its gaps
            yield from unexplained(value, f"{path}.{key}")


def check_balances(document):
    results = run(document)
    json.dumps(results, allow_nan=False)
    assert not list(unexplained(results))
    month = {name: np.array(values) for name, values in results["energy"]["monthly"].items()}
    uses = month["delivered_kwh"] + month["conversion_loss_kwh"] + month["battery_loss_kwh"] + month["spilled_kwh"]
    assert uses == pytest.approx(month["array_kwh"], rel=1e-7, abs=1e-6)
    for name in ("array_kwh", "delivered_kwh", "genset_kwh", "unmet_kwh", "spilled_kwh", "fuel", "water_m3"):
        assert month[name].min() >= -1e-7, name
    if document["application"] != "on_grid":
        served = month["delivered_kwh"] + month["genset_kwh"] + month["unmet_kwh"]
        assert served == pytest.approx(month["load_kwh"], rel=1e-7, abs=1e-6)


HOMES = {"name": "Homes", "count": 100, "daily_kwh": 0.48, "shape": "level", "tariff_per_kwh": 0.5}


def village(*customers, **sections):
    """On a genset alone, which meets any load, for four years with no growth, inflation or discounting."""
    document = {
        "application": "off_grid",
        "method": "hourly",
        "site": example("mini-grid")["site"],
        "array": {"power_kwp": 0},
        "battery": {"capacity_kwh": 0},
        "genset": {"bus": "ac", "power_kw": 30, "dispatch": "load_following"},
        "demand": {"source": "customers"},
        "customers": list(customers),
        "finance": {"income": "sales", "life_years": 4, "discount_rate": 0},
    }
    return plain(merged(document, **sections))
