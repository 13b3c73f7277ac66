"""The jobs as people name them, and the few things that decide each one's answer."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial

from django.utils.translation import gettext_lazy as _

from engine import Study
from engine.study import FUELS_SOLD, Bills
from pvproject.library.additions import DIESEL_PER_L
from pvproject.sheets.declaring.layout import Text
from pvproject.sheets.declaring.typed_numbers import GENSET_POWER_FACTOR
from pvproject.starting import fitting
from pvproject.starting.fitting import Answers, Inputs

PER_KWH = "{currency}/kWh"


@dataclass(frozen=True)
class Question:
    """A price's sample and range are in US dollars."""

    name: str
    label: Text
    unit: str
    sample: float | None  # with none, it must be answered
    low: float
    high: float
    hint: Text = ""
    _: KW_ONLY
    key: str = ""  # the input that takes it
    follows: bool = False  # left empty, it follows another answer. A price is then no more than its sample
    # Among a job's questions with this, only the chosen one is asked, and at first the first: a pump's fuel, say.
    supply: Text = ""
    if_empty: Text = ""  # what an empty answer means, where that is not its sample
    power_factor: float = 1.0  # for a power that is typed in kVA
    choices: Sequence[Text] = ()  # to pick from. The answer is the place of one, from 0

    @property
    def is_price(self) -> bool:
        return "{currency}" in self.unit

    @property
    def price_key(self) -> str:
        return self.key if self.is_price else ""


@dataclass(frozen=True)
class Job:
    slug: str  # also names its file in fixtures/starters
    name: Text
    text: Text
    fit: Callable[[Study, Answers], Inputs]
    questions: list[Question]
    supply_label: Text = ""  # of the choice between its questions

    @property
    def needs_rain(self) -> bool:
        return self.slug == "irrigation"

    @property
    def supplies(self) -> dict[str, Text]:
        return {question.name: question.supply for question in self.questions if question.supply}

    def supply(self, chosen: str) -> str:
        return chosen if chosen in self.supplies else next(iter(self.supplies), "")

    def asked(self, chosen: str = "") -> list[Question]:
        return [question for question in self.questions if not question.supply or question.name == self.supply(chosen)]


def _on_grid(use_kwh: float, most_kwh: float, price: float, export: float) -> list[Question]:
    use = Question("use", _("Yearly electricity use"), "kWh/yr", use_kwh, 300, most_kwh, _("From the bills"))
    exported = Question("export", _("Export price"), PER_KWH, export, 0, 1.5, _("0 if exports earn nothing"))
    return [
        replace(use, key="bills.annual_kwh"),
        _electricity("price", price),
        replace(exported, key="finance.export_price_per_kwh", follows=True),
    ]


def _electricity(name: str, sample: float | None) -> Question:
    hint, key = _("Without fixed charges"), "finance.energy_price_per_kwh"
    return Question(name, _("Electricity price"), PER_KWH, sample, 0.001, 1.5, hint, key=key)


def _off_grid(use_kwh: float, least_kwh: float, most_kwh: float, peak_share: float) -> list[Question]:
    later = _("Appliances can be listed later")
    peak = Question("peak", _("Peak load"), "kW", use_kwh * peak_share, 0.01, 5000, _("The most that runs at once"))
    return [
        Question(
            "use", _("Daily electricity use"), "kWh/d", use_kwh, least_kwh, most_kwh, later, key="demand.daily_kwh"
        ),
        replace(peak, power_factor=Bills().power_factor, follows=True),
        _fuel("diesel", _("Diesel price"), DIESEL_PER_L, _("For the genset that the site would otherwise run")),
    ]


def _fuel(fuel: str, label: Text, sample: float | None, hint: Text) -> Question:
    unit = f"{{currency}}/{FUELS_SOLD[fuel].unit}"
    return Question(fuel, label, unit, sample, 0.001, 8, hint, key="base_case.fuel_price")


def _well(depth_m: float) -> list[Question]:
    delivered, by_the_kg = _("With delivery to the site"), _("A bottle's price ÷ the kg in it")
    return [
        Question(
            "depth",
            _("Depth to the water"),
            "m",
            depth_m,
            0,
            400,
            _("With the pump at rest"),
            key="pump.suction_head_m",
        ),
        replace(_fuel("diesel", _("Diesel price"), DIESEL_PER_L, delivered), supply=_("Diesel")),
        replace(_fuel("gasoline", _("Petrol price"), None, delivered), supply=_("Petrol")),
        replace(_fuel("butane", _("Butane price"), None, by_the_kg), supply=_("Butane")),
        replace(_electricity("grid", None), supply=_("Grid electricity")),
    ]


