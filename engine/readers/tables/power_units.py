"""The units of a series of electric power or energy."""

from dataclasses import replace

import numpy as np

from engine.arrays import Array
from engine.messages import Message
from engine.readers.choices import Notes
from engine.readers.tables.units import Unit, symbol_in, unit_key

_ENERGIES = {  # EnergyPlus heads its meters in J
    "kwh": Unit("kWh", 1.0),
    "mwh": Unit("MWh", 1e3),
    "wh": Unit("Wh", 1e-3),
    "kvah": Unit("kVAh", 1.0),
    "vah": Unit("VAh", 1e-3),
    "j": Unit("J", 1 / 3.6e6),
}
_POWERS = {
    "kw": Unit("kW", 1.0, ("kw", "kwh/h")),
    "mw": Unit("MW", 1e3, ("mw", "mwh/h")),
    "w": Unit("W", 1e-3, ("w", "wh/h")),
    "kva": Unit("kVA", 1.0),
    "va": Unit("VA", 1e-3),
}
BARE_UNITS = _ENERGIES | _POWERS


def _labelled(code: str) -> dict[str, Unit]:
    return {key: replace(unit, label=Message(code, unit=unit.label)) for key, unit in _ENERGIES.items()} | _POWERS


# Each factor gives kW or kWh.
UNITS = _labelled("unit_each_step")
DAILY_UNITS = {key: replace(unit, symbols=(key, f"{key}/d")) for key, unit in _labelled("unit_a_day").items()}
_FILL_VALUES = [-99, -999, -9999, -99999, 99999, 999999]


def stated_unit(text: str) -> str | None:
    return unit_key(UNITS, symbol_in(text))


def chosen_unit(stated: str | None, notes: Notes) -> str:
    """For a format that is no table, and so has no column to carry it."""
    offered = {key: unit.label for key, unit in UNITS.items()}
    return notes.choose("unit", Message("label_unit"), offered, stated, Message("no_energy_unit"))


def is_energy_unit(unit: str | None) -> bool:
    return unit in _ENERGIES


def without_fill_values(values: Array) -> Array:
    return np.where(np.isin(values, _FILL_VALUES), np.nan, values)


def as_kw(values: Array, unit: str, step_min: Array | float, notes: Notes) -> Array:
    if "va" in unit:
        notes.warn(Message("apparent_power"))
    return without_fill_values(values) * UNITS[unit].factor * (np.divide(60, step_min) if is_energy_unit(unit) else 1)
