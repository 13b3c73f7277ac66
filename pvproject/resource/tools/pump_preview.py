"""What was understood of a maker's table, and what that pump would give at this site."""

import secrets
from typing import Any

from django.utils.translation import gettext as _

from engine import evaluate
from engine.readers import PumpTable
from pvproject.charts.model import Chart, Series
from pvproject.resource.tools.previews import reading_preview
from pvproject.sheets.edits.workspace import Workspace
from pvproject.sheets.tools import puts, rows_shown


def pump_preview(space: Workspace, table: PumpTable) -> dict[str, Any]:
    trial = space.study().with_inputs({"application": "pumping", "method": "monthly", "pump.curve": table.rows})
    water, shown = evaluate(trial).water, space.numbers.rounded
    assert water
    if water.full_flow_m3_h:
        words = _("At this site it starts at {start} kW, and at {power} kW gives {flow} m³/h against {head} m.")
        note = words.format(
            start=shown(water.start_kw),
            power=shown(water.full_kw),
            flow=shown(water.full_flow_m3_h),
            head=shown(water.full_head_m),
        )
    else:
        note = _("It gives no water at this site's head of {head} m.").format(head=shown(water.full_head_m))
    flow = Series(_("Flow"), water.curve_m3_h.tolist(), "blue", is_line=True)
    chart = Chart("m³/h", list(map(shown, water.curve_kw.tolist())), [flow], axis_title=_("The motor's input, kW"))
    removed = {f"pump.curve.{row['id']}": None for row in space.document()["pump"]["curve"]}
    added = {f"pump.curve.r{secrets.token_hex(4)}": row for row in table.rows}
    return reading_preview(space, table, chart, []) | {
        "total": note,
        **rows_shown("pump.curve", table.rows, trial, space.numbers),
        "buttons": {_("Use this pump"): puts(removed | added)},
    }
