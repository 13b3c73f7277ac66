"""A new study: a job's starter, moved to a place, fitted to the answers and sized by the optimiser."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from engine import Study, StudyError, evaluate
from engine.readers import Climate
from engine.search import best_sizes, finish
from engine.study import ORIGIN, converted
from engine.world import Place
from pvproject.finance.local_rates import LocalRates
from pvproject.languages.retelling import JOB_NAMES
from pvproject.library.examples import starter_study
from pvproject.library.sample_rules import samples_for_search, tariffs_that_pay
from pvproject.library.samples import DOLLAR, sample
from pvproject.number_format import NumberFormat, significant
from pvproject.phrases import Phrase, say
from pvproject.projects import last_search
from pvproject.projects.siting import climate_values, place_values, project_name
from pvproject.resource.tools.best_climate import offline_climate
from pvproject.starting.fitting import Answers, Inputs, least_peak_kw
from pvproject.starting.jobs import Job

DARK_KWH_M2_D = 0.1  # a month with less has the polar night, or all but
# Where no array pays, the best is the smallest searched. One that makes this share of the load is shown in its place.
MODEST_SHARE = 0.25


@dataclass(frozen=True)
class Starter:
    study: Study
    objection: Phrase | None = None  # why there is no sensible design; the sizes then follow the rules of thumb
    remarks: tuple[Phrase, ...] = ()

    def remarking(self, remark: Phrase | None) -> "Starter":
        return replace(self, remarks=(remark, *self.remarks)) if remark else self

    def in_words(self, numbers: NumberFormat) -> str:
        """The objection, or else the remarks."""
        return " ".join(say(each, numbers) for each in ([self.objection] if self.objection else self.remarks))


def starter(
    job: Job,
    place: Place,
    answers: Answers | None = None,
    currency: str = DOLLAR,
    rate: float = 1,
    local_rates: LocalRates | None = None,
    climate: Climate | None = None,
) -> Starter:
    """`answers` has those that were given, with prices in `currency`, of which one dollar buys `rate`."""
    study = placed(job, place, climate or offline_climate(place.latitude_deg, place.longitude_deg))
    if currency != DOLLAR:
        study = converted(study, currency, rate, local_rates.drift if local_rates else 1.0)
        proposed = {"finance.discount_rate": round(study.finance.discount_rate, 3)}  # as the form gave it
        study = study.with_inputs(proposed | (local_rates.inputs if local_rates else {}))
    given = answers or {}
    study = fitted(job, study, given)
    if study.is_solar_farm and "price" in given:  # a sample is fixed in dollars, and a typed price in its own currency
        study = study.with_inputs({"tariff.export_escalation": 0.0})
    return _at_the_tariff_that_pays(sized(study)).remarking(peak_remark(job, given))


def fitted(job: Job, study: Study, given: Answers) -> Study:
    """To the answers. What was typed is the user's own, and the samples follow it as they would an edit."""
    answers = _completed(job, given)
    keys = {question.name: question.key for question in job.questions if question.key and question.name in answers}
    inputs = {key: answers[name] for name, key in keys.items()} | job.fit(study, answers)
    for name, key in keys.items():
        inputs |= {key + ORIGIN: None} if name in given else sample(key, inputs[key], job.slug)
    study = study.with_inputs(inputs)
    return study.with_inputs(samples_for_search(study))


def peak_remark(job: Job, given: Answers) -> Phrase | None:
    answers = _completed(job, given)
    if "peak" not in given or given["peak"] >= (least_kw := least_peak_kw(answers)):
        return None
    words = _("A peak of {peak:g} kW cannot supply {use:g} kWh a day, so the load is taken as level, at {least:g} kW.")
    return Phrase(words, peak=given["peak"], use=answers["use"], least=least_kw)


def placed(job: Job, place: Place, climate: Climate) -> Study:
    name = project_name(JOB_NAMES[job.slug], place)
    study = starter_study(job.slug).with_inputs({"name": name, "site.latitude_deg": place.latitude_deg})
    values = place_values(place, study, ()) | climate_values(climate, study)
    return study.with_inputs({key: value for key, value in values.items() if not key.startswith("series.")})


