"""From a study to its sensitivity and risk, which are too slow to include in every evaluation."""

from typing import Any

from engine.economics.cases import Cases
from engine.economics.risk import analyse, threshold_of
from engine.economics.summary import financial_summary
from engine.figures import plain
from engine.model import Model
from engine.search.outputs import Outputs
from engine.study import Study


def analyse_risk(study: Study) -> dict[str, Any]:
    """Plain JSON, described in docs/study-file.md."""
    model = Model(study)
    summary = financial_summary(study, model.costs, model.output, model.avoided, 0)
    cases = Cases(study, model.sizes, model.costs, Outputs(model).at)
    return plain(analyse(cases, threshold_of(study, summary)))
