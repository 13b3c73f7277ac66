"""A new study: a job's starter, moved to a place, fitted to the answers and sized by the optimiser."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from engine import Study, StudyError, evaluate
from engine.data_folder import ENGLISH
from engine.readers import Climate
from engine.search import best_sizes, finish, layout_for_search
from engine.study import ORIGIN, converted
from engine.world import Place
from pvproject.finance.local_rates import LocalRates
from pvproject.languages.catalogues import speaking
from pvproject.library.examples import starter_document
from pvproject.library.sample_costs import at_scale
from pvproject.library.samples import DOLLAR, as_samples, sample
from pvproject.number_format import NumberFormat, significant
from pvproject.phrases import Phrase, say
from pvproject.projects import last_search
from pvproject.projects.siting import climate_values, place_values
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
    study = fitted(job, study, given, rate)
    if study.is_solar_farm and "price" in given:  # a sample is fixed in dollars, and a typed price in its own currency
        study = study.with_inputs({"tariff.export_escalation": 0.0})
    started = sized(study)
    if study.sells and "tariff" not in given:
        started = _at_the_tariff_that_pays(started)
    return started.remarking(peak_remark(job, given, rate))


def fitted(job: Job, study: Study, given: Answers, rate: float) -> Study:
    """To the answers. A price that was typed is the user's own, and no longer a sample."""
    completed = _completed(job, given, rate)
    study = at_scale(study.with_inputs(job.fit(study, completed)), job.slug, job.scale(completed))
    study = study.with_inputs(layout_for_search(study))
    origins: Inputs = {}
    for question in job.questions:
        if question.price_key and question.name in given:
            origins[question.price_key + ORIGIN] = None
        elif question.price_key and question.follows:  # it is ours too, though not the sample's own figure
            origins |= sample(question.price_key, completed[question.name])
    return study.with_inputs(origins)


def peak_remark(job: Job, given: Answers, rate: float) -> Phrase | None:
    completed = _completed(job, given, rate)
    if "peak" not in given or given["peak"] >= (least_kw := least_peak_kw(completed)):
        return None
    words = _("A peak of {peak:g} kW cannot supply {use:g} kWh a day, so the load is taken as level, at {least:g} kW.")
    return Phrase(words, peak=given["peak"], use=completed["use"], least=least_kw)


def placed(job: Job, place: Place, climate: Climate) -> Study:
    site = {"latitude_deg": place.latitude_deg, "ghi_kwh_m2_d": [0] * 12, "air_temp_c": [0] * 12}
    with speaking(ENGLISH):
        name = f"{job.name}, {place.name}"[:200]
    study = Study.from_dict(starter_document(job.slug, place.country_code) | {"name": name, "site": site})
    values = place_values(place, study, ()) | climate_values(climate, study)
    return as_samples(study).with_inputs({key: value for key, value in values.items() if not key.startswith("series.")})


def _completed(job: Job, given: Answers, rate: float) -> Answers:
    """With the usual answer to each question that was left empty."""
    answers: dict[str, float] = {}
    supply = next((name for name in job.supplies if name in given), "")
    for question in job.asked(supply):
        if question.sample is None:
            answers[question.name] = given[question.name]
            continue
        usual = question.sample * rate if question.is_price else question.sample
        if question.follows:
            other, share = question.follows
            followed = significant(answers[other] * share, 3)
            usual = min(usual, followed) if question.is_price else followed
        answers[question.name] = given.get(question.name, significant(usual, 15))
    return answers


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
    """The least-cost design does not depend on the tariff, so it stands."""
    study, viability = started.study, evaluate(started.study).viability
    if viability is None or not viability.by_tariff.inputs:
        return started
    study = study.with_inputs(viability.by_tariff.inputs)
    for index, row in enumerate(study.customers):
        study = study.with_inputs(sample(f"customers.{index}.tariff_per_kwh", row.tariff_per_kwh))
    words = _(
        "No tariff was given, so households pay the {tariff:g} {currency}/kWh that earns {target:.3g}% a year with no "
        "grant. Check that they can, and may be charged it."
    )
    tariff, target = study.customers[0].tariff_per_kwh, 100 * viability.target_return
    remark = Phrase(words, tariff=tariff, currency=study.finance.currency, target=target)
    return replace(started, study=study).remarking(remark)


def _modest_battery(study: Study) -> Starter:
    modest_kwh = significant(evaluate(study).to_dict()["suggested"]["battery_kwh"], 2)
    remark = Phrase(_("No size of battery pays at these prices. A modest one is shown, to tell by how much it misses."))
    return Starter(study.with_inputs({"battery.capacity_kwh": modest_kwh, "inverter.power_kw": None})).remarking(remark)


def _modest_array(study: Study) -> Starter:
    modest_kwp = significant(MODEST_SHARE * evaluate(study).to_dict()["suggested"]["array_kwp"], 2)
    if (study.array.power_kwp or 0) >= modest_kwp:
        return Starter(study)
    remark = Phrase(_("No size of array pays at these prices. A modest one is shown, to tell by how much it misses."))
    return Starter(study.with_inputs({"array.power_kwp": modest_kwp})).remarking(remark)
