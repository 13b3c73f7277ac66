"""Each system's energy account (engine/monthly/systems.py, engine/monthly/utilisability.py)."""

from engine.economics.output import USED_FLOWS, final_year_factor
from engine.model import Model
from engine.monthly.systems import battery_table
from engine.plant.battery import CHEMISTRIES
from pvproject.reports.formulas import demand, design
from pvproject.reports.formulas.cells import Cells
from pvproject.reports.formulas.expr import EXP, MAX, MIN, Expr, dot, lift, pick, position, ratio, total

Flows = dict[str, Expr]
_EVERY_FLOW = (
    "array_kwh",
    "delivered_kwh",
    "spilled_kwh",
    "load_kwh",
    "genset_kwh",
    "unmet_kwh",
    "fuel",
    "water_m3",
    "exported_kwh",
)


def energy(cells: Cells, model: Model) -> tuple[Flows, Flows]:
    """The totals of the first year and of the last."""
    study = cells.study
    if study.method == "hourly":
        final = model.totals_at(final_year_factor(study))
        last = {name: cells.constants(f"Hourly, last year: {name}", float(final[name])) for name in USED_FLOWS}
        return {name: cells[f"energy.year.{name}"] for name in USED_FLOWS}, last

    needs, daily_yield = demand.needs(cells), design.yield_kwh_kwp_d(cells, model)
    usable = design.usable_fraction(cells) if study.has_battery else lift(0)
    design.sizes(cells, needs, daily_yield, usable)
    system = _OffGrid(cells, model, needs, usable).day if study.application == "off_grid" else _Direct(cells, needs).day
    array = cells.work("Array energy, kWh/d (eq. 20)", daily_yield * cells["sizes.array_kwp"])
    day, first = system(array, ""), {}
    for name in (*_EVERY_FLOW, "discharged_kwh"):
        months = cells.define(f"energy.monthly.{name}", day[name] * needs.days) if name in day else None
        first[name] = cells.define(f"energy.year.{name}", 0 if months is None else total(months))
    aged = system(cells.work("Last year: array energy", array * last_year_factor(cells)), "Last year: ")
    last = {
        name: cells.work(f"Last year's total: {name}", total(cells.work(f"Last year: {name}", aged[name] * needs.days)))
        if name in aged
        else lift(0)
        for name in USED_FLOWS
    }
    _yearly(cells, needs, first)
    return first, last


def last_year_factor(cells: Cells) -> Expr:
    return (1 - cells["array.degradation"]) ** (cells["finance.life_years"] - 1)


def _yearly(cells: Cells, needs: demand.Needs, year: Flows) -> None:
    cells.define("energy.year.plane_kwh_m2_d", dot(cells["energy.monthly.plane_kwh_m2_d"], needs.month_days) / 365)
    cells.define("site.mean_air_temp_c", dot(cells["site.air_temp_c"], needs.month_days) / 365)
    cells.define("energy.year.yield_kwh_kwp", ratio(year["array_kwh"], cells["sizes.array_kwp"], "no array"))
    cells.define("energy.year.solar_share", ratio(year["delivered_kwh"], year["load_kwh"], "no demand"))
    cells.define("energy.year.served_share", ratio(year["load_kwh"] - year["unmet_kwh"], year["load_kwh"], "no demand"))
    if cells.study.application == "pumping":
        cells.define(
            "energy.year.water_needed_m3",
            total(cells.define("energy.monthly.water_needed_m3", needs.water * needs.days)),
        )
    if cells.study.has_battery:
        for name in ("cycle_life", "calendar_life_years"):
            typical = cells.by_choice(
                "battery.chemistry", {kind: getattr(each, name) for kind, each in CHEMISTRIES.items()}
            )
            cells.define(f"battery.rated_{name}", cells.optional(f"battery.{name}", typical))
        full_kwh = cells["sizes.battery_kwh"] * cells["battery.max_depth_of_discharge"]
        cycles, calendar = (
            cells.define("battery.cycles", ratio(year["discharged_kwh"], full_kwh)),
            cells["battery.rated_calendar_life_years"],
        )
        cells.define("battery.life_years", MIN(ratio(cells["battery.rated_cycle_life"], cycles, calendar), calendar))


