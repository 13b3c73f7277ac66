"""What was typed on the first page: read, checked, and ready to be shown again."""

from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from engine.readers import Climate, ReadError, currency_named, typed_energy
from engine.study import Finance
from engine.world import Place, currency_of, search
from pvproject.finance.local_rates import LocalRates
from pvproject.languages.units import shown_unit, with_english_unit
from pvproject.library.examples import starter_document
from pvproject.library.samples import DOLLAR
from pvproject.number_format import NumberFormat, significant
from pvproject.phrases import capitalised, say
from pvproject.projects.forms import typed
from pvproject.sheets.declaring.layout import Input
from pvproject.sheets.declaring.typed_numbers import DAYS, figure_in, period_of
from pvproject.starting.jobs import JOBS, Job, Question
from pvproject.starting.rain import MOST_MM, monthly_rain_mm
from pvproject.starting.starter import Starter, starter

TOWNS_OFFERED = 6
LEAST_RATE, MOST_RATE = 0.01, 1e7


def position(place: Place) -> str:
    return f"{place.latitude_deg:f} {place.longitude_deg:f}"


def towns_offered(text: str, chosen: str = "") -> list[dict[str, Any]]:
    places = search(text, TOWNS_OFFERED)
    if chosen not in map(position, places):
        chosen = position(places[0]) if places else ""
    return [
        {
            "place": place,
            "position": position(place),
            "currency": currency_of(place) or DOLLAR,
            "is_chosen": position(place) == chosen,
        }
        for place in places
    ]


def local_rates_of(job: Job, data: QueryDict, numbers: NumberFormat) -> LocalRates:
    return LocalRates(Finance(**starter_document(job.slug)["finance"]), data, numbers)


