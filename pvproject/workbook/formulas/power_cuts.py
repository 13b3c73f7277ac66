"""What today's power cuts cost (engine/economics/power_cuts.py), in year-0 money."""

from dataclasses import dataclass

from pvproject.workbook.formulas.cells import Cells
from pvproject.workbook.formulas.costs import per_running_hour
from pvproject.workbook.formulas.expr import IF, ISNUMBER, Expr, lift, total
from pvproject.workbook.formulas.life import Life
from pvproject.workbook.formulas.wear import genset_replacements


@dataclass(frozen=True)
class CutCosts:
    fuel: Expr
    upkeep: Expr  # with the lost load
    replacements: Expr  # less the next
    salvage: Expr


def cut_costs(cells: Cells, life: Life) -> CutCosts:
    lost_load = cells["grid.lost_load_per_kwh"] * life.made["regained_kwh"]
    if not cells.study.has_genset_today:
        return CutCosts(lift(0) * life.running, lost_load, lift(0), lift(0))
    fuel, hours = life.made["base_unit_fuel"] * cells["costs.fuel_price"], life.made["base_hours"]
    return CutCosts(fuel, lost_load + per_running_hour(cells) * hours, *_replacements(cells, life, hours))


def _replacements(cells: Cells, life: Life, hours: Expr) -> tuple[Expr, Expr]:
    if not cells.study.costs.periodic:
        return lift(0), lift(0)
    row, life_hours = "costs.periodic.*", cells["genset.life_hours"]
    of_genset = IF(cells.chosen(f"{row}.per", "genset_kw"), cells[f"{row}.amount"], 0)
    amount = total(cells.work("Replacement of today's genset", IF(ISNUMBER(cells[f"{row}.every_years"]), 0, of_genset)))
    schedule = genset_replacements(cells, life, "Today's genset", hours)
    price = IF(ISNUMBER(life_hours), amount, 0)
    return price * (schedule.by_year - life.at_the_end(schedule.salvage)), price * schedule.salvage