class _Direct:
    """On-grid and pumping systems, which store nothing."""

    def __init__(self, cells: Cells, needs: demand.Needs) -> None:
        self.cells, self.needs = cells, needs

    def day(self, array: Expr, prefix: str) -> Flows:
        cells, needs = self.cells, self.needs
        if cells.study.application == "on_grid":
            offered, taken = array * cells["inverter.efficiency"], cells["grid.absorption"]
            return {"array_kwh": array, "delivered_kwh": offered * taken, "spilled_kwh": offered * (1 - taken)}
        used = cells.work(f"{prefix}Used by the pump, kWh/d", MIN(needs.dc, array))
        met = ratio(used, needs.dc, 1)
        return {
            "array_kwh": array,
            "delivered_kwh": used * demand.to_water(cells),
            "spilled_kwh": array - used,
            "load_kwh": needs.load,
            "unmet_kwh": needs.load * (1 - met),
            "water_m3": needs.water * met,
        }


class _OffGrid:
    def __init__(self, cells: Cells, model: Model, needs: demand.Needs, usable: Expr) -> None:
        self.cells, self.needs = cells, needs
        self.sun = {
            name: cells.constants(f"Sun geometry: {name}", values) for name, values in vars(model.curve).items()
        }
        labels = (
            "Battery table: array to load",
            "Battery table: storage to load",
            "Battery table: share met, row by row",
        )
        self.arrays, self.storages, self.shares = (
            cells.constants(label, part.ravel()) for label, part in zip(labels, battery_table(), strict=True)
        )
        self.storage_kwh = cells.work(
            "Usable storage, kWh", cells["sizes.battery_kwh"] * usable * cells["battery.max_depth_of_discharge"]
        )
        self.at_loads = cells.work("Load ÷ DC load", ratio(needs.load, needs.dc, 1))

    def day(self, array: Expr, prefix: str) -> Flows:
        cells, needs, sun, at_loads = self.cells, self.needs, self.sun, self.at_loads

        def work(label: str, formula: Expr) -> Expr:
            return cells.work(prefix + label, formula)

        level = work("Critical level (eq. 28)", ratio(needs.continuous / 24, array * sun["noon_share"]))
        held = MAX(level, sun["lowest_level"])
        met = array * level / held * (1 - EXP(MAX(sun["decay"] * (held + sun["bend"] * held**2), -700)))
        continuous = work("To constant loads (eq. 34)", MIN(met, needs.continuous * sun["day_length_h"] / 24))
        direct = work("Direct (eq. 36)", continuous + MIN(needs.matched, array - continuous))
        rest = work("Load left (eq. 40)", MAX(needs.dc - direct, 0))
        through = cells["battery.controller_efficiency"] * cells["battery.efficiency"]
        places = []
        for name, axis, top in (
            ("ALR", self.arrays, (array - direct) * through),
            ("SLR", self.storages, self.storage_kwh),
        ):
            value = work(name, MAX(MIN(ratio(top, rest), axis[-1]), 0))
            row = work(f"{name}: its row", MIN(position(value, axis, exact=False), len(axis) - 1))
            places.append(
                (row, work(f"{name}: beyond it", (value - pick(axis, row)) / (pick(axis, row + 1) - pick(axis, row))))
            )
        (row, down), (column, across) = places
        corner = work("Place in the table", (row - 1) * len(self.storages) + column)
        upper, lower = (
            pick(self.shares, at) * (1 - across) + pick(self.shares, at + 1) * across
            for at in (corner, corner + len(self.storages))
        )
        stored = work("Through the battery", rest * MIN(upper * (1 - down) + lower * down, 1))
        flows = {
            "array_kwh": array,
            "delivered_kwh": (direct + stored) * at_loads,
            "spilled_kwh": MAX(array - direct - stored / through, 0),
            "load_kwh": needs.load,
            "unmet_kwh": (rest - stored) * at_loads,
            "discharged_kwh": stored,
        }
        if not cells.study.is_hybrid:
            return flows
        charger = cells["genset.charger_efficiency"]
        genset = work("From the genset (eq. 43)", MIN(rest - stored, 24 * cells["sizes.genset_kw"] * charger))
        return flows | {
            "genset_kwh": genset * at_loads,
            "unmet_kwh": (rest - stored - genset) * at_loads,
            "fuel": cells["genset.fuel_per_kwh"]
            * MIN(genset / (charger * cells["battery.efficiency"]), 24 * cells["sizes.genset_kw"]),
            "discharged_kwh": stored + genset,
        }
