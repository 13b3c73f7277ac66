"""The first year's flows of energy, from the system's sources to its uses."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from pvproject.report.analysis.facts import Facts
from pvproject.report.analysis.rounding import NEGLIGIBLE
from pvproject.report.analysis.today import unbilled_kwh

SMALLEST_SHARE = 0.002  # of all the energy: less than this is not drawn


@dataclass(frozen=True)
class Box:
    title: str
    note: str
    colour: str


@dataclass(frozen=True)
class Flow:
    source: Box
    use: Box
    kwh: float


def flows(facts: Facts) -> list[Flow]:
    """The bands into the load add up to its demand, and those out of the array to its energy."""
    say, year = facts.say, facts("energy.year")
    array, load = _array(facts), _load(facts)
    own_kwh = year["delivered_kwh"] - year["exported_kwh"]
    stored_kwh, borrowed_kwh = _through_battery(facts, own_kwh)
    if not facts.has_demand:
        own_kwh = year["delivered_kwh"]
    sold_kwh = facts("hourly.battery_exported_kwh") if facts.study.battery_may_export and facts.has_demand else 0.0
    # Where the grid puts more into the battery than comes out, the rest of that is lost too.
    grid_lost_kwh = max(borrowed_kwh - stored_kwh - sold_kwh, 0)
    grid = Box(_("Grid"), _("{energy} bought").format(energy=say.energy(year["imported_kwh"])), "slate")
    found = [Flow(array, load, own_kwh - stored_kwh + borrowed_kwh)]
    battery = _battery(facts, has_bands=stored_kwh + sold_kwh > 0)
    if facts.has_battery:
        from_sun_kwh = max(stored_kwh + sold_kwh - borrowed_kwh, 0)
        found += [Flow(array, battery, from_sun_kwh), Flow(battery, load, stored_kwh)]
    if facts.study.has_grid and facts.has_demand:
        if borrowed_kwh > SMALLEST_SHARE * year["load_kwh"]:
            found.append(Flow(grid, battery, borrowed_kwh - grid_lost_kwh))
        found.append(Flow(grid, load, year["imported_kwh"] - borrowed_kwh))
    if facts.has_genset:
        found.append(Flow(_genset(facts), load, max(year["genset_kwh"], 0)))
    least_kwh = SMALLEST_SHARE * year["array_kwh"]
    if year["unmet_kwh"] > SMALLEST_SHARE * year["load_kwh"] > 0:
        share = _("{share} of the demand").format(share=say.shortfall(year["unmet_kwh"] / year["load_kwh"]))
        found.append(Flow(Box(_("Not met"), share, "red"), load, year["unmet_kwh"]))
    others = []
    if facts.has_demand and year["exported_kwh"] > least_kwh:
        sent = Box(_("Sent to the grid"), say.energy(year["exported_kwh"]), "sun")
        others.append(Flow(array, sent, year["exported_kwh"] - sold_kwh))
        if sold_kwh > least_kwh:
            others.append(Flow(battery, sent, sold_kwh))
    spilled_kwh, lost_kwh = year["spilled_kwh"], year["conversion_loss_kwh"] + year["battery_loss_kwh"]
    unused = _("Clipped or curtailed") if facts.study.is_solar_farm else _("Surplus, not used")
    surplus = Box(unused, say.energy(spilled_kwh), "pale")
    lost = Box(_where_lost(facts), say.energy(lost_kwh), "pale")
    if others and min(spilled_kwh, lost_kwh) > least_kwh:  # a fourth box would not fit the report's first page
        note = _("{lost} lost, {surplus} surplus").format(lost=lost.note, surplus=surplus.note)
        surplus = lost = Box(_("Lost or not used"), note, "pale")
    if spilled_kwh > least_kwh:
        others.append(Flow(array, surplus, spilled_kwh))
    if lost_kwh > least_kwh:
        others.append(Flow(array, lost, lost_kwh - grid_lost_kwh))
        if grid_lost_kwh > least_kwh:
            found.append(Flow(grid, lost, grid_lost_kwh))
    return others + found  # the array's other uses stand above the load, so that no bands cross


def _where_lost(facts: Facts) -> str:
    if facts.study.has_pump:
        return _("Lost in pumping")
    if facts("energy.year.battery_loss_kwh") <= NEGLIGIBLE:
        return _("Lost in the inverter")
    if facts("energy.year.conversion_loss_kwh") <= NEGLIGIBLE:
        return _("Lost in the battery")
    return _("Lost in battery and inverters") if facts.study.is_ac_coupled else _("Lost in battery and inverter")


def _through_battery(facts: Facts, own_kwh: float) -> tuple[float, float]:
    """What the battery gives the load, and what it takes from the grid. A genset's part stays in its own band."""
    study, year = facts.study, facts("energy.year")
    if not facts.has_battery:
        return 0.0, 0.0
    charges_from_grid = study.has_grid and study.battery.grid_charging and facts.has_demand
    if not charges_from_grid and not year["fuel"]:
        return min(year["discharged_kwh"], own_kwh), 0.0
    if study.method != "hourly":  # which does not part the sun's charge from the genset's
        return 0.0, 0.0
    hours = facts.state.evaluation.hours()
    borrowed_kwh = max(year["imported_kwh"] - hours.from_grid_kw @ hours.month_used, 0) if charges_from_grid else 0.0
    return max(own_kwh + borrowed_kwh - hours.from_array_kw @ hours.month_used, 0), borrowed_kwh