_TARIFF = Question(
    "tariff", _("Household tariff"), PER_KWH, 0.45, 0.001, 3, _("In today's money. Shops and mills pay in proportion")
)
_CUSTOMERS = [
    Question(
        "households",
        _("Households to connect"),
        "",
        300,
        20,
        20_000,
        _("Shops and mills are added"),
        key="customers.0.count",
    ),
    Question(
        "use",
        _("Daily use per household"),
        "kWh/d",
        0.35,
        0.02,
        20,
        _("Lights, phones and a television"),
        key="customers.0.daily_kwh",
    ),
    replace(_TARIFF, key="customers.0.tariff_per_kwh", if_empty=_("the one that pays")),
]
_RESORT = [
    Question("use", _("Daily electricity use"), "kWh/d", 8000, 200, 200_000, _("On average"), key="bills.annual_kwh"),
    *(
        Question(
            name, label, "kW", power_kw, least_kw, 20_000, hint, key=key, follows=True, power_factor=GENSET_POWER_FACTOR
        )
        for name, label, power_kw, least_kw, hint, key in (
            ("first", _("First genset"), 250, 1, _("The rating of one that the site has"), "genset.power_kw"),
            ("second", _("Second genset"), 400, 0, _("0 if there is none"), ""),
            ("third", _("Third genset"), 400, 0, _("0 if there is none. More can be added later"), ""),
        )
    ),
    _fuel("diesel", _("Diesel price"), DIESEL_PER_L, _("With delivery to the site")),
]
_PEOPLE = Question(
    "people", _("People to supply"), "", 500, 10, 50_000, _("At 40 litres a day each"), key="water_uses.0.quantity"
)
_AREA = Question("area", _("Area to irrigate"), "ha", 3, 0.05, 500, _("Vegetables on drip, to begin with"))
_FARM = [
    Question(
        "power",
        _("Power of the modules"),
        "MWp",
        20,
        0.5,
        5000,
        _("The inverters are sized for you"),
        supply=_("Power"),
    ),
    Question("land", _("Land"), "ha", 25, 1, 10_000, _("The rows take three quarters of it"), supply=_("Land")),
    Question("tracking", _("Mounting"), "", 0, 0, 1, choices=[_("Fixed"), _("Trackers")]),
    Question(
        "price", _("Sale price"), PER_KWH, 0.06, 0.001, 1.5, _("Fixed for the term"), key="finance.export_price_per_kwh"
    ),
    Question("term", _("Term of the sale"), "years", 20, 1, 50, _("Of the purchase agreement")),
    Question(
        "after",
        _("Price after the term"),
        PER_KWH,
        0.04,
        0,
        1.5,
        _("0 if it then earns nothing"),
        follows=True,
        key="tariff.export_price_after",
    ),
]
_RUNS_ON = _("The pump it replaces runs on")
_HOUSE, _BUSINESS = _on_grid(4000, 1e5, 0.25, 0.05), _on_grid(100_000, 1e8, 0.18, 0.03)
_BOUGHT, *_PRICES = _on_grid(3000, 1e8, 0.3, 0.05)
_BATTERY = [
    Question("building", _("Building"), "", 0, 0, 1, choices=[_("A home"), _("A business")]),
    Question("array", _("The existing array"), "kWp", 6, 0.3, 100_000, _("Its slope and direction can be set later")),
    replace(_BOUGHT, label=_("Bought from the grid"), hint=_("From the bills, with the array running")),
    *_PRICES,
]
_STAND_ALONE = partial(fitting.off_grid, 0.3), _off_grid(5, 0.1, 2000, 0.3)
_HYBRID = partial(fitting.off_grid, 0.15), _off_grid(50, 1, 20_000, 0.15)
JOBS = {
    job.slug: job
    for job in (
        Job("house", _("House"), _("A home's roof, on the grid"), fitting.nothing_more, _HOUSE),
        Job("business", _("Business"), _("An office, shop or factory"), fitting.nothing_more, _BUSINESS),
        Job("battery", _("Add a battery"), _("To an existing array"), fitting.battery, _BATTERY),
        Job("stand-alone", _("Stand-alone"), _("PV and a battery, off grid"), *_STAND_ALONE),
        Job("hybrid", _("Hybrid"), _("PV, battery and a genset"), *_HYBRID),
        Job("resort", _("Resort or camp"), _("A site that runs on several gensets"), fitting.resort, _RESORT),
        Job("mini-grid", _("Mini-grid"), _("Selling power to a village"), fitting.mini_grid, _CUSTOMERS),
        Job(
            "water", _("Village water"), _("A well, a pump and a tank"), fitting.water, [_PEOPLE, *_well(30)], _RUNS_ON
        ),
        Job(
            "irrigation",
            _("Irrigation"),
            _("Crops watered from a well"),
            fitting.irrigation,
            [_AREA, *_well(40)],
            _RUNS_ON,
        ),
        Job(
            "solar-farm",
            _("Solar farm"),
            _("A plant that sells to the grid"),
            fitting.solar_farm,
            _FARM,
            _("Its size is set by"),
        ),
    )
}