@dataclass
class StartForm:
    """A price is in the currency that the form names, unless typed in dollars. Any but the dollar needs a rate."""

    job: Job
    data: QueryDict
    numbers: NumberFormat
    place: Place | None = None
    currency: str = DOLLAR
    rate: float = 1.0
    answers: dict[str, float] = field(default_factory=dict)
    rain_mm: list[float] | None = None
    errors: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.town = typed(self.data, "town")
        self.towns = towns_offered(self.town, self.data.get("match", ""))
        self.local_currency = DOLLAR
        if chosen := next((town for town in self.towns if town["is_chosen"]), None):
            self.place, self.local_currency = chosen["place"], chosen["currency"]
        self.typed_currency = DOLLAR if self.data.get("currency") == DOLLAR else self.local_currency
        self.local_rates = local_rates_of(self.job, self.data, self.numbers)

    def is_valid(self) -> bool:
        if not self.town:
            self.errors["town"] = _("Give a town, or coordinates.")
        elif not self.place:
            words = _("No town is called “{town}”. Try a larger one nearby, or coordinates.")
            self.errors["town"] = words.format(town=self.town)
        self._read_currency()
        for question in self._asked:
            name, text = f"{self.job.slug}-{question.name}", self._text(self.job, question)
            if not text and question.sample is None:
                self.errors[name] = _("Type this price: we have no sample for it")
            elif not text and question.supply and question.sample and not question.is_price:
                self.answers[question.name] = question.sample  # so that the choice is known
            elif text and not (question.is_price and "rate" in self.errors):
                try:
                    self.answers[question.name] = self._answer(question, text)
                except ReadError as error:
                    self.errors[name] = say(error.message, self.numbers)
        if self.job.needs_rain:
            self._read_rain()
        return not self.errors

    def ask_for_rain(self) -> None:
        self.errors["rain"] = _("The rain could not be looked up. Type a usual year's, or 0 if none falls on the crop")

    def _read_rain(self) -> None:
        if not (text := typed(self.data, "rain")):
            return
        try:
            year_mm = self._figure("mm", text, 0, MOST_MM)
        except ReadError as error:
            self.errors["rain"] = say(error.message, self.numbers)
            return
        try:
            self.rain_mm = monthly_rain_mm(year_mm, typed(self.data, "wet_months"))
        except ReadError as error:
            self.errors["wet_months"] = capitalised(say(error.message, self.numbers))

    @property
    def _asked(self) -> list[Question]:
        return self.job.asked(self._supply(self.job))

    def _supply(self, job: Job) -> str:
        return job.supply(typed(self.data, f"{job.slug}-supply"))

    def _text(self, job: Job, question: Question) -> str:
        return typed(self.data, f"{job.slug}-{question.name}")

    def _read_currency(self) -> None:
        currency, text = self.typed_currency, typed(self.data, "rate")
        has_prices = any(question.is_price and self._text(self.job, question) for question in self._asked)
        if currency == DOLLAR or not (text or has_prices or self.local_rates.given):
            return
        self.local_rates.require_inflation()
        self.errors |= self.local_rates.errors
        if self.data.get("currency", currency) != currency:
            self.errors["rate"] = _("This place uses {currency}. Check the rate and the prices").format(
                currency=currency
            )
        elif not text:
            words = _(
                "Our sample costs are in US dollars. Type how many {currency} one buys, or give your prices in USD"
            )
            self.errors["rate"] = words.format(currency=currency)
        else:
            try:
                self.rate = self._figure("{currency}", text, LEAST_RATE, MOST_RATE)
                self.currency = currency
            except ReadError as error:
                self.errors["rate"] = say(error.message, self.numbers)

    def _answer(self, question: Question, text: str) -> float:
        unit = question.unit or " "  # a count: with no unit at all, 5% would be read as 0.05
        if not question.is_price:
            return self._figure(unit, text, question.low, question.high, question.power_factor)
        try:
            return self._figure(unit, text, question.low * self.rate, question.high * self.rate)
        except ReadError as error:
            words = _("{problem}. Check that it is in {currency}")
            raise ReadError(words.format(problem=say(error.message, self.numbers), currency=self.currency)) from None

    def _figure(self, unit: str, text: str, low: float, high: float, power_factor: float = 1.0) -> float:
        numbers, currency, factor = self.numbers, self.typed_currency, 1.0
        if unit.startswith("{currency}") and currency_named(text, currency, ()) == DOLLAR != self.currency:
            currency, factor = DOLLAR, self.rate  # as the samples are shown
        if own_period := period_of(Input("", "", unit)):
            energy = typed_energy(with_english_unit(text), by_area=False)
            text, factor = energy.figure, energy.kwh_per_unit * DAYS[own_period] / DAYS[energy.period or own_period]
        figure, reading = figure_in(unit, text, numbers, currency, power_factor)
        figure *= factor
        if not low <= figure <= high:
            least, most = (numbers.exact(significant(limit, 3)) for limit in (low, high))
            raise ReadError(
                ". ".join(filter(None, [_("Must be {low} to {high}").format(low=least, high=most), reading]))
            )
        return significant(figure, 12)

    def started(self, place: Place, climate: Climate) -> Starter:
        # A hybrid asks the same questions.
        job = JOBS["hybrid"] if "as_hybrid" in self.data and self.job.slug == "stand-alone" else self.job
        return starter(job, place, self.answers, self.currency, self.rate, self.local_rates, climate)

    @property
    def offered(self) -> list[Job]:
        return list(JOBS.values())

    def jobs(self) -> list[dict[str, Any]]:
        return [
            {
                "job": job,
                "supply": self._supply(job),
                "questions": [self._shown(job, question) for question in job.questions],
            }
            for job in self.offered
        ]

    def _shown(self, job: Job, question: Question) -> dict[str, Any]:
        name = f"{job.slug}-{question.name}"
        return {
            "name": name,
            "question": question,
            "opens_choice": question.name == job.supply(""),
            "unit": shown_unit(question.unit.removeprefix("{currency}")),
            "text": self._text(job, question),
            "sample": self._sample(question),
            "error": self.errors.get(name),
        }

    def _sample(self, question: Question) -> str:
        if question.sample is None or question.if_empty:
            return str(question.if_empty)
        figure = self.numbers.exact(question.sample)
        if not question.is_price:
            return _("from the daily use") if question.follows else figure
        words = _("up to {amount} USD") if question.follows else _("{amount} USD")
        return words.format(amount=figure)