def _array(facts: Facts) -> Box:
    say, count = facts.say, len(facts.study.more_arrays) + 1
    made = _("{amount} a year").format(amount=say.energy(facts("energy.year.array_kwh")))
    note = _("{count} arrays, {energy}").format(count=count, energy=made) if count > 1 else made
    if facts.study.is_ac_coupled:
        inverter = say.quantity(facts("sizes.array_inverter_kw"), "kW")
        note = _("{energy}, on its own {power} inverter").format(energy=note, power=inverter)
    title = _("Your PV, {power}") if facts.study.owns_array else _("PV {power}")
    return Box(title.format(power=say.quantity(facts("sizes.array_kwp"), "kWp")), note, "sun")


def _battery(facts: Facts, has_bands: bool) -> Box:
    title = _("Battery {capacity}").format(capacity=facts.say.quantity(facts("sizes.battery_kwh"), "kWh"))
    if facts.study.is_ac_coupled:
        inverter = facts.say.quantity(facts("sizes.inverter_kw"), "kW")
        title = _("{battery}, {power} inverter").format(battery=title, power=inverter)
    shifted_kwh = facts("energy.year.discharged_kwh")
    note = _("{energy} pass through it") if has_bands else _("{energy} of these flows pass through it")
    return Box(title, note.format(energy=facts.say.energy(shifted_kwh)) if shifted_kwh else "", "blue")


def _genset(facts: Facts) -> Box:
    say = facts.say
    note = _("{energy}, from {fuel}").format(
        energy=say.energy(facts("energy.year.genset_kwh")),
        fuel=say.fuel(facts("energy.year.fuel"), facts.study.genset.fuel),
    )
    if not facts("energy.year.fuel"):
        note = _("on standby")
    title = _("Gensets {power}") if facts.study.more_gensets else _("Genset {power}")
    return Box(title.format(power=say.quantity(facts("sizes.genset_kw"), "kW")), note, "navy")


def _load(facts: Facts) -> Box:
    say, year = facts.say, facts("energy.year")
    if facts.study.has_pump:
        lifted = _("{volume}, at a head of {head}").format(
            volume=say.quantity(year["water_m3"], "m³"), head=say.quantity(facts("demand.dynamic_head_m"), "m")
        )
        if facts("sizes.tank_m3"):
            return Box(
                _("Water, tank of {volume}").format(volume=say.quantity(facts("sizes.tank_m3"), "m³")), lifted, "green"
            )
        return Box(_("Water for the crops") if facts.study.irrigates else _("Water"), lifted, "green")
    if not facts.has_demand:
        return Box(_("At the meter"), _("{amount} a year").format(amount=say.energy(year["delivered_kwh"])), "green")
    title = _("Customers and lines") if facts.has_customers else _("The site's demand")
    if unbilled := unbilled_kwh(facts):
        total, billed, in_cuts = map(say.energy, (year["load_kwh"], year["load_kwh"] - unbilled, unbilled))
        return Box(
            title,
            _("{total} a year: {billed} on today's bills, {unbilled} in power cuts").format(
                total=total, billed=billed, unbilled=in_cuts
            ),
            "green",
        )
    return Box(title, _("{amount} a year").format(amount=say.energy(year["load_kwh"])), "green")
