from typing import Any

from django import template

from pvproject.projects.models import Project
from pvproject.risk.price_map import record
from pvproject.risk.price_map.wording import CUT_SHORT, OUT_OF_DATE, ShownMap
from pvproject.sheets.declaring.state import State
from pvproject.sheets.tools import puts

register = template.Library()


@register.inclusion_tag("risk/price_map.html")
def price_map(project: Project, state: State) -> dict[str, Any]:
    study, numbers = state.study, state.numbers
    if not (found := study.optimiser.price_map):
        return {"project": project}
    shown = ShownMap(found, study, numbers)
    return {
        "project": project,
        "map": shown,
        "rows": [
            (step, [(cell, "" if cell.money is None else numbers.rounded(cell.money, 0)) for cell in cells])
            for step, cells in shown.rows
        ],
        "currency": study.finance.currency,
        "stamp": record.stamp(found),
        "out_of_date": OUT_OF_DATE if record.is_out_of_date(study, found) else "",
        "cut_short": CUT_SHORT if shown.was_cut_short else "",
        "remove": puts({record.KEY: None}),
    }
