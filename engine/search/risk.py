"""From a study to its sensitivity and risk, which are too slow to include in every evaluation."""

from typing import Any

import numpy as np

from engine.common import plain
from engine.economics.cases import Cases
from engine.economics.cash_flow import cash_flow
from engine.economics.risk import analyse, threshold_of
from engine.economics.summary import financial_summary
from engine.model import Model
from engine.study import Study


def analyse_risk(study: Study) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md."""
    model = Model(study)
    cases = Cases(study, model.costs, model.output_by_sunshine())
    output = cases.output_at(np.array(1.0))
    summary = financial_summary(study, *cash_flow(study, cases.costs, output), output, 0)
    return plain(analyse(cases, threshold_of(study, summary["base_unit_cost"])))
