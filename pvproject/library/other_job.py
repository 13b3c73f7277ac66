"""A study that has become another kind of job takes that job's starter, wherever it still had its first one's."""

from collections.abc import Iterator
from typing import Any

from engine import Study
from engine.study import ABSENT, ORIGIN, PARTS, Currency, Exchange
from pvproject.languages.retelling import JOB_NAMES
from pvproject.library.examples import job_of, starter_study
from pvproject.library.samples import DOLLAR, first_job, samples_in

# The client's load and tariff are the same whatever supplies them, so they are not among these.
_SECTIONS = ("array", "inverter", "battery", "genset", "pump", "base_case", "finance", "optimiser")
# An example has none of these guesses. It keeps its inputs, since no starter could give them back.
_ONLY_IN_STARTERS = ("array.slope_deg", "array.surface", "battery.voltage_v", "base_case.fuel_per_kwh")
_ROUNDING = 0.001  # of a rate that the first page proposed for another currency


def for_new_name(before: Study, after: Study) -> dict[str, str]:
    """A report on a hybrid must not be headed “Stand-alone”."""
    job, comma, town = after.name.partition(", ")
    is_other = (before.application, before.is_hybrid) != (after.application, after.is_hybrid)
    return {"name": JOB_NAMES[job_of(after)] + comma + town} if is_other and job in JOB_NAMES.values() else {}


def for_new_application(before: Study, after: Study) -> dict[str, Any]:
    """The figures are the starter's own, for `sample_rules` to bring to the study's size."""
    if before.application == after.application or not any(samples_in(after, _ONLY_IN_STARTERS)):
        return {}
    exchange = Currency(name=DOLLAR).exchange_to(Currency.of(after.finance)) or Exchange()
    job = job_of(after)
    old, new = (
        exchange.value("", starter_study(each).to_dict()) for each in (first_job(before) or job_of(before), job)
    )
    values = dict(_other_rows(after, new["costs"], job))
    if after.costs.contingency == old["costs"]["contingency"]:
        values["costs.contingency"] = new["costs"]["contingency"]
    for section in _SECTIONS:
        own, was, now = getattr(after, section).model_dump(), old[section], new[section]
        for name in (name for name in now if not name.endswith(ORIGIN) and now[name] != ABSENT):
            origin = own.get(name + ORIGIN)
            is_ours = (origin and origin["kind"] == "sample") or _is_as_started(name, own[name], was[name])
            if is_ours:
                taken = (each for each in (name, name + ORIGIN) if own.get(each) != now.get(each))
                values |= {f"{section}.{each}": now[each] for each in taken if origin or was[each] != now[each]}
    return values


def _is_as_started(name: str, own: Any, was: Any) -> bool:
    return bool(abs(own - was) < _ROUNDING if name == "discount_rate" else own == was)


def _other_rows(study: Study, starters: dict[str, Any], job: str) -> Iterator[tuple[str, Any]]:
    """Where a quote has a line that the starter has no row for, the rows stay, and only unpriced parts are added."""
    costs = study.costs
    samples = {row.name for row in (*costs.initial, *costs.annual, *costs.periodic) if _is_sample(row)}
    is_quoted = bool({row.name for row in costs.initial} - samples - {row["name"] for row in starters["initial"]})
    unpriced = {*PARTS, "genset_hours"} - costs.bases - {"inverter_kw"}  # a quote for PV has an inverter in it
    for listed in ("initial", "annual", "periodic"):
        kept = set()
        for row in getattr(costs, listed):
            follows_sample = row.unit_cost is None and row.price_of in samples
            if not is_quoted and (row.name in samples or follows_sample):
                yield f"costs.{listed}.{row.id}", None
            else:
                kept.add(row.name)
        for number, row in enumerate(starters[listed]):
            if row["name"] not in kept and (not is_quoted or row["per"] in unpriced):
                yield f"costs.{listed}.{row['id'] or job.replace('-', '') + str(number)}", row


def _is_sample(row: Any) -> bool:
    return bool(row.unit_cost_origin and row.unit_cost_origin.kind == "sample")
