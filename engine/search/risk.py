"""From a study to its sensitivity and risk, which are too slow to include in every evaluation."""

from typing import Any

import numpy as np

from engine.common import plain
from engine.economics.cash_flow import cash_flow
from engine.economics.risk import Cases, analyse
from engine.economics.summary import financial_summary
from engine.model import Model
from engine.study import Study


def analyse_risk(study: Study) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md."""
    model = Model(study)
    cases = Cases(study, model.costs, model.output_by_sunshine())
    output = cases.output_at(np.array(1.0))
    summary = financial_summary(study, *cash_flow(study, cases.costs, output), output, 0)
    usual = {
        "npv": 0.0,
        "irr_after_tax": study.finance.discount_rate,
        "equity_payback_years": float(study.finance.life_years),
        "lcoe": plain(summary["base_unit_cost"]) or 0.0,
    }
    stated = study.risk.irr_threshold if study.risk.indicator == "irr_after_tax" else study.risk.threshold
    return plain(analyse(cases, usual[study.risk.indicator] if stated is None else stated))