def _completed(job: Job, given: Answers) -> Answers:
    """With the usual answer to each empty question, but for those that the starter has as samples."""
    asked = job.asked(next((name for name in job.supplies if name in given), ""))
    usual = {
        each.name: each.sample for each in asked if each.sample is not None and not (each.is_price or each.follows)
    }
    return usual | {each.name: given[each.name] for each in asked if each.name in given}


def sized(study: Study) -> Starter:
    has_back_up = study.has_grid or study.has_genset
    if not has_back_up and not study.irrigates and min(study.site.ghi_kwh_m2_d) < DARK_KWH_M2_D:
        words = _("The sun hardly rises here in midwinter, so no sensible array can serve all year.")
        return Starter(study, Phrase(words))
    if study.irrigates and any(study.irrigation.rain_mm) and not evaluate(study).demand.water_m3_d:
        words = _("A usual year's rain gives these crops all the water that they need here.")
        return Starter(study, Phrase(words))
    in_kwh: Inputs = {"battery.capacity_kwh": 0.0} if study.has_battery else {}
    try:
        # Array, pump and tank trade against each other along a narrow valley, which a quick search can miss.
        best = finish(best_sizes(study.with_inputs(in_kwh), is_quick=not study.may_have_tank))
    except StudyError as error:
        return Starter(study, Phrase(_("No design can be found: {cause}."), cause=error.problems[0]))
    if not best.meets_target:
        words = _("No sensible design meets {target:g}% of this demand here: the largest tried meets {met:.1%}.")
        met = min(best.served_share, 0.999)  # never rounded up to all of it
        return Starter(study, Phrase(words, target=100 * study.optimiser.reliability, met=met))
    designed = study.with_inputs(best.inputs | {last_search.KEY: last_search.record(study, {}, best.inputs)})
    if study.owns_array:
        return Starter(designed) if designed.battery.capacity_kwh else _modest_battery(designed)
    if study.has_grid and best.npv < 0 and not study.is_solar_farm:
        return _modest_array(designed)
    return Starter(designed)


def _at_the_tariff_that_pays(started: Starter) -> Starter:
    if not (tariffs := tariffs_that_pay(started.study)):
        return started
    study = started.study.with_inputs(tariffs)
    words = _(
        "No tariff was given, so households pay the {tariff:g} {currency}/kWh that earns {target:.3g}% a year with no "
        "grant. Check that they can, and may be charged it."
    )
    tariff, target = (
        study.customers[0].tariff_per_kwh,
        100 * (study.finance.target_return or study.finance.discount_rate),
    )
    remark = Phrase(words, tariff=tariff, currency=study.finance.currency, target=target)
    return replace(started, study=study).remarking(remark)


def _modest_battery(study: Study) -> Starter:
    modest_kwh = significant(evaluate(study).to_dict()["suggested"]["battery_kwh"], 2)
    remark = Phrase(_("No size of battery pays at these prices. A modest one is shown, to tell by how much it misses."))
    return _modest(study, {"battery.capacity_kwh": modest_kwh}, remark)


def _modest_array(study: Study) -> Starter:
    modest_kwp = significant(MODEST_SHARE * evaluate(study).to_dict()["suggested"]["array_kwp"], 2)
    if (study.array.power_kwp or 0) >= modest_kwp:
        return Starter(study)
    remark = Phrase(_("No size of array pays at these prices. A modest one is shown, to tell by how much it misses."))
    return _modest(study, {"array.power_kwp": modest_kwp}, remark)


def _modest(study: Study, size: Inputs, remark: Phrase) -> Starter:
    """The search's sizes only lose the least. None is offered as the best, nor is its inverter kept for this one."""
    unsearched = {"inverter.power_kw": None, last_search.KEY: last_search.without_sizes(study, {})}
    return Starter(study.with_inputs(size | unsearched)).remarking(remark)
