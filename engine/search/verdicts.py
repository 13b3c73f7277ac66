"""Whether the hourly method would change a monthly study's verdict."""

from engine.evaluation import Results, evaluate
from engine.messages import Message
from engine.study import Study

# Of the demand. A smaller gap is within the hourly method's own error.
MATERIAL_SHARE = 0.01


def second_opinion(study: Study, monthly: Results) -> list[Message]:
    """A message for each verdict that would change: whether it pays, and whether it meets its reliability target."""
    hourly, said = evaluate(study.hour_by_hour()), []
    is_priced = not (hourly.missing_prices or monthly.missing_prices)
    if is_priced and (hourly.clients_npv > 0) != (monthly.clients_npv > 0):
        code = "hourly_pays" if hourly.clients_npv > 0 else "hourly_does_not_pay"
        said.append(Message(code, npv=hourly.clients_npv, currency=study.finance.currency))
    target = study.optimiser.reliability
    by_hours, by_months = hourly.years.served_share[0], monthly.years.served_share[0]
    if (by_hours >= target) != (by_months >= target) and abs(by_hours - by_months) > MATERIAL_SHARE:
        said.append(Message("hourly_reliability", hourly=by_hours, monthly=by_months, target=target))
    return said
