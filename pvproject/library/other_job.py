"""A study that has become another kind of job takes that job's starter, wherever it still had its first one's."""

from collections.abc import Collection, Iterator
from typing import Any

from engine import Study
from engine.study import ABSENT, ORIGIN, PARTS, Currency, Exchange
from pvproject.languages.retelling import JOB_NAMES
from pvproject.library import additions
from pvproject.library.examples import job_of, starter_study
from pvproject.library.samples import DOLLAR, first_job, has_sample_price, samples_in

# The client's load and tariff are the same whatever supplies them, so they are not among these.
_SECTIONS = ("array", "inverter", "battery", "genset", "pump", "base_case", "finance", "optimiser")
# An example has none of these guesses. It keeps its inputs, since no starter could give them back.
_ONLY_IN_STARTERS = ("array.slope_deg", "array.surface", "battery.voltage_v", "base_case.fuel_per_kwh")
_LISTS = ("initial", "annual", "periodic")
_ROUNDING = 0.001  # of a rate that the first page proposed for another currency


def for_new_name(before: Study, after: Study) -> dict[str, str]:
    """A report on a hybrid must not be headed “Stand-alone”."""
    job, comma, town = after.name.partition(", ")
    is_other = (before.application, before.is_hybrid) != (after.application, after.is_hybrid)
    return {"name": JOB_NAMES[job_of(after)] + comma + town} if is_other and job in JOB_NAMES.values() else {}


def own_parts(study: Study, typed: Collection[str]) -> dict[str, bool]:
    """The switches of a battery or genset that the user has described, and that this application has a use for."""
    with_both = study.with_inputs({"battery.enabled": True, "genset.enabled": True})
    counts = {"battery": with_both.has_battery, "genset": with_both.has_genset}
    described = {key.partition(".")[0] for key in typed}
    return {
        f"{part}.enabled": True for part in described & counts.keys() if counts[part] and f"{part}.enabled" not in typed
    }


def for_unpriced_parts(study: Study) -> dict[str, Any]:
    """A part that stays must not look free because the new job's starter has no rows for it."""
    battery = additions.battery_costs(study) if study.has_battery else {}
    return battery | (additions.for_genset(study) if study.has_genset else {})


def for_new_application(before: Study, after: Study, typed: Collection[str]) -> dict[str, Any]:
    """The figures are the starter's own, for `sample_rules` to bring to the study's size. The `typed` keys stay."""
    if before.application == after.application or not any(samples_in(after, _ONLY_IN_STARTERS)):
        return {}
    exchange = Currency(name=DOLLAR).exchange_to(Currency.of(after.finance)) or Exchange()
    job = job_of(after)
    old, new = (
        exchange.value("", starter_study(each).to_dict()) for each in (first_job(before) or job_of(before), job)
    )
    values = dict(_other_rows(after, old["costs"], new["costs"], job, typed))
    if after.costs.contingency == old["costs"]["contingency"] and "costs.contingency" not in typed:
        values["costs.contingency"] = new["costs"]["contingency"]
    for section in _SECTIONS:
        own, was, now = getattr(after, section).model_dump(), old[section], new[section]
        for name in (name for name in now if not name.endswith(ORIGIN) and now[name] != ABSENT):
            origin = own.get(name + ORIGIN)
            if f"{section}.{name}" not in typed and _is_ours(name, own, was):
                taken = (each for each in (name, name + ORIGIN) if own.get(each) != now.get(each))
                values |= {f"{section}.{each}": now[each] for each in taken if origin or was[each] != now[each]}
    return values


def _is_ours(name: str, own: dict[str, Any], started: dict[str, Any]) -> bool:
    """Where there is or was an origin, that tells. Any other figure is ours while it is as the starter had it."""
    if (origin := own.get(name + ORIGIN)) or started.get(name + ORIGIN):
        return bool(origin and origin["kind"] == "sample")
    return bool(abs(own[name] - started[name]) < _ROUNDING if name == "discount_rate" else own[name] == started[name])


def _other_rows(
    study: Study, old: dict[str, Any], new: dict[str, Any], job: str, typed: Collection[str]
) -> Iterator[tuple[str, Any]]:
    """Where a quote has a line that the `new` job has no row for, the rows stay, and only unpriced parts are added."""
    costs = study.costs
    written_in = {key.rpartition(".")[0] for key in typed}
    quotes = {row.name for row in costs.initial if not has_sample_price(row)}
    samples = {row.name for row in costs.initial} - quotes

    def is_ours(listed: str, row: Any) -> bool:
        own = row.model_dump(exclude={"id"})
        started = next((each for each in old[listed] if each["name"] == row.name), own)
        is_as_started = all(_is_ours(name, own, started) for name in own if not name.endswith(ORIGIN))
        has_our_price = has_sample_price(row) or (row.unit_cost is None and row.price_of in samples)
        return has_our_price and is_as_started and f"costs.{listed}.{row.id}" not in written_in

    theirs = {listed: [row for row in getattr(costs, listed) if not is_ours(listed, row)] for listed in _LISTS}
    needed = {row.name for row in theirs["initial"]}
    needed |= samples & {row.price_of for row in theirs["periodic"] if row.unit_cost is None}
    is_quoted = bool(needed - {row["name"] for row in new["initial"]})
    unpriced = {*PARTS, "genset_hours"} - costs.bases - {"inverter_kw"}  # a quote for PV has an inverter in it
    for listed in _LISTS:
        kept = getattr(costs, listed) if is_quoted else theirs[listed]
        yield from ((f"costs.{listed}.{row.id}", None) for row in getattr(costs, listed) if row not in kept)
        for number, row in enumerate(new[listed]):
            if all(row["name"] != each.name for each in kept) and (not is_quoted or row["per"] in unpriced):
                yield f"costs.{listed}.{row['id'] or job.replace('-', '') + str(number)}", row
