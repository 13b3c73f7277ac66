"""Whether cycle charging wastes the sun, or nearly does.

A genset that starts just before dawn fills the battery that the array would have filled. A level load, such as a
transmitter, takes the same every night, so that happens on all nights or on none, and a small change of size can double
the fuel.
"""

from dataclasses import replace

import numpy as np

from engine.checks.inputs import Warnings
from engine.hourly.books import columns
from engine.hourly.life import step_year, yearly_total
from engine.messages import Message
from engine.model import Model
from engine.plant.gensets import Generator
from engine.plant.loads.variation import is_typical

SMALLER_BY = 0.1
SOME_SPILL = 0.02  # of the year's load: with less, there is no sun to waste
MUCH_WASTE = 0.1  # of the year's load
MUCH_FUEL = 0.2


def warnings(model: Model) -> Warnings:
    plant, year = model.plant, model.first_year
    genset = plant.genset
    if genset is None or genset.dispatch != "cycle_charging" or plant.battery is None:
        return
    if genset.set_point <= 1 - plant.battery.max_depth:
        yield Message("genset_never_charges", "genset.set_point")
    elif plant.grid is None and plant.battery.nominal_kwh and year.spilled_kwh > SOME_SPILL * year.load_kwh > 0:
        yield from _wasted_sun(model, genset)
        if not model.study.demand.variation or is_typical(model.demand.ac_kw + model.demand.dc_kw):
            yield from _edge(model)


def _wasted_sun(model: Model, genset: Generator) -> Warnings:
    life, year = model.hourly_life, model.first_year
    stored_kwh = columns(life.first.run.books).genset_charged_kwh * life.simulation.month_used
    if np.minimum(stored_kwh, life.first_months.spilled_kwh).sum() <= MUCH_WASTE * year.load_kwh:
        return
    following = model.simulation(replace(model.plant, genset=replace(genset, dispatch="load_following")))
    fuel = yearly_total(following, step_year(following, life.first.conditions, life.first.opening)).fuel
    if fuel < (1 - MUCH_FUEL) * year.fuel:
        yield Message("cycle_charging_wastes_sun", "genset.set_point", share=1 - fuel / year.fuel)


def _edge(model: Model) -> Warnings:
    simulation, first = model.hourly_life.simulation, model.hourly_life.first
    smaller = step_year(simulation, first.conditions._replace(capacity=1 - SMALLER_BY), first.opening)
    now_kwh, then_kwh = (yearly_total(simulation, year).genset_made_kwh for year in (first, smaller))
    # Away from an edge, a battery that gives at most a day's load costs the genset at most this share of the load.
    if then_kwh - now_kwh > SMALLER_BY * model.first_year.load_kwh:
        yield Message(
            "battery_just_lasts", "battery.capacity_kwh", smaller_by=SMALLER_BY, then_kwh=then_kwh, now_kwh=now_kwh
        )
