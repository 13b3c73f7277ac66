"""What the report says of the loads that were added to the client's own."""

from django.utils.translation import gettext as _

from pvproject.charts.model import Chart, Series
from pvproject.languages.retelling import retold
from pvproject.phrases import listed, month_names
from pvproject.report.analysis.facts import Facts
from pvproject.sheets.declaring.choices import LOAD_KINDS

_COLOURS = {"heat_pump": "red", "car": "blue", "water_heater": "green", "appliance": "navy"}


def sentences(facts: Facts) -> list[str]:
    if not facts.study.adds_loads:
        return []
    pairs = zip(facts.study.added_loads, facts("demand.added_loads"), strict=True)
    loads = [
        _("{name} ({energy})").format(
            name=retold(row.name) or LOAD_KINDS[row.kind], energy=facts.say.energy(line["year_kwh"])
        )
        for row, line in pairs
    ]
    sentence = _("The demand includes these added loads, both with the project and without it: {loads}.")
    return [sentence.format(loads=listed(loads))]


def demand_by_month(facts: Facts) -> Chart:
    """Each kind on top of the rest of the demand."""
    by_kind: dict[str, list[list[float]]] = {}
    for row, line in zip(facts.study.added_loads, facts("demand.added_loads"), strict=True):
        by_kind.setdefault(row.kind, []).append(line["month_kwh"])
    added = [
        Series(str(LOAD_KINDS[kind]), [sum(month) for month in zip(*rows, strict=True)], _COLOURS[kind])
        for kind, rows in by_kind.items()
    ]
    whole = enumerate(facts("energy.monthly.load_kwh"))
    rest = [max(kwh - sum(each.values[month] for each in added), 0) for month, kwh in whole]
    return Chart("kWh", month_names(), [Series(_("Other use"), rest, "slate"), *added])
