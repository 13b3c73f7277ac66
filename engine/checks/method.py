"""What a study has been given that the monthly method cannot count: one warning, however many things."""

from engine.checks.inputs import Warnings
from engine.messages import Message
from engine.study import Study, schema


def left_out(study: Study) -> Warnings:
    if study.method == "hourly":
        return
    if found := _unused_inputs(study):
        key = found[0].key if len(found) == 1 else "method"
        yield Message("monthly_method_ignores", key, inputs=found, count=len(found))


def _has_own_reserve(study: Study) -> bool:
    """One that somebody has set. The note beside the headline tells of the usual one."""
    shares = {name: getattr(study.genset, name) for name in ("load_reserve", "pv_reserve")}
    return any(share not in (0, schema().spec(f"genset.{name}").default) for name, share in shares.items())


def _unused_inputs(study: Study) -> list[Message]:
    """Each with the key of its cell, or `method` if a monthly study does not show that cell."""
    battery, grid, on_grid = study.battery, study.grid, study.has_grid
    genset = study.genset
    is_given = {
        ("the_tariff", "tariff.enabled"): on_grid and study.tariff.enabled and not study.is_solar_farm,
        ("the_tariff", "method"): study.is_solar_farm and not study.hour_by_hour().has_one_price,
        ("the_battery", "method"): on_grid and battery.enabled,
        ("the_export_limit", "method"): on_grid and grid.export_limit_kw is not None,
        ("the_power_cuts", "method"): on_grid and grid.has_outages,
        ("the_ac_side", "array.coupling"): study.array.coupling == "ac" and not study.has_pump,
        ("the_part_load_curve", "inverter.part_load"): study.inverter.part_load and not study.has_pump,
        ("the_battery_fade", "battery.fade"): study.has_battery and battery.fade > 0,
        ("the_battery_power", "battery.power_kw"): study.has_battery and battery.power_kw is not None,
        ("the_load_following", "genset.dispatch"): study.has_genset and genset.dispatch == "load_following",
        ("the_until_sun_rule", "genset.dispatch"): study.has_genset and genset.dispatch == "until_sun",
        ("the_several_gensets", "method"): study.has_several_gensets or bool(study.more_base_gensets),
        ("the_spinning_reserve", "method"): study.has_genset and _has_own_reserve(study),
        ("the_least_running_time", "method"): study.has_genset and genset.min_run_hours > 1,
        ("the_expansion", "expansion.year"): study.is_off_grid and study.expansion.adds_anything,
    }
    return [Message(code, key) for (code, key), holds in is_given.items() if holds]
