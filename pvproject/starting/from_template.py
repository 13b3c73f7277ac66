"""A new study from a firm's template: its job's starter gives the site and the load, and the template all else."""

from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from engine import Study
from engine.readers import Climate
from engine.study import ABSENT, ORIGIN, Currency, converted
from engine.world import Place
from pvproject.languages.retelling import retold
from pvproject.library.lump_sums import with_samples_for_the_rest
from pvproject.library.sample_rules import samples_for
from pvproject.library.samples import DOLLAR, has_sample_price
from pvproject.number_format import significant
from pvproject.phrases import Phrase, with_semicolons
from pvproject.projects.document import Document, editable, get, has
from pvproject.projects.firms import study_in
from pvproject.projects.models import LibraryItem
from pvproject.projects.reuse import COST_LISTS, CUSTOMERS_PRICES, EQUIPMENT, TEMPLATE, with_parts_of
from pvproject.projects.siting import project_name
from pvproject.starting.fitting import Answers, Inputs
from pvproject.starting.form import MOST_RATE, StartForm
from pvproject.starting.jobs import Job, Question
from pvproject.starting.starter import Starter, fitted, peak_remark, placed, sized

_OF_A_SALE = ("tracking", "term", "after")  # a solar farm's questions, which any template of one answers


@dataclass
class TemplateForm(StartForm):
    """Prices are in the template's currency, wherever the town is, and one that is left empty is the template's."""

    item: LibraryItem = field(kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.template = study_in(self.item)
        self.currency = self.typed_currency = self.template.finance.currency
        exchange = Currency(name=DOLLAR).exchange_to(Currency.of(self.template.finance))
        self.rate, self.has_rate = exchange.rate if exchange else 1.0, exchange is not None
        # Where the template's tariff has rates, a single price of electricity is not asked for.
        tariff = self.template.tariff
        has_rates = self.template.has_grid and tariff.enabled and (tariff.energy_rates or self.template.series.prices)
        self.whole_job = replace(self.job, questions=[self._with_its_price(each) for each in self.job.questions])
        asked = [
            each
            for each in self.whole_job.questions
            if each.name not in _OF_A_SALE and not (has_rates and each.is_price)
        ]
        self.job = replace(self.job, name=self.item.name, text=self.job.name, questions=asked)

    def _with_its_price(self, question: Question) -> Question:
        """With the template's price as its sample, if the template has one."""
        if not question.price_key:
            return question
        if not self.has_rate:  # its range is in dollars
            question = replace(question, high=question.high * MOST_RATE)
        document, key = editable(self.template), question.price_key
        is_other_fuel = key == "base_case.fuel_price" and question.name != self.template.base_case.fuel
        if question.sample is None or is_other_fuel or _lacks(document, key):
            return question
        if question.follows and (get(document, key + ORIGIN) or {}).get("job"):  # ours, which goes on following
            return question
        if (price := get(document, key)) is None:
            return replace(question, if_empty=_("as in the template"))
        shown = self.numbers.exact(significant(price, 6))
        return replace(question, if_empty=shown)

    def _read_currency(self) -> None:
        """The form asks for none: the template's holds."""

    @property
    def offered(self) -> list[Job]:
        return [self.job]

    def started(self, place: Place, climate: Climate) -> Starter:
        job, template = self.whole_job, self.template
        study = placed(job, place, climate).with_inputs({"name": project_name(self.item.name, place)})
        if self.has_rate and self.currency != DOLLAR:
            study = converted(study, self.currency, self.rate)
        given = {"tracking": float(template.array.tracking == "one_axis"), **self.answers}
        # The equipment goes in first, since it decides how much fits on the site.
        start = fitted(job, with_parts_of(template, study, EQUIPMENT), given)
        study = with_parts_of(template, start, TEMPLATE, but=_answered(self.job, self.answers, start, template))
        if start.finance.currency == study.finance.currency:
            study = with_samples_for_the_rest(study, start)
        samples, unscaled = _lump_sums(study, start)
        study = study.with_inputs(samples | _fitted_again(start, template, self.answers))
        started = _sized(study.with_inputs(samples_for(study)))
        if unscaled:
            words = _("These lump sums are the template's, whatever the size. Check them for this job: {names}.")
            started = started.remarking(Phrase(words, names=with_semicolons(unscaled)))
        if self.local_currency != self.currency.upper():
            words = _("This project is in {own}, as its template is. The Cost Analysis can convert it to {local}.")
            started = started.remarking(Phrase(words, own=self.currency, local=self.local_currency))
        return started.remarking(peak_remark(job, given))


def _lacks(document: Document, key: str) -> bool:
    return not has(document, key) or get(document, key) == ABSENT


def _sized(study: Study) -> Starter:
    """A lease's payment rests on the size. So the plant is sized as a purchase, and the payment is then asked for."""
    if not (study.has_contract and study.contract.kind == "lease"):
        return sized(study)
    started = sized(study.with_inputs({"contract.enabled": False}))
    return replace(started, study=started.study.with_inputs({"contract.enabled": True}))


def _answered(job: Job, answers: Answers, start: Study, template: Study) -> list[str]:
    """The keys at which the answers count before the template, as does the sample for a price that it lacks."""
    document, prices = editable(template), [each for each in job.questions if each.price_key]
    keys = [each.price_key for each in prices if each.name in answers or _lacks(document, each.price_key)]
    if start.base_case.fuel in answers and template.genset.fuel == start.base_case.fuel:
        keys.append("genset.fuel_price")
    if template.base_case.fuel != start.base_case.fuel:
        keys += ["base_case.fuel", "base_case.fuel_price"]
    return keys


def _lump_sums(study: Study, start: Study) -> tuple[Inputs, list[str]]:
    """Our samples at this job's size, and the names of the rest. A firm's own price is never changed for it."""
    inputs: Inputs = {}
    unscaled = []
    is_comparable = start.finance.currency == study.finance.currency
    for listed in COST_LISTS:
        ours = {row.name: row for row in getattr(start.costs, listed) if row.per == "item" and is_comparable}
        for index, row in enumerate(getattr(study.costs, listed)):
            if row.per != "item" or not row.unit_cost:
                continue
            if has_sample_price(row) and row.name in ours:
                taken = ours[row.name].model_dump(include={"unit_cost", f"unit_cost{ORIGIN}"})
                inputs |= {f"costs.{listed}.{index}.{name}": value for name, value in taken.items()}
            elif not (row.unit_cost_origin and row.unit_cost_origin.job):
                unscaled.append(retold(row.name))
    return inputs, unscaled


def _fitted_again(start: Study, template: Study, answers: Answers) -> Inputs:
    """What rests on both the template and this site."""
    inputs: Inputs = {}
    if template.array.tracking != "fixed":
        inputs |= {"array.slope_deg": None, "array.surface": "ground"}
    mains = [row.model_dump() for study in (start, template) for row in study.costs.initial if row.id == "risingmain"]
    if start.has_pump and len(mains) == 2:
        inputs |= {f"costs.initial.risingmain.{name}": mains[0][name] for name in ("quantity", f"quantity{ORIGIN}")}
    by_name = {row.name: row for row in template.customers}
    for index, row in enumerate(start.customers if template.customers and "tariff" not in answers else ()):
        if saved := by_name.get(row.name) if index else template.customers[0]:
            prices = saved.model_dump(include=set(CUSTOMERS_PRICES))
            inputs |= {f"customers.{index}.{name}": value for name, value in prices.items()}
    return inputs
